#pragma once

#include <vector>

#include <span>
#include "presolve/rewriter.hpp"
#include "presolve/variable_bounds.hpp"
#include "presolve/workspace.hpp"

/// Variable elimination, and then its steps in their order.
namespace ht::presolve {

/// Finds the equalities among the constraints and removes the variables that they define. Afterwards the constraints,
/// with the workspace's ranges and definitions, say what the constraints said before.
///
/// It works in rounds over the equalities and a few small constraints alone, so a large problem is still rewritten
/// once.
Progress eliminateDefined(Workspace& work, Rewriter& rewriter, std::vector<Comparison>& constraints);

struct Equality {
  NodeId left;
  NodeId right;
};

/// Removes the pairs of constraints that are each other's converse and could remove a variable, and returns them.
/// A constraint may be a comparison, an implication that is 1, a strong or of two that is 1 or a strong and that is 0.
std::vector<Equality> takeEqualities(Workspace& work, std::vector<Comparison>& constraints);

/// Turns equalities with a variable on one side into definitions, and removes them. Appends to `guards` that each
/// definition lies in its variable's range. The equalities are rewritten under all definitions so far.
///
/// A variable is defined only if no definition of this call uses it yet, so there is no cycle. Definitions that come
/// before their uses take one call, and those after them two; shuffled, each call shortens a chain by a constant
/// factor.
Progress substitute(Workspace& work, std::vector<Equality>& equalities, std::vector<Comparison>& guards);

/// Defines variables by Gaussian elimination, and removes the equalities that it uses up. Appends to `guards` what
/// else they said: that each solution lies in its variable's range, and that probed clamps are idle.
/// The equalities are rewritten under all definitions so far, and no side is the constant 0 or 1.
Progress solveLinear(Workspace& work, std::vector<Equality>& equalities, std::vector<Comparison>& guards);

/// Where x was removed as 1000·y, and y remains with the range [0, 1/1000], keeps x and removes y instead: the widest
/// of proportional variables is the natural input, and gives the smallest weights.
/// Looks at the definitions of `variables`. The rewriter has caught up.
void keepWidestVariables(Workspace& work, Rewriter& rewriter, std::span<const NodeId> variables);

}  // namespace ht::presolve
