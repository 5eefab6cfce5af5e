#pragma once

#include <exception>
#include <span>

#include "formats/controller/expression.hpp"
#include "number/double_interval.hpp"
#include "number/rational.hpp"

/// A controller is evaluated over intervals of two kinds, by the same templates. ExactInterval gives exact answers
/// where every step is rational. DoubleInterval is fast, always applies, and encloses the answer.
namespace ht::control {

/// Thrown by ExactInterval where a result is not a finite rational. The caller turns to DoubleInterval.
class NotRational : public std::exception {};

struct ExactInterval {
  static ExactInterval point(const Rational& value) { return {value, value}; }
  static ExactInterval around(const Rational& value) { return {value, value}; }
  static ExactInterval around(const Rational& from, const Rational& to) { return {from, to}; }
  [[noreturn]] static ExactInterval whole() { throw NotRational(); }
  [[noreturn]] static ExactInterval pi() { throw NotRational(); }
  [[noreturn]] static ExactInterval cos() { throw NotRational(); }

  [[nodiscard]] ExactInterval pow(uint64_t exponent) const;
  [[nodiscard]] ExactInterval exp() const;
  [[nodiscard]] ExactInterval log() const;
  [[nodiscard]] ExactInterval sqrt() const;

  ExactInterval operator-() const { return {-high, -low}; }
  ExactInterval operator+(const ExactInterval& other) const;
  ExactInterval operator-(const ExactInterval& other) const { return *this + -other; }
  ExactInterval operator*(const ExactInterval& other) const;
  ExactInterval operator/(const ExactInterval& other) const;

  Rational low = 0;
  Rational high = 0;
};

/// The type of an interval's ends.
template <class Interval>
using EndOf = decltype(Interval::low);

template <class Interval>
Interval clampedTo(const Interval& value, const Interval& low, const Interval& high) {
  return minimumOf(maximumOf(value, low), high);
}

/// Ignores the part of the base below 0, unless the exponent is a whole number.
template <class Interval>
Interval powerOf(const Interval& base, const Interval& exponent);

/// `variables` are the inputs, and then as many of the outputs as are known.
template <class Interval>
Interval evaluate(const Expression& expression, const Interval& argument, std::span<const Interval> variables);

}  // namespace ht::control
