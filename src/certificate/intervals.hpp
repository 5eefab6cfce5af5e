#pragma once

#include <span>

#include "certificate/facts.hpp"
#include "certificate/format.hpp"

namespace ht::certificate {

/// The cells from `low` to `high`.
struct Interval {
  Cell low;
  Cell high;
};

/// A bound on a coordinate or on a value; an open one is not reached.
struct End {
  Rational value;
  bool open = false;
};

/// The upper end of an interval for a positive sign, and otherwise the lower, in multiples of 1 / unit.
inline End endOf(Interval interval, int sign) {
  const Cell cell = sign > 0 ? interval.high : interval.low;
  const Cell odd = cell & 1;
  return {(cell + sign * odd) / 2, odd != 0};
}

/// Interval arithmetic on cells. Sums and comparisons take machine integers and lose nothing; what multiplies is
/// worked out in rationals, and then widened to whole cells.
class Cells {
 public:
  Cells(const Space& space, int64_t unit)
      : space_(space), unit_(unit), zero_(space.logarithmic ? kZeroCell : 0), one_(space.logarithmic ? 0 : 2 * unit) {}

  [[nodiscard]] int64_t unit() const { return unit_; }
  /// Of all truth values.
  [[nodiscard]] Interval whole() const { return {zero_, one_}; }
  [[nodiscard]] Interval ofConstant(const Rational& value) const;
  /// Holds the value of `node`, which is no constant, whenever its operands lie in theirs.
  [[nodiscard]] Interval apply(NodeId node, std::span<const Interval> operands) const;

 private:
  [[nodiscard]] Interval unclamped(NodeId node, std::span<const Interval> operands) const;
  /// Its signs are those of b - a. Where it is below zero, it also holds that difference of coordinates.
  [[nodiscard]] Interval difference(Interval a, Interval b) const;
  [[nodiscard]] Interval truth(bool surely, bool possibly) const {
    return {surely ? one_ : zero_, possibly ? one_ : zero_};
  }
  [[nodiscard]] Interval complement(Interval a) const { return {one_ - a.high, one_ - a.low}; }
  /// Of the operands, or of their complements, to the power `times`.
  [[nodiscard]] Interval product(std::span<const Interval> operands, uint32_t times, bool ofComplements) const;
  [[nodiscard]] Interval quotient(Interval a, Interval b) const;
  [[nodiscard]] Interval linear(NodeId node, std::span<const Interval> operands) const;
  /// The last cell within this bound on a value.
  [[nodiscard]] Cell cellOf(const End& end, int sign) const;

  const Space& space_;
  int64_t unit_;
  Cell zero_;
  Cell one_;
};

}  // namespace ht::certificate
