// Any bytes are read, or refused with a message. What is read can be written, and reads back with the same meaning.
#include <cstdlib>

#include "formats/fuzzydl/knowledge_base.hpp"
#include "formats/read.hpp"
#include "formats/text/decode.hpp"
#include "formats/write.hpp"
#include "formula/evaluate.hpp"
#include "support/random.hpp"

namespace ht {
namespace {

/// Whether each statement holds under a valuation that depends on the variables' names alone.
std::vector<bool> truthOfStatements(const Graph& graph, const Problem& problem, Budget& budget) {
  Valuation valuation;
  for (VariableId id = 0; id < graph.variableCount(); ++id) {
    valuation.emplace_back(Rational(static_cast<int64_t>(std::hash<std::string>{}(graph.variableName(id)) % 5), 4));
  }
  Evaluator evaluator(graph, valuation, budget);
  std::vector<bool> truth;
  for (const Statement& statement : problem.statements) truth.push_back(evaluator.holds(statement.condition));
  return truth;
}

void readAndWrite(const std::string& bytes, const ReadOptions& options) {
  Budget budget;
  budget.limitSeconds(1);
  Graph graph;
  Problem problem;
  try {
    problem = readBytes(graph, bytes, "input", options, budget).problem;
  } catch (const InputError& error) {
    if (error.diagnostics().empty() || error.diagnostics()[0].message.empty()) std::abort();
    return;
  }
  Graph again;
  ReadOptions written;
  written.format = Format::Fz;
  const Problem copy = readBytes(again, writeFz(graph, problem, budget), "written", written, budget).problem;
  if (truthOfStatements(graph, problem, budget) != truthOfStatements(again, copy, budget)) std::abort();
}

void readAsKnowledgeBase(const std::string& bytes) {
  Graph graph;
  Budget budget;
  try {
    const std::string text = decodeText(bytes, "input", budget).text;
    Source source(text, "input");
    fuzzydl::readKnowledgeBase(graph, source, budget);
  } catch (const InputError& error) {
    if (error.diagnostics().empty()) std::abort();
  }
}

}  // namespace
}  // namespace ht

/// The length chooses the options, so that a seed is a plain problem file.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  constexpr uint32_t kFormatCount = static_cast<uint32_t>(ht::Format::Fll) + 1;
  ht::Random random(size);
  ht::ReadOptions options;
  if (random.chance(0.3)) options.format = static_cast<ht::Format>(random.below(kFormatCount));
  if (random.chance(0.2)) options.logic = ht::LogicChoice{static_cast<ht::Logic>(random.below(3)), 0};
  if (random.chance(0.1)) options.roundPlaces = random.below(4);
  try {
    ht::readAsKnowledgeBase(std::string(data, data + size));
    ht::readAndWrite(std::string(data, data + size), options);
  } catch (const ht::Stopped&) {
    return 0;
  } catch (const ht::Unsupported&) {
    return 0;
  }
  return 0;
}
