// Real root isolation over an algebraic point, by bisection with Descartes' rule of signs (Collins and Akritas).
//
// The sign changes among the coefficients of (x + 1)^d · p(1 / (x + 1)) bound the roots of p in (0, 1) and have the
// same parity. For a polynomial without repeated roots, halving brings that count to 0 or 1 everywhere.
#include <algorithm>

#include "number/algebraic_point.hpp"
#include "number/elimination.hpp"
#include "number/polynomial.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

/// Entry i is the coefficient of x^i.
using Coefficients = std::vector<Multivariate>;

Coefficients coefficientsIn(const Multivariate& polynomial, int variable) {
  Coefficients coefficients(polynomial.degree(variable) + 1);
  for (uint32_t power = 0; power < coefficients.size(); ++power) {
    coefficients[power] = polynomial.coefficient(variable, power);
  }
  return coefficients;
}

/// From p(x) to p(x + 1).
void shiftByOne(Coefficients& coefficients, Effort& effort) {
  uint64_t ticks = 0;
  for (const Multivariate& coefficient : coefficients) ticks += coefficient.ticksToScale(coefficients.size());
  effort.charge(ticks * coefficients.size() / 3);
  for (size_t done = 0; done + 1 < coefficients.size(); ++done) {
    for (size_t power = coefficients.size() - 1; power-- > done;) coefficients[power] += coefficients[power + 1];
  }
}

/// From p(x) to a multiple of p(factor · x) whose coefficients are still whole.
void stretch(Coefficients& coefficients, const Rational& factor, Effort& effort) {
  if (factor.isOne()) return;
  Rational scale = factor.denominator().pow(coefficients.size() - 1);
  for (Multivariate& coefficient : coefficients) {
    effort.charge(2 * coefficient.ticksToScale(scale.bitSize()));
    coefficient = std::move(coefficient) * scale;
    scale *= factor;
  }
}

/// A part of the range, with the polynomial as it looks when that part is mapped to [0, 1].
struct Subrange {
  Rational low;
  Rational high;
  Coefficients coefficients;
};

Subrange subrangeOf(Coefficients coefficients, const Rational& low, const Rational& high, Effort& effort) {
  if (!low.isZero()) {
    stretch(coefficients, low, effort);
    shiftByOne(coefficients, effort);
  }
  stretch(coefficients, low.isZero() ? high : (high - low) / low, effort);
  return {low, high, std::move(coefficients)};
}

Real valueAtReals(const Multivariate& polynomial, const std::vector<Real>& values) {
  const int variable = polynomial.mainVariable();
  if (variable < 0) return polynomial.leadingNumber();
  Real sum;
  for (uint32_t power = polynomial.degree(variable) + 1; power-- > 0;) {
    sum = sum * values[variable] + valueAtReals(polynomial.coefficient(variable, power), values);
  }
  return sum;
}

}  // namespace

/// Counts up to 2.
int AlgebraicPoint::signChanges(Coefficients coefficients) {
  std::reverse(coefficients.begin(), coefficients.end());
  shiftByOne(coefficients, *effort_);
  int changes = 0;
  int last = 0;
  for (const Multivariate& coefficient : coefficients) {
    const int own = sign(coefficient);
    if (own * last < 0 && ++changes == 2) break;
    if (own != 0) last = own;
  }
  return changes;
}

