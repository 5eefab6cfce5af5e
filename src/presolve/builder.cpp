#include "presolve/builder.hpp"

namespace ht::presolve {

NodeId Builder::build(NodeId node, std::span<const Literal> operands) {
  const Op op = work_.graph.op(node);
  const Connective& traits = connective(op);
  work_.original = node;
  if (traits.isLeaf()) return operands[0].node;
  if (traits.isCrisp()) return buildTest(node, operands);
  if (traits.isLattice()) return buildJunction(op, operands);
  if (traits.isClampedSum() || traits.isProduct()) {
    if (traits.weighted) return buildLinear(node, operands);
    if (traits.isNegation()) return nodeOf({operands[0].node, true});
    if (traits.repeated) return buildRepeated(op, operands[0].node, work_.graph.times(node));
    if (op == Op::LukImplies) return buildStrong(Op::LukOr, operands);
    if (!traits.isImplication()) return buildStrong(op, operands);
  }
  if (op == Op::GodelImplies || op == Op::ProductImplies)
    return buildImplication(op, operands[0].node, operands[1].node);
  // A connective with no rules of its own still gets simpler operands and a range.
  joined_.clear();
  for (const Literal operand : operands) joined_.push_back(operand.node);
  return work_.withRange(work_.graph.withOperands(node, joined_));
}

NodeId Builder::buildTest(NodeId node, std::span<const Literal> operands) {
  const NodeId first = operands[0].node;
  if (operands.size() == 2) return comparer_.compare({first, operands[1].node, work_.graph.op(node) == Op::Below});
  return comparer_.compare(work_.graph.traits(node).firstFalls ? Comparison::zero(first) : Comparison::one(first));
}

NodeId Builder::nodeOf(Literal literal) {
  if (literal.negated && work_.graph.isCondition(literal.node))
    return comparer_.compare(Comparison::zero(literal.node));
  return work_.nodeOf(literal);
}

NodeId Builder::buildJunction(Op op, std::span<const Literal> operands) {
  joined_.clear();
  for (const Literal operand : operands) joined_.push_back(nodeOf(operand));
  return junctions_.connect(op, joined_);
}

NodeId Builder::buildStrong(Op op, std::span<const Literal> operands) {
  const Op junction = connective(op).isAnd() ? Op::Min : Op::Max;
  const NodeId absorbing = junction == Op::Min ? Graph::kZero : Graph::kOne;
  joined_.clear();
  graded_.clear();
  for (const Literal operand : operands) {
    if (!work_.graph.isCondition(operand.node)) {
      graded_.push_back(operand);
      continue;
    }
    joined_.push_back(nodeOf(operand));
    if (joined_.back() == absorbing) return absorbing;
  }
  if (joined_.empty()) return buildArithmetic(op);
  if (!graded_.empty()) joined_.push_back(buildArithmetic(op));
  return junctions_.connect(junction, joined_);
}

/// Its operands are in graded_.
NodeId Builder::buildArithmetic(Op op) {
  if (graded_.size() == 1) return work_.nodeOf(graded_[0]);
  return connective(op).isClampedSum() ? sums_.connect(op, graded_) : buildProduct(op);
}

NodeId Builder::buildImplication(Op op, NodeId premise, NodeId conclusion) {
  const Ranges& ranges = work_.ranges;
  if (premise == conclusion || ranges.high(premise) <= ranges.low(conclusion)) return Graph::kOne;
  if (work_.graph.isCondition(premise) || work_.graph.isCondition(conclusion)) {
    return junctions_.connect(Op::Max, {comparer_.compare(Comparison::zero(premise)), conclusion});
  }
  const Graph& graph = work_.graph;
  if (op == Op::GodelImplies && ranges.low(premise) > ranges.high(conclusion)) return conclusion;
  if (op == Op::ProductImplies && linearization_.scaling && graph.isConstant(premise) &&
      !graph.isConstant(conclusion)) {
    return sums_.affine(0, graph.value(premise).inverse(), conclusion);
  }
  return work_.withRange(work_.make(op, {premise, conclusion}));
}

NodeId Builder::buildRepeated(Op op, NodeId operand, uint32_t times) {
  if (work_.graph.isCondition(operand)) return operand;
  if (!connective(op).isClampedSum()) return buildPower(op, operand, times);
  return sums_.affine(connective(op).isAnd() ? 1 - int64_t{times} : 0, int64_t{times}, operand);
}

NodeId Builder::buildLinear(NodeId node, std::span<const Literal> operands) {
  const Graph& graph = work_.graph;
  sum_.terms.clear();
  sum_.constant = graph.bias(node);
  for (uint32_t index = 0; index < operands.size(); ++index) {
    work_.budget->pollSometimes();
    addOperand(sum_, graph, operands[index].node, graph.weight(node, index));
  }
  return sums_.clamp(sum_);
}

}  // namespace ht::presolve
