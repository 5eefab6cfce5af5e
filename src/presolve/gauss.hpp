#pragma once

#include <vector>

#include "presolve/equalities.hpp"
#include "presolve/variable_bounds.hpp"
#include "presolve/workspace.hpp"

namespace ht::presolve {

/// Defines variables by Gaussian elimination, and removes the equalities that it uses up. Appends to `guards` what
/// else they said: that each solution lies in its variable's range, and that probed clamps are idle.
/// The equalities are rewritten under all definitions so far, and no side is the constant 0 or 1.
Progress solveLinear(Workspace& work, std::vector<Equality>& equalities, std::vector<Comparison>& guards);

}  // namespace ht::presolve
