// Branch and bound's optimum against Z3: nothing lies beyond it, and something lies at it or as near as is asked.
#include <gtest/gtest.h>

#include <algorithm>

#include "formula/condition.hpp"
#include "kit/random_network.hpp"
#include "kit/z3_oracle.hpp"
#include "linear/lp_noise.hpp"
#include "queries/optimize.hpp"
#include "search/bnb/branch_and_bound.hpp"

namespace ht::testing {
namespace {

uint64_t optimumSeeds() {
  const char* asked = std::getenv("HALFTRUTH_PROBLEMS");  // NOLINT(concurrency-mt-unsafe): nothing changes it
  return asked != nullptr ? std::strtoull(asked, nullptr, 10) : 240;
}

struct OptimumTally {
  uint64_t unsatisfiable = 0;
  uint64_t unattained = 0;
  uint64_t branched = 0;
  uint64_t undecided = 0;
};

/// The value and whether it is attained; nothing where there is no solution.
using FoundOptimum = std::optional<std::pair<Rational, bool>>;

FoundOptimum optimumByTree(Graph& graph, const ExtremeProblem& problem, Direction direction, OptimumTally& tally) {
  Budget budget;
  bnb::BranchAndBound tree(
      bnb::Network::of(graph, problem.conditions, Objective{problem.formula, direction}, budget).value(), true, false);
  while (!tree.run(100'000, budget)) {
  }
  Statistics statistics;
  tree.report(statistics);
  tally.branched += static_cast<uint64_t>(statistics["bnb_nodes"] > 2);
  if (tree.best() == nullptr) return std::nullopt;
  const auto& [model, score, attained] = *tree.best();
  const Rational value = direction == Direction::Maximize ? score : 1 - score;
  Evaluator evaluator(graph, model, budget);
  for (const NodeId condition : problem.conditions) EXPECT_TRUE(evaluator.holds(condition));
  EXPECT_EQ(evaluator.value(problem.formula) == Real(value), attained);
  return std::pair(value, attained);
}

void expectZ3Agrees(Graph& graph, const ExtremeProblem& problem, bool greatest, const FoundOptimum& found,
                    OptimumTally& tally) {
  const auto expect = [&](Verdict wanted, NodeId more) {
    std::vector<NodeId> conditions = problem.conditions;
    conditions.push_back(more);
    const Verdict verdict = Z3Oracle::shared().decide(graph, conditions, 5000);
    tally.undecided += static_cast<uint64_t>(verdict == Verdict::Unknown);
    EXPECT_TRUE(verdict == wanted || verdict == Verdict::Unknown);
  };
  const auto past = [&](const Rational& value, bool strictly) {
    const NodeId limit = graph.constant(std::clamp<Rational>(value, 0, 1));
    return graph.make(strictly ? Op::Below : Op::AtMost,
                      {greatest ? limit : problem.formula, greatest ? problem.formula : limit});
  };
  if (!found) {
    ++tally.unsatisfiable;
    return expect(Verdict::Unsat, Graph::kOne);
  }
  const auto& [value, attained] = *found;
  expect(Verdict::Unsat, past(value, attained));
  if (attained) return;
  ++tally.unattained;
  expect(Verdict::Sat, past(value + Rational(1, 10).pow(200) * (greatest ? -1 : 1), false));
}

TEST(Optimum, OfARecurrentNetworkAgreesWithZ3) {
  SKIP_WITHOUT_Z3();
  OptimumTally tally;
  for (uint64_t seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    Graph graph;
    const ExtremeProblem problem = recurrentNetwork(graph, 10, seed);
    const FoundOptimum found = optimumByTree(graph, problem, Direction::Maximize, tally);
    expectZ3Agrees(graph, problem, true, found, tally);
    const LpNoise noise(seed, 1e-3);
    EXPECT_TRUE(optimumByTree(graph, problem, Direction::Maximize, tally) == found);
  }
  EXPECT_LT(tally.undecided, 3U);
}

TEST(Optimum, AgreesWithZ3AlsoWhenFloatingPointRepliesAreWrong) {
  SKIP_WITHOUT_Z3();
  OptimumTally tally;
  uint64_t disturbed = 0;
  const uint64_t seeds = optimumSeeds();
  for (uint64_t seed = 0; seed < seeds && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Graph graph;
    const ExtremeProblem problem = randomExtremeProblem(graph, seed);
    const Direction direction = seed / 4 % 2 == 0 ? Direction::Maximize : Direction::Minimize;
    const FoundOptimum found = optimumByTree(graph, problem, direction, tally);
    expectZ3Agrees(graph, problem, direction == Direction::Maximize, found, tally);

    Session session(graph, {});
    for (const NodeId condition : problem.conditions) session.add(condition);
    Budget budget;
    const Extreme extreme = optimize(session, {problem.formula, direction}, {}, budget);
    ASSERT_EQ(extreme.verdict, found ? Verdict::Sat : Verdict::Unsat) << extreme.reason;
    EXPECT_TRUE(!found || (extreme.value == Real(found->first) && extreme.attained == found->second));

    for (const double size : {1e-9, 1e-3, 10.0}) {
      const LpNoise noise(seed, size);
      OptimumTally ignored;
      EXPECT_TRUE(optimumByTree(graph, problem, direction, ignored) == found) << "with noise of " << size;
      disturbed += noise.disturbed();
    }
  }
  EXPECT_GT(disturbed, seeds);
  EXPECT_GT(tally.unsatisfiable, seeds / 50);
  EXPECT_GT(tally.unattained, seeds / 50);
  EXPECT_GT(tally.branched, seeds / 50);
  EXPECT_LT(tally.undecided, seeds / 50);
}

}  // namespace
}  // namespace ht::testing
