#include "presolve/sum_builder.hpp"

#include <algorithm>

#include "linear/pieces.hpp"

namespace ht::presolve {
namespace {

Literal withoutComplement(const Graph& graph, Literal literal) {
  if (graph.op(literal.node) != Op::Complement) return literal;
  return {graph.operand(literal.node, 0), !literal.negated};
}

/// Whether clamp(rest + weight·clamp(inner)) = clamp(rest + weight·inner) throughout these ranges.
bool absorbs(const ValueRange& rest, const Rational& weight, const ValueRange& inner) {
  const bool rising = weight.sign() > 0;
  if (inner.low.sign() < 0 && !(rising ? rest.high.sign() <= 0 : rest.low >= 1)) return false;
  return inner.high <= 1 || (rising ? rest.low + weight >= 1 : rest.high + weight <= 0);
}

/// The constant that a sum with this range is clamped to, or kNoNode.
NodeId constantWithin(Graph& graph, const ValueRange& range) {
  if (range.high.sign() <= 0) return Graph::kZero;
  if (range.low >= 1) return Graph::kOne;
  return range.low == range.high ? graph.constant(range.low) : kNoNode;
}

}  // namespace

void addOperand(LinearForm& sum, const Graph& graph, NodeId node, const Rational& weight) {
  if (graph.isConstant(node)) {
    sum.constant += weight.isOne() ? graph.value(node) : weight * graph.value(node);
  } else if (graph.op(node) == Op::Complement) {
    sum.constant += weight;
    sum.terms.push_back({graph.operand(node, 0), -weight});
  } else {
    sum.terms.push_back({node, weight});
  }
}

void readSum(LinearForm& sum, const Graph& graph, NodeId node) {
  sum.terms.clear();
  sum.constant = biasOfSum(graph, node);
  for (uint32_t index = 0; index < graph.operandCount(node); ++index) {
    addOperand(sum, graph, graph.operand(node, index), weightInSum(graph, node, index));
  }
}

void combineTerms(LinearForm& sum) {
  if (sum.terms.size() > kFewOperands) return sum.normalize();
  for (auto term = sum.terms.begin(); term != sum.terms.end(); ++term) {
    const auto first = std::ranges::find(sum.terms.begin(), term, term->variable, &LinearTerm::variable);
    if (first != term) first->coefficient += std::exchange(term->coefficient, 0);
  }
  std::erase_if(sum.terms, [](const LinearTerm& term) { return term.coefficient.isZero(); });
}

bool hasWorkableNumbers(const LinearForm& sum) {
  return isWorkable(sum.constant) && std::ranges::all_of(sum.terms, isWorkable, &LinearTerm::coefficient);
}

ValueRange encloseForm(const Workspace& work, const LinearForm& sum) {
  ValueRange total{sum.constant, sum.constant};
  for (const auto& [node, weight] : sum.terms) {
    work.budget->pollSometimes();
    addScaled(total, weight, work.ranges.low(node), work.ranges.high(node));
  }
  return total;
}

NodeId SumBuilder::connect(Op op, std::span<const Literal> literals) {
  if (isIrreducible(op, literals)) return writeConnective(op, literals);
  outer_.terms.clear();
  outer_.constant = 0;
  int64_t bias = op == Op::LukAnd ? 1 - static_cast<int64_t>(literals.size()) : 0;
  for (const Literal literal : literals) {
    work_.budget->pollSometimes();
    bias += literal.negated ? 1 : 0;
    addOperand(outer_, work_.graph, literal.node, literal.negated ? -1 : 1);
  }
  outer_.constant += bias;
  return clamp(outer_);
}

NodeId SumBuilder::affine(const Rational& bias, const Rational& weight, NodeId node) {
  outer_.terms.clear();
  outer_.constant = bias;
  addOperand(outer_, work_.graph, node, weight);
  return clamp(outer_);
}

NodeId SumBuilder::clamp(LinearForm& sum) {
  combineTerms(sum);
  ValueRange range = encloseForm(work_, sum);
  NodeId constant = constantWithin(work_.graph, range);
  if (constant == kNoNode && mergeInnerClamps(sum, range)) {
    combineTerms(sum);
    const ValueRange merged = encloseForm(work_, sum);
    range = {std::max(range.low, merged.low), std::min(range.high, merged.high)};
    constant = constantWithin(work_.graph, range);
  }
  return constant != kNoNode ? constant : work_.withRange(write(sum), range);
}

/// The common case, told without arithmetic: distinct operands with full ranges, whose own clamps face the other way.
bool SumBuilder::isIrreducible(Op op, std::span<const Literal> literals) const {
  const Graph& graph = work_.graph;
  if (literals.size() < 2 || literals.size() > kFewOperands) return false;
  for (size_t index = 0; index < literals.size(); ++index) {
    const auto [node, negated] = withoutComplement(graph, literals[index]);
    if (!work_.ranges.isFull(node)) return false;
    for (const Literal earlier : literals.first(index)) {
      if (withoutComplement(graph, earlier).node == node) return false;
    }
    const Op inner = graph.op(node);
    if (!connective(inner).isClampedSum()) continue;
    if (connective(inner).weighted || connective(inner).repeated) return false;
    const bool actsAsAnd = connective(inner).isAnd() != negated;
    if (actsAsAnd == (op == Op::LukAnd) || !work_.ranges.isFull(graph.operand(node, 0))) return false;
  }
  return true;
}

/// `enclosure` is the range of `sum`. Returns whether it changed; merged terms are left with the weight 0.
bool SumBuilder::mergeInnerClamps(LinearForm& sum, ValueRange enclosure) {
  bool merged = false;
  const size_t count = sum.terms.size();
  for (size_t index = 0; index < count; ++index) {
    const NodeId node = sum.terms[index].variable;
    // The layers of a network would fill in, with ever longer weights.
    const bool fillsIn = count > 2 && work_.graph.traits(node).weighted && work_.graph.operandCount(node) > 2 &&
                         !sum.terms[index].coefficient.isInteger();
    if (fillsIn || !mayOpen(node)) continue;
    work_.budget->pollSometimes();
    const Rational weight = sum.terms[index].coefficient;
    readSum(inner_, work_.graph, node);
    const ValueRange innerEnclosure = encloseForm(work_, inner_);
    ValueRange rest = enclosure;
    addScaled(rest, -weight, work_.ranges.high(node), work_.ranges.low(node));
    if (!absorbs(rest, weight, innerEnclosure) || !isWorkable(weight) || !hasWorkableNumbers(inner_)) continue;
    sum.terms[index].coefficient = 0;
    sum.append(inner_, weight);
    enclosure = std::move(rest);
    addScaled(enclosure, weight, innerEnclosure.low, innerEnclosure.high);
    merged = true;
  }
  return merged;
}

bool SumBuilder::mayOpen(NodeId node) {
  const Graph& graph = work_.graph;
  if (!graph.traits(node).isClampedSum()) return false;
  const uint32_t count = graph.operandCount(node);
  return count <= kFewOperands || (graph.traits(node).weighted && work_.effort.spend(count));
}

NodeId SumBuilder::write(const LinearForm& sum) {
  NodeId node = writeUnitWeights(sum);
  if (node == kNoNode) node = writeRepeated(sum);
  if (node != kNoNode) return node;
  operands_.clear();
  weights_.clear();
  for (const LinearTerm& term : sum.terms) {
    operands_.push_back(term.variable);
    weights_.push_back(term.coefficient);
  }
  return work_.graph.linear(sum.constant, weights_, operands_);
}

/// As a literal, a strong or, or a strong and; otherwise kNoNode.
NodeId SumBuilder::writeUnitWeights(const LinearForm& sum) {
  literals_.clear();
  int64_t negatives = 0;
  for (const LinearTerm& term : sum.terms) {
    const bool negated = term.coefficient == -1;
    if (!negated && !term.coefficient.isOne()) return kNoNode;
    literals_.push_back({term.variable, negated});
    negatives += negated ? 1 : 0;
  }
  // The sum is offset + the sum of the literals.
  const Rational offset = sum.constant - negatives;
  if (offset.isZero() && literals_.size() == 1) return work_.nodeOf(literals_[0]);
  const Op op = offset.sign() >= 0 ? Op::LukOr : Op::LukAnd;
  const Rational constant = op == Op::LukOr ? offset : offset + static_cast<int64_t>(literals_.size());
  if (constant.sign() < 0 || constant > 1) return kNoNode;
  if (constant != (op == Op::LukOr ? 0 : 1)) literals_.push_back({work_.graph.constant(constant)});
  return writeConnective(op, literals_);
}

/// As a multiple or a power; otherwise kNoNode.
NodeId SumBuilder::writeRepeated(const LinearForm& sum) {
  if (sum.terms.size() != 1) return kNoNode;
  const auto& [node, weight] = sum.terms[0];
  const Rational times = weight.abs();
  if (!times.isInteger() || times > kMaxRepeats) return kNoNode;
  const bool negated = weight.sign() < 0;
  const Rational offset = negated ? sum.constant + weight : sum.constant;
  if (!offset.isZero() && offset != 1 - times) return kNoNode;
  return work_.graph.repeat(offset.isZero() ? Op::LukMultiple : Op::LukPower, work_.nodeOf({node, negated}),
                            static_cast<uint32_t>(times.smallNumerator()));
}

NodeId SumBuilder::writeConnective(Op op, std::span<const Literal> literals) {
  if (op == Op::LukOr && literals.size() == 2 && literals[0].negated && !literals[1].negated) {
    return work_.make(Op::LukImplies, {literals[0].node, literals[1].node});
  }
  operands_.clear();
  for (const Literal literal : literals) operands_.push_back(work_.nodeOf(literal));
  return work_.make(op, operands_);
}

}  // namespace ht::presolve
