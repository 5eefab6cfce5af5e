#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "number/log_number.hpp"
#include "number/rational.hpp"

namespace ht {

/// An exact real algebraic number: a rational, a product of rational powers of integers, a root of a polynomial, or
/// an expression over those. Comparisons are exact, and throw Stopped where that would take too many digits.
class Real {
 public:
  Real() = default;
  Real(Rational value) : rational_(std::move(value)) {}  // NOLINT(google-explicit-constructor)
  Real(int64_t whole) : rational_(whole) {}              // NOLINT(google-explicit-constructor)
  /// 2^exponent; a rational where it is one of workable size.
  static Real exp2(const LogNumber& exponent);
  /// The index-th distinct real root, counted from 1 upwards, of the polynomial whose x^i has coefficients[i].
  static std::optional<Real> root(const std::vector<Rational>& coefficients, uint32_t index);
  /// Reads what toString() writes.
  static std::optional<Real> fromString(std::string_view text);

  /// Whether the number is held as a rational.
  [[nodiscard]] bool isRational() const { return irrational_ == nullptr; }
  /// Needs isRational().
  [[nodiscard]] const Rational& rational() const { return rational_; }
  /// For a positive rational or a product of powers.
  [[nodiscard]] std::optional<LogNumber> log2() const;

  [[nodiscard]] int sign() const;
  [[nodiscard]] Real pow(uint64_t exponent) const;
  /// The nearest double.
  [[nodiscard]] double toDouble() const;
  /// Rationals low <= this <= high, with high - low <= 2^-bits.
  [[nodiscard]] std::pair<Rational, Rational> enclose(uint32_t bits) const;
  /// "3/4", "2^(-1/2)", "2^(-1)*3^(1/2)", "root(x^2+x-1,2)"; never with white space.
  [[nodiscard]] std::string toString() const;

  friend Real operator+(const Real& a, const Real& b);
  friend Real operator-(const Real& a, const Real& b);
  friend Real operator*(const Real& a, const Real& b);
  friend Real operator/(const Real& a, const Real& b);
  friend std::strong_ordering operator<=>(const Real& a, const Real& b) {
    if (a.isRational() && b.isRational()) return a.rational_ <=> b.rational_;
    return compareIrrational(a, b) <=> 0;
  }
  friend bool operator==(const Real& a, const Real& b) { return std::is_eq(a <=> b); }

  struct Irrational;

 private:
  static int compareIrrational(const Real& a, const Real& b);

  Rational rational_;
  std::shared_ptr<const Irrational> irrational_;
};

}  // namespace ht
