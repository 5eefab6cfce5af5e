// An input is a problem, then its certificate. No text may crash the checker, or have it verify that a problem has
// no solution where trying some valuations finds one.
#include <algorithm>
#include <cstdlib>

#include "certificate/check.hpp"
#include "certificate/format.hpp"
#include "formats/read.hpp"
#include "formula/evaluate.hpp"
#include "support/random.hpp"

namespace ht {
namespace {

bool hasEasySolution(const Graph& graph, const Problem& problem, Budget& budget) {
  const std::vector<NodeId> conditions = problem.conditions(Role::Hard);
  Random random(1);
  for (int attempt = 0; attempt < 200; ++attempt) {
    const uint32_t steps = 1 + random.below(12);
    Valuation valuation(graph.variableCount());
    for (Real& value : valuation) value = Rational(random.below(steps + 1), steps);
    Evaluator evaluator(graph, valuation, budget);
    const auto holds = [&](NodeId condition) { return evaluator.holds(condition); };
    if (isAdmissible(graph, valuation) && std::ranges::all_of(conditions, holds)) return true;
  }
  return false;
}

void checkInput(const std::string& input) {
  const size_t split = std::min(input.find(certificate::kHeading), input.size());
  Budget budget;
  budget.limitSeconds(1);
  Graph graph;
  const Problem problem = readBytes(graph, input.substr(0, split), "problem", {}, budget).problem;
  const CheckReport report = checkCertificate(graph, problem, input.substr(split), std::nullopt, budget);
  if (report.verified ? report.claims.empty() : report.reason.empty() || report.line == 0) std::abort();
  const bool refuted = std::ranges::count(report.claims, "the statements have no solution") > 0;
  if (refuted && hasEasySolution(graph, problem, budget)) std::abort();
}

}  // namespace
}  // namespace ht

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  try {
    ht::checkInput(std::string(data, data + size));
  } catch (const ht::InputError&) {
    return 0;
  } catch (const ht::Stopped&) {
    return 0;
  }
  return 0;
}
