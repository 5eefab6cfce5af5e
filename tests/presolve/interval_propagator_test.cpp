#include "presolve/interval_propagator.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "formula/condition.hpp"
#include "formula/walk.hpp"
#include "kit/random_problem.hpp"
#include "presolve/examples.hpp"
#include "search/solving.hpp"

namespace ht::testing {
namespace {

using presolve::IntervalPropagator;

bool propagates(IntervalPropagator& intervals, const Graph& graph, std::span<const NodeId> conditions) {
  Budget budget;
  intervals.load(reachable(graph, conditions));
  for (const NodeId condition : conditions) intervals.assume(condition);
  intervals.allowVisits(20);
  return intervals.propagate(budget);
}

bool propagationRefutes(const std::string& text) {
  Graph graph;
  Budget budget;
  IntervalPropagator intervals(graph);
  return !propagates(intervals, graph, readBytes(graph, text, "test", {}, budget).problem.conditions(Role::Hard));
}

TEST(IntervalPropagation, TellsBoundsThatTouchFromBoundsThatCross) {
  // Each gives y >= 0.5 and no more.
  for (const std::string premises : {
           "x & y >= 0.25\nx <= 0.75\n",
           "x & y & z >= 0.1\nx <= 0.8\nz <= 0.8\n",
           "x & !y <= 0.25\nx >= 0.75\n",
           "x | y >= 0.75\nx <= 0.25\n",
           "x | !y <= 0.75\nx >= 0.25\n",
           "x -> y >= 0.75\nx >= 0.75\n",
           "!y -> x >= 0.75\nx <= 0.25\n",
           "min(!x, y) >= 0.5\n",
           "max(!x, y) >= 0.5\nx >= 0.6\n",
           "min(x, !y) <= 0.5\nx >= 0.6\n",
           "max(x, !y) <= 0.5\n",
           "x | z <= y\nx >= 0.25\nz >= 0.25\n",
           "2*y >= 1\n",
           "linear(0.25, -2, x, 1/2, y) >= 0.25\nx >= 0.125\n",
           "TP(x, y) >= 0.25\nx <= 0.5\n",
           "SP(x, y) >= 0.75\nx <= 0.5\n",
           "IP(x, y) >= 0.625\nx >= 0.8\n",
           "IP(N(y), x) >= 0.5\nx <= 0.25\n",
           "IM(x, y) >= 0.75\nx >= 0.5\n",
           "delta(y | 0.5)\n",
           "logic godel(3)\ny >= 0.1\n",
           "a >= 0.8\na -> b >= 0.9\nb -> c >= 0.9\nc -> y >= 0.9\n",
       }) {
    EXPECT_FALSE(propagationRefutes(premises + "y <= 0.5")) << premises;
    EXPECT_TRUE(propagationRefutes(premises + "y < 0.5")) << premises;
    EXPECT_TRUE(propagationRefutes(premises + "0 <= y <= 0.499")) << premises;
  }
}

TEST(IntervalPropagation, IsExactWithAnyConstants) {
  EXPECT_FALSE(propagationRefutes("x = 1/11\ny = 10/11\nx | y = 1\nx & y = 0"));
  EXPECT_FALSE(propagationRefutes("!x < 1\nx < 1e-40"));
  EXPECT_TRUE(propagationRefutes("x = 1/11\ny = 9/11\nx | y = 1"));
  EXPECT_TRUE(propagationRefutes("x <= 1e-40\n!y >= 1\nx | y > 1e-40"));
}

TEST(IntervalPropagation, EndsOnBoundsThatCreep) {
  EXPECT_FALSE(propagationRefutes("x | 1e-15 <= y\ny <= x\nx <= 0.5"));
}

TEST(IntervalPropagation, GivesPresolveBoundsToKeep) {
  PresolvedText problem("a >= 0.75\na -> b >= 0.75\nb & c <= 0.25");
  EXPECT_EQ(problem.rewritten("TM(b, 0.5)"), "1/2");
  EXPECT_EQ(problem.rewritten("SM(c, 0.75)"), "3/4");
}

TEST(IntervalPropagation, BacktracksFromAConflict) {
  Graph graph;
  Budget budget;
  const NodeId x = graph.variable("x");
  const NodeId y = graph.variable("y");
  IntervalPropagator intervals(graph);
  ASSERT_TRUE(propagates(intervals, graph, std::vector{compare(graph, x, Relation::LessEqual, y)}));
  const size_t start = intervals.checkpoint();
  intervals.narrow(x, {Rational(2, 3), 1});
  ASSERT_TRUE(intervals.propagate(budget));
  EXPECT_EQ(intervals.range(y).low, Rational(2, 3));
  intervals.narrow(y, {0, Rational(1, 3)});
  EXPECT_FALSE(intervals.propagate(budget));
  intervals.backtrack(start);
  intervals.narrow(y, {0, Rational(1, 3)});
  ASSERT_TRUE(intervals.propagate(budget));
  EXPECT_EQ(intervals.range(x).high, Rational(1, 3));
}

TEST(IntervalPropagation, SparesTheEngineAndStaysRefuted) {
  const SolvedText solved("x & y >= 0.5\nx <= 0.25");
  EXPECT_EQ(solved.outcome.verdict, Verdict::Unsat);
  EXPECT_FALSE(solved.statistics.contains("local_steps"));

  Graph graph;
  Budget budget;
  Session session(graph, nativeAlone());
  const NodeId x = graph.variable("x");
  session.add(isTrue(graph, x));
  session.add(isTrue(graph, graph.make(Op::Complement, {x})));
  for (const char* name : {"y", "z"}) {
    const std::array assumed{isTrue(graph, graph.variable(name))};
    const Outcome outcome = session.solve({assumed, std::nullopt}, budget);
    EXPECT_EQ(outcome.verdict, Verdict::Unsat);
    EXPECT_TRUE(outcome.failedAssumptions.empty());
    session.add(assumed[0]);
  }
}

TEST(IntervalPropagation, KeepsEveryValueOfASolutionThatMeetsItsBoundsExactly) {
  int refutedOnceMoved = 0;
  for (uint64_t seed = 0; seed < 1500; ++seed) {
    Graph graph;
    Budget budget;
    RandomProblem problem(graph, kFamilies.at(seed % kFamilies.size()), seed);
    const Valuation valuation = problem.valuation();
    std::vector<NodeId> conditions;
    NodeId contrary = kNoNode;
    for (size_t index = 0; index < 8; ++index) {
      const NodeId formula = index < 2 ? problem.variables()[index % problem.variables().size()] : problem.formula();
      const NodeId value = graph.constant(Evaluator(graph, valuation, budget).value(formula).rational());
      conditions.push_back(compare(graph, formula, Relation::Equal, value));
      contrary = compare(graph, formula, seed % 4 < 2 ? Relation::Less : Relation::Greater, value);
    }
    IntervalPropagator intervals(
        graph, seed % 3 == 0 ? IntervalPropagator::Precision::Grid : IntervalPropagator::Precision::Exact);
    ASSERT_TRUE(propagates(intervals, graph, conditions)) << "seed " << seed;
    Evaluator evaluator(graph, valuation, budget);
    for (const NodeId node : reachable(graph, conditions)) {
      const ValueRange range = intervals.range(node);
      ASSERT_TRUE(evaluator.value(node) >= range.low && evaluator.value(node) <= range.high) << "seed " << seed;
    }
    conditions.back() = contrary;
    refutedOnceMoved += propagates(intervals, graph, conditions) ? 0 : 1;
  }
  EXPECT_GT(refutedOnceMoved, 300);
}

}  // namespace
}  // namespace ht::testing
