#pragma once

#include <optional>
#include <vector>

#include "search/nonlinear/slopes.hpp"
#include "support/budget.hpp"

namespace ht::nonlinear {

/// Moves from a point of the box to one at which the conditions nearly hold, if floating point finds one. Returns a
/// small face around it, which leaves one variable free for each independent condition on whose border it lies.
std::optional<Sides> restoreFeasibility(const Tape& tape, const std::vector<Axis>& axes, const Sides& box, Sides point,
                                        TapeIntervals& atPoint, Budget& budget);

}  // namespace ht::nonlinear
