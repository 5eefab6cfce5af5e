#pragma once

#include <compare>
#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "halftruth/export.h"

namespace halftruth {
namespace detail {
struct Bridge;
struct NumberData;
}  // namespace detail

template <class T>
concept WholeNumber = std::integral<T> && !std::same_as<T, bool> && sizeof(T) <= sizeof(int64_t);

/// An exact real number. What goes in is rational; what comes out may be algebraic, as 2^(-1/2) is.
/// Numbers are immutable, cheap to copy, and may be shared between threads.
class HALFTRUTH_API Number {
 public:
  Number() = default;
  // NOLINTBEGIN(google-explicit-constructor): a number may be written as a literal wherever one is wanted.
  template <WholeNumber T>
  Number(T whole)
      : Number(std::is_signed_v<T> ? fromSigned(static_cast<int64_t>(whole))
                                   : fromUnsigned(static_cast<uint64_t>(whole))) {}
  /// The shortest decimal that reads back as `value`: 0.1 is 1/10. Throws UsageError unless it is finite.
  template <std::floating_point T>
  Number(T value) : Number(fromFloating(value)) {}
  // NOLINTEND(google-explicit-constructor)
  template <WholeNumber A, WholeNumber B>
  Number(A numerator, B denominator) : Number(Number(numerator) / Number(denominator)) {}
  Number(int64_t numerator, int64_t denominator);
  /// "3/4", "-0.25", "2.5e-1", "25%", or anything that toString() gives. Throws InputError.
  explicit Number(std::string_view text);

  // Moving copies, so that no number ever changes its value.
  Number(const Number&) = default;
  Number& operator=(const Number&) = default;
  ~Number() = default;

  [[nodiscard]] bool isRational() const;
  /// Numerator and denominator in lowest terms, where the number is rational and both fit.
  [[nodiscard]] std::optional<std::pair<int64_t, int64_t>> toFraction() const;
  /// The nearest double.
  [[nodiscard]] double toDouble() const;
  /// Exact: "3/4", "2^(-1/2)", "root(x^2+x-1,2)".
  [[nodiscard]] std::string toString() const;

  friend HALFTRUTH_API Number operator+(const Number& a, const Number& b);
  friend HALFTRUTH_API Number operator-(const Number& a, const Number& b);
  friend HALFTRUTH_API Number operator*(const Number& a, const Number& b);
  /// Throws UsageError on division by zero.
  friend HALFTRUTH_API Number operator/(const Number& a, const Number& b);
  friend HALFTRUTH_API std::strong_ordering operator<=>(const Number& a, const Number& b);
  friend bool operator==(const Number& a, const Number& b) { return std::is_eq(a <=> b); }
  Number operator-() const { return Number() - *this; }

 private:
  friend detail::Bridge;
  static Number fromSigned(int64_t whole);
  static Number fromUnsigned(uint64_t whole);
  static Number fromFloating(float value);
  static Number fromFloating(double value);
  static Number fromFloating(long double value);

  /// Null stands for 0.
  std::shared_ptr<const detail::NumberData> data_;
};

}  // namespace halftruth
