// Counts the random nonlinear questions that stay open with no external solver. The counts depend on the machine, so
// these run only where HALFTRUTH_NONLINEAR_PROBLEMS asks for them.
#include <gtest/gtest.h>

#include <cstdlib>
#include <iostream>
#include <string>

#include "formula/arithmetic.hpp"
#include "kit/random_problem.hpp"
#include "queries/optimize.hpp"

namespace ht::testing {
namespace {

class OpenNonlinear : public ::testing::Test {
 protected:
  static uint64_t fromEnvironment(const char* name) {
    const char* text = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing changes it
    return text != nullptr ? std::stoull(text) : 0;
  }

  void SetUp() override {
    if (count == 0) GTEST_SKIP() << "HALFTRUTH_NONLINEAR_PROBLEMS is not set";
  }

  /// ask(session, formula, budget) gets a second for each problem, and gives the reason if it stays open.
  template <class Ask>
  uint64_t countOpen(const ProblemShape& shape, bool hasFormula, const Ask& ask) const {
    Settings settings;
    settings.externalFallback = false;
    uint64_t open = 0;
    for (uint64_t seed = fromEnvironment("HALFTRUTH_SEED"), asked = 0; asked < count; ++seed) {
      Graph graph;
      RandomProblem source(graph, Family::Mixed, seed, shape);
      const std::vector<NodeId> conditions = source.conditions();
      const NodeId formula = hasFormula ? source.formula() : Graph::kOne;
      if (!isNonlinear(graph, joined(arithmeticOf(graph, conditions), graph.arithmetic(formula)))) continue;
      ++asked;
      Session session(graph, settings);
      for (const NodeId condition : conditions) session.add(condition);
      Budget budget;
      budget.limitSeconds(1);
      const std::optional<std::string> reason = ask(session, formula, budget);
      if (!reason) continue;
      ++open;
      std::cout << "seed " << seed << ": " << *reason << '\n';
      EXPECT_EQ(reason->find("internal error"), std::string::npos);
    }
    std::cout << open << " of " << count << " stay open\n";
    return open;
  }

  const uint64_t count = fromEnvironment("HALFTRUTH_NONLINEAR_PROBLEMS");
};

TEST_F(OpenNonlinear, ProblemsAreUnderOneInTwoHundred) {
  const uint64_t open = countOpen({}, false, [](Session& session, NodeId /*formula*/, Budget& budget) {
    const Outcome outcome = session.solve({}, budget);
    return outcome.verdict == Verdict::Unknown ? std::optional(outcome.message) : std::nullopt;
  });
  EXPECT_LT(200 * open, count);
}

TEST_F(OpenNonlinear, RangesAreUnderOneInAHundred) {
  const ProblemShape shape{.maxVariables = 3, .maxConditions = 2};
  const uint64_t open = countOpen(shape, true, [](Session& session, NodeId formula, Budget& budget) {
    const auto [least, greatest] = findRange(session, formula, {}, budget);
    const Extreme& worse = least.verdict == Verdict::Unknown ? least : greatest;
    return worse.verdict == Verdict::Unknown ? std::optional(worse.reason) : std::nullopt;
  });
  EXPECT_LT(100 * open, count);
}

}  // namespace
}  // namespace ht::testing
