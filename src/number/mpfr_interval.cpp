#include "number/mpfr_interval.hpp"

#include "number/gmp.hpp"
#include "support/budget.hpp"

namespace ht {
namespace {

int signOf(mpfr_srcptr value) { return mpfr_cmp_si(value, 0); }

bool isBelowPowerOfTwo(mpfr_srcptr value, int64_t exponent) {
  return mpfr_zero_p(value) != 0 || (mpfr_number_p(value) != 0 && mpfr_get_exp(value) <= exponent);
}

}  // namespace

void freeMpfrCachesWhenThreadEnds() {
  struct Cleaner {
    ~Cleaner() { mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE); }
  };
  thread_local const Cleaner cleaner;
}

MpfrInterval::MpfrInterval(mpfr_prec_t precision) {
  freeMpfrCachesWhenThreadEnds();
  mpfr_init2(low_, precision);
  mpfr_init2(high_, precision);
  mpfr_set_inf(low_, -1);
  mpfr_set_inf(high_, 1);
}

MpfrInterval::MpfrInterval(const Rational& low, const Rational& high, uint32_t precision)
    : MpfrInterval(mpfr_prec_t{precision}) {
  mpfr_set_q(low_, MpqView(low).get(), MPFR_RNDD);
  mpfr_set_q(high_, MpqView(high).get(), MPFR_RNDU);
}

MpfrInterval::MpfrInterval(MpfrInterval&& other) noexcept : MpfrInterval(mpfr_prec_t{MPFR_PREC_MIN}) {
  *this = std::move(other);
}

MpfrInterval& MpfrInterval::operator=(MpfrInterval&& other) noexcept {
  mpfr_swap(low_, other.low_);
  mpfr_swap(high_, other.high_);
  return *this;
}

MpfrInterval::~MpfrInterval() {
  mpfr_clear(low_);
  mpfr_clear(high_);
}

uint32_t MpfrInterval::nextPrecision(uint32_t precision) {
  if (precision >= kMaxPrecision) throw Stopped("an exact comparison needs too many digits");
  return 2 * precision;
}

bool MpfrInterval::isFinite() const { return mpfr_number_p(low_) != 0 && mpfr_number_p(high_) != 0; }

std::optional<int> MpfrInterval::sign() const {
  if (signOf(low_) > 0) return 1;
  if (signOf(high_) < 0) return -1;
  if (signOf(low_) == 0 && signOf(high_) == 0) return 0;
  return std::nullopt;
}

bool MpfrInterval::isWithin(uint64_t bits) const {
  const int64_t exponent = -static_cast<int64_t>(bits);
  return isBelowPowerOfTwo(low_, exponent) && isBelowPowerOfTwo(high_, exponent);
}

std::optional<std::pair<Rational, Rational>> MpfrInterval::toRationals(uint32_t bits) const {
  if (!(*this - *this).isWithin(uint64_t{bits} + 1)) return std::nullopt;
  if (!isBelowPowerOfTwo(low_, Rational::kMaxBits)) refuseHugeNumber();
  const Rational steps = Rational(2).pow(uint64_t{bits} + 2);
  const MpfrInterval scaled = *this * MpfrInterval(steps, kFirstPrecision);
  Mpz low;
  Mpz high;
  mpfr_get_z(low.get(), scaled.low_, MPFR_RNDD);
  mpfr_get_z(high.get(), scaled.high_, MPFR_RNDU);
  return std::pair(low.toRational() / steps, high.toRational() / steps);
}

std::pair<double, double> MpfrInterval::toDoubles() const {
  return {mpfr_get_d(low_, MPFR_RNDN), mpfr_get_d(high_, MPFR_RNDN)};
}

MpfrInterval MpfrInterval::inverse() const {
  MpfrInterval result(precision());
  if (sign().value_or(0) == 0) return result;
  mpfr_ui_div(result.low_, 1, high_, MPFR_RNDD);
  mpfr_ui_div(result.high_, 1, low_, MPFR_RNDU);
  return result;
}

MpfrInterval MpfrInterval::pow(uint64_t exponent) const {
  MpfrInterval result(precision());
  if (exponent % 2 == 1 || signOf(low_) >= 0) {
    mpfr_pow_ui(result.low_, low_, exponent, MPFR_RNDD);
    mpfr_pow_ui(result.high_, high_, exponent, MPFR_RNDU);
    return result;
  }
  mpfr_pow_ui(result.high_, mpfr_cmpabs(low_, high_) > 0 ? low_ : high_, exponent, MPFR_RNDU);
  if (signOf(high_) < 0) {
    mpfr_pow_ui(result.low_, high_, exponent, MPFR_RNDD);
  } else {
    mpfr_set_zero(result.low_, 1);
  }
  return result;
}

MpfrInterval MpfrInterval::applyRising(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t)) const {
  MpfrInterval result(precision());
  function(result.low_, low_, MPFR_RNDD);
  function(result.high_, high_, MPFR_RNDU);
  return result;
}

MpfrInterval MpfrInterval::log2() const { return applyRising(mpfr_log2); }

MpfrInterval MpfrInterval::exp2() const { return applyRising(mpfr_exp2); }

// Outward rounding never makes a lower end +inf or an upper end -inf, so sums are never NaN.
MpfrInterval MpfrInterval::operator+(const MpfrInterval& other) const {
  MpfrInterval result(precision());
  mpfr_add(result.low_, low_, other.low_, MPFR_RNDD);
  mpfr_add(result.high_, high_, other.high_, MPFR_RNDU);
  return result;
}

MpfrInterval MpfrInterval::operator-(const MpfrInterval& other) const {
  MpfrInterval result(precision());
  mpfr_sub(result.low_, low_, other.high_, MPFR_RNDD);
  mpfr_sub(result.high_, high_, other.low_, MPFR_RNDU);
  return result;
}

MpfrInterval MpfrInterval::operator*(const MpfrInterval& other) const {
  MpfrInterval result(precision());
  if (!isFinite() || !other.isFinite()) return result;
  mpfr_mul(result.low_, low_, other.low_, MPFR_RNDD);
  mpfr_mul(result.high_, high_, other.high_, MPFR_RNDU);
  if (signOf(low_) >= 0 && signOf(other.low_) >= 0) return result;
  MpfrInterval corner(precision());
  for (const mpfr_srcptr own : {low_, high_}) {
    for (const mpfr_srcptr theirs : {other.low_, other.high_}) {
      mpfr_mul(corner.low_, own, theirs, MPFR_RNDD);
      mpfr_mul(corner.high_, own, theirs, MPFR_RNDU);
      mpfr_min(result.low_, result.low_, corner.low_, MPFR_RNDD);
      mpfr_max(result.high_, result.high_, corner.high_, MPFR_RNDU);
    }
  }
  return result;
}

}  // namespace ht
