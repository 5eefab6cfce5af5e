#pragma once

#include <optional>
#include <vector>

#include "number/effort.hpp"
#include "search/engine.hpp"
#include "search/nonlinear/axis.hpp"
#include "search/nonlinear/tape.hpp"
#include "support/random.hpp"

namespace ht::nonlinear {

/// The best score in some region, or where there is no score just a solution.
struct RegionBest {
  Real score;
  bool attained = true;
  /// A solution, which has that score if it is attained. Empty if none is known, since the region is a limit.
  std::vector<Real> point;
};

/// Whether some side is just an open end.
bool isLimit(const std::vector<Axis>& axes, const Sides& sides);
/// The number of sides that are not points, if there are some, they are few enough for algebra, and all are continuous.
std::optional<uint32_t> dimensionForAlgebra(const std::vector<Axis>& axes, const Sides& sides);

/// Solves a region that suits algebra, or a slightly larger one, exactly. Where the tape has a score, only solutions
/// whose score lies in `scores` count, and none in the tape's domains lies above. Nothing if there is no solution.
/// With `shuffle` the order of the variables is random. Throws Stopped when the effort runs out.
std::optional<RegionBest> solveRegion(const Tape& tape, const std::vector<Axis>& axes, const Sides& sides,
                                      const RationalInterval& scores, Direction direction, Random* shuffle,
                                      Effort& effort);

}  // namespace ht::nonlinear
