#include <benchmark/benchmark.h>

#include <array>
#include <string>

#include "formats/read.hpp"
#include "formats/write.hpp"
#include "support/random.hpp"

// Reading speed in bytes a second, at sizes ten times apart. Random clauses share little, so nearly every
// connective makes a new node.
namespace ht {
namespace {

void appendRandomFormula(std::string& text, Random& random, uint32_t leaves,  // NOLINT(misc-no-recursion): 5 leaves
                         uint32_t variables) {
  const bool negated = random.chance(0.5);
  if (negated) text += "N(";
  if (leaves == 1) {
    text += "v" + std::to_string(random.below(variables));
  } else {
    const uint32_t left = 1 + random.below(leaves - 1);
    text += "TW(";
    appendRandomFormula(text, random, left, variables);
    text += ',';
    appendRandomFormula(text, random, leaves - left, variables);
    text += ')';
  }
  if (negated) text += ')';
}

/// Clauses like the paper's, over half as many variables.
std::string randomClauseText(uint32_t clauses) {
  constexpr std::array kLowerBounds{"0.0", "0.25", "0.5", "0.75", "1.0"};
  Random random(1);
  std::string text;
  for (uint32_t clause = 0; clause < clauses; ++clause) {
    text.append(kLowerBounds.at(random.below(kLowerBounds.size()))).append(";1.0;");
    appendRandomFormula(text, random, 5, clauses / 2);
    text += '\n';
  }
  return text;
}

std::string asFz(const std::string& clauseText) {
  Graph graph;
  Budget budget;
  return writeFz(graph, readBytes(graph, clauseText, "clauses", {}, budget).problem, budget);
}

void timeReading(benchmark::State& state, const std::string& text) {
  for ([[maybe_unused]] auto round : state) {
    Graph graph;
    Budget budget;
    benchmark::DoNotOptimize(readBytes(graph, text, "text", {}, budget).problem.statements.size());
  }
  state.SetBytesProcessed(state.iterations() * static_cast<int64_t>(text.size()));
}

void readClauseFile(benchmark::State& state) {
  timeReading(state, randomClauseText(static_cast<uint32_t>(state.range(0))));
}

void readFzFile(benchmark::State& state) {
  timeReading(state, asFz(randomClauseText(static_cast<uint32_t>(state.range(0)))));
}

BENCHMARK(readClauseFile)->RangeMultiplier(10)->Range(100, 1'000'000)->Unit(benchmark::kMillisecond);
BENCHMARK(readFzFile)->RangeMultiplier(10)->Range(100, 1'000'000)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace ht
