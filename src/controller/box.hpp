#pragma once

#include <optional>
#include <vector>

#include "controller/arithmetic.hpp"
#include "formats/controller/controller.hpp"
#include "number/rational_interval.hpp"

namespace ht::control {

/// Both by input.
using Box = std::vector<RationalInterval>;
using Point = std::vector<Rational>;

Box wholeBox(const Controller& controller);
Box boxAt(const Point& point);

/// The least interval with the same values of the input, if there are any.
std::optional<RationalInterval> fitted(const Input& input, const RationalInterval& side);
/// A value of the input near the middle of a fitted interval, with few digits.
Rational middleOf(const Input& input, const RationalInterval& side);
Point middleOf(const Controller& controller, const Box& box);

/// The values that a membership function takes on a side of a box, with their limits.
template <class Interval>
Interval membershipOver(const Shape& shape, const RationalInterval& side);

}  // namespace ht::control
