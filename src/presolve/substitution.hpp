#pragma once

#include <vector>

#include "presolve/equalities.hpp"
#include "presolve/variable_bounds.hpp"
#include "presolve/workspace.hpp"

namespace ht::presolve {

/// Turns equalities with a variable on one side into definitions, and removes them. Appends to `guards` that each
/// definition lies in its variable's range. The equalities are rewritten under all definitions so far.
///
/// A variable is defined only if no definition of this call uses it yet, so there is no cycle. Definitions that come
/// before their uses take one call, and those after them two; shuffled, each call shortens a chain by a constant
/// factor.
Progress substitute(Workspace& work, std::vector<Equality>& equalities, std::vector<Comparison>& guards);

}  // namespace ht::presolve
