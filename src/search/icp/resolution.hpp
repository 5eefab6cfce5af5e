#pragma once

#include <algorithm>
#include <cstdint>

#include "search/cdcl/scale.hpp"

namespace ht::search {

/// The cells that batches compute with. Coarser ones fit narrower lanes, so a register holds more trees. A cell of the
/// scale becomes the coarse cell that it lies in, which only ever widens a bound: what a tree deduces among coarse
/// cells, it deduces and can explain among the scale's.
class Resolution {
 public:
  /// The scale's own cells.
  Resolution() = default;

  /// For a linear problem whose constants are multiples of 1 / denominator. Only their order matters without `sums`.
  static Resolution fitting(const Scale& scale, int32_t denominator, bool sums) {
    // A lane must hold twice the cell of 1; with sums, whose offsets add up, eight times.
    constexpr int32_t kGreatestByteUnit = 31;
    constexpr int32_t kGreatestShortUnit = 2048;
    if (scale.logarithmic() || denominator > kGreatestShortUnit) return {};
    if (!sums && denominator <= kGreatestByteUnit) return {1, scale.unit() / denominator};
    int32_t unit = denominator;
    while (2 * unit <= kGreatestShortUnit && scale.unit() % (2 * unit) == 0) unit *= 2;
    return {2, scale.unit() / unit};
  }

  [[nodiscard]] uint32_t laneBytes() const { return laneBytes_; }
  /// The scale's grid steps in one of its own.
  [[nodiscard]] int32_t stride() const { return stride_; }

  [[nodiscard]] Cell coarse(Cell cell) const {
    if (laneBytes_ == sizeof(Cell)) return cell;
    const Cell rest = cell % (2 * stride_);
    const Cell farthest = (1 << (8 * laneBytes_ - 2)) - 1;
    return std::clamp(2 * (cell / (2 * stride_)) + static_cast<Cell>(rest > 0) - static_cast<Cell>(rest < 0), -farthest,
                      farthest);
  }

  /// The least of the scale's cells in a coarse one.
  [[nodiscard]] Cell leastIn(Cell cell) const { return (cell & ~1) * stride_ + (cell & 1); }

  friend bool operator==(const Resolution&, const Resolution&) = default;

 private:
  Resolution(uint32_t laneBytes, int32_t stride) : laneBytes_(laneBytes), stride_(stride) {}

  uint32_t laneBytes_ = sizeof(Cell);
  int32_t stride_ = 1;
};

}  // namespace ht::search
