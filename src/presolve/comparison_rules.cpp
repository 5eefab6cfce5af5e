// Rules that replace a comparison by comparisons of its operands, where that needs less arithmetic.
#include <algorithm>

#include "presolve/comparer.hpp"

namespace ht::presolve {

std::optional<bool> Comparer::decide(Comparison goal) const {
  const Ranges& ranges = work_.ranges;
  const Comparison weak = goal.strict ? goal.negated() : goal;
  if (ranges.isFull(weak.low) || ranges.isFull(weak.high)) {
    // Only 0 lies below all of a full range, and only 1 above.
    const bool holds = weak.low == weak.high || weak.low == Graph::kZero || weak.high == Graph::kOne;
    return holds ? std::optional(!goal.strict) : std::nullopt;
  }
  if (weak.low == weak.high || ranges.high(weak.low) <= ranges.low(weak.high)) return !goal.strict;
  if (ranges.low(weak.low) > ranges.high(weak.high)) return goal.strict;
  return std::nullopt;
}

std::optional<Op> Comparer::expand(Comparison goal) {
  const Graph& graph = work_.graph;
  const bool isBound = graph.isConstant(goal.low) || graph.isConstant(goal.high);
  const bool negate = isBound ? graph.isConstant(goal.high) : goal.strict;
  const auto [left, right, strict] = negate ? goal.negated() : goal;
  const size_t first = goals_.size();
  const std::optional<Op> junction = isBound ? expandBound({left, right, strict}) : expandOrder(left, right);
  if (!junction || !negate) return junction;
  for (size_t index = first; index < goals_.size(); ++index) goals_[index] = goals_[index].negated();
  return *junction == Op::Min ? Op::Max : Op::Min;
}

/// left <= right
std::optional<Op> Comparer::expandOrder(NodeId left, NodeId right) {
  const Graph& graph = work_.graph;
  if (graph.isCondition(left) || graph.isCondition(right)) {
    add({left, Graph::kZero});
    add({Graph::kOne, right});
    return Op::Max;
  }
  const NodeId underLeft = graph.op(left) == Op::Complement ? graph.operand(left, 0) : kNoNode;
  const NodeId underRight = graph.op(right) == Op::Complement ? graph.operand(right, 0) : kNoNode;
  if (underLeft == right) return addBound(right, Rational(1, 2), true, false);
  if (underRight == left) return addBound(left, Rational(1, 2), false, false);
  if (underLeft == kNoNode || underRight == kNoNode) return std::nullopt;
  return add({underRight, underLeft});
}

/// As the bound is undecided, it holds where the node is 1 and fails where it is 0.
std::optional<Op> Comparer::expandBound(LowerBound bound) {
  const Graph& graph = work_.graph;
  const Connective& traits = graph.traits(bound.node);
  if (traits.isClampedSum()) return expandSum(bound);
  if (traits.isLattice()) return expandJunction(bound);
  if (traits.isImplication()) return expandImplication(bound);
  if (traits.isProduct()) return expandProduct(bound);
  const std::optional<Comparison> meaning = comparisonOf(graph, bound.node);
  return meaning ? std::optional(add(*meaning)) : std::nullopt;
}

/// Engines take bounds through min and max themselves, so this is done only where it may uncover a simpler form.
std::optional<Op> Comparer::expandJunction(LowerBound bound) {
  const Graph& graph = work_.graph;
  const NodeId node = bound.node;
  const bool isExtreme = bound.meansOne() || bound.meansPositive();
  const bool mayShedProducts = isExtreme && (graph.arithmetic(node) & kProducts) != 0;
  // Sums of finitely many values are no dearer than comparisons, and a circuit of them would lose its shared wires.
  const bool mayShedSums =
      graph.arithmetic(node) != kOrderOnly && (linearization_.unfolding || (isExtreme && graph.truthSteps() == 0));
  // A conjunction of implications below 1 needs two values apart from 1, where one strict comparison needs only one.
  const auto isImplication = [&](NodeId operand) { return graph.traits(operand).isImplication(); };
  const bool onlyCompares = bound.meansOne() && std::ranges::all_of(graph.operands(node), isImplication);
  const bool onlyCaps = graph.operandCount(node) == 2 &&
                        (graph.isConstant(graph.operand(node, 0)) || graph.isConstant(graph.operand(node, 1)));
  if (!graph.isCondition(node) && !mayShedProducts && !mayShedSums && !onlyCompares && !onlyCaps) return std::nullopt;
  return boundEachOperand(bound, graph.op(node));
}

std::optional<Op> Comparer::expandSum(LowerBound bound) {
  const Graph& graph = work_.graph;
  const Ranges& ranges = work_.ranges;
  const bool isExtreme = bound.meansOne() || bound.meansPositive();
  if (!isExtreme && graph.operandCount(bound.node) > 1 && ranges.isFull(bound.node)) return std::nullopt;
  readSum(sum_, graph, bound.node);
  const LinearTerms& terms = sum_.terms;
  const Rational& threshold = graph.value(bound.constant);
  if (terms.size() == 1) {
    const Rational scaled = (threshold - sum_.constant) / terms[0].coefficient;
    if (graph.op(bound.node) != Op::Complement && !isWorkable(scaled)) return std::nullopt;
    return addBound(terms[0].variable, scaled, terms[0].coefficient.sign() > 0, bound.strict);
  }
  if (terms.size() == 2 && threshold == sum_.constant && terms[0].coefficient == -terms[1].coefficient) {
    const size_t greater = terms[0].coefficient.sign() > 0 ? 0 : 1;
    return add({terms[1 - greater].variable, terms[greater].variable, bound.strict});
  }
  // A sum is greatest only when every term is, and above its least value as soon as one term is.
  const ValueRange enclosure = encloseForm(work_, sum_);
  if (threshold != (bound.strict ? enclosure.low : enclosure.high)) return std::nullopt;
  for (const auto& [node, weight] : terms) {
    const bool rising = weight.sign() > 0;
    addBound(node, rising == bound.strict ? ranges.low(node) : ranges.high(node), rising, bound.strict);
  }
  return bound.strict ? Op::Max : Op::Min;
}

std::optional<Op> Comparer::expandProduct(LowerBound bound) {
  const Graph& graph = work_.graph;
  const Op op = graph.op(bound.node);
  // At 0 and at 1 a product is a minimum, and its dual a maximum.
  if (bound.meansOne() || bound.meansPositive())
    return boundEachOperand(bound, op == Op::ProductOr ? Op::Max : Op::Min);
  if (op != Op::ProductAnd || graph.operandCount(bound.node) != 2) return std::nullopt;
  const uint32_t at = graph.isConstant(graph.operand(bound.node, 0)) ? 0 : 1;
  const NodeId factor = graph.operand(bound.node, at);
  if (!graph.isConstant(factor)) return std::nullopt;
  const Rational scaled = graph.value(bound.constant) / graph.value(factor);
  if (!isWorkable(scaled)) return std::nullopt;
  return addBound(graph.operand(bound.node, 1 - at), scaled, true, bound.strict);
}

std::optional<Op> Comparer::expandImplication(LowerBound bound) {
  const Graph& graph = work_.graph;
  const NodeId premise = graph.operand(bound.node, 0);
  const NodeId conclusion = graph.operand(bound.node, 1);
  if (bound.meansOne()) return add({premise, conclusion});
  const bool isProduct = graph.op(bound.node) == Op::ProductImplies;
  if (!isProduct && graph.op(bound.node) != Op::GodelImplies) return std::nullopt;
  if (bound.meansPositive()) {
    if (graph.arithmetic(bound.node) == kOrderOnly) return std::nullopt;
    add({premise, Graph::kZero});
  } else if (isProduct) {
    return expandQuotient(bound);
  } else if (graph.isConstant(conclusion) || (linearization_.unfolding && graph.arithmetic(bound.node) != kOrderOnly)) {
    add({premise, conclusion});
  } else {
    return std::nullopt;
  }
  add({bound.constant, conclusion, bound.strict});
  return Op::Max;
}

/// A bound strictly between 0 and 1 on a product implication. A constant operand of one is never 0.
std::optional<Op> Comparer::expandQuotient(LowerBound bound) {
  const Graph& graph = work_.graph;
  const NodeId premise = graph.operand(bound.node, 0);
  const NodeId conclusion = graph.operand(bound.node, 1);
  const Rational& threshold = graph.value(bound.constant);
  const bool scales = graph.isConstant(premise);
  if (!scales && !graph.isConstant(conclusion)) return std::nullopt;
  const Rational scaled = scales ? threshold * graph.value(premise) : graph.value(conclusion) / threshold;
  if (!isWorkable(scaled)) return std::nullopt;
  return addBound(scales ? conclusion : premise, scaled, scales, bound.strict);
}

Op Comparer::boundEachOperand(LowerBound bound, Op junction) {
  for (const NodeId operand : work_.graph.operands(bound.node)) add({bound.constant, operand, bound.strict});
  return junction;
}

/// `threshold` may lie outside [0, 1].
Op Comparer::addBound(NodeId node, const Rational& threshold, bool fromBelow, bool strict) {
  if (threshold.sign() < 0 || threshold > 1) {
    const bool holds = fromBelow == (threshold.sign() < 0);
    return add({Graph::kOne, holds ? Graph::kOne : Graph::kZero});
  }
  const NodeId constant = work_.constant(threshold);
  return add(fromBelow ? Comparison{constant, node, strict} : Comparison{node, constant, strict});
}

Op Comparer::add(Comparison part) {
  goals_.push_back(part);
  return Op::Min;
}

}  // namespace ht::presolve
