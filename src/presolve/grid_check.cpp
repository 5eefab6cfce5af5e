#include "presolve/grid_check.hpp"

#include <algorithm>

#include "formula/walk.hpp"
#include "presolve/variable_bounds.hpp"

namespace ht::presolve {

bool GridCheck::mayReplace(NodeId variable, NodeId formula) {
  return !isOnGrid(work_.graph, variable) || staysOnGrid(formula);
}

bool GridCheck::maySolve(const Sum& sum, const Term& pivot) {
  if (!isOnGrid(work_.graph, pivot.node)) return true;
  return isGridMultiple(sum.bias / pivot.weight) &&
         std::all_of(sum.terms.begin(), sum.terms.end(), [&](const Term& term) {
           return (term.weight / pivot.weight).isInteger() && staysOnGrid(term.node);
         });
}

bool GridCheck::staysOnGrid(NodeId formula) {
  statuses_.resize(work_.graph.size(), Status::Unknown);
  walkUp(
      work_.graph, formula, stack_, [&](NodeId node) { return statuses_[node] != Status::Unknown; },
      [&](NodeId node) {
        work_.budget->pollSometimes();
        statuses_[node] = keepsGrid(node) ? Status::OnGrid : Status::Anywhere;
      });
  return statuses_[formula] == Status::OnGrid;
}

/// The statuses of its operands are known.
bool GridCheck::keepsGrid(NodeId node) const {
  const Graph& graph = work_.graph;
  if (graph.isCondition(node)) return true;
  if (graph.isConstant(node)) return isGridMultiple(graph.value(node));
  if (graph.isVariable(node)) return isOnGrid(graph, node);
  if ((connective(graph.op(node)).arithmetic & kProducts) != 0) return false;
  const bool isLinear = graph.op(node) == Op::Linear;
  for (uint32_t index = 0; index < graph.operandCount(node); ++index) {
    if (statuses_[graph.operand(node, index)] != Status::OnGrid) return false;
    if (isLinear && !graph.weight(node, index).isInteger()) return false;
  }
  return !isLinear || isGridMultiple(graph.bias(node));
}

bool GridCheck::isGridMultiple(const Rational& value) const {
  return (value * static_cast<int64_t>(work_.graph.truthSteps())).isInteger();
}

}  // namespace ht::presolve
