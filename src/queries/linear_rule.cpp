// Only one direction of a connective is bounded at a time. Where it is a maximum in that direction, all its pieces are
// kept; where it is a minimum, any one bounds it everywhere. So only the jumps and the products need guards.
#include "queries/linear_rule.hpp"

#include <algorithm>

#include "linear/pieces.hpp"

namespace ht {
namespace {

/// Such as 0 <= x. As a guard it would still bring in the guards that bound x.
bool alwaysHolds(const Graph& graph, const LinearRow& inequality) {
  Rational greatest = inequality.form.constant;
  for (const auto& [node, coefficient] : inequality.form.terms) {
    greatest += graph.isConstant(node) ? coefficient * graph.value(node) : std::max<Rational>(coefficient, 0);
  }
  return inequality.admits(greatest);
}

}  // namespace

LinearRule linearRule(const Graph& graph, NodeId node, int sign, const std::function<Rational(NodeId)>& valueOf) {
  const auto valueAt = [&](const LinearForm& form) {
    Rational value = form.constant;
    for (const LinearTerm& term : form.terms) value += term.coefficient * valueOf(term.variable);
    return value;
  };
  // The end of [0, 1] that the node cannot pass in the direction that is bounded.
  const NodeId limit = sign > 0 ? Graph::kOne : Graph::kZero;
  const bool atLimit = valueOf(node) == graph.value(limit);
  LinearRule rule{{{{}, valueOf(node) * sign}}, {}};
  if (graph.isConstant(node) || (atLimit && graph.isCondition(node))) return rule;

  std::optional<Pieces> pieces = piecesOf(graph, node, Space::Values);
  if (!pieces) {
    if (atLimit) return rule;
    if (graph.traits(node).isImplication() && valueOf(node).isOne()) {
      rule.guards.push_back(rowOf({graph.operand(node, 0), graph.operand(node, 1)}));
      return rule;
    }
    // A product has no linear piece, but it is monotone: it does not pass its value while no operand passes its own.
    for (uint32_t index = 0; index < graph.operandCount(node); ++index) {
      const NodeId operand = graph.operand(node, index);
      rule.guards.push_back({LinearForm{{{operand, 1}}, -valueOf(operand)} * (sign * graph.slope(node, index))});
    }
    return rule;
  }

  if (const std::optional<Pieces::Jump>& jump = pieces->jump) {
    const bool taken = jump->guard.admits(valueAt(jump->guard.form));
    // The guard is needed where crossing it would move the node towards the limit.
    LinearRow guard = jump->guard.negatedUnless(taken);
    if (taken != (jump->to == limit) && !alwaysHolds(graph, guard)) rule.guards.push_back(std::move(guard));
    if (taken) return rule;
  }
  std::vector<LinearForm> forms;
  for (Pieces::Piece& piece : pieces->list) {
    piece.form.normalize();
    forms.push_back(std::move(piece.form) * sign);
  }
  if (pieces->greatest != (sign > 0)) forms = {*std::ranges::min_element(forms, {}, valueAt)};
  if (std::ranges::any_of(forms, [&](const LinearForm& form) { return valueAt(form) > graph.value(limit); }))
    return rule;
  if (sign > 0 ? pieces->floored : pieces->capped) forms.push_back({{}, sign > 0 ? 0 : -1});
  rule.pieces = std::move(forms);
  return rule;
}

}  // namespace ht
