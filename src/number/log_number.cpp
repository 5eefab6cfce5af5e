#include "number/log_number.hpp"

#include <algorithm>
#include <cmath>

#include "number/gmp.hpp"
#include "number/mpfr_interval.hpp"
#include "support/random.hpp"

namespace ht {
namespace {

double roughLog2(const Rational& base) {
  if (base.isSmall()) return std::log2(static_cast<double>(base.smallNumerator()));
  long exponent = 0;
  const double mantissa = mpz_get_d_2exp(&exponent, MpqView(base).numerator());
  return std::log2(mantissa) + static_cast<double>(exponent);
}

/// A sum in doubles, with a bound on its error.
class RoughSum {
 public:
  /// Adds (a - b) · factor.
  void addDifference(const Rational& a, const Rational& b, double factor) {
    const double left = a.toDouble();
    const double right = b.toDouble();
    sum_ += (left - right) * factor;
    magnitude_ += (std::abs(left) + std::abs(right)) * factor;
    ++count_;
  }

  [[nodiscard]] bool isEmpty() const { return count_ == 0; }
  [[nodiscard]] double value() const { return sum_; }
  /// A summand is off by under 16 roundings of 2^-53 and each addition by one more; this allows eight times that.
  /// The constant covers underflow. After an overflow it is infinite, and no sum exceeds it.
  [[nodiscard]] double error() const { return magnitude_ * (count_ + 16) * 0x1p-50 + 0x1p-900; }

 private:
  double sum_ = 0;
  double magnitude_ = 0;
  uint32_t count_ = 0;
};

/// Calls visit(base, coefficient in a, coefficient in b) for the bases of both, rising.
template <class Visit>
void forEachBase(const std::vector<LogNumber::Term>& a, const std::vector<LogNumber::Term>& b, const Visit& visit) {
  const Rational zero;
  auto left = a.begin();
  auto right = b.begin();
  while (left != a.end() || right != b.end()) {
    const bool inLeft = right == b.end() || (left != a.end() && left->base <= right->base);
    const bool inRight = !inLeft || (right != b.end() && left->base == right->base);
    visit(inLeft ? left->base : right->base, inLeft ? left->coefficient : zero, inRight ? right->coefficient : zero);
    if (inLeft) ++left;
    if (inRight) ++right;
  }
}

}  // namespace

void LogNumber::addScaledTerms(const LogNumber& other, const Rational& factor) {
  if (factor.isZero()) return;
  const auto sameBase = [](const Term& a, const Term& b) { return a.base == b.base; };
  if (std::equal(terms_.begin(), terms_.end(), other.terms_.begin(), other.terms_.end(), sameBase)) {
    for (size_t index = 0; index < terms_.size(); ++index) {
      terms_[index].coefficient += other.terms_[index].coefficient * factor;
    }
    std::erase_if(terms_, [](const Term& term) { return term.coefficient.isZero(); });
    return;
  }
  std::vector<Term> sum;
  sum.reserve(terms_.size() + other.terms_.size());
  forEachBase(terms_, other.terms_, [&](const Rational& base, const Rational& own, const Rational& added) {
    Rational coefficient = own + added * factor;
    if (!coefficient.isZero()) sum.push_back({base, std::move(coefficient)});
  });
  terms_ = std::move(sum);
}

int LogNumber::compareWithTerms(const LogNumber& a, const LogNumber& b) {
  RoughSum difference;
  forEachBase(a.terms_, b.terms_, [&](const Rational& base, const Rational& left, const Rational& right) {
    if (left != right) difference.addDifference(left, right, roughLog2(base));
  });
  if (difference.isEmpty()) return static_cast<int>(a.rational_ > b.rational_) - (a.rational_ < b.rational_ ? 1 : 0);
  difference.addDifference(a.rational_, b.rational_, 1);
  if (std::abs(difference.value()) > difference.error()) return difference.value() > 0 ? 1 : -1;
  return (a - b).signBeyondDoubles();
}

int LogNumber::signBeyondDoubles() const {
  const LogNumber independent = reduced();
  if (independent.terms_.empty()) return independent.rational_.sign();
  for (uint32_t precision = MpfrInterval::kFirstPrecision;; precision = MpfrInterval::nextPrecision(precision)) {
    if (const std::optional<int> sign = independent.interval(precision).sign()) return *sign;
  }
}

MpfrInterval LogNumber::interval(uint32_t precision) const {
  MpfrInterval sum(rational_, precision);
  for (const Term& term : terms_) {
    sum = sum + MpfrInterval(term.coefficient, precision) * MpfrInterval(term.base, precision).log2();
  }
  return sum;
}

double LogNumber::toDouble() const {
  if (terms_.empty()) return rational_.toDouble();
  RoughSum sum;
  sum.addDifference(rational_, 0, 1);
  for (const Term& term : terms_) sum.addDifference(term.coefficient, 0, roughLog2(term.base));
  if (std::abs(sum.value()) > sum.error() * 0x1p20) return sum.value();
  const LogNumber independent = reduced();
  if (independent.terms_.empty()) return independent.rational_.toDouble();
  for (uint32_t precision = MpfrInterval::kFirstPrecision;; precision = MpfrInterval::nextPrecision(precision)) {
    const auto [low, high] = independent.interval(precision).toDoubles();
    if (low == high) return high;
  }
}

std::pair<Rational, Rational> LogNumber::enclose(uint32_t bits) const {
  if (terms_.empty()) return {rational_, rational_};
  for (uint32_t precision = MpfrInterval::kFirstPrecision;; precision = MpfrInterval::nextPrecision(precision)) {
    if (precision < bits) continue;
    if (auto ends = interval(precision).toRationals(bits)) return *std::move(ends);
  }
}

Rational LogNumber::denominator() const {
  Rational common = rational_.denominator();
  for (const Term& term : terms_) common = lcm(common, term.coefficient.denominator());
  return common;
}

uint64_t LogNumber::hash() const {
  uint64_t hash = rational_.hash();
  for (const Term& term : terms_) hash = mixBits(mixBits(hash + term.base.hash()) + term.coefficient.hash());
  return hash;
}

std::string LogNumber::toString() const {
  std::string text = rational_.toString();
  for (const Term& term : terms_) {
    if (term.coefficient.sign() > 0) text += '+';
    text += term.coefficient.toString() + "*L" + term.base.toString();
  }
  return text;
}

std::optional<LogNumber> LogNumber::fromString(std::string_view text) {
  const auto nextSummand = [&] {
    const std::string_view summand = text.substr(0, text.find_first_of("+-", 1));
    text.remove_prefix(summand.size());
    return summand;
  };
  const std::optional<Rational> rational = Rational::fromString(nextSummand());
  if (!rational) return std::nullopt;
  LogNumber number = *rational;
  while (!text.empty()) {
    std::string_view summand = nextSummand();
    if (summand.starts_with('+')) summand.remove_prefix(1);
    const size_t star = summand.find("*L");
    if (star == std::string_view::npos) return std::nullopt;
    const std::optional<Rational> coefficient = Rational::fromString(summand.substr(0, star));
    const std::optional<Rational> base = Rational::fromString(summand.substr(star + 2));
    if (!coefficient || !base || !base->isInteger() || *base <= 1) return std::nullopt;
    number.addScaled(log2(*base), *coefficient);
  }
  return number;
}

}  // namespace ht
