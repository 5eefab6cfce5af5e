#include "formula/quantity.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <vector>

#include "formula/walk.hpp"

namespace ht {
namespace {

/// Collects the bias and the weights of a linear node. They apply to the operands' own values, in [0, 1].
class SumCollector {
 public:
  /// A summand that is a sum of up to `longestInlined` operands is written out. Always doing so would make a sum that
  /// is built one term at a time take quadratic space.
  explicit SumCollector(Graph& graph, uint32_t longestInlined = 8) : graph_(graph), longestInlined_(longestInlined) {}

  Rational bias;
  std::vector<Summand> summands;

  /// Adds weight · what the node stands for.
  void add(const Rational& weight, NodeId node) {
    const ValueRange range = rangeOf(graph_, node);
    bias += weight * range.low;
    addOwnValue(weight * range.width(), node);
  }

  void addOwnValue(const Rational& weight, NodeId node) {
    if (graph_.op(node) != Op::Linear || !graph_.hasRange(node) || graph_.operandCount(node) > longestInlined_) {
      return addOperand(weight, node);
    }
    bias += weight * graph_.bias(node);
    for (uint32_t index = 0; index < graph_.operandCount(node); ++index) {
      addOperand(weight * graph_.weight(node, index), graph_.operand(node, index));
    }
  }

  [[nodiscard]] ValueRange hull() const {
    ValueRange range{bias, bias};
    for (const Summand& summand : summands) (summand.weight.sign() < 0 ? range.low : range.high) += summand.weight;
    if (range.low == range.high) range.high += 1;
    return range;
  }

  /// With no range, the sum is clamped to [0, 1].
  NodeId make(const std::optional<ValueRange>& range) {
    const ValueRange target = range.value_or(ValueRange());
    const Rational width = target.width();
    std::vector<Rational> weights;
    std::vector<NodeId> operands;
    for (const Summand& summand : summands) {
      if (summand.weight.isZero()) continue;
      weights.push_back(summand.weight / width);
      operands.push_back(summand.node);
    }
    return graph_.linear((bias - target.low) / width, weights, operands, range);
  }

 private:
  void addOperand(const Rational& weight, NodeId node) {
    if (graph_.isConstant(node)) {
      bias += weight * graph_.value(node);
      return;
    }
    const auto [place, isNew] = places_.try_emplace(node, summands.size());
    if (isNew) summands.push_back({0, node});
    summands[place->second].weight += weight;
  }

