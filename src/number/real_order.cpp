// Exact comparison and approximation of real algebraic numbers. A comparison tries the stored intervals, then
// logarithms, and last intervals of growing precision, up to the separation bound at which the numbers must be equal.
#include <cmath>

#include "number/irrational.hpp"
#include "number/real.hpp"

namespace ht {
namespace {

int signOfOrder(std::strong_ordering order) { return std::is_lt(order) ? -1 : static_cast<int>(std::is_gt(order)); }

std::optional<int> compareRoughly(const Real& a, const Real& b) {
  if (b.isRational() && b.sign() == 0) return a.irrational()->plainSign;
  const MpfrInterval& left = *a.irrational()->rough;
  if (b.isRational()) return (left - MpfrInterval(b.rational(), MpfrInterval::kFirstPrecision)).sign();
  return (left - *b.irrational()->rough).sign();
}

/// The sign of p·x - q·y, for monomials x and y.
int compareMultiples(const Rational& p, const Real& x, const Rational& q, const Real& y, Budget& budget) {
  if (p.sign() != q.sign()) return signOfOrder(p.sign() <=> q.sign());
  const auto logarithm = [&](const Rational& factor, const Real& monomial) {
    const LogNumber ofFactor = LogNumber::log2(factor.abs());
    return monomial.isRational() ? ofFactor + *monomial.log2() : ofFactor + RealExpression(monomial, budget).log2();
  };
  return p.sign() * signOfOrder(logarithm(p, x) <=> logarithm(q, y));
}

/// Logarithms order monomials however small they are, and however high their degree.
std::optional<int> compareByLogarithms(const Real& a, const Real& b, Budget& budget) {
  const AffineReal left(a);
  const AffineReal right(b);
  if (!isMonomial(left.core)) return std::nullopt;
  if (b.isRational()) return compareMultiples(left.scale, left.core, right.offset - left.offset, 1, budget);
  if (!isMonomial(right.core) || left.offset != right.offset) return std::nullopt;
  return compareMultiples(left.scale, left.core, right.scale, right.core, budget);
}

int signByRefinement(const Real& value, Budget& budget) {
  if (value.isRational()) return value.sign();
  if (value.irrational()->plainSign) return *value.irrational()->plainSign;
  const RealExpression expression(value, budget);
  const double gap = expression.zeroGap();
  for (uint32_t precision = MpfrInterval::kFirstPrecision;;) {
    precision = MpfrInterval::nextPrecision(precision);
    const MpfrInterval range = expression.interval(precision);
    if (const std::optional<int> sign = range.sign()) return *sign;
    if (gap < MpfrInterval::kMaxPrecision && range.isWithin(static_cast<uint64_t>(gap) + 1)) return 0;
  }
}

/// The first result that accept() gives for ever narrower intervals around a number not held as a rational.
template <class Accept>
auto narrowUntil(const Real& value, const Accept& accept) {
  if (auto result = accept(*value.irrational()->rough, MpfrInterval::kFirstPrecision)) return *result;
  Budget unlimited;
  const RealExpression expression(value, unlimited);
  for (uint32_t precision = MpfrInterval::kFirstPrecision;;) {
    precision = MpfrInterval::nextPrecision(precision);
    if (auto result = accept(expression.interval(precision), precision)) return *result;
  }
}

double nearestDouble(const Rational& value) {
  constexpr int64_t kExactInDouble = int64_t{1} << 53U;
  if (value.isSmall() && std::abs(value.smallNumerator()) < kExactInDouble &&
      value.smallDenominator() < kExactInDouble) {
    return value.toDouble();
  }
  for (uint32_t precision = MpfrInterval::kFirstPrecision;; precision *= 2) {
    const auto [low, high] = MpfrInterval(value, precision).toDoubles();
    if (low == high) return high;
  }
}

}  // namespace

int Real::compare(const Real& a, const Real& b, Budget& budget) {
  if (a.isRational() && b.isRational()) return signOfOrder(a.rational_ <=> b.rational_);
  if (a.irrational_ == b.irrational_) return 0;
  const bool swapped = a.isRational();
  const Real& first = swapped ? b : a;
  const Real& second = swapped ? a : b;
  std::optional<int> sign = compareRoughly(first, second);
  if (!sign) sign = compareByLogarithms(first, second, budget);
  if (!sign) sign = signByRefinement(first - second, budget);
  return swapped ? -*sign : *sign;
}

int Real::compareIrrational(const Real& a, const Real& b) {
  Budget unlimited;
  return compare(a, b, unlimited);
}

double Real::toDouble() const {
  if (isRational()) return nearestDouble(rational_);
  return narrowUntil(*this, [](const MpfrInterval& range, uint32_t precision) -> std::optional<double> {
    constexpr uint32_t kTiePrecision = 4096;  // An expression can lie exactly between two doubles.
    const auto [low, high] = range.toDoubles();
    if (low == high || (precision >= kTiePrecision && std::nextafter(low, high) == high)) return high;
    return std::nullopt;
  });
}

std::pair<Rational, Rational> Real::enclose(uint32_t bits) const {
  if (isRational()) return {rational_, rational_};
  return narrowUntil(*this, [&](const MpfrInterval& range, uint32_t /*precision*/) { return range.toRationals(bits); });
}

Real Real::simplified() const {
  constexpr uint32_t kEnclosureBits = 240;
  constexpr uint64_t kCandidateBits = 200;
  if (isRational() || irrational_->exponent || irrational_->root) return *this;
  try {
    if (irrational_->monomial) return exp2(*log2());
    const auto [low, high] = enclose(kEnclosureBits);
    const Rational candidate = simplestBetween(low, high);
    return candidate.bitSize() <= kCandidateBits && *this == Real(candidate) ? Real(candidate) : *this;
  } catch (const Stopped&) {
    return *this;
  }
}

}  // namespace ht
