#include "formats/text/number_text.hpp"

#include <algorithm>
#include <optional>

#include "formats/text/characters.hpp"
#include "formats/text/limits.hpp"
#include "formats/text/source.hpp"

namespace ht {
namespace {

/// So many decimal digits always fit a machine word.
constexpr int64_t kWordDigits = 18;

const char* skipSign(const char* at) { return *at == '-' || *at == '+' ? at + 1 : at; }

const char* decimalEnd(const char* at, char decimalMark) {
  const char* end = skipDigits(at);
  if (*end == decimalMark && (isDigit(end[1]) || (end != at && decimalMark == '.'))) end = skipDigits(end + 1);
  if (end != at && lowerAscii(*end) == 'e' && isDigit(*skipSign(end + 1))) end = skipDigits(skipSign(end + 1));
  return end;
}

Rational powerOfTen(int64_t exponent) { return Rational(10).pow(static_cast<uint64_t>(exponent)); }

int64_t exponentValue(std::string_view text) {
  int64_t exponent = 0;
  for (const char c : text) {
    if (isDigit(c)) exponent = exponent * 10 + (c - '0');
    if (exponent > kMaxExponent) {
      throw SyntaxError(text.data(), "this exponent is beyond the limit of ±" + std::to_string(kMaxExponent));
    }
  }
  return text[0] == '-' ? -exponent : exponent;
}

Rational longMantissa(std::string_view text) {
  std::string digits(text);
  std::erase_if(digits, [](char c) { return !isDigit(c); });
  if (digits.size() > 1 && digits[0] == '0') digits.erase(0, 1);
  if (digits.size() > kMaxDigits) {
    throw SyntaxError(text.data(), "this number has " + std::to_string(digits.size()) + " digits; the limit is " +
                                       std::to_string(kMaxDigits));
  }
  return Rational::fromString(digits).value_or(0);
}

/// The value of the unsigned decimal that `text` starts with, which is then removed from it.
Rational takeDecimal(std::string_view& text) {
  // Wraps around beyond kWordDigits, and is then not used.
  uint64_t word = 0;
  size_t length = 0;
  const auto takeDigits = [&] {
    const size_t start = length;
    for (; length < text.size() && isDigit(text[length]); ++length)
      word = word * 10 + static_cast<uint64_t>(text[length] - '0');
    return static_cast<int64_t>(length - start);
  };
  const int64_t wholeDigits = takeDigits();
  if (length < text.size() && (text[length] == '.' || text[length] == ',')) ++length;
  const int64_t digits = wholeDigits + takeDigits();
  const std::string_view mantissa = text.substr(0, length);
  int64_t exponent = wholeDigits - digits;
  text.remove_prefix(length);
  if (!text.empty() && lowerAscii(text[0]) == 'e') {
    length = std::min(text.find_first_of(" /%"), text.size());
    exponent += exponentValue(text.substr(1, length - 1));
    text.remove_prefix(length);
  }
  if (digits <= kWordDigits && exponent <= 0 && -exponent <= kWordDigits) {
    return Rational::ofDecimal(word, static_cast<unsigned>(-exponent));
  }
  const Rational whole = longMantissa(mantissa);
  return exponent < 0 ? whole / powerOfTen(-exponent) : whole * powerOfTen(exponent);
}

/// The decimal text of a positive fraction, if its expansion ends.
std::optional<std::string> exactDecimal(const Rational& value) {
  constexpr int64_t kMostLeadingZeros = 8;
  auto places = static_cast<int64_t>(value.denominator().bitSize());
  const Rational scaled = value * powerOfTen(places);
  if (!scaled.isInteger()) return std::nullopt;
  std::string digits = scaled.toString();
  for (; digits.back() == '0'; --places) digits.pop_back();
  const int64_t zeros = places - static_cast<int64_t>(digits.size());
  if (zeros < 0) return digits.insert(static_cast<size_t>(-zeros), ".");
  if (zeros <= kMostLeadingZeros) return "0." + std::string(static_cast<size_t>(zeros), '0') + digits;
  if (zeros >= kMaxExponent) return std::nullopt;
  if (digits.size() > 1) digits.insert(1, ".");
  return digits + "e-" + std::to_string(zeros + 1);
}

/// With an exponent for a long run of final zeros.
std::string wholeText(const Rational& whole) {
  std::string digits = whole.toString();
  const size_t zeros = std::min<size_t>(digits.size() - 1 - digits.find_last_not_of('0'), kMaxExponent);
  if (whole.isSmall() || zeros <= kWordDigits) return digits;
  return digits.erase(digits.size() - zeros) + "e" + std::to_string(zeros);
}

}  // namespace

const char* numberEnd(const char* at, char decimalMark) {
  const char* end = decimalEnd(skipSign(at), decimalMark);
  if (end == skipSign(at)) return at;
  const char* next = skipSpaces(end);
  if (*next == '/') {
    const char* denominator = skipSpaces(next + 1);
    const char* after = decimalEnd(denominator, decimalMark);
    return after == denominator ? end : after;
  }
  // A % with a space before it and a word after it starts a comment.
  if (*next == '%' && (next == end || !isAsciiNamePart(*skipSpaces(next + 1)))) return next + 1;
  return end;
}

Rational numberValue(std::string_view text) {
  const char* start = text.data();
  if (text[0] == '-' || text[0] == '+') text.remove_prefix(1);
  Rational value = takeDecimal(text);
  if (text.ends_with('%')) {
    value /= 100;
  } else if (!text.empty()) {
    text.remove_prefix(text.find_first_not_of(" /"));
    const Rational denominator = takeDecimal(text);
    if (denominator.isZero()) throw SyntaxError(start, "this fraction divides by zero");
    value /= denominator;
  }
  return *start == '-' ? -value : value;
}

Rational roundedToPlaces(const Rational& value, uint32_t places) {
  const Rational scale = powerOfTen(std::min<int64_t>(places, kMaxExponent + static_cast<int64_t>(kMaxDigits)));
  const Rational magnitude = (value.abs() * scale + Rational(1, 2)).floor() / scale;
  return value.sign() < 0 ? -magnitude : magnitude;
}

bool looksLikeFloatNoise(std::string_view text, const Rational& value) {
  constexpr int64_t kLeastDigits = 15;
  constexpr int64_t kNoisePlaces = 13;
  constexpr uint32_t kMeantPlaces = 9;
  if (text.size() < kLeastDigits || text.find('/') != std::string_view::npos) return false;
  if (std::ranges::count_if(text.substr(0, text.find_first_of("eE")), isDigit) < kLeastDigits) return false;
  const Rational error = (value - roundedToPlaces(value, kMeantPlaces)).abs();
  return !error.isZero() && error * powerOfTen(kNoisePlaces) < 1;
}

std::string numberText(const Rational& value) {
  constexpr size_t kAllowance = 2;
  if (value.isInteger()) return wholeText(value);
  std::string fraction = wholeText(value.numerator()) + "/" + wholeText(value.denominator());
  const std::optional<std::string> decimal = exactDecimal(value.abs());
  if (!decimal || decimal->size() > fraction.size() + kAllowance) return fraction;
  return value.sign() < 0 ? "-" + *decimal : *decimal;
}

}  // namespace ht
