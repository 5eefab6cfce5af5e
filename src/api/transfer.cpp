#include "api/transfer.hpp"

#include <algorithm>
#include <cassert>

#include "formula/probability.hpp"
#include "formula/walk.hpp"

namespace halftruth::detail {

ht::NodeId Transfer::imageOf(ht::NodeId formula) {
  ht::walkUp(
      from_, formula, stack_, [&](ht::NodeId node) { return images_.contains(node); },
      [&](ht::NodeId node) { images_.emplace(node, rebuild(node)); });
  return images_.at(formula);
}

ht::NodeId Transfer::rebuild(ht::NodeId node) {
  if (from_.isConstant(node)) return to_.constant(from_.value(node));
  if (from_.isVariable(node)) {
    assert(&from_ == &to_);
    return node;
  }
  operands_.clear();
  for (const ht::NodeId operand : from_.operands(node)) operands_.push_back(images_.at(operand));
  const ht::Op op = from_.op(node);
  if (ht::connective(op).repeated) return to_.repeat(op, operands_[0], from_.times(node));
  if (op != ht::Op::Linear) return to_.make(op, operands_);
  std::vector<ht::Rational> weights;
  weights.reserve(operands_.size());
  for (uint32_t index = 0; index < operands_.size(); ++index) weights.push_back(from_.weight(node, index));
  return to_.linear(from_.bias(node), weights, operands_, from_.range(node));
}

std::vector<ht::NodeId> variablesBelow(const ht::Graph& graph, const std::vector<ht::NodeId>& formulas) {
  std::vector<ht::NodeId> roots = formulas;
  for (const ht::NodeId node :
       ht::hasProbabilities(graph) ? ht::reachable(graph, formulas) : std::vector<ht::NodeId>()) {
    if (ht::isProbability(graph, node)) roots.push_back(graph.probabilities().formulaOfTerm.at(node));
  }
  std::vector<ht::NodeId> variables = ht::reachable(graph, roots);
  std::erase_if(variables, [&](ht::NodeId node) { return !graph.isVariable(node); });
  std::sort(variables.begin(), variables.end());
  return variables;
}

}  // namespace halftruth::detail
