#include "presolve/grid_check.hpp"

#include <algorithm>

#include "formula/arithmetic.hpp"
#include "formula/walk.hpp"

namespace ht::presolve {

Rational roundInward(const Graph& graph, const Rational& bound, bool fromBelow, bool strict) {
  const Rational steps = static_cast<int64_t>(graph.truthSteps());
  const Rational scaled = bound * steps;
  if (fromBelow) return (strict ? scaled.floor() + 1 : scaled.ceil()) / steps;
  return (strict ? scaled.ceil() - 1 : scaled.floor()) / steps;
}

bool GridCheck::mayReplace(NodeId variable, NodeId formula) {
  return !isOnGrid(work_.graph, variable) || staysOnGrid(formula);
}

bool GridCheck::maySolve(const LinearForm& sum, const LinearTerm& pivot) {
  if (!isOnGrid(work_.graph, pivot.variable)) return true;
  return isGridMultiple(sum.constant / pivot.coefficient) &&
         std::all_of(sum.terms.begin(), sum.terms.end(), [&](const LinearTerm& term) {
           return (term.coefficient / pivot.coefficient).isInteger() && staysOnGrid(term.variable);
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
  if (hasProducts(graph.traits(node).arithmetic)) return false;
  const bool isLinear = graph.traits(node).weighted;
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
