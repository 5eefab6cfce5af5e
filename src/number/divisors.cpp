#include <cassert>

#include "number/gmp.hpp"
#include "number/rational.hpp"
#include "number/word.hpp"

namespace ht {
namespace {

Rational gcdOfIntegers(const Rational& a, const Rational& b) {
  if (a.isSmall() && b.isSmall()) {
    return static_cast<int64_t>(gcdOfWords(magnitudeOf(a.smallNumerator()), magnitudeOf(b.smallNumerator())));
  }
  Mpz divisor;
  mpz_gcd(divisor.get(), MpqView(a).numerator(), MpqView(b).numerator());
  return divisor.toRational();
}

}  // namespace

Rational gcd(const Rational& a, const Rational& b) {
  if (a.isInteger() && b.isInteger()) return gcdOfIntegers(a, b);
  return gcdOfIntegers(a.numerator(), b.numerator()) / lcm(a.denominator(), b.denominator());
}

Rational lcm(const Rational& a, const Rational& b) { return a / gcdOfIntegers(a, b) * b; }

// Follows the two ends' continued fractions until they part.
Rational simplestBetween(const Rational& low, const Rational& high) {
  assert(low <= high);
  if (low == high) return low;
  if (low.sign() <= 0 && high.sign() >= 0) return 0;
  const bool negative = high.sign() < 0;
  Rational from = negative ? -high : low;
  Rational to = negative ? -low : high;
  Rational top = 1;
  Rational bottom = 0;
  Rational earlierTop = 0;
  Rational earlierBottom = 1;
  for (;;) {
    Rational whole = from.ceil();
    const bool last = whole <= to;
    if (!last) whole -= 1;
    earlierTop = std::exchange(top, whole * top + earlierTop);
    earlierBottom = std::exchange(bottom, whole * bottom + earlierBottom);
    if (last) return (negative ? -top : top) / bottom;
    to = (std::exchange(from, (to - whole).inverse()) - whole).inverse();
  }
}

}  // namespace ht
