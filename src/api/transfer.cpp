#include "api/transfer.hpp"

#include <algorithm>
#include <cassert>

#include "formula/probability.hpp"
#include "formula/walk.hpp"

namespace halftruth::detail {

ht::NodeId Transfer::imageOf(ht::NodeId formula) {
  return ht::mapUp(from_, formula, images_, [&](ht::NodeId node) { return rebuild(node); });
}

ht::NodeId Transfer::rebuild(ht::NodeId node) {
  if (from_.isConstant(node)) return to_.constant(from_.value(node));
  if (from_.isVariable(node)) {
    assert(&from_ == &to_);
    return node;
  }
  const std::vector<ht::NodeId> operands = ht::mappedOperands(from_, node, images_);
  const ht::Op op = from_.op(node);
  if (ht::connective(op).repeated) return to_.repeat(op, operands[0], from_.times(node));
  if (!ht::connective(op).weighted) return to_.make(op, operands);
  std::vector<ht::Rational> weights;
  for (uint32_t index = 0; index < operands.size(); ++index) weights.push_back(from_.weight(node, index));
  return to_.linear(from_.bias(node), weights, operands, from_.range(node));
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
