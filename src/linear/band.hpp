#pragma once

#include <optional>
#include <vector>

#include "linear/polyhedron.hpp"

namespace ht {

/// The bounds that a polyhedron's rows put on one sum.
struct Band {
  struct End {
    Rational value;
    bool strict = false;
  };

  /// With no constant. The coefficients are coprime integers, the first of them positive.
  LinearForm sum;
  /// Absent where the unit cube implies them.
  std::optional<End> low;
  std::optional<End> high;

  [[nodiscard]] bool isEquation() const { return low && high && low->value == high->value; }
};

/// Of a polyhedron that is not empty; short sums first.
std::vector<Band> bandsOf(const Polyhedron& polyhedron);

/// A polyhedron that is not empty, with parallel rows merged, and without those that the unit cube implies.
Polyhedron mergeParallelRows(const Polyhedron& polyhedron);

}  // namespace ht
