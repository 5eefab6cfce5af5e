#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "support/budget.hpp"

namespace ht::nonlinear {

/// A function's tangent over a region, in which each variable is a share of its side, from 0 to 1.
struct Tangent {
  double constant = 0;
  std::vector<std::pair<uint32_t, double>> slopes;
};

/// Floating point's solution of the linear program of tangents. It only guides, so nothing here need be right.
struct Multipliers {
  bool feasible = false;
  /// By condition, and never negative. If the program is infeasible, they weigh the conditions that show it.
  std::vector<double> weights;
  /// By variable: its share at the optimum, or a negative number if no tangent has it.
  std::vector<double> shares;
};

/// Maximises the score's tangent where those of the conditions are at least zero. Adds its work to `ticks`.
Multipliers findMultipliers(const Tangent& score, std::span<const Tangent> conditions, size_t variableCount,
                            uint64_t& ticks, Budget& budget);

}  // namespace ht::nonlinear
