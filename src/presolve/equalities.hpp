#pragma once

#include <vector>

#include "presolve/workspace.hpp"

namespace ht::presolve {

struct Equality {
  NodeId left;
  NodeId right;
};

/// Removes the pairs of constraints that are each other's converse and could remove a variable, and returns them.
/// A constraint may be a comparison, an implication that is 1, a strong or of two that is 1 or a strong and that is 0.
std::vector<Equality> takeEqualities(Workspace& work, std::vector<Comparison>& constraints);

}  // namespace ht::presolve
