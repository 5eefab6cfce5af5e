// Signs and order at a real algebraic point, held as a triangular set with isolating intervals.
//
// Narrow intervals show every sign but zero. A polynomial is zero at a root exactly when its common factor with the
// root's polynomial changes sign across the root's interval. That factor then replaces the polynomial (dynamic
// evaluation, after Della Dora, Dicrescenzo and Duval), so nothing has to be factored beforehand.
#include "number/algebraic_point.hpp"

#include <algorithm>
#include <array>

#include "number/elimination.hpp"
#include "number/mpfr_interval.hpp"
#include "number/polynomial.hpp"

namespace ht {
namespace {

/// Intervals are narrowed to the first of these widths, and by doubling to the second, before the exact test for zero.
constexpr uint32_t kFirstIsolationBits = 8;
constexpr uint32_t kBitsBeforeZeroTest = 32;

}  // namespace

void AlgebraicPoint::push(Coordinate coordinate) {
  // A rational coordinate makes all that follows much cheaper, so look for a short one.
  if (!coordinate.isRational() && coordinate.polynomial.firstVariable() == size()) {
    narrow(coordinate, 2 * kBitsBeforeZeroTest, size());
    const Rational simplest = simplestBetween(coordinate.low, coordinate.high);
    if ((coordinate.polynomial.leadingNumber() * simplest).isInteger()) cut(coordinate, simplest, size());
  }
  coordinates_.push_back(std::move(coordinate));
}

Coordinate AlgebraicPoint::pop() {
  Coordinate last = std::move(coordinates_.back());
  coordinates_.pop_back();
  return last;
}

Multivariate AlgebraicPoint::withRationals(Multivariate polynomial, int variable) {
  for (int earlier = polynomial.firstVariable(); earlier < variable; ++earlier) {
    const Coordinate& coordinate = coordinates_[earlier];
    if (coordinate.isRational() && polynomial.degree(earlier) != 0) {
      polynomial = polynomial.substituted(earlier, coordinate.low, *effort_);
    }
  }
  return polynomial;
}

/// A small polynomial with the same roots at the point, whose leading coefficient is not zero there.
Multivariate AlgebraicPoint::reduced(Multivariate polynomial, int variable) {
  polynomial = withRationals(std::move(polynomial), variable).primitive(*effort_);
  for (int earlier = variable - 1; earlier >= polynomial.firstVariable(); --earlier) {
    const Coordinate& root = coordinates_[earlier];
    if (root.isRational() || polynomial.degree(earlier) < root.polynomial.degree(earlier)) continue;
    polynomial = pseudoRemainder(std::move(polynomial), root.polynomial, earlier, *effort_).primitive(*effort_);
  }
  while (!polynomial.isZero()) {
    const uint32_t degree = polynomial.degree(variable);
    const Multivariate leading = polynomial.coefficient(variable, degree);
    if (sign(leading) != 0) break;
    polynomial = polynomial - leading.times(Multivariate::variable(variable, degree), *effort_);
  }
  return polynomial;
}

/// The greatest common divisor at the point, of two polynomials whose leading coefficients are not zero there.
Multivariate AlgebraicPoint::commonFactor(const Multivariate& a, const Multivariate& b, int variable) {
  if (a.degree(variable) == 0 || b.degree(variable) == 0) return Multivariate(1);
  if (std::min(a.firstVariable(), b.firstVariable()) == variable) return greatestCommonDivisor(a, b, *effort_);
  std::vector<Multivariate> chain = subresultants(a, b, variable, *effort_);
  while (sign(chain.back().leadingCoefficient(variable)) == 0) chain.pop_back();
  return chain.back().degree(variable) == 0 ? Multivariate(1) : reduced(std::move(chain.back()), variable);
}

/// At the point, b divides a.
Multivariate AlgebraicPoint::quotient(const Multivariate& a, const Multivariate& b, int variable) {
  Multivariate result;
  pseudoRemainder(a, b, variable, *effort_, &result);
  return reduced(std::move(result), variable);
}

int AlgebraicPoint::signAt(const Multivariate& polynomial, int variable, const Rational& value) {
  return sign(polynomial.substituted(variable, value, *effort_));
}

void AlgebraicPoint::define(Coordinate& root, Multivariate polynomial, int variable) {
  if (polynomial.firstVariable() == variable && polynomial.degree(variable) == 1) {
    root = Coordinate::rational(-polynomial.coefficient(variable, 0).leadingNumber() / polynomial.leadingNumber());
    return;
  }
  root.signAtLow = signAt(polynomial, variable, root.low);
  root.polynomial = std::move(polynomial);
}

void AlgebraicPoint::cut(Coordinate& root, const Rational& value, int variable) {
  if (value <= root.low || value >= root.high) return;
  const int side = signAt(root.polynomial, variable, value) * root.signAtLow;
  if (side >= 0) root.low = value;
  if (side <= 0) root.high = value;
}

/// To a width of at most 2^-bits.
void AlgebraicPoint::narrow(Coordinate& root, uint32_t bits, int variable) {
  const Rational width = Rational(1, 2).pow(bits);
  if (root.high - root.low <= width) return;
  if (root.polynomial.firstVariable() < variable) {
    while (root.high - root.low > width) cut(root, (root.low + root.high) / 2, variable);
    return;
  }
  const uint64_t degree = root.polynomial.degree(variable);
  effort_->charge(40 * degree * ticksToMultiply(root.polynomial.height() + degree * bits, bits));
  PolynomialRoot plain{asUnivariate(root.polynomial), 0, root.low, root.high};
  plain.refine(bits);
  root.low = std::move(plain.low);
  root.high = std::move(plain.high);
}

int AlgebraicPoint::sign(const Multivariate& polynomial) {
  Multivariate rest = withRationals(polynomial, size());
  for (uint32_t bits = kFirstIsolationBits; !rest.isConstant(); bits *= 2) {
    for (int variable = rest.mainVariable(); variable >= 0; --variable) {
      if (rest.degree(variable) != 0) narrow(coordinates_[variable], bits, variable);
    }
    if (const std::optional<int> found = signByIntervals(rest, bits)) return *found;
    if (bits == kBitsBeforeZeroTest && vanishes(rest)) return 0;
    rest = withRationals(std::move(rest), size());
  }
  return rest.leadingNumber().sign();
}

std::optional<int> AlgebraicPoint::signByIntervals(const Multivariate& polynomial, uint32_t bits) {
  const int last = polynomial.mainVariable();
  if (bits <= kBitsBeforeZeroTest) {
    std::array<DoubleInterval, Multivariate::kMaxVariables> box;
    for (int variable = 0; variable <= last; ++variable) {
      box.at(variable) = DoubleInterval::around(coordinates_[variable].low, coordinates_[variable].high);
    }
    const DoubleInterval range = polynomial.enclosure(box, *effort_);
    if (!range.contains(0)) return range.low > 0 ? 1 : -1;
    // Long coefficients overflow doubles.
    if (range.width() < DoubleInterval::kInfinity) return std::nullopt;
  }
  const uint32_t precision = bits + 64;
  effort_->charge(polynomial.entries().size() * 4 * (last + 2) * ticksToMultiply(precision, precision));
  std::vector<MpfrInterval> sides;
  for (int variable = 0; variable <= last; ++variable) {
    sides.emplace_back(coordinates_[variable].low, coordinates_[variable].high, precision);
  }
  MpfrInterval sum(0, precision);
  for (const Multivariate::Entry& entry : polynomial.entries()) {
    MpfrInterval term(entry.coefficient, precision);
    for (int variable = 0; variable <= last; ++variable) {
      if (entry.exponent(variable) != 0) term = term * sides[variable].pow(entry.exponent(variable));
    }
    sum = sum + term;
  }
  return sum.sign();
}

bool AlgebraicPoint::vanishes(const Multivariate& polynomial) {
  const int variable = polynomial.mainVariable();
  Coordinate& root = coordinates_[variable];
  if (root.isRational()) return signAt(polynomial, variable, root.low) == 0;
  const Multivariate small = reduced(polynomial, variable);
  if (small.isZero()) return true;
  Multivariate common = commonFactor(small, root.polynomial, variable);
  if (common.isConstant()) return false;
  const bool shared = signAt(common, variable, root.low) != signAt(common, variable, root.high);
  if (common.degree(variable) < root.polynomial.degree(variable)) {
    define(root, shared ? std::move(common) : quotient(root.polynomial, common, variable), variable);
  }
  return shared;
}

int AlgebraicPoint::compare(Coordinate& a, Coordinate& b) {
  for (uint32_t bits = kFirstIsolationBits / 4;; bits *= 2) {
    if (a.isRational()) cut(b, a.low, size());
    if (b.isRational()) cut(a, b.low, size());
    if (a.isRational() && b.isRational() && a.low == b.low) return 0;
    if (a.high <= b.low || b.high <= a.low) return a.high <= b.low ? -1 : 1;
    if (bits == kBitsBeforeZeroTest && coincide(a, b)) return 0;
    narrow(a, bits, size());
    narrow(b, bits, size());
  }
}

/// For two roots whose intervals overlap.
bool AlgebraicPoint::coincide(Coordinate& a, Coordinate& b) {
  Multivariate common = commonFactor(a.polynomial, b.polynomial, size());
  if (signAt(common, size(), std::max(a.low, b.low)) == signAt(common, size(), std::min(a.high, b.high))) return false;
  if (common.degree(size()) < a.polynomial.degree(size())) define(a, std::move(common), size());
  b = a;
  return true;
}

Rational AlgebraicPoint::between(Coordinate& a, Coordinate& b) {
  while (b.low - a.high < std::max(a.high - a.low, b.high - b.low)) {
    Coordinate& wider = a.high - a.low > b.high - b.low ? a : b;
    cut(wider, (wider.low + wider.high) / 2, size());
  }
  const Rational margin = (b.low - a.high) / 8;
  return simplestBetween(a.high + margin, b.low - margin);
}

}  // namespace ht
