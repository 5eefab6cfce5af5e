#include "controller/arithmetic.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

namespace ht::control {
namespace {

/// Greater exponents go by way of logarithms.
constexpr int64_t kLargestWholeExponent = 64;

std::optional<int64_t> smallWholeNumber(double value) {
  const bool fits = std::abs(value) <= kLargestWholeExponent && value == std::floor(value);
  return fits ? std::optional(static_cast<int64_t>(value)) : std::nullopt;
}
std::optional<int64_t> smallWholeNumber(const Rational& value) {
  return value.isInteger() ? smallWholeNumber(value.toDouble()) : std::nullopt;
}

template <class Interval>
Interval truthOf(bool surely, bool possibly) {
  return {surely ? 1 : EndOf<Interval>(0), possibly ? 1 : EndOf<Interval>(0)};
}

template <class Interval>
Interval appliedToOne(Expression::Kind kind, const Interval& a) {
  using enum Expression::Kind;
  const auto sine = [&] { return (a - Interval::pi() / Interval::point(2)).cos(); };
  if (kind == Negate) return -a;
  if (kind == Abs) return maximumOf(maximumOf(a, -a), Interval());
  if (kind == Exp) return a.exp();
  if (kind == Sqrt) return a.high < 0 ? Interval::whole() : a.sqrt();
  if (kind == Sin) return sine();
  if (kind == Cos) return a.cos();
  if (kind == Tan) return sine() / a.cos();
  if (a.high <= 0) return Interval::whole();
  return kind == Log ? a.log() : a.log() / Interval::point(10).log();
}

template <class Interval>
Interval appliedToTwo(Expression::Kind kind, const Interval& a, const Interval& b) {
  using enum Expression::Kind;
  if (kind == Add) return a + b;
  if (kind == Subtract) return a - b;
  if (kind == Multiply) return a * b;
  if (kind == Divide) return a / b;
  if (kind == Power) return powerOf(a, b);
  if (kind == Min) return minimumOf(a, b);
  if (kind == Max) return maximumOf(a, b);
  if (kind == Less) return truthOf<Interval>(a.high < b.low, a.low < b.high);
  if (kind == LessEqual) return truthOf<Interval>(a.high <= b.low, a.low <= b.high);
  if (kind == Greater) return appliedToTwo(Less, b, a);
  if (kind == GreaterEqual) return appliedToTwo(LessEqual, b, a);
  const Interval equal = minimumOf(appliedToTwo(LessEqual, a, b), appliedToTwo(LessEqual, b, a));
  return kind == Equal ? equal : Interval::point(1) - equal;
}

}  // namespace

ExactInterval ExactInterval::pow(uint64_t exponent) const {
  constexpr uint64_t kMostBits = 1U << 16U;
  if (std::max(low.bitSize(), high.bitSize()) * exponent > kMostBits) throw NotRational();
  const ExactInterval base = exponent % 2 == 0 ? appliedToOne(Expression::Kind::Abs, *this) : *this;
  return {base.low.pow(exponent), base.high.pow(exponent)};
}

ExactInterval ExactInterval::exp() const { return low.isZero() && high.isZero() ? point(1) : whole(); }
ExactInterval ExactInterval::log() const { return low.isOne() && high.isOne() ? point(0) : whole(); }
ExactInterval ExactInterval::sqrt() const { return low * low == low && high * high == high ? *this : whole(); }

ExactInterval ExactInterval::operator+(const ExactInterval& other) const {
  return low == high && other.low == other.high ? point(low + other.low)
                                                : ExactInterval{low + other.low, high + other.high};
}

ExactInterval ExactInterval::operator*(const ExactInterval& other) const {
  if (low == high && other.low == other.high) return point(low * other.low);
  if (low.sign() >= 0 && other.low.sign() >= 0) return {low * other.low, high * other.high};
  const auto [least, greatest] = std::minmax({low * other.low, low * other.high, high * other.low, high * other.high});
  return {least, greatest};
}

ExactInterval ExactInterval::operator/(const ExactInterval& other) const {
  if (other.low.sign() * other.high.sign() <= 0) throw NotRational();
  return *this * ExactInterval{other.high.inverse(), other.low.inverse()};
}

template <class Interval>
Interval powerOf(const Interval& base, const Interval& exponent) {
  const std::optional<int64_t> whole = exponent.low == exponent.high ? smallWholeNumber(exponent.low) : std::nullopt;
  if (whole) {
    const Interval power = base.pow(static_cast<uint64_t>(std::abs(*whole)));
    return *whole >= 0 ? power : Interval::point(1) / power;
  }
  if (base.high > 0) return (exponent * base.log()).exp();
  return base.high == 0 && exponent.low > 0 ? Interval() : Interval::whole();
}

template <class Interval>
Interval evaluate(const Expression& expression, const Interval& argument, std::span<const Interval> variables) {
  std::vector<Interval> stack;
  for (const Expression::Step& step : expression.steps) {
    if (step.kind == Expression::Kind::Number) {
      stack.push_back(Interval::around(step.number));
    } else if (step.kind == Expression::Kind::Pi) {
      stack.push_back(Interval::pi());
    } else if (step.kind == Expression::Kind::Argument) {
      stack.push_back(argument);
    } else if (step.kind == Expression::Kind::Variable) {
      stack.push_back(step.variable < variables.size() ? variables[step.variable] : Interval::whole());
    } else if (Expression::operandCount(step.kind) == 1) {
      stack.back() = appliedToOne(step.kind, stack.back());
    } else {
      const Interval second = std::move(stack.back());
      stack.pop_back();
      stack.back() = appliedToTwo(step.kind, stack.back(), second);
    }
  }
  return stack.back();
}

template DoubleInterval powerOf(const DoubleInterval&, const DoubleInterval&);
template ExactInterval powerOf(const ExactInterval&, const ExactInterval&);
template DoubleInterval evaluate(const Expression&, const DoubleInterval&, std::span<const DoubleInterval>);
template ExactInterval evaluate(const Expression&, const ExactInterval&, std::span<const ExactInterval>);

}  // namespace ht::control
