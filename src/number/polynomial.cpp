// Real roots of a polynomial in one variable. Quadratic interval refinement (Abbott) gives their digits.
#include "number/polynomial.hpp"

#include <algorithm>
#include <tuple>

#include "number/algebraic_point.hpp"
#include "number/elimination.hpp"
#include "number/mpfr_interval.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

Rational valueAt(const Univariate& polynomial, const Rational& x, Effort& effort) {
  Rational value;
  for (size_t power = polynomial.size(); power-- > 0;) {
    effort.charge(4 * ticksToMultiply(value.bitSize(), x.bitSize()));
    value = value * x + polynomial[power];
  }
  return value;
}

/// A number that is close to the value at x and has its sign. The exact value has the digits of x times the degree, and
/// few of them matter.
Rational roughValueAt(const Univariate& polynomial, const Rational& x, Effort& effort) {
  for (uint64_t bits = x.bitSize() + 64; 2 * bits < x.bitSize() * polynomial.size(); bits *= 2) {
    effort.charge(4 * polynomial.size() * ticksToMultiply(2 * bits, 2 * bits));
    const auto precision = static_cast<uint32_t>(2 * bits);
    const MpfrInterval point(x, precision);
    MpfrInterval value(0, precision);
    for (size_t power = polynomial.size(); power-- > 0;)
      value = value * point + MpfrInterval(polynomial[power], precision);
    const auto ends = value.toRationals(precision / 2);
    if (ends && ends->first.sign() * ends->second.sign() > 0) return ends->first;
  }
  return valueAt(polynomial, x, effort);
}

}  // namespace

Multivariate asMultivariate(const Univariate& polynomial, int variable) {
  std::vector<Multivariate::Entry> entries;
  for (uint32_t power = 0; power < polynomial.size(); ++power) {
    entries.push_back({Multivariate::exponentsOf(variable, power), polynomial[power]});
  }
  return Multivariate(std::move(entries));
}

Univariate asUnivariate(const Multivariate& polynomial) {
  const int variable = polynomial.mainVariable();
  Univariate plain(polynomial.degree(variable) + 1);
  for (const Multivariate::Entry& entry : polynomial.entries()) plain[entry.exponent(variable)] = entry.coefficient;
  return plain;
}

std::optional<PolynomialRoot> PolynomialRoot::isolate(const Univariate& coefficients, uint32_t index) {
  Budget unlimited;
  Effort effort(unlimited, tuning::kRootTicks);
  Multivariate whole = asMultivariate(coefficients, 0).primitive(effort);
  if (whole.isConstant() || index == 0) return std::nullopt;
  whole = whole.dividedBy(greatestCommonDivisor(whole, whole.derivative(0), effort), effort).value();
  const std::vector<Coordinate> roots = AlgebraicPoint(effort).allRoots(whole);
  if (index > roots.size()) return std::nullopt;
  const Coordinate& found = roots[index - 1];
  const Univariate plain = asUnivariate(whole * whole.leadingNumber().sign());
  if (found.isRational()) return PolynomialRoot{plain, index, found.low, found.high};

  // The ends may be other roots, which only the coordinate's own polynomial lacks. So both must move.
  PolynomialRoot root{asUnivariate(found.polynomial), index, found.low, found.high};
  for (uint64_t bits = plain.back().bitSize(); root.low == found.low || root.high == found.high; bits *= 2) {
    root.refine(bits);
  }
  root.polynomial = plain;
  // A rational root is a multiple of one over the leading coefficient, so this narrow interval leaves one candidate.
  const Rational candidate = (root.low * plain.back()).ceil() / plain.back();
  if (candidate <= root.high && valueAt(plain, candidate, effort).isZero()) root.low = root.high = candidate;
  return root;
}

// The secant guesses which of 2^gain equal cells holds the root. A right guess doubles the gain, a wrong one halves it.
void PolynomialRoot::refine(uint64_t bits) {
  Budget unlimited;
  Effort effort(unlimited, tuning::kRootTicks);
  const Rational scale = Rational(2).pow(bits);
  Rational atLow = roughValueAt(polynomial, low, effort);
  Rational atHigh = roughValueAt(polynomial, high, effort);
  const auto cutAt = [&](const Rational& point) {
    if (point <= low || point >= high) return;
    const Rational value = roughValueAt(polynomial, point, effort);
    const int side = value.sign() * atLow.sign();
    if (side >= 0) std::tie(low, atLow) = std::pair(point, value);
    if (side <= 0) std::tie(high, atHigh) = std::pair(point, value);
  };
  for (uint64_t gain = 1; (high - low) * scale > 1;) {
    gain = std::min(gain, ((high - low) * scale).ceil().bitSize());
    const Rational cells = Rational(2).pow(gain);
    const Rational cell = (high - low) / cells;
    const Rational guess = low + cell * (cells * atLow / (atLow - atHigh) + Rational(1, 2)).floor();
    cutAt(guess);
    cutAt(guess == low ? guess + cell : guess - cell);
    gain = high - low <= cell ? 2 * gain : std::max<uint64_t>(1, gain / 2);
  }
}

std::string writeUnivariate(const Univariate& polynomial) {
  std::string text;
  for (size_t power = polynomial.size(); power-- > 0;) {
    const Rational size = polynomial[power].abs();
    if (size.isZero()) continue;
    if (polynomial[power].sign() < 0) {
      text += '-';
    } else if (!text.empty()) {
      text += '+';
    }
    if (power == 0 || !size.isOne()) text += size.toString() + (power == 0 ? "" : "*");
    if (power > 0) text += power == 1 ? "x" : "x^" + std::to_string(power);
  }
  return text;
}

std::optional<Univariate> readUnivariate(std::string_view text) {
  Univariate polynomial;
  while (!text.empty()) {
    std::string_view term = text.substr(0, text.find_first_of("+-", 1));
    text.remove_prefix(term.size());
    const int sign = term.starts_with('-') ? -1 : 1;
    if (term.starts_with('-') || term.starts_with('+')) term.remove_prefix(1);
    std::optional<Rational> power = 0;
    if (const size_t x = term.find('x'); x != std::string_view::npos) {
      const std::string_view after = term.substr(x + 1);
      if ((x > 0 && term[x - 1] != '*') || (!after.empty() && after[0] != '^')) return std::nullopt;
      power = Rational::fromString(after.empty() ? "1" : after.substr(1));
      term = x == 0 ? "1" : term.substr(0, x - 1);
    }
    const std::optional<Rational> coefficient = Rational::fromString(term);
    if (!coefficient || !power || !power->isInteger()) return std::nullopt;
    if (*power > static_cast<int64_t>(PolynomialRoot::kMaxDegree)) throw Stopped("a polynomial is too large");
    const auto place = static_cast<size_t>(power->smallNumerator());
    if (place >= polynomial.size()) polynomial.resize(place + 1);
    polynomial[place] += *coefficient * sign;
  }
  return polynomial;
}

}  // namespace ht
