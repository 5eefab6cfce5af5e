#include "formula/quantity.hpp"

#include <gtest/gtest.h>

#include <array>

#include "formula/evaluate.hpp"
#include "support/random.hpp"

namespace ht {
namespace {

class Quantities : public ::testing::Test {
 protected:
  /// In its own units, where temp, fan and a have these values in theirs.
  Real valueAt(NodeId node, const Rational& tempValue, const Rational& fanValue = 0, const Rational& aValue = 0) {
    const Valuation valuation{fromUnits(graph, temp, tempValue), fromUnits(graph, fan, fanValue), aValue};
    return inUnits(graph, node, Evaluator(graph, valuation, budget).value(node));
  }

  Graph graph;
  Budget budget;
  NodeId temp = graph.quantity("temp", {-20, 60});
  NodeId fan = graph.quantity("fan", {10, 100});
  NodeId a = graph.variable("a");
};

TEST_F(Quantities, MembershipFunctionsHaveTheirShapes) {
  EXPECT_EQ(valueAt(ramp(graph, temp, 25, 35), 28), Real(Rational(3, 10)));
  EXPECT_EQ(valueAt(ramp(graph, temp, 35, 25), 28), Real(Rational(7, 10)));
  EXPECT_EQ(valueAt(ramp(graph, temp, 25, 35), 60), Real(1));
  EXPECT_EQ(valueAt(triangle(graph, temp, -40, 0, 10), -20), Real(Rational(1, 2)));
  const NodeId box = trapezoid(graph, temp, 5, 5, 70, 70);
  EXPECT_EQ(valueAt(box, 5), Real(1));
  EXPECT_EQ(valueAt(box, Rational(49, 10)), Real(0));
  EXPECT_EQ(valueAt(triangle(graph, temp, 0, 10, 10), 10), Real(1));
  EXPECT_EQ(valueAt(triangle(graph, temp, 0, 10, 10), Rational(101, 10)), Real(0));
}

TEST_F(Quantities, ARangeKeepsEqualSumsApart) {
  const NodeId twice = weightedSum(graph, 0, std::array{Summand{2, a}});
  const NodeId thrice = weightedSum(graph, 0, std::array{Summand{3, a}});
  EXPECT_EQ(valueAt(twice, 0, 10, 1), Real(2));
  EXPECT_EQ(valueAt(thrice, 0, 10, 1), Real(3));
  EXPECT_EQ(valueAt(graph.linear(0, std::array{Rational(1)}, std::array{a}), 0, 10, 1), Real(1));
}

TEST_F(Quantities, ComparisonsAgreeWithArithmeticAndSurviveClearingADenominator) {
  Random random(1);
  const auto small = [&] { return Rational(static_cast<int64_t>(random.below(9)) - 4, 2); };
  // fan = (30 + 60a + temp/2) / (1 + a), which stays within its range.
  const Ratio ratio{fan, weightedSum(graph, 30, std::array{Summand{60, a}, Summand{Rational(1, 2), temp}}),
                    weightedSum(graph, 1, std::array{Summand{1, a}})};
  int held = 0;
  for (int round = 0; round < 300; ++round) {
    const Rational t = static_cast<int64_t>(random.below(5)) * 20 - 20;
    const Rational x(random.below(3), 2);
    const Rational f = (t / 2 + x * 60 + 30) / (x + 1);
    const std::array w{small(), small(), small(), small() * 30};
    const NodeId left = weightedSum(graph, w[3], std::array{Summand{w[0], fan}, Summand{w[1], a}});
    const NodeId right = weightedSum(graph, 0, std::array{Summand{w[2], temp}});
    const Rational gap = w[3] + w[0] * f + w[1] * x - w[2] * t;
    const bool strict = random.chance(0.5);
    const NodeId condition = compareValues(graph, left, strict ? Relation::Greater : Relation::GreaterEqual, right);
    const Real expected = gap.sign() >= (strict ? 1 : 0) ? 1 : 0;
    held += expected.sign();
    ASSERT_EQ(valueAt(condition, t, f, x), expected) << round;
    ASSERT_EQ(valueAt(clearDenominator(graph, condition, ratio).value(), t, 10, x), expected) << round;
  }
  EXPECT_GT(std::min(held, 300 - held), 50);
  EXPECT_EQ(clearDenominator(graph, isTrue(graph, ramp(graph, fan, 20, 30)), ratio), std::nullopt);
}

}  // namespace
}  // namespace ht
