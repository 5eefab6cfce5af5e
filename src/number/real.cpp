// Arithmetic on real algebraic numbers. An operation simplifies its result where that is cheap. Otherwise it adds one
// node to an expression graph, so a chain of operations takes memory in proportion to its length.
#include "number/real.hpp"

#include <algorithm>
#include <stdexcept>

#include "number/irrational.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

const LogNumber* exponentOf(const Real& value) {
  return value.isRational() ? nullptr : value.irrational()->exponent.get();
}

bool isShortMonomial(const Real& value) {
  if (value.isRational()) return value.sign() > 0 && value.rational().bitSize() <= tuning::kMostFoldedFactorBits;
  const LogNumber* exponent = exponentOf(value);
  return exponent != nullptr && exponent->terms().size() <= tuning::kMostFoldedBases;
}

/// Whether 2^exponent is a rational of workable size, for a reduced exponent.
bool isExpandable(const LogNumber& exponent) {
  if (!exponent.rationalPart().isInteger()) return false;
  Rational bits = exponent.rationalPart().abs();
  for (const auto& [base, coefficient] : exponent.terms()) {
    if (!coefficient.isInteger()) return false;
    bits += coefficient.abs() * static_cast<int64_t>(base.bitSize() - 1);
  }
  return bits <= static_cast<int64_t>(Real::kMaxExpandedBits);
}

Rational wholePower(const Rational& base, const Rational& exponent) {
  return (exponent.sign() < 0 ? base.inverse() : base).pow(exponent.abs().smallNumerator());
}

Real productOfMonomials(const Real& a, const Real& b) {
  if (isShortMonomial(a) && isShortMonomial(b)) return Real::exp2(*a.log2() + *b.log2());
  return Real::Irrational::combine(RealKind::Product, a, b);
}

Real makeAffine(const Rational& offset, const Rational& scale, const Real& core) {
  if (scale.isZero()) return offset;
  if (core.isRational()) return offset + scale * core.rational();
  if (offset.isZero() && scale.isOne()) return core;
  if (offset.isZero() && scale.sign() > 0 && isMonomial(core)) return productOfMonomials(scale, core);
  return Real::Irrational::affine(offset, scale, core);
}

Real scaleReal(const Real& value, const Rational& factor) {
  if (factor.isZero()) return {};
  if (factor.isOne()) return value;
  const AffineReal form(value);
  if (factor != -1 && form.offset.bitSize() + form.scale.bitSize() + factor.bitSize() > tuning::kMostFoldedFactorBits) {
    return Real::Irrational::combine(RealKind::Product, factor, value);
  }
  return makeAffine(form.offset * factor, form.scale * factor, form.core);
}

bool isSameCore(const Real& a, const Real& b) {
  if (a.irrational() == b.irrational()) return true;
  return exponentOf(a) != nullptr && exponentOf(b) != nullptr && *exponentOf(a) == *exponentOf(b);
}

Real invertReal(const Real& value) {
  if (value.sign() == 0) throw std::domain_error("division by zero");
  if (value.isRational()) return value.rational().inverse();
  if (isShortMonomial(value)) return Real::exp2(-*exponentOf(value));
  return Real::Irrational::combine(RealKind::Inverse, value);
}

/// The index-th root of x^degree = power, which is not zero.
std::optional<Real> rootOfBinomial(const Rational& power, int64_t degree, uint32_t index) {
  const uint32_t count = degree % 2 == 1 ? 1 : power.sign() + 1;
  if (index == 0 || index > count) return std::nullopt;
  const Real size = Real::exp2(LogNumber::log2(power.abs()) * Rational(1, degree));
  return power.sign() < 0 || index < count ? -size : size;
}

}  // namespace

Real Real::exp2(const LogNumber& exponent) {
  LogNumber reduced = exponent.reduced();
  if (!isExpandable(reduced)) return Irrational::powers(std::move(reduced));
  Rational product = wholePower(2, reduced.rationalPart());
  for (const auto& [base, coefficient] : reduced.terms()) product *= wholePower(base, coefficient);
  return product;
}

