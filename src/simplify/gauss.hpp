#pragma once

#include <vector>

#include "simplify/equalities.hpp"
#include "simplify/variable_bounds.hpp"
#include "simplify/workspace.hpp"

namespace ht::simplify {

/// Defines variables by Gaussian elimination, and removes the equalities that it uses up. Appends to `guards` what
/// else they said: that each solution lies in its variable's range, and that probed clamps are idle.
/// The equalities are rewritten under all definitions so far, and no side is the constant 0 or 1.
Progress solveLinear(Workspace& work, std::vector<Equality>& equalities, std::vector<Comparison>& guards);

}  // namespace ht::simplify
