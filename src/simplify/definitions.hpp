#pragma once

#include <vector>

#include "simplify/rewriter.hpp"
#include "simplify/variable_bounds.hpp"
#include "simplify/workspace.hpp"

namespace ht::simplify {

/// Finds the equalities among the claims and removes the variables that they define. Afterwards the claims, with the
/// workspace's ranges and definitions, say what the claims said before.
///
/// It works in rounds over the equalities and a few small claims alone, so a large problem is still rewritten once.
Progress eliminateDefined(Workspace& work, Rewriter& rewriter, std::vector<Comparison>& claims);

}  // namespace ht::simplify
