#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "formula/condition.hpp"
#include "formula/walk.hpp"
#include "presolve/simplifier.hpp"
#include "support/random.hpp"

// Work is measured in nodes and operands made, and in polls, so these tests do not depend on the machine's speed.
namespace ht::testing {
namespace {

constexpr uint32_t kChainLength = 5000;

class SimplifyGrowth : public ::testing::Test {
 protected:
  NodeId numbered(uint32_t index) { return graph.variable("x" + std::to_string(index)); }
  NodeId fraction(int64_t numerator, int64_t denominator) { return graph.constant(Rational(numerator, denominator)); }

  [[nodiscard]] uint64_t graphWeight() const {
    uint64_t weight = graph.size();
    for (NodeId node = 0; node < graph.size(); ++node) weight += graph.operandCount(node);
    return weight;
  }

  /// Fails unless the work, and what it adds to the graph, are within constant factors of the graph's size.
  std::vector<NodeId> presolveLinearly(std::span<const NodeId> conditions) {
    const uint64_t before = graphWeight();
    Budget budget;
    budget.stopAtPoll = before;
    std::vector<NodeId> reduced = simplifier.presolve(conditions, budget);
    EXPECT_LT(graphWeight(), 12 * before);
    return reduced;
  }

  Graph graph;
  Simplifier simplifier{graph};
};

TEST_F(SimplifyGrowth, ADeepChainBecomesOneNode) {
  for (const Op op : {Op::LukAnd, Op::LukOr, Op::Min, Op::Max, Op::ProductAnd, Op::ProductOr}) {
    NodeId chain = numbered(0);
    for (uint32_t index = 1; index < kChainLength; ++index) chain = graph.make(op, {numbered(index), chain});
    const uint32_t before = graph.size();
    Budget budget;
    EXPECT_EQ(graph.operandCount(simplifier.rewrite(chain, budget)), kChainLength);
    EXPECT_EQ(graph.size(), before + 1);
  }
}

TEST_F(SimplifyGrowth, CrispNegationPassesAnyDepth) {
  NodeId chain = numbered(0);
  for (uint32_t index = 1; index < 20 * kChainLength; ++index) {
    chain = graph.make(index % 2 == 0 ? Op::ProductAnd : Op::ProductOr, {chain, numbered(index % 1000)});
  }
  const std::vector<NodeId> reduced = presolveLinearly(std::vector{isTrue(graph, graph.make(Op::GodelNot, {chain}))});
  ASSERT_FALSE(reduced.empty());
  for (const NodeId condition : reduced) EXPECT_EQ(graph.arithmetic(condition), kOrderOnly);
}

TEST_F(SimplifyGrowth, StatementsOnEveryLinkOfAChainStayLinear) {
  std::vector<NodeId> conditions;
  for (const Op op : {Op::LukAnd, Op::Max, Op::ProductAnd}) {
    // Each chain has its own variables, so that the bounds from one do not settle the others.
    NodeId chain = graph.hiddenVariable();
    for (uint32_t index = 1; index < kChainLength; ++index) {
      chain = graph.make(op, {chain, graph.hiddenVariable()});
      conditions.push_back(compare(graph, chain, Relation::LessEqual, fraction(index, kChainLength)));
    }
  }
  std::reverse(conditions.begin(), conditions.end());
  EXPECT_GE(presolveLinearly(conditions).size(), conditions.size());
}

TEST_F(SimplifyGrowth, SharedOperandsAreNotUnrolled) {
  NodeId tower = numbered(0);
  for (uint32_t level = 1; level < 2000; ++level) {
    tower = graph.make(Op::ProductAnd, {graph.make(Op::ProductOr, {tower, numbered(level)}), tower, tower});
  }
  EXPECT_FALSE(presolveLinearly(std::vector{compare(graph, tower, Relation::Greater, Graph::kZero)}).empty());
}

TEST_F(SimplifyGrowth, ChainsOfDefinitionsGoInAnyOrder) {
  std::vector<NodeId> conditions;
  for (uint32_t index = kChainLength; index > 0; --index) {
    const NodeId formula = graph.make(Op::ProductImplies, {numbered(index - 1), graph.variable("a")});
    conditions.push_back(compare(graph, numbered(index), Relation::Equal, formula));
  }
  EXPECT_TRUE(presolveLinearly(conditions).empty());
  EXPECT_EQ(simplifier.removedVariableCount(), kChainLength);
}

TEST_F(SimplifyGrowth, WeightsStopGrowing) {
  NodeId chain = numbered(0);
  for (uint32_t level = 0; level < kChainLength; ++level) {
    chain = graph.linear(Rational(1, 7), std::vector{Rational(2, 3)}, std::vector{chain});
  }
  const NodeId condition = compare(graph, chain, Relation::Less, numbered(1));
  for (const NodeId node : reachable(graph, presolveLinearly(std::vector{condition}))) {
    if (graph.op(node) != Op::Linear) continue;
    EXPECT_LT(graph.weight(node, 0).bitSize(), 1100);
  }
}

TEST_F(SimplifyGrowth, EliminationLimitsFillIn) {
  constexpr uint32_t kVariables = 1000;
  Random random(1);
  std::vector<NodeId> conditions;
  for (uint32_t row = 0; row < kVariables * 9 / 10; ++row) {
    std::vector<NodeId> terms(5);
    for (NodeId& term : terms) term = numbered(random.below(kVariables));
    conditions.push_back(compare(graph, graph.make(Op::LukOr, terms), Relation::Equal, fraction(1, 2)));
  }
  EXPECT_GT(presolveLinearly(conditions).size(), 1);
  EXPECT_GT(simplifier.removedVariableCount(), kVariables / 10);
}

TEST_F(SimplifyGrowth, RewritingResumesAfterEveryStop) {
  NodeId chain = numbered(0);
  for (uint32_t index = 1; index < 2000; ++index) {
    chain =
        graph.make(index % 5 < 3 ? Op::LukOr : Op::Min, {graph.make(Op::Complement, {chain}), numbered(index % 50)});
  }
  Valuation valuation;
  for (int64_t index = 0; index < 50; ++index) valuation.emplace_back(Rational(index + 20, 101));
  Budget unlimited;
  Evaluator evaluator(graph, valuation, unlimited);
  uint64_t stops = 0;
  for (bool stopped = true; stopped;) {
    Simplifier fresh(graph);
    Budget budget;
    budget.stopAtPoll = stops + 1;
    try {
      fresh.rewrite(chain, budget);
      stopped = false;
    } catch (const Stopped&) {
      ++stops;
    }
    EXPECT_TRUE(evaluator.value(fresh.rewrite(chain, unlimited)) == evaluator.value(chain));
  }
  EXPECT_GT(stops, 10);
}

}  // namespace
}  // namespace ht::testing
