#pragma once

#include <string>

#include "controller/box.hpp"

namespace ht::control {

/// A decimal that is exact, or else six digits after "≈".
std::string briefNumber(const Rational& value);
/// "20 <= temp < 25 and wind = 0". Empty for the whole range of every input.
std::string describeBox(const Controller& controller, const Box& box);

}  // namespace ht::control
