// Every connective's traits and pieces, held against the evaluator at each point of a grid.
#include "linear/pieces.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>

#include "formula/evaluate.hpp"
#include "kit/print.hpp"

namespace ht {
namespace {

class EachConnective : public ::testing::TestWithParam<int> {
 protected:
  static constexpr int kSteps = 6;

  NodeId apply(Op to, const std::vector<NodeId>& over) {
    const std::vector<Rational> weights{2, Rational(-3, 2), Rational(1, 3)};
    if (connective(to).weighted) return graph.linear(Rational(1, 4), weights, over);
    return connective(to).repeated ? graph.repeat(to, over[0], 3) : graph.make(to, over);
  }

  void SetUp() override {
    if (traits.isLeaf()) return;
    operands.resize(traits.operandCount == Connective::kAnyCount ? 3 : static_cast<size_t>(traits.operandCount));
    for (NodeId& operand : operands) operand = graph.hiddenVariable();
    node = apply(op, operands);
  }

  void atEachPoint(const std::function<void()>& check) {
    if (traits.isLeaf()) return;
    point.assign(operands.size(), 0);
    for (size_t place = 0; place < point.size() && !HasFailure();) {
      check();
      for (place = 0; place < point.size() && point[place] == 1; ++place) point[place] = 0;
      if (place < point.size()) point[place] = point[place] + Rational(1, kSteps);
    }
  }

  Rational valueOf(NodeId formula) { return Evaluator(graph, point, budget).value(formula).rational(); }

  Rational valueOf(const LinearForm& form) {
    Rational sum = form.constant;
    for (const LinearTerm& term : form.terms) sum += term.coefficient * valueOf(term.variable);
    return sum;
  }

  /// 2 to the power of a form over logarithms.
  Rational powerOf(const LinearForm& form) {
    EXPECT_TRUE(form.constant.isZero());
    Rational product = 1;
    for (const auto& [operand, exponent] : form.terms) {
      const Rational base = exponent.sign() < 0 ? valueOf(operand).inverse() : valueOf(operand);
      product *= base.pow(static_cast<uint64_t>(exponent.abs().smallNumerator()));
    }
    return product;
  }

  Rational valueOf(const Pieces& pieces, Space space) {
    if (pieces.jump && pieces.jump->guard.admits(valueOf(pieces.jump->guard.form))) return graph.value(pieces.jump->to);
    std::vector<Rational> values;
    for (const Pieces::Piece& piece : pieces.list) {
      if (!valueOf(piece.needs).isZero())
        values.push_back(space == Space::Values ? valueOf(piece.form) : powerOf(piece.form));
    }
    if (values.empty()) return pieces.greatest ? 0 : 1;
    Rational value = pieces.greatest ? std::ranges::max(values) : std::ranges::min(values);
    if (pieces.floored) value = std::max<Rational>(value, 0);
    return pieces.capped ? std::min<Rational>(value, 1) : value;
  }

  /// The classical connective on the operands that pass the test.
  bool classically(const std::function<bool(const Rational&)>& test) {
    size_t count = 0;
    for (uint32_t index = 0; index < operands.size(); ++index) {
      count += test(valueOf(operands[index])) == (graph.slope(node, index) > 0) ? 1 : 0;
    }
    return traits.isAnd() ? count == operands.size() : count > 0;
  }

