#pragma once

#include "formula/value_grid.hpp"

/// In a finite-valued logic, a named variable takes only the truth values, so only what is sure to be one may replace
/// it.
namespace ht::presolve {

/// Whether the node is such a variable.
inline bool isOnGrid(const Graph& graph, NodeId node) {
  return graph.truthSteps() != 0 && graph.isVariable(node) && !graph.isHidden(graph.variableId(node));
}

inline Rational truthStep(const Graph& graph) { return {1, static_cast<int64_t>(graph.truthSteps())}; }

/// The nearest truth value that the bound admits; it may lie outside [0, 1].
inline Rational roundInward(const Graph& graph, const Rational& bound, bool fromBelow, bool strict) {
  return fromBelow ? -roundedConstant(-bound, strict, truthStep(graph))
                   : roundedConstant(bound, strict, truthStep(graph));
}

}  // namespace ht::presolve
