#include "halftruth/number.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "api/bridge.hpp"
#include "formats/read.hpp"

namespace halftruth {
namespace {

using detail::Bridge;

template <class Value>
Number fromShortestDecimal(Value value) {
  if (!std::isfinite(value)) throw UsageError("a number must be finite");
  std::array<char, 64> digits{};
  const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr;
  return Number(std::string_view(digits.data(), end));
}

ht::Real parseReal(std::string_view text) {
  try {
    return ht::parseNumber(text);
  } catch (const InputError&) {
    if (std::optional<ht::Real> algebraic = ht::Real::fromString(text)) return std::move(*algebraic);
    throw;
  }
}

Number simplest(const ht::Real& value) { return Bridge::number(value.simplified()); }

}  // namespace

Number::Number(int64_t numerator, int64_t denominator) {
  if (denominator == 0) throw UsageError("division by zero");
  *this = Bridge::number(ht::Rational(numerator) / ht::Rational(denominator));
}

Number::Number(std::string_view text) : Number(Bridge::number(parseReal(text))) {}

Number Number::fromSigned(int64_t whole) { return Bridge::number(whole); }

Number Number::fromUnsigned(uint64_t whole) {
  return Bridge::number(ht::Rational(static_cast<int64_t>(whole / 2)) * 2 + static_cast<int64_t>(whole % 2));
}

Number Number::fromFloating(float value) { return fromShortestDecimal(value); }
Number Number::fromFloating(double value) { return fromShortestDecimal(value); }
Number Number::fromFloating(long double value) { return fromShortestDecimal(value); }

bool Number::isRational() const { return !data_ || data_->value.isRational(); }

std::optional<std::pair<int64_t, int64_t>> Number::toFraction() const {
  if (!data_) return std::pair<int64_t, int64_t>(0, 1);
  if (!isRational() || !data_->value.rational().isSmall()) return std::nullopt;
  return std::pair(data_->value.rational().smallNumerator(), data_->value.rational().smallDenominator());
}

double Number::toDouble() const { return Bridge::real(*this).toDouble(); }
std::string Number::toString() const { return Bridge::real(*this).toString(); }

Number operator+(const Number& a, const Number& b) { return simplest(Bridge::real(a) + Bridge::real(b)); }
Number operator-(const Number& a, const Number& b) { return simplest(Bridge::real(a) - Bridge::real(b)); }
Number operator*(const Number& a, const Number& b) { return simplest(Bridge::real(a) * Bridge::real(b)); }

Number operator/(const Number& a, const Number& b) {
  if (b == Number()) throw UsageError("division by zero");
  return simplest(Bridge::real(a) / Bridge::real(b));
}

std::strong_ordering operator<=>(const Number& a, const Number& b) { return Bridge::real(a) <=> Bridge::real(b); }

}  // namespace halftruth