  Graph& graph_;
  uint32_t longestInlined_;
  std::unordered_map<NodeId, size_t> places_;
};

SumCollector collectSum(Graph& graph, const Rational& bias, std::span<const Summand> summands) {
  SumCollector sum(graph);
  sum.bias = bias;
  for (const Summand& summand : summands) sum.add(summand.weight, summand.node);
  return sum;
}

/// A comparison node, one of whose sides is the ratio's quantity or a sum with it.
NodeId multiplyOut(Graph& graph, NodeId comparison, const Ratio& ratio, const std::array<NodeId, 2>& sides) {
  SumCollector difference(graph, UINT32_MAX);
  difference.addOwnValue(1, sides[1]);
  difference.addOwnValue(-1, sides[0]);
  const ValueRange own = rangeOf(graph, ratio.quantity);
  const ValueRange below = rangeOf(graph, ratio.denominator);
  SumCollector product(graph, UINT32_MAX);
  product.add(difference.bias, ratio.denominator);
  for (const auto& [weight, node] : difference.summands) {
    if (node == ratio.quantity) {
      product.add(weight / own.width(), ratio.numerator);
      product.add(-weight * own.low / own.width(), ratio.denominator);
    } else {
      product.addOwnValue(weight * below.low, node);
      product.addOwnValue(weight * below.width(), graph.make(Op::ProductAnd, {node, ratio.denominator}));
    }
  }
  const Relation relation = graph.op(comparison) == Op::Below ? Relation::Greater : Relation::GreaterEqual;
  return graph.make(Op::Min, {compareValues(graph, ratio.denominator, Relation::Greater, Graph::kZero),
                              compareValues(graph, product.make(product.hull()), relation, Graph::kZero)});
}

}  // namespace

ValueRange rangeOf(const Graph& graph, NodeId node) { return graph.range(node).value_or(ValueRange()); }

Real inUnits(const ValueRange& range, const Real& value) {
  return range == ValueRange() ? value : (Real(range.low) + Real(range.width()) * value).simplified();
}

Real inUnits(const Graph& graph, NodeId node, const Real& value) {
  return graph.hasRange(node) ? inUnits(rangeOf(graph, node), value) : value;
}

Real fromUnits(const Graph& graph, NodeId node, const Real& value) {
  const std::optional<ValueRange> range = graph.range(node);
  return range ? ((value - Real(range->low)) / Real(range->width())).simplified() : value;
}

NodeId numberNode(Graph& graph, const Rational& value) {
  return value.sign() >= 0 && value <= 1 ? graph.constant(value) : weightedSum(graph, value, {});
}

std::optional<Rational> numberOf(const Graph& graph, NodeId node) {
  if (graph.isConstant(node)) return graph.value(node);
  if (graph.op(node) != Op::Linear || graph.operandCount(node) != 0 || !graph.hasRange(node)) return std::nullopt;
  return rangeOf(graph, node).at(graph.bias(node));
}

NodeId weightedSum(Graph& graph, const Rational& bias, std::span<const Summand> summands) {
  SumCollector sum = collectSum(graph, bias, summands);
  return sum.make(sum.hull());
}

NodeId clampedSum(Graph& graph, const Rational& bias, std::span<const Summand> summands) {
  return collectSum(graph, bias, summands).make(std::nullopt);
}

NodeId linearInUnits(Graph& graph, const Rational& bias, std::span<const Rational> weights,
                     std::span<const NodeId> operands) {
  if (std::ranges::none_of(operands, [&](NodeId operand) { return graph.hasRange(operand); })) {
    return graph.linear(bias, weights, operands);
  }
  std::vector<Summand> summands;
  for (size_t index = 0; index < operands.size(); ++index) summands.push_back({weights[index], operands[index]});
  return clampedSum(graph, bias, summands);
}

Rational biasInUnits(const Graph& graph, NodeId node) {
  Rational bias = rangeOf(graph, node).at(graph.bias(node));
  for (uint32_t index = 0; index < graph.operandCount(node); ++index) {
    bias -= weightInUnits(graph, node, index) * rangeOf(graph, graph.operand(node, index)).low;
  }
  return bias;
}

Rational weightInUnits(const Graph& graph, NodeId node, uint32_t index) {
  return graph.weight(node, index) * rangeOf(graph, node).width() / rangeOf(graph, graph.operand(node, index)).width();
}

std::optional<ValueRange> sharedRange(const Graph& graph, std::span<const NodeId> sides) {
  std::optional<ValueRange> shared;
  for (const NodeId side : sides) {
    if (graph.isConstant(side)) continue;
    if (shared && *shared != rangeOf(graph, side)) return std::nullopt;
    shared = rangeOf(graph, side);
  }
  return shared;
}

Rational widthOfSides(const Graph& graph, NodeId a, NodeId b) {
  return graph.hasRanges() ? sharedRange(graph, std::array{a, b}).value_or(ValueRange()).width() : 1;
}

void alignRanges(Graph& graph, std::span<NodeId> sides) {
  if (std::ranges::none_of(sides, [&](NodeId side) { return graph.hasRange(side); })) return;
  std::optional<ValueRange> hull;
  for (const NodeId side : sides) {
    const std::optional<Rational> number = numberOf(graph, side);
    const ValueRange own = number ? ValueRange{*number, *number} : rangeOf(graph, side);
    hull = hull ? ValueRange{std::min(hull->low, own.low), std::max(hull->high, own.high)} : own;
  }
  ValueRange shared = hull.value_or(ValueRange());
  if (shared.low == shared.high) shared.high += 1;
  for (NodeId& side : sides) {
    if (const std::optional<Rational> number = numberOf(graph, side)) {
      side = graph.constant((*number - shared.low) / shared.width());
    } else if (rangeOf(graph, side) != shared) {
      SumCollector sum(graph, UINT32_MAX);
      sum.add(1, side);
      side = sum.make(shared);
    }
  }
}

NodeId compareValues(Graph& graph, NodeId a, Relation relation, NodeId b) {
  std::array sides{a, b};
  alignRanges(graph, sides);
  return compare(graph, sides[0], relation, sides[1]);
}

NodeId ramp(Graph& graph, NodeId x, const Rational& from, const Rational& to) {
  if (from == to) return compareValues(graph, x, Relation::GreaterEqual, numberNode(graph, from));
  const Rational slope = Rational(1) / (to - from);
  return clampedSum(graph, -from * slope, std::array{Summand{slope, x}});
}

NodeId trapezoid(Graph& graph, NodeId x, const Rational& a, const Rational& b, const Rational& c, const Rational& d) {
  const NodeId rising = ramp(graph, x, a, b);
  const NodeId falling =
      c == d ? compareValues(graph, x, Relation::LessEqual, numberNode(graph, d)) : ramp(graph, x, d, c);
  return graph.make(Op::Min, {rising, falling});
}

std::optional<NodeId> clearDenominator(Graph& graph, NodeId condition, const Ratio& ratio) {
  // The quantity, and what is made of it below a comparison, has kNoNode for its image.
  std::unordered_map<NodeId, NodeId> images{{ratio.quantity, kNoNode}};
  const auto imageOf = [&](NodeId node) { return images.at(node); };
  const auto isPlainSide = [&](NodeId side) {
    if (imageOf(side) != kNoNode || side == ratio.quantity) return true;
    return graph.hasRange(side) && std::ranges::all_of(graph.operands(side), [&](NodeId term) {
             return term == ratio.quantity || imageOf(term) == term;
           });
  };
  const NodeId cleared = mapUp(graph, condition, images, [&](NodeId node) {
    const std::vector<NodeId> operands = mappedOperands(graph, node, images);
    if (std::ranges::find(operands, kNoNode) == operands.end()) return graph.withOperands(node, operands);
    if (!graph.traits(node).isComparison()) return kNoNode;
    if (!std::ranges::all_of(graph.operands(node), isPlainSide)) return kNoNode;
    const auto side = [&](uint32_t index) {
      return operands[index] == kNoNode ? graph.operand(node, index) : operands[index];
    };
    return multiplyOut(graph, node, ratio, {side(0), side(1)});
  });
  return cleared == kNoNode ? std::nullopt : std::optional(cleared);
}

}  // namespace ht
