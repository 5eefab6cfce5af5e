#include "presolve/interval_sweep.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "formula/condition.hpp"
#include "kit/random_problem.hpp"
#include "search/solving.hpp"

namespace ht::testing {
namespace {

bool sweepRefutes(const std::string& text) {
  Graph graph;
  Budget budget;
  return intervalsRefute(graph, readBytes(graph, text, "test", {}, budget).problem.conditions(Role::Hard), budget);
}

TEST(IntervalSweep, TellsBoundsThatTouchFromBoundsThatCross) {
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
           "a >= 0.8\na -> b >= 0.9\nb -> c >= 0.9\nc -> y >= 0.9\n",
       }) {
    EXPECT_FALSE(sweepRefutes(premises + "y <= 0.5")) << premises;
    EXPECT_TRUE(sweepRefutes(premises + "y < 0.5")) << premises;
    EXPECT_TRUE(sweepRefutes(premises + "0 <= y <= 0.499")) << premises;
  }
}

TEST(IntervalSweep, RoundsConstantsOutward) {
  EXPECT_FALSE(sweepRefutes("x = 1/11\ny = 10/11\nx | y = 1\nx & y = 0"));
  EXPECT_FALSE(sweepRefutes("!x < 1\nx < 1e-40"));
  EXPECT_TRUE(sweepRefutes("x = 1/11\ny = 9/11\nx | y = 1"));
}

TEST(IntervalSweep, SparesTheEngineAndStaysRefuted) {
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

TEST(IntervalSweep, NeverRefutesBoundsThatAValuationMeetsExactly) {
  int refutedOnceMoved = 0;
  for (uint64_t seed = 0; seed < 1500; ++seed) {
    Graph graph;
    Budget budget;
    RandomProblem problem(graph, seed % 2 == 0 ? Family::LukasiewiczGodel : Family::Mixed, seed);
    const Valuation valuation = problem.valuation();
    std::vector<NodeId> conditions;
    NodeId contrary = kNoNode;
    for (size_t index = 0; index < 8; ++index) {
      const NodeId formula = index < 2 ? problem.variables()[index % problem.variables().size()] : problem.formula();
      const NodeId value = graph.constant(Evaluator(graph, valuation, budget).value(formula).rational());
      conditions.push_back(compare(graph, formula, Relation::Equal, value));
      contrary = compare(graph, formula, seed % 4 < 2 ? Relation::Less : Relation::Greater, value);
    }
    ASSERT_FALSE(intervalsRefute(graph, conditions, budget)) << "seed " << seed;
    conditions.back() = contrary;
    refutedOnceMoved += intervalsRefute(graph, conditions, budget) ? 1 : 0;
  }
  EXPECT_GT(refutedOnceMoved, 300);
}

}  // namespace
}  // namespace ht::testing
