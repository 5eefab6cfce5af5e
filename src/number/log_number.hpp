#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "number/rational.hpp"

namespace ht {

class MpfrInterval;

/// r + c1·log2(b1) + c2·log2(b2) + ..., with r and each c rational and each b an odd integer above 1.
///
/// Logarithms of pairwise coprime integers are linearly independent over the rationals, so over such a base the
/// number is zero exactly when all its coefficients are. Otherwise intervals of growing precision give its sign.
/// Without terms it is a plain rational and costs little more than one.
class LogNumber {
 public:
  struct Term {
    Rational base;
    Rational coefficient;
  };

  LogNumber() = default;
  LogNumber(Rational value) : rational_(std::move(value)) {}  // NOLINT(google-explicit-constructor)
  /// Of a positive rational.
  static LogNumber log2(const Rational& value);
  /// Reads what toString() writes.
  static std::optional<LogNumber> fromString(std::string_view text);

  [[nodiscard]] const Rational& rationalPart() const { return rational_; }
  /// By rising base, with no zero coefficient. Large bases may share factors.
  [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
  /// The least common denominator of the rational part and the coefficients.
  [[nodiscard]] Rational denominator() const;
  /// The same number over pairwise coprime bases, none a perfect power.
  [[nodiscard]] LogNumber reduced() const;

  /// Like the comparisons, it throws Stopped where the answer needs more than about 80,000 digits.
  [[nodiscard]] int sign() const { return terms_.empty() ? rational_.sign() : signWithTerms(); }
  [[nodiscard]] double toDouble() const;
  /// Rationals low <= this <= high, with high - low <= 2^-bits.
  [[nodiscard]] std::pair<Rational, Rational> enclose(uint32_t bits) const;
  /// Worked out with this many bits.
  [[nodiscard]] MpfrInterval interval(uint32_t precision) const;
  /// One word, such as "-1/2" or "-1+1*L3-1/2*L5".
  [[nodiscard]] std::string toString() const;
  /// Equal for numbers that are written alike.
  [[nodiscard]] uint64_t hash() const;

  /// this += factor · other
  void addScaled(const LogNumber& other, const Rational& factor) {
    if (!other.rational_.isZero()) rational_ += other.rational_ * factor;
    if (!other.terms_.empty()) addScaledTerms(other, factor);
  }
  LogNumber& operator+=(const LogNumber& other) {
    rational_ += other.rational_;
    if (!other.terms_.empty()) addScaledTerms(other, 1);
    return *this;
  }
  LogNumber& operator-=(const LogNumber& other) {
    rational_ -= other.rational_;
    if (!other.terms_.empty()) addScaledTerms(other, -1);
    return *this;
  }
  friend LogNumber operator+(LogNumber a, const LogNumber& b) { return a += b; }
  friend LogNumber operator-(LogNumber a, const LogNumber& b) { return a -= b; }
  friend LogNumber operator*(const LogNumber& a, const Rational& factor) {
    LogNumber product;
    product.addScaled(a, factor);
    return product;
  }
  LogNumber operator-() const { return *this * -1; }

  friend std::strong_ordering operator<=>(const LogNumber& a, const LogNumber& b) {
    if (a.terms_.empty() && b.terms_.empty()) return a.rational_ <=> b.rational_;
    return compareWithTerms(a, b) <=> 0;
  }
  friend bool operator==(const LogNumber& a, const LogNumber& b) { return std::is_eq(a <=> b); }

 private:
  [[nodiscard]] int signWithTerms() const { return compareWithTerms(*this, LogNumber()); }
  [[nodiscard]] int signBeyondDoubles() const;
  static int compareWithTerms(const LogNumber& a, const LogNumber& b);
  void addScaledTerms(const LogNumber& other, const Rational& factor);

  Rational rational_;
  std::vector<Term> terms_;
};

}  // namespace ht
