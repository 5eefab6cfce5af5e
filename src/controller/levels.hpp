#pragma once

#include <algorithm>
#include <cstdint>

#include "formats/controller/controller.hpp"

namespace ht::control {

/// Truth values in five classes. Under min, max and negation the class of the result follows from those of the
/// operands, and under products at least whether it is 0 or 1. That is exact for curves too, whose values are not.
enum Level : uint8_t { kNone = 0, kWeak = 1, kHalf = 2, kStrong = 3, kFull = 4 };

/// The classes that a truth value may be in.
struct Levels {
  Level low = kNone;
  Level high = kFull;

  [[nodiscard]] Levels negated() const { return {static_cast<Level>(kFull - high), static_cast<Level>(kFull - low)}; }
  bool operator==(const Levels&) const = default;
};

struct LevelOperators {
  using Value = Levels;

  static Levels conjoined(Norm norm, Levels a, Levels b) {
    Levels both{std::min(a.low, b.low), std::min(a.high, b.high)};
    if (norm == Norm::Minimum) return both;
    if (a.low != kFull && b.low != kFull) both.low = staysPositive(norm, a.low, b.low) ? kWeak : kNone;
    if (a.high != kFull && b.high != kFull && !mayBePositive(norm, a.high, b.high)) both.high = kNone;
    return both;
  }
  static Levels disjoined(Norm norm, Levels a, Levels b) { return conjoined(norm, a.negated(), b.negated()).negated(); }

  static Levels hedged(const Hedge& hedge, Levels value) {
    if (hedge.kind == Hedge::Kind::Not) return value.negated();
    if (hedge.kind != Hedge::Kind::Power) return value;
    if (hedge.exponent >= 1) return {value.low == kFull ? kFull : std::min(value.low, kWeak), value.high};
    return {value.low, value.high == kNone ? kNone : std::max(value.high, kStrong)};
  }

  static Levels weighted(const Rational& weight, Levels value) {
    if (weight.isZero()) return {kNone, kNone};
    const bool isStrong = weight > Rational(1, 2);
    const Level low = isStrong && value.low == kFull ? kStrong : std::min(value.low, kWeak);
    return {low, std::min(value.high, isStrong ? kStrong : kHalf)};
  }

 private:
  /// Both for operands below 1.
  static bool staysPositive(Norm norm, Level a, Level b) {
    if (norm == Norm::Lukasiewicz || norm == Norm::Nilpotent) return a + b > kFull;
    return norm != Norm::Drastic && a != kNone && b != kNone;
  }
  static bool mayBePositive(Norm norm, Level a, Level b) {
    if (norm == Norm::Lukasiewicz || norm == Norm::Nilpotent) return a == kStrong || b == kStrong;
    return norm != Norm::Drastic;
  }
};

}  // namespace ht::control
