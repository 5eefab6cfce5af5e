#include "presolve/builder.hpp"

#include <algorithm>

#include "support/tuning.hpp"

// ProductOr and ProductMultiple are the duals: 1 minus the product of the operands' complements.
namespace ht::presolve {

/// Its operands are in graded_.
NodeId Builder::buildProduct(Op op) {
  const Graph& graph = work_.graph;
  const bool dual = op == Op::ProductOr;
  const Rational factor = collectFactors(op);
  if (factors_.empty()) return work_.constant(dual ? 1 - factor : factor);
  if (factors_.size() == 1) {
    if (factor.isOne()) return factors_[0];
    if (dual || linearization_.scaling) return sums_.affine(dual ? 1 - factor : 0, factor, factors_[0]);
  }
  const auto isComplement = [&](NodeId node) { return graph.op(node) == Op::Complement; };
  if (!dual || !std::all_of(factors_.begin(), factors_.end(), isComplement)) return writeProduct(op, factor);
  // With one complement on top, a bound passes through it and no sum is left.
  for (NodeId& node : factors_) node = graph.operand(node, 0);
  return work_.complement(writeProduct(Op::ProductAnd, factor));
}

/// Leaves the other operands in factors_, and returns the factor that the constants give.
Rational Builder::collectFactors(Op op) {
  const Graph& graph = work_.graph;
  Rational factor = 1;
  factors_.clear();
  const auto take = [&](NodeId node) {
    work_.budget->pollSometimes();
    if (graph.isConstant(node) &&
        (factor.isOne() || factor.bitSize() + graph.value(node).bitSize() <= tuning::kMostFoldedBits)) {
      factor *= op == Op::ProductOr ? 1 - graph.value(node) : graph.value(node);
    } else {
      factors_.push_back(node);
    }
  };
  for (const Literal literal : graded_) {
    const NodeId operand = work_.nodeOf(literal);
    if (graph.op(operand) == op && graph.operandCount(operand) <= kFewOperands) {
      for (const NodeId inner : graph.operands(operand)) take(inner);
    } else {
      take(operand);
    }
  }
  return factor;
}

NodeId Builder::writeProduct(Op op, const Rational& factor) {
  if (!factor.isOne()) factors_.push_back(work_.constant(op == Op::ProductOr ? 1 - factor : factor));
  return work_.withRange(work_.make(op, factors_));
}

NodeId Builder::buildPower(Op op, NodeId operand, uint32_t times) {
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
  return work_.nodeOf({work_.withRange(graph.repeat(op, operand, times)), complemented});
}

}  // namespace ht::presolve
