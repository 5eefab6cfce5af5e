#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "number/double_interval.hpp"
#include "number/effort.hpp"
#include "number/rational.hpp"

namespace ht {

/// A sparse polynomial with rational coefficients in a few variables, which are numbered from 0.
/// An operation whose degree would pass 4095 throws Stopped.
class Multivariate {
 public:
  static constexpr int kMaxVariables = 8;

  /// Sixteen bits for each variable's exponent, those of the last variable highest.
  using Exponents = __uint128_t;
  struct Entry {
    [[nodiscard]] uint32_t exponent(int variable) const { return static_cast<uint16_t>(exponents >> (16 * variable)); }
    friend bool operator==(const Entry&, const Entry&) = default;

    Exponents exponents;
    Rational coefficient;
  };

  Multivariate() = default;
  explicit Multivariate(Rational constant);
  /// The entries may come in any order, and may repeat exponents.
  explicit Multivariate(std::vector<Entry> entries);
  static Exponents exponentsOf(int variable, uint32_t power);
  static Multivariate variable(int variable, uint32_t power = 1);
  /// The polynomial with whole coefficients whose one root is `variable` = `value`.
  static Multivariate withRoot(int variable, const Rational& value);

  /// By falling exponents, with no zero coefficient.
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] bool isZero() const { return entries_.empty(); }
  [[nodiscard]] bool isConstant() const { return isZero() || entries_[0].exponents == 0; }
  /// The coefficient of the first entry, which is the value of a constant.
  [[nodiscard]] Rational leadingNumber() const { return isZero() ? Rational() : entries_[0].coefficient; }
  /// The last variable that occurs, or -1.
  [[nodiscard]] int mainVariable() const;
  /// The first variable that occurs, or kMaxVariables.
  [[nodiscard]] int firstVariable() const;
  [[nodiscard]] uint32_t degree(int variable) const;
  [[nodiscard]] bool isWhole() const;
  /// The bits of the longest coefficient.
  [[nodiscard]] uint64_t height() const;
  /// The ticks of one pass that multiplies each coefficient by a number of so many bits.
  [[nodiscard]] uint64_t ticksToScale(uint64_t bits = 0) const;

  /// Of variable^power, as a polynomial in the other variables.
  [[nodiscard]] Multivariate coefficient(int variable, uint32_t power) const;
  [[nodiscard]] Multivariate leadingCoefficient(int variable) const { return coefficient(variable, degree(variable)); }
  [[nodiscard]] Multivariate derivative(int variable) const;
  [[nodiscard]] Multivariate substituted(int variable, const Rational& value, Effort& effort) const;
  /// The positive number that leaves coprime integers when it is divided out; 0 for the zero polynomial.
  [[nodiscard]] Rational content() const;
  /// Divided by its content, so it has the same sign everywhere.
  [[nodiscard]] Multivariate primitive(Effort& effort) const;
  /// Holds its values over a box, which has a side for each variable that occurs.
  [[nodiscard]] DoubleInterval enclosure(std::span<const DoubleInterval> box, Effort& effort) const;

  Multivariate& operator+=(const Multivariate& other);
  friend Multivariate operator+(Multivariate a, const Multivariate& b) { return a += b; }
  friend Multivariate operator-(Multivariate a, const Multivariate& b) { return a += b * -1; }
  friend Multivariate operator*(Multivariate polynomial, const Rational& factor);
  [[nodiscard]] Multivariate times(const Multivariate& other, Effort& effort) const;
  [[nodiscard]] Multivariate pow(uint32_t exponent, Effort& effort) const;
  /// For whole coefficients: the quotient, if it has whole coefficients too and leaves no remainder.
  [[nodiscard]] std::optional<Multivariate> dividedBy(const Multivariate& divisor, Effort& effort) const;

  friend bool operator==(const Multivariate&, const Multivariate&) = default;
  [[nodiscard]] uint64_t hash() const;

 private:
  std::vector<Entry> entries_;
};

struct MultivariateHash {
  size_t operator()(const Multivariate& polynomial) const { return polynomial.hash(); }
};

/// The ticks of one product of two numbers of these sizes.
uint64_t ticksToMultiply(uint64_t bits, uint64_t otherBits);

}  // namespace ht
