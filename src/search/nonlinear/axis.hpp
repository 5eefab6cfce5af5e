#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "number/double_interval.hpp"
#include "search/nonlinear/tape.hpp"

namespace ht::nonlinear {

/// The side of a box for each variable, in the positions of its Axis.
using Sides = std::vector<DoubleInterval>;

/// Lets doubles, called positions, name exact values of one variable. A position stands for itself, except that one
/// beyond an end of the domain stands for that end. With finitely many truth values it is a number of steps.
class Axis {
 public:
  /// Doubles hold every whole number up to this.
  static constexpr uint64_t kMostSteps = uint64_t{1} << 52U;

  Axis(const RationalInterval& domain, uint64_t truthSteps)
      : domain_(domain),
        steps_(static_cast<int64_t>(truthSteps)),
        low_(DoubleInterval::around(isFinite() ? domain.low * steps_ : domain.low)),
        high_(DoubleInterval::around(isFinite() ? domain.high * steps_ : domain.high)) {}

  [[nodiscard]] bool isFinite() const { return steps_ != 0; }
  [[nodiscard]] const RationalInterval& domain() const { return domain_; }
  [[nodiscard]] DoubleInterval whole() const { return {low_.low, domain_.isPoint() ? low_.low : high_.high}; }
  /// False for an open end.
  [[nodiscard]] bool admits(double position) const {
    return !(domain_.lowOpen && position <= low_.low) && !(domain_.highOpen && position >= high_.high);
  }

  [[nodiscard]] Rational valueAt(double position) const {
    const Rational exact = Rational::fromDouble(position);
    return isFinite() ? exact / steps_ : std::clamp(exact, domain_.low, domain_.high);
  }
  /// Holds the values of a side.
  [[nodiscard]] DoubleInterval enclose(DoubleInterval side) const {
    if (isFinite()) return side / DoubleInterval::point(static_cast<double>(steps_));
    return {std::min(side.low, high_.low), std::max(side.high, low_.high)};
  }

  [[nodiscard]] static bool isSplittable(DoubleInterval side) { return side.width() > 4 * kFinestGrain; }
  /// A position near the middle with few digits. With finitely many truth values it is below the high end.
  [[nodiscard]] double middleOf(DoubleInterval side) const {
    if (isFinite()) return std::floor(side.middle());
    if (!isSplittable(side)) return side.low;
    const double grain = std::ldexp(1.0, std::ilogb(side.width()) - 1);
    return std::round(side.middle() / grain) * grain;
  }
  /// For a share from 0 to 1.
  [[nodiscard]] double positionAt(DoubleInterval side, double share) const {
    const double position = share == 1 ? side.high : std::clamp(side.low + share * side.width(), side.low, side.high);
    return isFinite() ? std::round(position) : position;
  }
  /// A part of the side, with ends of few digits, that has all its values that lie in `values`. Its ends cross if
  /// there are none.
  [[nodiscard]] DoubleInterval intersect(DoubleInterval side, DoubleInterval values) const {
    const DoubleInterval hull = enclose(side);
    const DoubleInterval common{std::max(values.low, hull.low), std::min(values.high, hull.high)};
    if (common.low > common.high) return {1, 0};
    if (isFinite()) {
      const DoubleInterval scaled = common * DoubleInterval::point(static_cast<double>(steps_));
      return {std::max(side.low, std::ceil(scaled.low)), std::min(side.high, std::floor(scaled.high))};
    }
    const double grain = std::ldexp(1.0, std::ilogb(std::max(common.width() / 8, kFinestGrain)));
    return {std::max(side.low, std::floor(common.low / grain) * grain),
            std::min(side.high, std::ceil(common.high / grain) * grain)};
  }

 private:
  /// Rounding errors hide what happens on a finer scale.
  static constexpr double kFinestGrain = 0x1p-46;

  RationalInterval domain_;
  int64_t steps_;
  DoubleInterval low_;
  DoubleInterval high_;
};

}  // namespace ht::nonlinear
