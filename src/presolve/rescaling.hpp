#pragma once

#include <span>

#include "presolve/rewriter.hpp"
#include "presolve/workspace.hpp"

namespace ht::presolve {

/// Where x was removed as 1000·y, and y remains with the range [0, 1/1000], keeps x and removes y instead: the widest
/// of proportional variables is the natural input, and gives the smallest weights.
/// Looks at the definitions of `variables`. The rewriter has caught up.
void keepWidestVariables(Workspace& work, Rewriter& rewriter, std::span<const NodeId> variables);

}  // namespace ht::presolve
