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
#include "support/budget.hpp"

namespace ht {

/// An exact real algebraic number: a rational, a product of rational powers of integers, a root of a polynomial, or
/// an expression over those. Comparisons are exact, and throw Stopped where that would take too many digits.
class Real {
 public:
  /// A product or a power of rationals that would have more bits than this is kept unexpanded.
  static constexpr uint64_t kMaxExpandedBits = uint64_t{1} << 15U;

  Real() = default;
  Real(Rational value) : rational_(std::move(value)) {}  // NOLINT(google-explicit-constructor)
  Real(int64_t whole) : rational_(whole) {}              // NOLINT(google-explicit-constructor)
  /// 2^exponent; a rational where it is one of workable size.
  static Real exp2(const LogNumber& exponent);
  /// The index-th distinct real root, counted from 1 upwards, of the polynomial whose x^i has coefficients[i].
  /// A rational root comes as a rational, and a root of a·x^n + b as a product of powers.
  static std::optional<Real> root(const std::vector<Rational>& coefficients, uint32_t index);
  /// Reads what toString() writes.
  static std::optional<Real> fromString(std::string_view text);

  /// Whether the number is held as a rational.
  [[nodiscard]] bool isRational() const { return irrational_ == nullptr; }
  /// Needs isRational().
  [[nodiscard]] const Rational& rational() const { return rational_; }
  /// For a positive rational or a product of powers.
  [[nodiscard]] std::optional<LogNumber> log2() const;
  /// A rational and a degree, up to `mostDegree`, whose positive root this is. A rational has the degree 1.
  [[nodiscard]] std::optional<std::pair<Rational, uint32_t>> asRadical(uint32_t mostDegree) const;

  /// The same number, held as a rational if it is one of up to about 30 digits, or as a product of powers.
  [[nodiscard]] Real simplified() const;

  [[nodiscard]] int sign() const { return isRational() ? rational_.sign() : compareIrrational(*this, Real()); }
  [[nodiscard]] Real pow(uint64_t exponent) const;
  /// The nearest double.
  [[nodiscard]] double toDouble() const;
  /// Rationals low <= this <= high, with high - low <= 2^-bits.
  [[nodiscard]] std::pair<Rational, Rational> enclose(uint32_t bits) const;
  /// "3/4", "2^(-1/2)", "2^(-1)*3^(1/2)", "root(x^2+x-1,2)"; never with white space. Other numbers are written
  /// as expressions over these; one of many megabytes throws Stopped.
  [[nodiscard]] std::string toString() const;

  friend Real operator+(const Real& a, const Real& b);
  friend Real operator-(const Real& a, const Real& b);
  friend Real operator*(const Real& a, const Real& b);
  /// Throws std::domain_error on division by zero.
  friend Real operator/(const Real& a, const Real& b);
  Real operator-() const { return Real() - *this; }
  /// The sign of a - b. Unlike the operators, it can be stopped midway.
  static int compare(const Real& a, const Real& b, Budget& budget);
  friend std::strong_ordering operator<=>(const Real& a, const Real& b) {
    if (a.isRational() && b.isRational()) return a.rational_ <=> b.rational_;
    return compareIrrational(a, b) <=> 0;
  }
  friend bool operator==(const Real& a, const Real& b) { return std::is_eq(a <=> b); }

  /// How the other numbers are held; see irrational.hpp.
  struct Irrational;
  explicit Real(std::shared_ptr<const Irrational> irrational) : irrational_(std::move(irrational)) {}
  [[nodiscard]] const Irrational* irrational() const { return irrational_.get(); }

 private:
  static int compareIrrational(const Real& a, const Real& b);

  Rational rational_;
  std::shared_ptr<const Irrational> irrational_;
};

}  // namespace ht
