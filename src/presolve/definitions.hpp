#pragma once

#include <vector>

#include "presolve/rewriter.hpp"
#include "presolve/variable_bounds.hpp"
#include "presolve/workspace.hpp"

namespace ht::presolve {

/// Finds the equalities among the constraints and removes the variables that they define. Afterwards the constraints,
/// with the workspace's ranges and definitions, say what the constraints said before.
///
/// It works in rounds over the equalities and a few small constraints alone, so a large problem is still rewritten
/// once.
Progress eliminateDefined(Workspace& work, Rewriter& rewriter, std::vector<Comparison>& constraints);

}  // namespace ht::presolve
