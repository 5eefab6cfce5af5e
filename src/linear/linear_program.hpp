#pragma once

#include <cstdint>
#include <vector>

#include "linear/linear_form.hpp"

namespace ht {

/// Minimise the objective over the points of a box at which all rows hold. All forms are normal. LpSolver solves it.
struct LinearProgram {
  struct Bounds {
    Rational low = 0;
    Rational high = 1;
  };

  /// By variable, with low <= high.
  std::vector<Bounds> bounds;
  std::vector<LinearRow> rows;
  LinearForm objective;

  uint32_t addVariable(Rational low = 0, Rational high = 1) {
    bounds.push_back({std::move(low), std::move(high)});
    return static_cast<uint32_t>(bounds.size() - 1);
  }
};

struct LpSolution {
  bool feasible = false;
  /// The objective's infimum. Only strict rows can keep it from being attained.
  Rational value;
  bool attained = false;
  /// A point at which all rows hold. It is optimal if the infimum is attained.
  std::vector<Rational> point;
  /// By row, and negative only for equations. Let s be the sum of the rows' forms times these. If the program is
  /// feasible, `value` is the least value of objective + s in the box, so they are its dual solution. If not, s is
  /// positive in all of the box, or is never negative there and uses a strict row, so they are a Farkas certificate.
  std::vector<Rational> multipliers;
};

}  // namespace ht
