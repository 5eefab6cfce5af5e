#pragma once

#include <cstdint>
#include <vector>

#include "presolve/sum.hpp"
#include "presolve/workspace.hpp"

namespace ht::presolve {

/// Whether the node is a variable that takes only the graph's finitely many truth values.
inline bool isOnGrid(const Graph& graph, NodeId node) {
  return graph.truthSteps() != 0 && graph.isVariable(node) && !graph.isHidden(graph.variableId(node));
}

/// The nearest truth value that the bound admits; it may lie outside [0, 1].
Rational roundInward(const Graph& graph, const Rational& bound, bool fromBelow, bool strict);

/// In a finite-valued logic, a named variable may be replaced only by what is sure to be a truth value.
class GridCheck {
 public:
  explicit GridCheck(const Workspace& workspace) : work_(workspace) {}

  bool mayReplace(NodeId variable, NodeId formula);
  /// Whether sum = 0 may be solved for its term `pivot`, which is a variable.
  bool maySolve(const LinearForm& sum, const LinearTerm& pivot);

 private:
  enum class Status : uint8_t { Unknown, OnGrid, Anywhere };

  bool staysOnGrid(NodeId formula);
  [[nodiscard]] bool keepsGrid(NodeId node) const;
  [[nodiscard]] bool isGridMultiple(const Rational& value) const;

  const Workspace& work_;
  std::vector<Status> statuses_;
  std::vector<NodeId> stack_;
};

}  // namespace ht::presolve