std::optional<std::vector<Coordinate>> AlgebraicPoint::roots(const Multivariate& polynomial, const Rational& low,
                                                             const Rational& high) {
  const int variable = size();
  Multivariate rest = reduced(polynomial, variable);
  if (rest.isZero()) return std::nullopt;
  if (const Multivariate repeated = commonFactor(rest, rest.derivative(variable), variable); !repeated.isConstant()) {
    rest = quotient(rest, repeated, variable);
  }
  std::vector<Coordinate> found;
  // A root at the end of a part is divided out, so that it is no root of what defines the others.
  const auto takeIfRoot = [&](const Rational& value) {
    if (signAt(rest, variable, value) != 0) return;
    found.push_back(Coordinate::rational(value));
    rest = quotient(rest, Multivariate::withRoot(variable, value), variable);
  };
  takeIfRoot(low);
  takeIfRoot(high);
  std::vector<Subrange> waiting;
  if (rest.degree(variable) != 0 && low < high) {
    waiting.push_back(subrangeOf(coefficientsIn(rest, variable), low, high, *effort_));
  }
  while (!waiting.empty()) {
    Subrange part = std::move(waiting.back());
    waiting.pop_back();
    const int changes = signChanges(part.coefficients);
    if (changes == 1) define(found.emplace_back(Coordinate{part.low, part.high, {}, 0}), rest, variable);
    if (changes <= 1) continue;
    const Rational middle = (part.low + part.high) / 2;
    takeIfRoot(middle);
    stretch(part.coefficients, Rational(1, 2), *effort_);
    waiting.push_back({part.low, middle, part.coefficients});
    shiftByOne(part.coefficients, *effort_);
    waiting.push_back({middle, part.high, std::move(part.coefficients)});
  }
  return found;
}

std::vector<Coordinate> AlgebraicPoint::allRoots(const Multivariate& polynomial) {
  // Cauchy's bound.
  const Rational beyond = Rational(2).pow(polynomial.height() + 2 - polynomial.leadingNumber().bitSize());
  std::vector<Coordinate> all = roots(polynomial, -beyond, beyond).value();
  std::ranges::sort(all, {}, [](const Coordinate& root) { return root.low + root.high; });
  return all;
}

std::vector<Real> AlgebraicPoint::toReals() {
  AlgebraicPoint prefix(*effort_);
  std::vector<Real> values;
  for (int variable = 0; variable < size(); ++variable) {
    const Coordinate& coordinate = coordinates_[variable];
    values.push_back(coordinate.isRational() ? Real(coordinate.low) : prefix.rootAsReal(coordinate, values));
    prefix.push(values.back().isRational() ? Coordinate::rational(values.back().rational()) : coordinate);
  }
  return values;
}

/// `root` is a value of the next variable, and `earlier` holds the values of the point's own coordinates.
Real AlgebraicPoint::rootAsReal(Coordinate root, const std::vector<Real>& earlier) {
  const int variable = size();
  Multivariate polynomial = reduced(root.polynomial, variable);
  // Every further root in an expression multiplies the digits that an exact comparison needs. So a value that is a
  // quotient of earlier ones stays one, unless they all have a low degree.
  uint32_t degree = 1;
  for (int before = 0; before < variable; ++before) {
    if (!coordinates_[before].isRational()) degree *= coordinates_[before].polynomial.degree(before);
  }
  if (polynomial.degree(variable) == 1 && degree > tuning::kMostDegreeForOwnRoot) {
    const Real below = valueAtReals(polynomial.coefficient(variable, 1), earlier);
    return (-valueAtReals(polynomial.coefficient(variable, 0), earlier) / below).simplified();
  }
  for (int before = variable - 1; before >= 0; --before) {
    polynomial = withRationals(std::move(polynomial), variable).primitive(*effort_);
    if (polynomial.degree(before) == 0) continue;
    polynomial = resultant(polynomial, coordinates_[before].polynomial, before, *effort_);
  }
  for (Multivariate& factor : squareFreeFactors(polynomial, *effort_)) {
    uint32_t index = 1;
    bool isRoot = false;
    for (Coordinate& other : allRoots(factor)) {
      const int order = compare(other, root);
      isRoot = isRoot || order == 0;
      if (order == 0) continue;
      push(std::move(other));
      other = pop();
      if (other.isRational()) factor = quotient(factor, Multivariate::withRoot(variable, other.low), variable);
      if (!other.isRational() && order < 0) ++index;
    }
    if (isRoot) return Real::root(asUnivariate(factor), index).value();
  }
  throw Stopped("an algebraic value could not be written out");
}

}  // namespace ht
