#pragma once

#include <optional>

#include "controller/inference.hpp"

/// Bounds on an output over a box of inputs, at the points where it has a value. `sign` is 1 or -1, and the bounds are
/// on sign · output from above, so one search serves both ends.
namespace ht::control {

/// A ceiling nearer than this part of the output's range to a level may be that level, which staysBelow() can tell.
constexpr double kTouching = 1e-7;

/// Nothing where no rule can fire. Work is saved by looking no lower than `floor`. The bound may be infinite.
std::optional<double> ceilingOf(const Plan& plan, uint32_t output, const OutputSet<DoubleInterval>& set, int sign,
                                double floor = -DoubleInterval::kInfinity);

/// True only if sign · output <= level throughout. It has no margin, so it can prove a bound that is attained.
bool staysBelow(const Plan& plan, uint32_t output, const Box& box, int sign, const Rational& level);

}  // namespace ht::control
