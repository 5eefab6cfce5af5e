#pragma once

#include <cstdint>

#include "number/rational.hpp"
#include "number/word.hpp"

namespace ht {

/// An exact fraction of two 31-bit integers, which is reduced only when it would not fit otherwise.
///
/// A result that does not fit even then is lost. Like a NaN it spreads through arithmetic, and it is neither less nor
/// greater than anything.
class ShortFraction {
 public:
  ShortFraction(int32_t whole) : numerator_(whole), denominator_(1) {}  // NOLINT(google-explicit-constructor)
  explicit ShortFraction(const Rational& value) {
    if (!value.isSmall() || !fits(value.smallNumerator(), value.smallDenominator())) return;
    numerator_ = value.smallNumerator();
    denominator_ = value.smallDenominator();
  }
  static ShortFraction lost() { return {}; }
  static ShortFraction fromBits(uint64_t bits) {
    ShortFraction value;
    value.numerator_ = static_cast<int32_t>(bits >> 32U);
    value.denominator_ = static_cast<uint32_t>(bits);
    return value;
  }

  [[nodiscard]] bool isLost() const { return denominator_ == 0; }
  /// The low half is zero only for a lost value.
  [[nodiscard]] uint64_t bits() const {
    return static_cast<uint64_t>(numerator_) << 32U | static_cast<uint64_t>(denominator_);
  }
  [[nodiscard]] Rational toRational() const { return {numerator_, denominator_}; }

  friend ShortFraction operator+(ShortFraction a, ShortFraction b) {
    if (a.denominator_ == b.denominator_) return {a.numerator_ + b.numerator_, a.denominator_};
    return {a.numerator_ * b.denominator_ + b.numerator_ * a.denominator_, a.denominator_ * b.denominator_};
  }
  friend ShortFraction operator-(ShortFraction a, ShortFraction b) {
    b.numerator_ = -b.numerator_;
    return a + b;
  }
  friend ShortFraction operator*(ShortFraction a, ShortFraction b) {
    return {a.numerator_ * b.numerator_, a.denominator_ * b.denominator_};
  }
  /// Lost unless `b` is positive.
  friend ShortFraction operator/(ShortFraction a, ShortFraction b) {
    return b.numerator_ > 0 ? ShortFraction(a.numerator_ * b.denominator_, a.denominator_ * b.numerator_) : lost();
  }
  [[nodiscard]] ShortFraction pow(uint64_t exponent) const {
    ShortFraction power = 1;
    for (ShortFraction square = *this; exponent != 0; exponent >>= 1U, square = square * square) {
      if ((exponent & 1U) != 0) power = power * square;
    }
    return power;
  }
  friend bool operator<(ShortFraction a, ShortFraction b) {
    return a.numerator_ * b.denominator_ < b.numerator_ * a.denominator_;
  }

 private:
  ShortFraction() = default;
  ShortFraction(int64_t numerator, int64_t denominator) {
    if (!fits(numerator, denominator)) [[unlikely]] {
      const int64_t factor = commonFactor(numerator, denominator);
      numerator /= factor;
      denominator /= factor;
      if (!fits(numerator, denominator)) return;
    }
    numerator_ = numerator;
    denominator_ = denominator;
  }
  static bool fits(int64_t numerator, int64_t denominator) {
    return (magnitudeOf(numerator) | static_cast<uint64_t>(denominator)) <= INT32_MAX;
  }

  /// Both are zero in a lost value.
  int64_t numerator_ = 0;
  int64_t denominator_ = 0;
};

}  // namespace ht
