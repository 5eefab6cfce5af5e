#pragma once

#include <optional>
#include <vector>

#include "number/effort.hpp"
#include "search/engine.hpp"
#include "search/nonlinear/tape.hpp"

/// Complete and exact procedures for tapes of one to Multivariate::kMaxVariables variables, none of whose domains is a
/// point. Their cost is doubly exponential at worst, so they throw Stopped when the effort runs out.
namespace ht::nonlinear {

/// A point at which all conditions hold, or nothing if there is none.
std::optional<std::vector<Real>> findPoint(const Tape& tape, Effort& effort);

struct Threshold {
  Real value;
  /// A solution, whose first coordinate is `value` if that is attained.
  std::vector<Real> point;
  bool attained = false;
};

/// The extreme of the first variable over all solutions, or nothing if there are none. That variable is a threshold:
/// moving it against the direction never spoils a solution, and the end of its domain in the direction is closed.
std::optional<Threshold> findThreshold(const Tape& tape, Direction direction, Effort& effort);

}  // namespace ht::nonlinear
