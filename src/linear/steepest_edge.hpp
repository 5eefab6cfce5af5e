// Dual steepest-edge pricing (Forrest and Goldfarb, 1992): the variable that leaves the basis is the one whose excess
// is greatest, measured against the length of its row of the basis's inverse.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "linear/sparse_vector.hpp"

namespace ht {

/// Keeps the positions of the basis that may be out of bounds, and the weights of the variables.
class SteepestEdge {
 public:
  /// In the place of a window, this asks for Bland's rule.
  static constexpr size_t kBland = SIZE_MAX;

  void addVariable() { weights_.push_back(1); }
  void clear(size_t positions) {
    candidates_.clear();
    listed_.assign(positions, 0);
  }
  void note(uint32_t position, bool infeasible) {
    if (static_cast<int>(infeasible) <= listed_[position]) return;
    listed_[position] = 1;
    candidates_.push_back(position);
  }

  /// Looks at a window of the candidates, so that a pivot on a large sparse program stays cheap.
  /// `excessAt` gives nothing for a position that is within its bounds.
  template <class ExcessAt>
  std::optional<uint32_t> choose(std::span<const uint32_t> basic, size_t window, const ExcessAt& excessAt) {
    std::optional<uint32_t> best;
    double bestScore = 0;
    if (window == kBland) cursor_ = 0;
    for (size_t left = candidates_.size(), seen = 0; left > 0 && seen < window; --left) {
      if (cursor_ >= candidates_.size()) cursor_ = 0;
      const uint32_t position = candidates_[cursor_];
      const std::optional<double> excess = excessAt(position);
      if (!excess) {
        listed_[position] = 0;
        candidates_[cursor_] = candidates_.back();
        candidates_.pop_back();
        continue;
      }
      const double score =
          window != kBland ? *excess * *excess / weights_[basic[position]] : -static_cast<double>(basic[position]);
      if (!best || score > bestScore) {
        best = position;
        bestScore = score;
      }
      ++seen;
      ++cursor_;
    }
    return best;
  }

  /// Before a pivot. `weight` is the squared length of the leaving row of the inverse, and `products` are that row's
  /// products with the others.
  void update(std::span<const uint32_t> basic, uint32_t position, uint32_t entering, const SparseVector<double>& column,
              double weight, const SparseVector<double>& products) {
    constexpr double kLeastWeight = 1e-4;
    const double inverse = 1 / column[position];
    for (const uint32_t other : column.indices()) {
      const double ratio = column[other] * inverse;
      double& updated = weights_[basic[other]];
      updated = std::max(kLeastWeight, updated + ratio * (ratio * weight - 2 * products[other]));
    }
    weights_[entering] = std::max(kLeastWeight, weight * inverse * inverse);
  }

 private:
  /// Of a basic variable, about the squared length of its row of the inverse.
  std::vector<double> weights_;
  std::vector<uint32_t> candidates_;
  /// By position. Not bytes, whose stores may alias everything.
  std::vector<uint16_t> listed_;
  /// Where among the candidates the next window begins.
  size_t cursor_ = 0;
};

}  // namespace ht
