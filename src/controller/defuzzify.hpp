#pragma once

#include <optional>

#include "controller/inference.hpp"

namespace ht::control {

/// Heights that differ by less than this count as equal.
inline Rational tieTolerance(Tool tool) { return tool == Tool::Fuzzylite ? fuzzyliteTolerance() : 0; }

/// The crisp value of an output's set at one point of the inputs. Nothing unless some height is surely positive.
template <class Interval>
std::optional<Interval> defuzzify(Defuzzifier method, Tool tool, const OutputSet<Interval>& set);

}  // namespace ht::control
