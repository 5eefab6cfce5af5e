#pragma once

#include <compare>

#include "number/rational.hpp"

namespace ht {

/// real + delta · δ for a positive infinitesimal δ. A strict bound x > c is the ordinary bound x >= c + δ.
struct DeltaRational {
  Rational real;
  Rational delta;

  DeltaRational() = default;
  DeltaRational(Rational realPart, Rational deltaPart = 0)  // NOLINT(google-explicit-constructor): rationals are such
      : real(std::move(realPart)), delta(std::move(deltaPart)) {}

  /// Its value for a particular δ.
  [[nodiscard]] Rational at(const Rational& small) const { return delta.isZero() ? real : real + delta * small; }

  DeltaRational& operator+=(const DeltaRational& other) {
    if (!other.real.isZero()) real += other.real;
    if (!other.delta.isZero()) delta += other.delta;
    return *this;
  }
  DeltaRational& operator-=(const DeltaRational& other) { return *this += -other; }
  DeltaRational operator-() const { return {-real, -delta}; }
  friend DeltaRational operator+(DeltaRational a, const DeltaRational& b) { return a += b; }
  friend DeltaRational operator-(DeltaRational a, const DeltaRational& b) { return a -= b; }
  friend DeltaRational operator*(const DeltaRational& a, const Rational& factor) {
    return {a.real.isZero() ? a.real : a.real * factor, a.delta.isZero() ? a.delta : a.delta * factor};
  }

  friend std::strong_ordering operator<=>(const DeltaRational& a, const DeltaRational& b) {
    const std::strong_ordering byReal = a.real <=> b.real;
    return std::is_eq(byReal) ? a.delta <=> b.delta : byReal;
  }
  friend bool operator==(const DeltaRational&, const DeltaRational&) = default;
};

/// Lowers `small`, which is positive, until low <= high also holds with it in the place of δ.
inline void keepOrdered(const DeltaRational& low, const DeltaRational& high, Rational& small) {
  if (low.real < high.real && low.at(small) > high.at(small)) small = (high.real - low.real) / (low.delta - high.delta);
}

}  // namespace ht
