#pragma once

#include <compare>

#include "number/rational.hpp"

namespace ht {

/// real + delta · δ for a positive infinitesimal δ. A strict bound x > c is the ordinary bound x >= c + δ.
template <class Standard>
struct WithDelta {
  Standard real;
  Rational delta;

  WithDelta() = default;
  WithDelta(Standard realPart, Rational deltaPart = 0)  // NOLINT(google-explicit-constructor): plain numbers are such
      : real(std::move(realPart)), delta(std::move(deltaPart)) {}

  /// Its value for a particular δ.
  [[nodiscard]] Standard at(const Standard& small) const { return delta.isZero() ? real : real + small * delta; }

  WithDelta& operator+=(const WithDelta& other) {
    real += other.real;
    if (!other.delta.isZero()) delta += other.delta;
    return *this;
  }
  WithDelta& operator-=(const WithDelta& other) {
    real -= other.real;
    if (!other.delta.isZero()) delta -= other.delta;
    return *this;
  }
  WithDelta operator-() const { return {-real, -delta}; }
  friend WithDelta operator+(WithDelta a, const WithDelta& b) { return a += b; }
  friend WithDelta operator-(WithDelta a, const WithDelta& b) { return a -= b; }
  friend WithDelta operator*(const WithDelta& a, const Rational& factor) {
    return {a.real * factor, a.delta.isZero() ? a.delta : a.delta * factor};
  }

  friend std::strong_ordering operator<=>(const WithDelta& a, const WithDelta& b) {
    const std::strong_ordering byReal = a.real <=> b.real;
    return std::is_eq(byReal) ? a.delta <=> b.delta : byReal;
  }
  friend bool operator==(const WithDelta&, const WithDelta&) = default;
};

using DeltaRational = WithDelta<Rational>;

/// Lowers `small`, which is positive, until low <= high also holds with it in the place of δ.
inline void keepOrdered(const DeltaRational& low, const DeltaRational& high, Rational& small) {
  if (low.real < high.real && low.at(small) > high.at(small)) small = (high.real - low.real) / (low.delta - high.delta);
}

}  // namespace ht
