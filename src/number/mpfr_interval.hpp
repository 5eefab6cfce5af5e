#pragma once

#include <gmp.h>
#include <mpfr.h>

#include <cstdint>
#include <optional>
#include <utility>

#include "number/rational.hpp"

namespace ht {

/// A closed interval between two MPFR numbers. Every operation rounds outward, to its first operand's precision.
/// The ends may be infinite, and are never NaN.
class MpfrInterval {
 public:
  static constexpr uint32_t kFirstPrecision = 128;
  /// One logarithm of this many bits takes tens of milliseconds.
  static constexpr uint32_t kMaxPrecision = 1U << 18U;

  MpfrInterval(const Rational& value, uint32_t precision) : MpfrInterval(value, value, precision) {}
  MpfrInterval(const Rational& low, const Rational& high, uint32_t precision);
  MpfrInterval(MpfrInterval&& other) noexcept;
  MpfrInterval& operator=(MpfrInterval&& other) noexcept;
  ~MpfrInterval();

  /// Twice `precision`. Throws Stopped beyond kMaxPrecision.
  static uint32_t nextPrecision(uint32_t precision);

  /// The sign that all its points share, if there is one.
  [[nodiscard]] std::optional<int> sign() const;
  /// Whether every point is less than 2^-bits from zero.
  [[nodiscard]] bool isWithin(uint64_t bits) const;
  /// Multiples of 2^-(bits + 2) around it, if it is narrow enough for them to be within 2^-bits of each other.
  [[nodiscard]] std::optional<std::pair<Rational, Rational>> toRationals(uint32_t bits) const;
  /// The doubles nearest to its ends.
  [[nodiscard]] std::pair<double, double> toDoubles() const;

  [[nodiscard]] MpfrInterval inverse() const;
  [[nodiscard]] MpfrInterval pow(uint64_t exponent) const;
  /// Of a positive interval.
  [[nodiscard]] MpfrInterval log2() const;
  [[nodiscard]] MpfrInterval exp2() const;
  MpfrInterval operator+(const MpfrInterval& other) const;
  MpfrInterval operator-(const MpfrInterval& other) const;
  MpfrInterval operator*(const MpfrInterval& other) const;

 private:
  /// The whole line.
  explicit MpfrInterval(mpfr_prec_t precision);
  [[nodiscard]] mpfr_prec_t precision() const { return mpfr_get_prec(low_); }
  [[nodiscard]] bool isFinite() const;
  [[nodiscard]] MpfrInterval applyRising(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t)) const;

  mpfr_t low_;
  mpfr_t high_;
};

}  // namespace ht
