#include "number/rational.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <memory>
#include <stdexcept>

#include "number/gmp.hpp"
#include "number/memory_guard.hpp"
#include "number/word.hpp"
#include "support/budget.hpp"
#include "support/random.hpp"

namespace ht {
namespace {

bool fitsWord(mpz_srcptr value) { return mpz_size(value) <= 1 && mpz_getlimbn(value, 0) <= INT64_MAX; }

bool fitsWords(mpq_srcptr value) { return fitsWord(mpq_numref(value)) && fitsWord(mpq_denref(value)); }

uint64_t limbCount(mpq_srcptr value) { return mpz_size(mpq_numref(value)) + mpz_size(mpq_denref(value)); }

uint64_t hashLimbs(mpz_srcptr value, uint64_t hash) {
  const mp_limb_t* limbs = mpz_limbs_read(value);
  for (size_t index = 0; index < mpz_size(value); ++index) hash = mixBits(hash + limbs[index]);
  return mixBits(hash + static_cast<uint64_t>(mpz_sgn(value)));
}

/// Whether a·b + c·d, which goes to `result`, stays clear of overflow and of the least integer.
bool sumOfProducts(int64_t a, int64_t b, int64_t c, int64_t d, int64_t& result) {
  const __int128_t sum = static_cast<__int128_t>(a) * b + static_cast<__int128_t>(c) * d;
  result = static_cast<int64_t>(sum);
  return result == sum && result != INT64_MIN;
}

}  // namespace

void refuseHugeNumber() { throw Stopped("a number has too many digits"); }

Rational::Rational(int64_t numerator, int64_t denominator) {
  if (denominator == 0) throw std::domain_error("division by zero");
  if (numerator == INT64_MIN || denominator == INT64_MIN) [[unlikely]] {
    *this = Rational(numerator) / Rational(denominator);
    return;
  }
  numerator_ = denominator < 0 ? -numerator : numerator;
  denominator_ = denominator < 0 ? -denominator : denominator;
  const int64_t factor = commonFactor(numerator_, denominator_);
  if (factor == 1) return;
  numerator_ /= factor;
  denominator_ /= factor;
}

Rational Rational::ofDecimal(uint64_t digits, unsigned places) {
  static constexpr auto kPowersOfFive = [] {
    std::array<int64_t, 19> powers{1};
    for (size_t index = 1; index < powers.size(); ++index) powers.at(index) = 5 * powers.at(index - 1);
    return powers;
  }();
  if (digits == 0) return 0;
  const unsigned twos = std::min<unsigned>(places, std::countr_zero(digits));
  unsigned fives = 0;
  for (digits >>= twos; fives < places && digits % 5 == 0; digits /= 5) ++fives;
  return fromLowestTerms(static_cast<int64_t>(digits), kPowersOfFive.at(places - fives) << (places - twos));
}

Rational::Rational(mpq_srcptr value) {
  if (fitsWords(value)) {
    numerator_ = mpz_get_si(mpq_numref(value));
    denominator_ = mpz_get_si(mpq_denref(value));
    return;
  }
  Mpq copy;
  mpq_set(copy.get(), value);
  *this = take(copy.get());
}

Rational::Rational(mpz_srcptr whole) {
  if (fitsWord(whole)) {
    numerator_ = mpz_get_si(whole);
    return;
  }
  Mpq copy;
  mpq_set_z(copy.get(), whole);
  *this = take(copy.get());
}

Rational Rational::take(mpq_ptr value) {
  if (fitsWords(value)) return fromLowestTerms(mpz_get_si(mpq_numref(value)), mpz_get_si(mpq_denref(value)));
  throwIfGmpRanOut();
  auto owned = std::make_unique<__mpq_struct>();
  mpz_init(mpq_numref(owned.get()));  // Unlike mpq_init, these allocate nothing.
  mpz_init(mpq_denref(owned.get()));
  mpq_swap(owned.get(), value);
  return fromLowestTerms(reinterpret_cast<int64_t>(owned.release()), 0);
}

Rational Rational::fromDouble(double value) {
  if (!std::isfinite(value)) throw std::domain_error("not a finite number");
  int exponent = 0;
  const auto mantissa = static_cast<int64_t>(std::ldexp(std::frexp(value, &exponent), 53));
  if (exponent <= 53 && exponent > -10) return {mantissa, int64_t{1} << (53 - exponent)};
  Mpq exact;
  mpq_set_d(exact.get(), value);
  return take(exact.get());
}

void Rational::promoteLeastInteger() {
  Mpq value;
  mpq_set_si(value.get(), INT64_MIN, 1);
  *this = take(value.get());
}

void Rational::duplicateBig() {
  Rational copy(static_cast<mpq_srcptr>(big()));
  numerator_ = std::exchange(copy.numerator_, 0);
  copy.denominator_ = 1;
}

void Rational::releaseBig() {
  mpq_clear(big());
  delete big();
}

Rational Rational::numerator() const { return isSmall() ? numerator_ : Rational(mpq_numref(big())); }

Rational Rational::denominator() const { return isSmall() ? denominator_ : Rational(mpq_denref(big())); }

Rational Rational::negateBig() const {
  Rational negated = *this;
  mpq_neg(negated.big(), negated.big());
  return negated;
}

Rational Rational::inverse() const {
  if (isZero()) throw std::domain_error("division by zero");
  if (isSmall()) {
    return numerator_ > 0 ? fromLowestTerms(denominator_, numerator_) : fromLowestTerms(-denominator_, -numerator_);
  }
  Rational inverted = *this;
  mpq_inv(inverted.big(), inverted.big());
  return inverted;
}

Rational Rational::floor() const {
  if (isInteger()) return *this;
  if (isSmall()) return numerator_ / denominator_ - static_cast<int64_t>(numerator_ < 0);
  Mpz whole;
  mpz_fdiv_q(whole.get(), mpq_numref(big()), mpq_denref(big()));
  return whole.toRational();
}

Rational Rational::ceil() const { return isInteger() ? *this : floor() + 1; }

Rational Rational::pow(uint64_t exponent) const {
  if (exponent == 0) return 1;
  if (exponent == 1 || isZero()) return *this;
  if (abs().isOne()) return exponent % 2 == 0 ? 1 : *this;
  // The result has at least (bitSize() - 2) · exponent bits, and at most three times as many.
  if (exponent > kMaxBits / (bitSize() - 2)) refuseHugeNumber();
  if (isSmall() && bitSize() * exponent < 64) {
    int64_t top = 1;
    int64_t bottom = 1;
    for (uint64_t step = 0; step < exponent; ++step) {
      top *= numerator_;
      bottom *= denominator_;
    }
    return fromLowestTerms(top, bottom);
  }
  const MpqView base(*this);
  Mpq power;
  mpz_pow_ui(power.numerator(), base.numerator(), exponent);
  mpz_pow_ui(power.denominator(), base.denominator(), exponent);
  return take(power.get());
}

uint64_t Rational::bitSize() const {
  if (!isSmall()) return mpz_sizeinbase(mpq_numref(big()), 2) + mpz_sizeinbase(mpq_denref(big()), 2);
  return std::bit_width(magnitudeOf(numerator_)) + std::bit_width(magnitudeOf(denominator_));
}

double Rational::toDouble() const {
  if (isSmall()) return static_cast<double>(numerator_) / static_cast<double>(denominator_);
  long above = 0;
  long below = 0;
  const double ratio = mpz_get_d_2exp(&above, mpq_numref(big())) / mpz_get_d_2exp(&below, mpq_denref(big()));
  return std::scalbln(ratio, above - below);
}

uint64_t Rational::hash() const {
  if (isSmall()) return mixBits(static_cast<uint64_t>(numerator_) + mixBits(static_cast<uint64_t>(denominator_)));
  return hashLimbs(mpq_denref(big()), hashLimbs(mpq_numref(big()), 0));
}

// Knuth's addition (TAOCP 4.5.1): only the denominators' common factor can cancel afterwards.
Rational Rational::addSmall(const Rational& a, int64_t numerator, int64_t denominator, bool& fits) {
  const int64_t shared = a.denominator_ == denominator ? denominator : commonFactor(a.denominator_, denominator);
  int64_t ownPart = a.denominator_;
  int64_t otherPart = denominator;
  if (shared != 1) {
    ownPart = ownPart == shared ? 1 : ownPart / shared;
    otherPart = otherPart == shared ? 1 : otherPart / shared;
  }
  int64_t top = 0;
  fits = sumOfProducts(a.numerator_, otherPart, numerator, ownPart, top);
  if (!fits || top == 0) return {};
  if (const int64_t cancelled = commonFactor(top, shared); cancelled != 1) {
    top /= cancelled;
    denominator /= cancelled;
  }
  int64_t bottom = 0;
  fits = !__builtin_mul_overflow(ownPart, denominator, &bottom);
  return fits ? fromLowestTerms(top, bottom) : Rational();
}

Rational Rational::add(const Rational& a, const Rational& b) {
  if (a.isZero()) return b;
  if (b.isZero()) return a;
  if (a.isSmall() && b.isSmall()) [[likely]] {
    bool fits = false;
    Rational sum = addSmall(a, b.numerator_, b.denominator_, fits);
    if (fits) return sum;
  }
  return applyBig(mpq_add, a, b);
}

Rational Rational::subtract(const Rational& a, const Rational& b) {
  if (a.isZero()) return -b;
  if (b.isZero()) return a;
  if (a.isSmall() && b.isSmall()) [[likely]] {
    bool fits = false;
    Rational difference = addSmall(a, -b.numerator_, b.denominator_, fits);
    if (fits) return difference;
  }
  return applyBig(mpq_sub, a, b);
}

Rational Rational::multiply(const Rational& a, const Rational& b) {
  if (a.isZero() || b.isOne()) return a;
  if (b.isZero() || a.isOne()) return b;
  if (a.isSmall() && b.isSmall()) [[likely]] {
    const auto cancel = [](int64_t top, int64_t bottom) {
      const int64_t factor = commonFactor(top, bottom);
      return factor == 1 ? std::pair(top, bottom) : std::pair(top / factor, bottom / factor);
    };
    const auto [topA, bottomB] = cancel(a.numerator_, b.denominator_);
    const auto [topB, bottomA] = cancel(b.numerator_, a.denominator_);
    int64_t top = 0;
    int64_t bottom = 0;
    if (!__builtin_mul_overflow(topA, topB, &top) && top != INT64_MIN &&
        !__builtin_mul_overflow(bottomA, bottomB, &bottom)) {
      return fromLowestTerms(top, bottom);
    }
  }
  return applyBig(mpq_mul, a, b);
}

Rational Rational::applyBig(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), const Rational& a, const Rational& b) {
  const MpqView left(a);
  const MpqView right(b);
  if (limbCount(left.get()) + limbCount(right.get()) > kMaxBits / GMP_LIMB_BITS) refuseHugeNumber();
  Mpq result;
  operation(result.get(), left.get(), right.get());
  return take(result.get());
}

int Rational::compareBig(const Rational& a, const Rational& b) { return mpq_cmp(MpqView(a).get(), MpqView(b).get()); }

}  // namespace ht
