#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "presolve/workspace.hpp"

namespace ht::presolve {

/// In rising order of weight, so that std::max sums up several.
enum class Progress : uint8_t { None, Some, Contradiction };

/// Whether the variable takes only the graph's finitely many truth values.
inline bool isOnGrid(const Graph& graph, NodeId variable) {
  return graph.truthSteps() != 0 && !graph.isHidden(graph.variableId(variable));
}

/// Narrows the ranges of the variables that claims bound by constants. A range may say less than its claim.
Progress learnBounds(Workspace& work, std::span<const Comparison> claims);

/// Appends the conditions that keep a variable in its range.
void assertRange(Workspace& work, NodeId variable, std::vector<NodeId>& conditions);

}  // namespace ht::presolve
