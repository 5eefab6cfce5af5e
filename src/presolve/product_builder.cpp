#include "presolve/product_builder.hpp"

#include <algorithm>

// ProductOr and ProductMultiple are "dual": 1 minus a product of factors that are 1 minus the operands.
namespace ht::presolve {
namespace {

/// Constants are multiplied out up to this size, and beyond it stay operands.
constexpr uint64_t kMaxFoldedBits = 1U << 14U;

Range mirroredIf(bool mirror, const Range& range) { return mirror ? Range{1 - range.high, 1 - range.low} : range; }

}  // namespace

NodeId ProductBuilder::connect(Op op, std::span<const NodeId> operands) {
  const Graph& graph = work_.graph;
  const bool dual = op == Op::ProductOr;
  const Rational factor = collect(op, operands);
  if (factors_.empty()) return work_.constant(dual ? 1 - factor : factor);
  if (factors_.size() == 1) {
    if (factor.isOne()) return factors_[0];
    if (dual || lowering_.scaling) return sums_.affine(dual ? 1 - factor : 0, factor, factors_[0]);
  }
  const auto isComplement = [&](NodeId node) { return graph.op(node) == Op::Complement; };
  if (!dual || !std::all_of(factors_.begin(), factors_.end(), isComplement)) return write(op, factor);
  // One complement, on top, is all that a bound has to pass.
  for (NodeId& node : factors_) node = graph.operand(node, 0);
  return work_.complement(write(Op::ProductAnd, factor));
}

/// Leaves the other operands in factors_, and returns the factor that the constants give.
Rational ProductBuilder::collect(Op op, std::span<const NodeId> operands) {
  const Graph& graph = work_.graph;
  Rational factor = 1;
  factors_.clear();
  const auto take = [&](NodeId node) {
    work_.budget->pollSometimes();
    if (graph.isConstant(node) &&
        (factor.isOne() || factor.bitSize() + graph.value(node).bitSize() <= kMaxFoldedBits)) {
      factor *= op == Op::ProductOr ? 1 - graph.value(node) : graph.value(node);
    } else {
      factors_.push_back(node);
    }
  };
  for (const NodeId operand : operands) {
    if (graph.op(operand) == op && graph.operandCount(operand) <= kFewOperands) {
      for (const NodeId inner : graph.operands(operand)) take(inner);
    } else {
      take(operand);
    }
  }
  return factor;
}

NodeId ProductBuilder::write(Op op, const Rational& factor) {
  const bool dual = op == Op::ProductOr;
  if (!factor.isOne()) factors_.push_back(work_.constant(dual ? 1 - factor : factor));
  Range product{1, 1};
  for (const NodeId node : factors_) {
    if (work_.ranges.isFull(node)) {
      product.low = 0;
      continue;
    }
    const Range range = factorRange(node, dual);
    product.low = isWorkable(product.low) ? product.low * range.low : 0;
    if (isWorkable(product.high)) product.high *= range.high;
  }
  return work_.withRange(work_.make(op, factors_), mirroredIf(dual, product));
}

NodeId ProductBuilder::repeat(Op op, NodeId operand, uint32_t times) {
  Graph& graph = work_.graph;
  if (times == 1) return operand;
  const bool complemented = op == Op::ProductMultiple && graph.op(operand) == Op::Complement;
  if (complemented) {
    op = Op::ProductPower;
    operand = graph.operand(operand, 0);
  }
  if (graph.op(operand) == op && uint64_t{times} * graph.times(operand) <= kMaxRepeats) {
    times *= graph.times(operand);
    operand = graph.operand(operand, 0);
  }
  const bool dual = op == Op::ProductMultiple;
  const uint64_t maxBits = graph.isConstant(operand) ? kMaxFoldedBits : kMaxDerivedBits;
  Range range = factorRange(operand, dual);
  range.low = range.low.bitSize() * times <= maxBits ? range.low.pow(times) : 0;
  if (range.high.bitSize() * times <= maxBits) range.high = range.high.pow(times);
  range = mirroredIf(dual, range);
  const NodeId result =
      range.low == range.high ? work_.constant(range.low) : work_.withRange(graph.repeat(op, operand, times), range);
  return work_.nodeOf({result, complemented});
}

NodeId ProductBuilder::implies(NodeId premise, NodeId conclusion) {
  const Ranges& ranges = work_.ranges;
  if (ranges.isFull(premise) && ranges.isFull(conclusion)) return work_.make(Op::ProductImplies, {premise, conclusion});
  Range range{ranges.low(conclusion) / ranges.high(premise), 1};
  if (ranges.low(premise) > ranges.high(conclusion)) range.high = ranges.high(conclusion) / ranges.low(premise);
  if (range.low == range.high && range.low.bitSize() <= kMaxFoldedBits) return work_.constant(range.low);
  if (lowering_.scaling && work_.graph.isConstant(premise) && !work_.graph.isConstant(conclusion)) {
    return sums_.affine(0, work_.graph.value(premise).inverse(), conclusion);
  }
  return work_.withRange(work_.make(Op::ProductImplies, {premise, conclusion}), range);
}

Range ProductBuilder::factorRange(NodeId node, bool dual) const {
  return mirroredIf(dual, {work_.ranges.low(node), work_.ranges.high(node)});
}

}  // namespace ht::presolve
