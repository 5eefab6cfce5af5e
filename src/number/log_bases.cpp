// The bases of a LogNumber: small primes are split off at once, and the rest is made coprime only on demand.
#include <algorithm>
#include <array>
#include <stdexcept>

#include "number/gmp.hpp"
#include "number/log_bases.hpp"
#include "number/log_number.hpp"

namespace ht {
namespace {

using Terms = std::vector<LogNumber::Term>;

constexpr std::array<uint8_t, 54> kSmallPrimes = {2,   3,   5,   7,   11,  13,  17,  19,  23,  29,  31,  37,  41,  43,
                                                  47,  53,  59,  61,  67,  71,  73,  79,  83,  89,  97,  101, 103, 107,
                                                  109, 113, 127, 131, 137, 139, 149, 151, 157, 163, 167, 173, 179, 181,
                                                  191, 193, 197, 199, 211, 223, 227, 229, 233, 239, 241, 251};
/// A base is a small prime or has no small prime factor, so a base below this is prime.
constexpr int64_t kLeastCompositeBase = int64_t{257} * 257;

void appendFactors(Rational whole, int sign, Terms& terms) {
  for (const int prime : kSmallPrimes) {
    if (whole < prime * prime) break;
    if (const int64_t count = removeFactor(whole, prime); count != 0) terms.push_back({prime, sign * count});
  }
  if (!whole.isOne()) terms.push_back({std::move(whole), sign});
}

void sortByBase(Terms& terms) {
  std::sort(terms.begin(), terms.end(), [](const auto& a, const auto& b) { return a.base < b.base; });
}

/// Whenever two bases share a factor, it becomes a base of its own. The product of all bases falls at each step.
Terms overCoprimeBases(Terms pending, Budget& budget) {
  Terms coprime;
  while (!pending.empty()) {
    LogNumber::Term term = std::move(pending.back());
    pending.pop_back();
    if (term.base.isOne() || term.coefficient.isZero()) continue;
    Rational shared;
    const auto partner = std::find_if(coprime.begin(), coprime.end(), [&](const LogNumber::Term& other) {
      budget.pollSometimes();
      shared = gcd(term.base, other.base);
      return !shared.isOne();
    });
    if (partner == coprime.end()) {
      coprime.push_back(std::move(term));
      continue;
    }
    LogNumber::Term other = std::move(*partner);
    coprime.erase(partner);
    Rational coefficient = term.coefficient * removeFactor(term.base, shared);
    coefficient += other.coefficient * removeFactor(other.base, shared);
    pending.push_back(std::move(term));
    pending.push_back(std::move(other));
    pending.push_back({std::move(shared), std::move(coefficient)});
  }
  return coprime;
}

void takeRoots(LogNumber::Term& term) {
  const auto isPower = [&] {
    return term.base >= kLeastCompositeBase && mpz_perfect_power_p(MpqView(term.base).numerator()) != 0;
  };
  for (int64_t degree = 2; isPower();) {
    Mpz root;
    while (mpz_root(root.get(), MpqView(term.base).numerator(), degree) == 0) degree += degree == 2 ? 1 : 2;
    term.base = root.toRational();
    term.coefficient *= degree;
  }
}

}  // namespace

int64_t removeFactor(Rational& whole, const Rational& factor) {
  if (whole.isSmall() && factor.isSmall()) {
    int64_t rest = whole.smallNumerator();
    int64_t count = 0;
    for (; rest % factor.smallNumerator() == 0; rest /= factor.smallNumerator()) ++count;
    whole = rest;
    return count;
  }
  Mpz rest;
  const mp_bitcnt_t count = mpz_remove(rest.get(), MpqView(whole).numerator(), MpqView(factor).numerator());
  if (count != 0) whole = rest.toRational();
  return static_cast<int64_t>(count);
}

std::vector<Rational> coprimeBases(const std::vector<Rational>& wholes, Budget& budget) {
  Terms terms;
  for (const Rational& whole : wholes) terms.push_back({whole, 1});
  std::vector<Rational> bases;
  for (LogNumber::Term& term : overCoprimeBases(std::move(terms), budget)) bases.push_back(std::move(term.base));
  std::ranges::sort(bases);
  return bases;
}

LogNumber LogNumber::log2(const Rational& value) {
  if (value.sign() <= 0) throw std::domain_error("logarithm of a number that is not positive");
  LogNumber logarithm;
  Terms& terms = logarithm.terms_;
  appendFactors(value.numerator(), 1, terms);
  appendFactors(value.denominator(), -1, terms);
  sortByBase(terms);
  if (!terms.empty() && terms.front().base == 2) {
    logarithm.rational_ = terms.front().coefficient;
    terms.erase(terms.begin());
  }
  return logarithm;
}

LogNumber LogNumber::reduced() const {
  if (terms_.empty() || terms_.back().base < kLeastCompositeBase) return *this;
  LogNumber result = rational_;
  Budget unlimited;
  result.terms_ = overCoprimeBases(terms_, unlimited);
  for (Term& term : result.terms_) takeRoots(term);
  sortByBase(result.terms_);
  return result;
}

}  // namespace ht