std::optional<Real> Real::root(const std::vector<Rational>& coefficients, uint32_t index) {
  const auto isUsed = [](const Rational& coefficient) { return !coefficient.isZero(); };
  if (std::count_if(coefficients.begin(), coefficients.end(), isUsed) == 2 && isUsed(coefficients[0])) {
    const auto leading = std::find_if(coefficients.begin() + 1, coefficients.end(), isUsed);
    return rootOfBinomial(-coefficients[0] / *leading, leading - coefficients.begin(), index);
  }
  std::optional<PolynomialRoot> isolated = PolynomialRoot::isolate(coefficients, index);
  if (!isolated) return std::nullopt;
  return isolated->low == isolated->high ? Real(isolated->low) : Irrational::rootOf(*std::move(isolated));
}

std::optional<LogNumber> Real::log2() const {
  if (!isMonomial(*this)) return std::nullopt;
  if (isRational()) return LogNumber::log2(rational_);
  if (const LogNumber* exponent = exponentOf(*this)) return *exponent;
  Budget unlimited;
  return RealExpression(*this, unlimited).log2();
}

std::optional<std::pair<Rational, uint32_t>> Real::asRadical(uint32_t mostDegree) const {
  if (isRational()) return std::pair(rational_, 1U);
  const std::optional<LogNumber> logarithm = log2();
  if (!logarithm || logarithm->denominator() > int64_t{mostDegree}) return std::nullopt;
  const Real raised = exp2(*logarithm * logarithm->denominator());
  if (!raised.isRational()) return std::nullopt;
  return std::pair(raised.rational_, static_cast<uint32_t>(logarithm->denominator().smallNumerator()));
}

Real Real::pow(uint64_t exponent) const {
  if (exponent == 0) return 1;
  if (exponent == 1) return *this;
  if (isRational() && (rational_.bitSize() <= 2 || rational_.bitSize() <= kMaxExpandedBits / exponent)) {
    return rational_.pow(exponent);
  }
  if (exponent > INT64_MAX) throw Stopped("a power is too large");
  if (isRational() || isShortMonomial(*this)) {
    const bool negative = sign() < 0;
    const Real size = exp2(*(negative ? -*this : *this).log2() * static_cast<int64_t>(exponent));
    return negative && exponent % 2 == 1 ? -size : size;
  }
  return Irrational::combine(RealKind::Power, *this, {}, exponent);
}

Real operator+(const Real& a, const Real& b) {
  if (a.isRational() && b.isRational()) return a.rational_ + b.rational_;
  const AffineReal left(a);
  const AffineReal right(b);
  const Rational offset = left.offset + right.offset;
  if (a.isRational()) return makeAffine(offset, right.scale, right.core);
  if (b.isRational() || isSameCore(left.core, right.core)) {
    return makeAffine(offset, left.scale + right.scale, left.core);
  }
  // The rational offset is kept out of the sum node, so that subtracting it later needs no digits of the rest.
  const Real rest = Real::Irrational::combine(RealKind::Sum, makeAffine(0, left.scale, left.core),
                                              makeAffine(0, right.scale, right.core));
  return makeAffine(offset, 1, rest);
}

Real operator-(const Real& a, const Real& b) {
  if (!b.isRational()) return a + scaleReal(b, -1);
  return a.isRational() ? Real(a.rational_ - b.rational_) : a + Real(-b.rational_);
}

Real operator*(const Real& a, const Real& b) {
  if (a.isRational() && b.isRational()) {
    const Rational& x = a.rational_;
    const Rational& y = b.rational_;
    if ((x.isSmall() && y.isSmall()) || std::min(x.bitSize(), y.bitSize()) <= 2 ||
        x.bitSize() + y.bitSize() <= Real::kMaxExpandedBits) {
      return x * y;
    }
    return Real::Irrational::combine(RealKind::Product, a, b);
  }
  if (a.isRational()) return scaleReal(b, a.rational_);
  if (b.isRational()) return scaleReal(a, b.rational_);
  if (isMonomial(a) && isMonomial(b)) return productOfMonomials(a, b);
  return Real::Irrational::combine(RealKind::Product, a, b);
}

Real operator/(const Real& a, const Real& b) { return a * invertReal(b); }

}  // namespace ht
