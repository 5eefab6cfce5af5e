#include <algorithm>
#include <charconv>
#include <cstring>

#include "number/gmp.hpp"
#include "number/rational.hpp"

namespace ht {
namespace {

std::optional<Rational> readDigits(std::string_view digits) {
  constexpr size_t kDigitsInWord = 18;
  const auto isDigit = [](char letter) { return letter >= '0' && letter <= '9'; };
  if (digits.empty() || !std::all_of(digits.begin(), digits.end(), isDigit)) return std::nullopt;
  if (digits.size() <= kDigitsInWord) {
    int64_t word = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), word);
    return word;
  }
  if (digits.size() > Rational::kMaxBits / 3) refuseHugeNumber();
  Mpz whole;
  mpz_set_str(whole.get(), std::string(digits).c_str(), 10);
  return whole.toRational();
}

}  // namespace

std::optional<Rational> Rational::fromString(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative) text.remove_prefix(1);
  const size_t slash = text.find('/');
  const std::optional<Rational> top = readDigits(text.substr(0, slash));
  const std::optional<Rational> bottom = slash == std::string_view::npos ? 1 : readDigits(text.substr(slash + 1));
  if (!top || !bottom || bottom->isZero()) return std::nullopt;
  return (negative ? -*top : *top) / *bottom;
}

std::string Rational::toString() const {
  if (isSmall()) {
    return denominator_ == 1 ? std::to_string(numerator_)
                             : std::to_string(numerator_) + '/' + std::to_string(denominator_);
  }
  std::string text(mpz_sizeinbase(mpq_numref(big()), 10) + mpz_sizeinbase(mpq_denref(big()), 10) + 3, '\0');
  mpq_get_str(text.data(), 10, big());
  text.resize(std::strlen(text.c_str()));
  return text;
}

}  // namespace ht