  const Op op = static_cast<Op>(GetParam());
  const Connective& traits = connective(op);
  Graph graph;
  Budget budget;
  std::vector<NodeId> operands;
  NodeId node = kNoNode;
  Valuation point;
};

TEST_P(EachConnective, HasPiecesWhereItsArithmeticSaysSo) {
  if (traits.isLeaf()) return;
  for (const Space space : {Space::Values, Space::Logarithms}) {
    const std::optional<Pieces> pieces = piecesOf(graph, node, space);
    ASSERT_EQ(pieces.has_value(), (traits.arithmetic & (space == Space::Values ? kProducts : kSums)) == 0);
    if (!pieces) continue;
    atEachPoint([&] {
      if (space == Space::Logarithms && valueOf(node).isZero()) return;
      EXPECT_EQ(valueOf(*pieces, space), valueOf(node));
    });
  }
}

TEST_P(EachConnective, IsLinearAsAProductWithConstants) {
  if (!traits.isProduct() || traits.operandCount != Connective::kAnyCount) return;
  for (const NodeId first : {operands[0], graph.constant(Rational(1, 5))}) {
    const NodeId scaled = apply(op, {graph.constant(Rational(2, 3)), first, graph.constant(Rational(1, 7))});
    atEachPoint(
        [&] { EXPECT_EQ(valueOf(piecesOf(graph, scaled, Space::Values).value(), Space::Values), valueOf(scaled)); });
  }
}

TEST_P(EachConnective, HasItsShape) {
  atEachPoint([&] {
    const Rational value = valueOf(node);
    if (traits.isClampedSum()) {
      EXPECT_EQ(std::clamp<Rational>(valueOf(sumOf(graph, node)), 0, 1), value);
    } else if (traits.isLattice()) {
      EXPECT_EQ((traits.isAnd() ? std::ranges::min(point) : std::ranges::max(point)).rational(), value);
    } else if (traits.isCrisp()) {
      EXPECT_EQ(valueOf(conditionOf(graph, comparisonOf(graph, node).value())), value);
      EXPECT_EQ(valueOf(conditionOf(graph, comparisonOf(graph, node).value().negated())), 1 - value);
    }
  });
}

TEST_P(EachConnective, FollowsItsClassicalConnective) {
  bool classicalAtZero = traits.classical != Connective::Classical::None;
  atEachPoint([&] {
    const Rational value = valueOf(node);
    classicalAtZero = classicalAtZero && classically([](const Rational& x) { return !x.isZero(); }) != value.isZero();
    if (traits.isClassicalAtOne()) {
      EXPECT_EQ(classically(&Rational::isOne), value.isOne());
    } else if (traits.isImplication()) {
      EXPECT_EQ(point[0] <= point[1], value.isOne());
    }
  });
  EXPECT_EQ(traits.isClassicalAtZero(), classicalAtZero);
}

TEST_P(EachConnective, HasItsSlopes) {
  atEachPoint([&] {
    const Rational before = valueOf(node);
    for (uint32_t index = 0; index < point.size(); ++index) {
      const Real saved = point[index];
      if (saved < 1) point[index] = saved + Rational(1, kSteps);
      EXPECT_GE((valueOf(node) - before).sign() * graph.slope(node, index), 0);
      point[index] = saved;
    }
  });
}

TEST_P(EachConnective, MirrorsItsDual) {
  if (!traits.dual) return;
  EXPECT_EQ(connective(*traits.dual).dual, op);
  std::vector<NodeId> complements;
  for (const NodeId operand : operands) complements.push_back(graph.make(Op::Complement, {operand}));
  const NodeId mirrored = apply(*traits.dual, complements);
  atEachPoint([&] { EXPECT_EQ(1 - valueOf(mirrored), valueOf(node)); });
}

INSTANTIATE_TEST_SUITE_P(Table, EachConnective, ::testing::Range(0, kOpCount),
                         [](const auto& each) { return std::string(connective(static_cast<Op>(each.param)).name); });

TEST(Arithmetic, ProductsAreNonlinearWithSumsOrFinitelyManyValues) {
  Graph graph;
  EXPECT_EQ(linearSpace(graph, kOrderOnly), Space::Values);
  EXPECT_EQ(linearSpace(graph, kProducts), Space::Logarithms);
  EXPECT_TRUE(isNonlinear(graph, kSumsAndProducts));
  graph.setTruthSteps(4);
  EXPECT_EQ(linearSpace(graph, kSums), Space::Values);
  EXPECT_TRUE(isNonlinear(graph, kProducts));
}

}  // namespace
}  // namespace ht
