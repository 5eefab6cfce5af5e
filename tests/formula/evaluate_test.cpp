#include "formula/evaluate.hpp"

#include <gtest/gtest.h>

#include "formula/condition.hpp"
#include "formula/walk.hpp"
#include "kit/print.hpp"
#include "kit/random_problem.hpp"
#include "kit/shrink.hpp"
#include "kit/z3_oracle.hpp"

namespace ht {
namespace {

class Evaluate : public ::testing::Test {
 protected:
  std::string valueAt(NodeId formula, const Valuation& valuation) {
    return Evaluator(graph, valuation, budget).value(formula).toString();
  }

  Graph graph;
  Budget budget;
  const NodeId x = graph.variable("x");
  const NodeId y = graph.variable("y");
};

TEST_F(Evaluate, GivesEachConnectiveItsMeaning) {
  const std::vector<Rational> weights = {2, Rational(-3, 2)};
  const std::vector<std::pair<NodeId, std::string>> expected = {
      {graph.make(Op::Complement, {x}), "1/4"},
      {graph.make(Op::LukAnd, {x, y}), "1/12"},
      {graph.make(Op::LukAnd, {x, y, y}), "0"},
      {graph.make(Op::LukOr, {y, y}), "2/3"},
      {graph.make(Op::LukOr, {x, y}), "1"},
      {graph.make(Op::LukImplies, {x, y}), "7/12"},
      {graph.repeat(Op::LukPower, x, 3), "1/4"},
      {graph.repeat(Op::LukMultiple, y, 2), "2/3"},
      {graph.make(Op::Min, {x, y}), "1/3"},
      {graph.make(Op::Max, {x, y}), "3/4"},
      {graph.make(Op::GodelImplies, {x, y}), "1/3"},
      {graph.make(Op::GodelImplies, {x, x}), "1"},
      {graph.make(Op::GodelNot, {y}), "0"},
      {graph.make(Op::Delta, {x}), "0"},
      {graph.make(Op::ProductAnd, {x, y}), "1/4"},
      {graph.make(Op::ProductOr, {x, y}), "5/6"},
      {graph.make(Op::ProductImplies, {x, y}), "4/9"},
      {graph.make(Op::ProductImplies, {Graph::kZero, Graph::kZero}), "1"},
      {graph.repeat(Op::ProductPower, x, 3), "27/64"},
      {graph.repeat(Op::ProductMultiple, y, 2), "5/9"},
      {graph.make(Op::AtMost, {x, x}), "1"},
      {graph.make(Op::Below, {x, x}), "0"},
      {graph.linear(Rational(-1, 5), weights, std::vector{x, y}), "4/5"},
      {graph.variable("unvalued"), "0"}};
  for (const auto& [formula, value] : expected) {
    EXPECT_EQ(valueAt(formula, {Rational(3, 4), Rational(1, 3)}), value) << testing::describe(graph, {&formula, 1});
  }
}

TEST_F(Evaluate, ShortFractionsAgreeWithReals) {
  for (uint64_t seed = 0; seed < 1000; ++seed) {
    Graph own;
    testing::RandomProblem problem(own, testing::Family::Mixed, seed);
    const std::vector<NodeId> conditions = problem.conditions();
    const Valuation valuation = problem.valuation();
    Evaluator evaluator(own, valuation, budget);
    for (const NodeId node : reachable(own, conditions)) {
      if (own.isVariable(node)) continue;
      std::vector<Real> operands;
      for (const NodeId operand : own.operands(node)) operands.push_back(evaluator.value(operand));
      ASSERT_EQ(evaluator.value(node), applyConnective(own, node, operands)) << "seed " << seed;
    }
  }
}

TEST_F(Evaluate, AgreesWithZ3) {
  SKIP_WITHOUT_Z3();
  for (uint64_t seed = 0; seed < 100; ++seed) {
    Graph own;
    testing::RandomProblem problem(own, testing::Family::Mixed, seed);
    const Valuation valuation = problem.valuation();
    Evaluator evaluator(own, valuation, budget);
    std::vector<NodeId> values;
    for (const NodeId node : reachable(own, problem.conditions())) {
      values.push_back(compare(own, node, Relation::Equal, own.constant(evaluator.value(node).rational())));
    }
    ASSERT_EQ(testing::Z3Oracle::shared().decide(own, values, 60'000), Verdict::Sat) << testing::describe(own, values);
  }
}

TEST_F(Evaluate, IsExactOnIrrationalValues) {
  const Valuation valuation = {Real::exp2(Rational(-1, 2)), Real::root({-1, 1, 1}, 2).value()};
  EXPECT_EQ(valueAt(graph.make(Op::ProductAnd, {x, x}), valuation), "1/2");
  const NodeId square = graph.repeat(Op::ProductPower, y, 2);
  EXPECT_EQ(valueAt(compare(graph, square, Relation::Equal, graph.make(Op::Complement, {y})), valuation), "1");
}

TEST_F(Evaluate, HandlesPowersOfPowers) {
  const NodeId huge = graph.repeat(Op::ProductPower, graph.repeat(Op::ProductPower, x, kMaxRepeats), kMaxRepeats);
  EXPECT_EQ(valueAt(graph.make(Op::GodelNot, {huge}), {Rational(1, 3)}), "0");
  EXPECT_EQ(valueAt(graph.make(Op::Delta, {graph.repeat(Op::ProductMultiple, x, kMaxRepeats)}), {Rational(1, 3)}), "0");
}

TEST_F(Evaluate, HandlesDeepNestingAndGoesOnAfterAStop) {
  NodeId deep = x;
  for (int level = 0; level < 1'000'001; ++level) deep = graph.make(Op::Complement, {deep});
  const Valuation valuation = {Rational(1, 3)};
  Evaluator evaluator(graph, valuation, budget);
  budget.stopAtPoll = 100;
  EXPECT_THROW(evaluator.value(deep), Stopped);
  EXPECT_EQ(evaluator.value(deep), Real(Rational(2, 3)));
}

TEST_F(Evaluate, HandlesLongChainsOfProducts) {
  NodeId deep = x;
  for (int level = 1; level < 50'000; ++level) deep = graph.make(Op::ProductAnd, {deep, x});
  const NodeId same = compare(graph, deep, Relation::Equal, graph.repeat(Op::ProductPower, x, 50'000));
  EXPECT_EQ(valueAt(same, {Rational(999, 1000)}), "1");
}

TEST_F(Evaluate, AdmitsOnlyTruthValues) {
  EXPECT_TRUE(isAdmissible(graph, {0, 1}));
  EXPECT_FALSE(isAdmissible(graph, {Rational(-1, 9)}));
  EXPECT_FALSE(isAdmissible(graph, {0, Real::exp2(Rational(1, 99))}));
  graph.setTruthSteps(4);
  graph.hiddenVariable();
  const Real golden = Real::root({-1, 1, 1}, 2).value();
  EXPECT_TRUE(isAdmissible(graph, {Rational(3, 4), golden * golden + golden, golden}));
  EXPECT_FALSE(isAdmissible(graph, {Rational(1, 3)}));
  EXPECT_FALSE(isAdmissible(graph, {golden}));
}

}  // namespace
}  // namespace ht
