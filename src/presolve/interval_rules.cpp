#include "presolve/interval_rules.hpp"

#include <algorithm>
#include <vector>

#include "formula/evaluate.hpp"
#include "linear/pieces.hpp"
#include "support/tuning.hpp"

namespace ht::presolve {
namespace {

ValueRange encloseLattice(bool isMin, OperandRanges operands) {
  ValueRange range = *operands[0];
  for (const ValueRange* operand : operands.subspan(1)) {
    if ((operand->low < range.low) == isMin) range.low = operand->low;
    if ((operand->high < range.high) == isMin) range.high = operand->high;
  }
  return range;
}

ValueRange encloseComparison(const ValueRange& lesser, const ValueRange& greater, bool strict, const Rational& one) {
  const auto truth = [&](const Rational& a, const Rational& b) { return (strict ? a < b : a <= b) ? one : 0; };
  return {truth(lesser.high, greater.low), truth(lesser.low, greater.high)};
}

/// Evaluates the connective at the corner where it is greatest, or least, unless that takes too many digits.
Rational valueAtCorner(const Graph& graph, NodeId node, OperandRanges operands, const Rational& one, bool greatest) {
  const Connective& traits = graph.traits(node);
  std::vector<Real> corner;
  corner.reserve(operands.size());
  uint64_t bits = 0;
  for (const ValueRange* operand : operands) {
    const bool falls = traits.firstFalls && corner.empty();
    const Rational& end = greatest != falls ? operand->high : operand->low;
    const Rational value = one.isOne() ? end : end / one;
    if (!value.isInteger()) bits += value.bitSize() * (traits.repeated ? graph.times(node) : 1);
    corner.emplace_back(value);
  }
  if (bits > tuning::kMostFoldedBits) return greatest ? one : 0;
  const Real value = applyConnective(graph, node, corner);
  return one.isOne() ? value.rational() : value.rational() * one;
}

}  // namespace

bool isShortEnough(const Rational& value) { return value.bitSize() <= tuning::kMostDerivedBits; }

void addScaled(ValueRange& total, const Rational& weight, const Rational& low, const Rational& high) {
  if (weight.isOne()) {
    total.low += low;
    total.high += high;
  } else if (weight == -1) {
    total.low -= high;
    total.high -= low;
  } else {
    const bool rising = weight.sign() > 0;
    if (!low.isZero()) (rising ? total.low : total.high) += weight * low;
    (rising ? total.high : total.low) += high.isOne() ? weight : weight * high;
  }
}

ValueRange encloseSum(const Graph& graph, NodeId node, OperandRanges operands, const Rational& one) {
  const Rational bias = biasOfSum(graph, node) * one;
  ValueRange total{bias, bias};
  for (uint32_t index = 0; index < operands.size(); ++index) {
    addScaled(total, weightInSum(graph, node, index), operands[index]->low, operands[index]->high);
  }
  return total;
}

ValueRange enclose(const Graph& graph, NodeId node, OperandRanges operands, const Rational& one) {
  const Connective& traits = graph.traits(node);
  if (traits.isLattice()) return encloseLattice(traits.isAnd(), operands);
  if (traits.isComparison()) return encloseComparison(*operands[0], *operands[1], graph.op(node) == Op::Below, one);
  if (traits.isClampedSum()) {
    const ValueRange sum = encloseSum(graph, node, operands, one);
    return {std::clamp<Rational>(sum.low, 0, one), std::clamp<Rational>(sum.high, 0, one)};
  }
  return {valueAtCorner(graph, node, operands, one, false), valueAtCorner(graph, node, operands, one, true)};
}

}  // namespace ht::presolve
