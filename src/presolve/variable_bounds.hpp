#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "presolve/workspace.hpp"

namespace ht::presolve {

/// Ordered so that std::max combines several.
enum class Progress : uint8_t { None, Some, Contradiction };

/// Finds ranges of variables by interval propagation. This and the next return false on a contradiction.
bool propagateBounds(Workspace& work, std::span<const Comparison> constraints, Ranges& found);
/// Narrows the variables that have no definition to those ranges.
bool keepBounds(Workspace& work, const Ranges& found, bool onlyPoints);

/// Narrows the ranges of the variables that constraints bound by constants. A range may say less than its constraint.
Progress learnBounds(Workspace& work, std::span<const Comparison> constraints);

/// Appends the conditions that keep a variable in its range.
void assertRange(Workspace& work, NodeId variable, std::vector<NodeId>& conditions);

}  // namespace ht::presolve
