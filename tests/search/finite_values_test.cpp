// Logics with many but finitely many truth values, and schedules: both need reasoning about sums, not enumeration.
#include <gtest/gtest.h>

#include "certificate/certified.hpp"
#include "formula/value_grid.hpp"
#include "formula/walk.hpp"
#include "kit/random_problem.hpp"
#include "queries/optimize.hpp"
#include "search/solving.hpp"

namespace ht::testing {
namespace {

TEST(ValueGrid, EveryValueIsAMultipleOfItsStep) {
  int checked = 0;
  for (uint64_t seed = 0; seed < 400; ++seed) {
    Graph graph;
    RandomProblem random(graph, kFamilies.at(seed % kFamilies.size()), seed);
    const std::vector<NodeId> conditions = random.conditions();
    const Valuation valuation = random.valuation();
    Budget budget;
    Evaluator evaluator(graph, valuation, budget);
    ValueGrid grid(graph);
    for (const NodeId node : reachable(graph, conditions)) {
      const auto steps = static_cast<int64_t>(grid.stepsOf(node));
      if (steps == 0) continue;
      ASSERT_TRUE((evaluator.value(node).rational() * steps).isInteger()) << "seed " << seed;
      checked += graph.isCondition(node) || graph.isConstant(node) ? 0 : 1;
    }
  }
  EXPECT_GT(checked, 300);
}

TEST(FiniteValues, SumsThatMissTheGridAreRefutedAtOnceWithACertificate) {
  for (const std::string text : {
           "logic lukasiewicz(1001)\nx | y | z = 1/3",
           "logic lukasiewicz(10001)\nx | y = 1/3",
           "logic lukasiewicz(11)\na|b|c|d|e|f|g|h|i|j|k|l|m|n|o|p = 0.95",
           "logic lukasiewicz(1001)\n2*x | 4*y | 6*z = 0.501",
           // Each equation alone has solutions, and their sum has none.
           "logic lukasiewicz(10001)\nx | y = 2*z | 0.0001\nx = y | 2*w\nx | y < 1\nx < 1",
       }) {
    Certified one(text);
    one.settings.presolve = false;
    CertifiedOutcome found = one.solve();
    EXPECT_EQ(found.outcome.verdict, Verdict::Unsat) << text;
    EXPECT_LT(found.statistics["conflicts"], 2000U) << text;
    EXPECT_TRUE(one.verifies(found.certificate)) << text;
    SolvedText solved(text);
    EXPECT_EQ(solved.outcome.verdict, Verdict::Unsat) << text;
    EXPECT_LT(solved.statistics["conflicts"], 2000U) << text;
  }
}

TEST(FiniteValues, ARoundedBoundIsNoProofInAFinerLogic) {
  const std::string statement = "\nx | y | z = 1/3";
  const std::string proof = Certified("logic lukasiewicz(1001)" + statement).solve().certificate.text;
  ASSERT_FALSE(proof.empty());
  for (const std::string logic : {"logic lukasiewicz(3001)", "logic lukasiewicz"}) {
    EXPECT_FALSE(Certified(logic + statement).check(proof).verified) << logic;
  }
}

TEST(FiniteValues, StrictBoundsEndOneStepShort) {
  for (const auto& [text, greatest] : {std::pair("logic lukasiewicz(101)\na | b | c | d | e < 1", "99/100"),
                                       std::pair("logic lukasiewicz(1001)\nx < y\n(y -> x) >= 0", "999/1000")}) {
    Certified one(text);
    Graph& graph = one.graph;
    const NodeId last = one.problem.conditions(Role::Hard).back();
    const NodeId formula = graph.operand(last, graph.isConstant(graph.operand(last, 0)) ? 1 : 0);
    one.inSession([&, greatest = greatest](Session& session) {
      const FormulaRange range = findRange(session, formula, {}, one.budget);
      EXPECT_EQ(range.least.value.toString(), "0");
      EXPECT_EQ(range.greatest.value.toString(), greatest);
      EXPECT_TRUE(range.least.attained && range.greatest.attained);
      EXPECT_LT(session.statistics()["conflicts"], 2000U);
      return 0;
    });
  }
}

/// Jobs of lengths 1, 2, ... thousandths on one machine.
std::string oneMachine(int jobs, int deadline) {
  const auto end = [](int job) { return "s" + std::to_string(job) + " | " + std::to_string(job) + "/1000"; };
  std::string text;
  for (int job = 1; job <= jobs; ++job) {
    text += end(job) + " <= " + std::to_string(deadline) + "/1000\n";
    for (int other = 1; other < job; ++other) {
      text += "(" + end(job) + " -> s" + std::to_string(other) + ") \\/ (" + end(other) + " -> s" +
              std::to_string(job) + ")\n";
    }
  }
  return text;
}

TEST(Differences, DecideATightScheduleWithoutTheSimplex) {
  Settings settings = nativeAlone();
  settings.localSearch = settings.icp = false;
  EXPECT_EQ(SolvedText(oneMachine(6, 21), settings).outcome.verdict, Verdict::Sat);
  SolvedText late(oneMachine(6, 20), settings);
  EXPECT_EQ(late.outcome.verdict, Verdict::Unsat);
  EXPECT_GT(late.statistics["conflicts"], 10U);
  EXPECT_EQ(late.statistics["pivots"], 0U);
  Certified one(oneMachine(5, 14));
  one.settings = settings;
  EXPECT_TRUE(one.verifies(one.solve().certificate));
}

TEST(Differences, AVeryShortCycleIsNotFollowedStepByStep) {
  Settings settings = nativeAlone();
  settings.presolve = settings.localSearch = settings.icp = false;
  SolvedText solved("x | 1/10000 <= y\ny | 1/10000 <= z\nz <= x | 1/10000\nz < 1", settings);
  EXPECT_EQ(solved.outcome.verdict, Verdict::Unsat);
  EXPECT_LT(solved.statistics["case_ticks"], 100'000U);
}

}  // namespace
}  // namespace ht::testing
