#include "halftruth/number.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "api/bridge.hpp"
#include "formats/read.hpp"

namespace halftruth {
namespace {

using detail::Bridge;
using detail::publishingErrors;

template <class Value>
Number fromShortestDecimal(Value value) {
  std::array<char, 64> digits{};
  const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr;
  return Number(std::string_view(digits.data(), end));
}

template <class Value>
Number fromFinite(Value value) {
  if (!std::isfinite(value)) throw UsageError("a number must be finite");
  return fromShortestDecimal(value);
}

ht::Real parseReal(std::string_view text) {
  try {
    return ht::parseNumber(text);
  } catch (const ht::InputError&) {
    if (std::optional<ht::Real> algebraic = ht::Real::fromString(text)) return std::move(*algebraic);
    throw;
  }
}

}  // namespace

Number::Number(int64_t numerator, int64_t denominator) {
  if (denominator == 0) throw UsageError("division by zero");
  *this = Bridge::number(ht::Rational(numerator) / ht::Rational(denominator));
}

Number::Number(std::string_view text) : Number(Bridge::number(publishingErrors([&] { return parseReal(text); }))) {}

Number Number::fromSigned(int64_t whole) { return Bridge::number(whole); }

Number Number::fromUnsigned(uint64_t whole) {
  return whole <= INT64_MAX ? fromSigned(static_cast<int64_t>(whole)) : fromShortestDecimal(whole);
}

Number Number::fromFloating(float value) { return fromFinite(value); }
Number Number::fromFloating(double value) { return fromFinite(value); }
Number Number::fromFloating(long double value) { return fromFinite(value); }

bool Number::isRational() const { return !data_ || data_->value.isRational(); }

std::optional<std::pair<int64_t, int64_t>> Number::toFraction() const {
  if (!data_) return std::pair<int64_t, int64_t>(0, 1);
  if (!isRational() || !data_->value.rational().isSmall()) return std::nullopt;
  return std::pair(data_->value.rational().smallNumerator(), data_->value.rational().smallDenominator());
}

double Number::toDouble() const {
  return data_ ? publishingErrors([&] { return data_->value.toDouble(); }) : 0;
}

std::string Number::toString() const {
  return data_ ? publishingErrors([&] { return data_->value.toString(); }) : "0";
}

Number operator+(const Number& a, const Number& b) {
  return publishingErrors([&] { return Bridge::number((Bridge::real(a) + Bridge::real(b)).simplified()); });
}

Number operator-(const Number& a, const Number& b) {
  return publishingErrors([&] { return Bridge::number((Bridge::real(a) - Bridge::real(b)).simplified()); });
}

Number operator*(const Number& a, const Number& b) {
  return publishingErrors([&] { return Bridge::number((Bridge::real(a) * Bridge::real(b)).simplified()); });
}

Number operator/(const Number& a, const Number& b) {
  if (b == Number()) throw UsageError("division by zero");
  return publishingErrors([&] { return Bridge::number((Bridge::real(a) / Bridge::real(b)).simplified()); });
}

std::strong_ordering operator<=>(const Number& a, const Number& b) {
  return publishingErrors([&] { return Bridge::real(a) <=> Bridge::real(b); });
}

}  // namespace halftruth
