#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

#include "number/rational.hpp"

namespace ht {

/// A closed interval between two doubles. Every operation rounds outward, so the result holds the true value for all
/// points of the operands. An end that a double can hold exactly is not widened, so 0 and 1 stay 0 and 1.
///
/// An infinite end means that there is no bound on that side, and zero times it is zero. No end is ever NaN.
/// MpfrInterval is the slow counterpart with any number of digits.
struct DoubleInterval {
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();

  static DoubleInterval point(double value) { return {value, value}; }
  static DoubleInterval whole() { return {-kInfinity, kInfinity}; }
  /// The narrowest that holds the value.
  static DoubleInterval around(const Rational& value);
  static DoubleInterval around(const Rational& from, const Rational& to) {
    return from == to ? around(from) : DoubleInterval{around(from).low, around(to).high};
  }
  static DoubleInterval pi();

  [[nodiscard]] bool isZero() const { return low == 0 && high == 0; }
  [[nodiscard]] bool contains(double value) const { return low <= value && value <= high; }
  /// These three are rounded to the nearest, so they may guide a search but prove nothing.
  [[nodiscard]] double middle() const { return low / 2 + high / 2; }
  [[nodiscard]] double width() const { return high - low; }
  [[nodiscard]] double magnitude() const { return std::max(-low, high); }

  [[nodiscard]] DoubleInterval pow(uint64_t exponent) const;
  [[nodiscard]] DoubleInterval exp() const;
  [[nodiscard]] DoubleInterval cos() const;
  /// These two ignore the part below zero, and need high >= 0. The logarithm needs high > 0.
  [[nodiscard]] DoubleInterval log() const;
  [[nodiscard]] DoubleInterval sqrt() const;

  DoubleInterval operator-() const { return {-high, -low}; }
  DoubleInterval operator+(DoubleInterval other) const;
  DoubleInterval operator-(DoubleInterval other) const { return *this + -other; }
  DoubleInterval operator*(DoubleInterval other) const;
  /// A divisor that ends at zero stands for its other points. One with zero inside gives the whole line.
  DoubleInterval operator/(DoubleInterval other) const;
  DoubleInterval& operator+=(DoubleInterval other) { return *this = *this + other; }
  DoubleInterval& operator*=(DoubleInterval other) { return *this = *this * other; }

  friend bool operator==(DoubleInterval, DoubleInterval) = default;

  double low = 0;
  double high = 0;
};

/// These take any closed intervals. The last two give the range of min(x, y), and of max(x, y).
template <class Interval>
Interval hullOf(const Interval& a, const Interval& b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}
template <class Interval>
Interval minimumOf(const Interval& a, const Interval& b) {
  return {std::min(a.low, b.low), std::min(a.high, b.high)};
}
template <class Interval>
Interval maximumOf(const Interval& a, const Interval& b) {
  return {std::max(a.low, b.low), std::max(a.high, b.high)};
}

}  // namespace ht
