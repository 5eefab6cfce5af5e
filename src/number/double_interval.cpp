// Directed rounding without changing the processor's rounding mode. The error of a rounded sum (Knuth's two-sum) or
// product (a fused multiply-add) is itself a double, and its sign says whether to step to the next double.
#include "number/double_interval.hpp"

#include <gmp.h>
#include <mpfr.h>

#include <bit>
#include <cmath>

#include <numbers>
#include "number/gmp.hpp"

namespace ht {
namespace {

/// Below this a product's error may underflow, so its sign is not known.
constexpr double kLeastWithExactError = 0x1p-900;

/// The next double downward. `value` is not minus infinity.
double stepDown(double value) {
  if (value == 0) return -std::numeric_limits<double>::denorm_min();
  const auto bits = std::bit_cast<uint64_t>(value);
  return std::bit_cast<double>(value > 0 ? bits - 1 : bits + 1);
}

double sumDown(double a, double b) {
  const double sum = a + b;
  if (sum == -DoubleInterval::kInfinity) return sum;
  const double partOfB = sum - a;
  const double error = (a - (sum - partOfB)) + (b - partOfB);
  // After an overflow the error is NaN, and the step leads to the greatest double.
  return error >= 0 ? sum : stepDown(sum);
}

/// For a product or a quotient whose error is not known. It keeps the sign that the operands imply.
double stepDownBlindly(double result, bool positive) {
  return result == -DoubleInterval::kInfinity || (positive && result == 0) ? result : stepDown(result);
}

bool hasExactError(double value) {
  return std::abs(value) >= kLeastWithExactError && std::abs(value) < DoubleInterval::kInfinity;
}

double productDown(double a, double b) {
  if (a == 0 || b == 0) return 0;
  const double product = a * b;
  if (!hasExactError(product)) return stepDownBlindly(product, (a > 0) == (b > 0));
  return std::fma(a, b, -product) >= 0 ? product : stepDown(product);
}

double productUp(double a, double b) { return -productDown(-a, b); }

/// `b` is not negative, and zero stands for a number just above it.
double quotientDown(double a, double b) {
  if (a == 0) return 0;
  const double quotient = a / std::abs(b);
  if (!hasExactError(quotient) || !hasExactError(a)) return stepDownBlindly(quotient, a > 0);
  return std::fma(-quotient, b, a) >= 0 ? quotient : stepDown(quotient);
}

DoubleInterval powerOfPoint(double base, uint64_t exponent) {
  DoubleInterval power{1, 1};
  for (DoubleInterval square{std::abs(base), std::abs(base)}; exponent != 0; exponent /= 2, square *= square) {
    if (exponent % 2 == 1) power *= square;
  }
  return power;
}

/// `compute` sets its argument, rounded in the given direction.
template <class Compute>
double roundedByMpfr(mpfr_rnd_t direction, const Compute& compute) {
  mpfr_t value;
  mpfr_init2(value, std::numeric_limits<double>::digits);
  compute(value, direction);
  const double result = mpfr_get_d(value, direction);
  mpfr_clear(value);
  return result;
}

DoubleInterval imageUnderRising(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), double low, double high) {
  freeMpfrCachesWhenThreadEnds();
  const auto compute = [&](mpfr_ptr value, mpfr_rnd_t direction) {
    mpfr_set_d(value, direction == MPFR_RNDD ? low : high, direction);
    function(value, value, direction);
  };
  return {roundedByMpfr(MPFR_RNDD, compute), roundedByMpfr(MPFR_RNDU, compute)};
}

}  // namespace

DoubleInterval DoubleInterval::around(const Rational& value) {
  constexpr int64_t kExactInDouble = int64_t{1} << 53U;
  if (value.isSmall() && std::abs(value.smallNumerator()) < kExactInDouble &&
      value.smallDenominator() < kExactInDouble) {
    return point(static_cast<double>(value.smallNumerator())) / point(static_cast<double>(value.smallDenominator()));
  }
  freeMpfrCachesWhenThreadEnds();
  const auto compute = [&](mpfr_ptr target, mpfr_rnd_t direction) {
    mpfr_set_q(target, MpqView(value).get(), direction);
  };
  return {roundedByMpfr(MPFR_RNDD, compute), roundedByMpfr(MPFR_RNDU, compute)};
}

DoubleInterval DoubleInterval::pow(uint64_t exponent) const {
  const DoubleInterval ofLow = powerOfPoint(low, exponent);
  const DoubleInterval ofHigh = powerOfPoint(high, exponent);
  if (exponent % 2 == 1) return {low < 0 ? -ofLow.high : ofLow.low, high < 0 ? -ofHigh.low : ofHigh.high};
  const DoubleInterval ofEnds = hullOf(ofLow, ofHigh);
  return {contains(0) && exponent != 0 ? 0 : ofEnds.low, ofEnds.high};
}

DoubleInterval DoubleInterval::exp() const { return imageUnderRising(mpfr_exp, low, high); }

// The double nearest to π lies below it.
DoubleInterval DoubleInterval::pi() { return {std::numbers::pi, std::nextafter(std::numbers::pi, 4)}; }

DoubleInterval DoubleInterval::cos() const {
  const DoubleInterval halfTurns = *this / pi();
  const double first = std::ceil(halfTurns.low);
  if (!(halfTurns.magnitude() < 0x1p50) || first + 1 <= halfTurns.high) return {-1, 1};
  const DoubleInterval ofEnds = hullOf(imageUnderRising(mpfr_cos, low, low), imageUnderRising(mpfr_cos, high, high));
  return first <= halfTurns.high ? hullOf(ofEnds, point(std::fmod(first, 2) == 0 ? 1 : -1)) : ofEnds;
}

DoubleInterval DoubleInterval::log() const { return imageUnderRising(mpfr_log, std::max(low, 0.0), high); }

DoubleInterval DoubleInterval::sqrt() const { return imageUnderRising(mpfr_sqrt, std::max(low, 0.0), high); }

DoubleInterval DoubleInterval::operator+(DoubleInterval other) const {
  return {sumDown(low, other.low), -sumDown(-high, -other.high)};
}

DoubleInterval DoubleInterval::operator*(DoubleInterval other) const {
  if (other.low >= 0) {
    return {productDown(low, low < 0 ? other.high : other.low), productUp(high, high < 0 ? other.low : other.high)};
  }
  if (other.high <= 0) return -*this * -other;
  return {std::min(productDown(low, other.high), productDown(high, other.low)),
          std::max(productUp(low, other.low), productUp(high, other.high))};
}

DoubleInterval DoubleInterval::operator/(DoubleInterval other) const {
  if (other.low >= 0 && other.high > 0) {
    return {quotientDown(low, low < 0 ? other.low : other.high),
            -quotientDown(-high, high < 0 ? other.high : other.low)};
  }
  return other.high <= 0 && other.low < 0 ? -*this / -other : whole();
}

}  // namespace ht
