#pragma once

#include <span>
#include <vector>

#include "linear/polyhedron.hpp"
#include "support/budget.hpp"

namespace ht {

/// A part of the shadow of `rows` on the kept variables that holds the shadow of `point`, which lies in `rows`.
/// All points together give only finitely many parts. `kept` is by VariableId.
Polyhedron project(Polyhedron rows, const std::vector<bool>& kept, std::span<const Rational> point, Budget& budget);

}  // namespace ht
