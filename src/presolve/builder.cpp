#include "presolve/builder.hpp"

namespace ht::presolve {

NodeId Builder::build(NodeId node, std::span<const Literal> operands) {
  const Op op = work_.graph.op(node);
  work_.original = node;
  switch (op) {
    case Op::Constant: return node;
    case Op::Variable: return operands[0].node;
    case Op::Complement: return nodeOf({operands[0].node, true});
    case Op::LukAnd:
    case Op::ProductAnd: return buildStrong(op, Op::Min, operands);
    case Op::LukOr:
    case Op::ProductOr: return buildStrong(op, Op::Max, operands);
    case Op::LukImplies: return buildStrong(Op::LukOr, Op::Max, operands);
    case Op::LukPower:
    case Op::LukMultiple:
    case Op::ProductPower:
    case Op::ProductMultiple: return buildRepeated(op, operands[0].node, work_.graph.times(node));
    case Op::Min:
    case Op::Max: return buildJunction(op, operands);
    case Op::GodelImplies:
    case Op::ProductImplies: return buildImplication(op, operands[0].node, operands[1].node);
    case Op::GodelNot: return comparer_.isZero(operands[0].node);
    case Op::Delta: return comparer_.isOne(operands[0].node);
    case Op::AtMost:
    case Op::Below: return comparer_.compare({operands[0].node, operands[1].node, op == Op::Below});
    case Op::Linear: return buildLinear(node, operands);
  }
  return node;
}

NodeId Builder::nodeOf(Literal literal) {
  if (literal.negated && work_.graph.isCondition(literal.node)) return comparer_.isZero(literal.node);
  return work_.nodeOf(literal);
}

NodeId Builder::buildJunction(Op op, std::span<const Literal> operands) {
  joined_.clear();
  for (const Literal operand : operands) joined_.push_back(nodeOf(operand));
  return junctions_.connect(op, joined_);
}

NodeId Builder::buildStrong(Op op, Op junction, std::span<const Literal> operands) {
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

/// Of graded_.
NodeId Builder::buildArithmetic(Op op) {
  if (graded_.size() == 1) return work_.nodeOf(graded_[0]);
  if (isClampedSum(op)) return sums_.connect(op, graded_);
  factors_.clear();
  for (const Literal operand : graded_) factors_.push_back(work_.nodeOf(operand));
  return products_.connect(op, factors_);
}

NodeId Builder::buildImplication(Op op, NodeId premise, NodeId conclusion) {
  const Ranges& ranges = work_.ranges;
  if (premise == conclusion || ranges.high(premise) <= ranges.low(conclusion)) return Graph::kOne;
  if (work_.graph.isCondition(premise) || work_.graph.isCondition(conclusion)) {
    return junctions_.connect(Op::Max, {comparer_.isZero(premise), conclusion});
  }
  if (op == Op::ProductImplies) return products_.implies(premise, conclusion);
  if (ranges.low(premise) > ranges.high(conclusion)) return conclusion;
  const NodeId result = work_.make(op, {premise, conclusion});
  return ranges.isFull(conclusion) ? result : work_.withRange(result, {ranges.low(conclusion), 1});
}

NodeId Builder::buildRepeated(Op op, NodeId operand, uint32_t times) {
  if (work_.graph.isCondition(operand)) return operand;
  if (!isClampedSum(op)) return products_.repeat(op, operand, times);
  return sums_.affine(op == Op::LukPower ? 1 - int64_t{times} : 0, int64_t{times}, operand);
}

NodeId Builder::buildLinear(NodeId node, std::span<const Literal> operands) {
  const Graph& graph = work_.graph;
  sum_.clear();
  sum_.bias = graph.bias(node);
  for (uint32_t index = 0; index < operands.size(); ++index) {
    work_.budget->pollSometimes();
    sum_.add(graph, operands[index].node, graph.weight(node, index));
  }
  return sums_.clamp(sum_);
}

}  // namespace ht::presolve
