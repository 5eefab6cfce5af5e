#include "formula/graph.hpp"

#include <gtest/gtest.h>

#include <array>
#include <map>
#include <set>
#include <tuple>

#include "formula/condition.hpp"
#include "formula/walk.hpp"
#include "kit/print.hpp"
#include "kit/random_problem.hpp"
#include "kit/shrink.hpp"

namespace ht {
namespace {

TEST(Graph, GivesEqualFormulasEqualHandlesAndOthersOthers) {
  Graph graph;
  const auto build = [&] {
    const NodeId x = graph.variable("x");
    const NodeId y = graph.variable("y");
    const std::vector<NodeId> both = {x, y};
    return std::vector{x,
                       y,
                       graph.constant(Rational(1, 3)),
                       graph.constant(Rational(1, 3).pow(99)),
                       graph.make(Op::Min, {x, y}),
                       graph.make(Op::Min, {y, x}),
                       graph.make(Op::Max, {x, y}),
                       graph.repeat(Op::LukPower, x, 2),
                       graph.repeat(Op::LukPower, x, 3),
                       graph.linear(0, std::vector<Rational>{1, 2}, both),
                       graph.linear(0, std::vector<Rational>{2, 1}, both),
                       graph.linear(1, std::vector<Rational>{2, 1}, both)};
  };
  const std::vector<NodeId> first = build();
  EXPECT_EQ(build(), first);
  EXPECT_EQ(std::set(first.begin(), first.end()).size(), first.size());
  EXPECT_EQ(graph.constant(1), Graph::kOne);
}

TEST(Graph, FindsEachSmallNodeAgainAtOnceAndLater) {
  Graph graph;
  Random random(1);
  std::map<std::tuple<Op, NodeId, NodeId>, NodeId> made;
  for (int variable = 0; variable < 40; ++variable) graph.hiddenVariable();
  for (int step = 0; step < 20'000; ++step) {
    const Op op = random.chance(0.5) ? Op::Min : Op::LukOr;
    const NodeId a = random.below(random.chance(0.8) ? 40 : graph.size());
    const NodeId b = random.chance(0.8) ? random.below(40) : graph.size() - 1 - random.below(4);
    const NodeId expected = made.try_emplace({op, a, b}, graph.size()).first->second;
    for (uint32_t times = 1 + random.below(2); times > 0; --times) ASSERT_EQ(graph.make(op, {a, b}), expected);
  }
}

TEST(Graph, FindsVariablesThatWereMadeWithoutALookUp) {
  Graph graph;
  const NodeId x = graph.newVariable("x");
  graph.hiddenVariable();
  EXPECT_EQ(graph.variable("x"), x);
  const NodeId y = graph.variable("y");
  const NodeId z = graph.newVariable("z");
  EXPECT_EQ(graph.findVariable("z"), z);
  EXPECT_EQ(graph.findVariable("y"), y);
  EXPECT_EQ(graph.findVariable(""), std::nullopt);
  EXPECT_EQ(graph.variableCount(), 4U);
}

TEST(Graph, KeepsParametersOverOtherOperands) {
  Graph graph;
  const NodeId x = graph.variable("x");
  const NodeId y = graph.variable("y");
  const std::vector<Rational> weights = {Rational(-1, 2)};
  EXPECT_EQ(graph.withOperands(graph.linear(1, weights, {&x, 1}), {&y, 1}), graph.linear(1, weights, {&y, 1}));
  EXPECT_EQ(graph.withOperands(graph.repeat(Op::LukPower, x, 7), {&y, 1}), graph.repeat(Op::LukPower, y, 7));
}

TEST(Graph, NamesOnlyVisibleVariables) {
  Graph graph;
  const NodeId hidden = graph.hiddenVariable();
  const NodeId x = graph.variable("x");
  EXPECT_NE(graph.hiddenVariable(), hidden);
  EXPECT_TRUE(graph.isHidden(graph.variableId(hidden)));
  EXPECT_EQ(graph.variableName(graph.variableId(x)), "x");
  EXPECT_EQ(graph.findVariable("x"), x);
  EXPECT_FALSE(graph.findVariable("X") || graph.findVariable(""));
}

TEST(Graph, ConditionsAreCrispAndWalksGoOperandsFirst) {
  std::set<Op> met;
  for (uint64_t seed = 0; seed < 200; ++seed) {
    Graph graph;
    testing::RandomProblem problem(graph, testing::Family::Mixed, seed);
    const std::vector<NodeId> conditions = problem.conditions();
    const Valuation valuation = problem.valuation();
    Budget budget;
    Evaluator evaluator(graph, valuation, budget);
    std::set<NodeId> seen;
    for (const NodeId node : reachable(graph, conditions)) {
      for (const NodeId operand : graph.operands(node)) ASSERT_TRUE(seen.contains(operand) && operand < node);
      ASSERT_TRUE(seen.insert(node).second);
      ASSERT_TRUE(!graph.isCondition(node) || evaluator.value(node).rational().isInteger());
      met.insert(graph.op(node));
    }
    for (const NodeId condition : conditions) ASSERT_TRUE(graph.isCondition(condition) && seen.contains(condition));
  }
  EXPECT_EQ(met.size(), kOpCount);
}

TEST(Graph, KnowsWhichArithmeticAFormulaNeeds) {
  const std::vector<unsigned> expected = {kSums, kOrderOnly, kSums, kProducts, kSumsAndProducts};
  for (const testing::Family family : testing::kFamilies) {
    Graph graph;
    testing::RandomProblem problem(graph, family, 1);
    std::vector<NodeId> conditions(50);
    for (NodeId& condition : conditions) condition = problem.condition();
    EXPECT_EQ(graph.arithmetic(allOf(graph, conditions)), expected[static_cast<size_t>(family)]);
  }
}

TEST(Shrink, LeavesOnlyWhatFails) {
  Graph graph;
  const NodeId x = graph.variable("x");
  const NodeId product = graph.make(Op::ProductAnd, {graph.make(Op::Complement, {x}), x, x});
  const NodeId bounded = within(graph, graph.constant(Rational(1, 7)), graph.make(Op::Max, {x, product}), x);
  const auto hasProduct = [&](std::span<const NodeId> conditions) {
    return (graph.arithmetic(allOf(graph, conditions)) & kProducts) != 0;
  };
  EXPECT_EQ(testing::describe(graph, {&bounded, 1}), "1/7 <= SM(x,TP(N(x),x,x)) <= x\n");
  EXPECT_EQ(testing::describe(graph, testing::shrink(graph, {isTrue(graph, x), bounded}, hasProduct)), "TP(0,0)\n");
}

}  // namespace
}  // namespace ht
