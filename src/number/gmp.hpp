#pragma once

#include <gmp.h>

#include "number/rational.hpp"
#include "number/word.hpp"

/// Owners and views of GMP's numbers, for the few operations that Rational does not offer.
namespace ht {

static_assert(GMP_LIMB_BITS == 64 && sizeof(long) == 8, "a machine word must be one limb");

class Mpz {
 public:
  Mpz() { mpz_init(value_); }
  Mpz(const Mpz&) = delete;
  Mpz& operator=(const Mpz&) = delete;
  ~Mpz() { mpz_clear(value_); }

  mpz_ptr get() { return value_; }
  [[nodiscard]] Rational toRational() const { return Rational(static_cast<mpz_srcptr>(value_)); }

 private:
  mpz_t value_;
};

class Mpq {
 public:
  Mpq() { mpq_init(value_); }
  Mpq(const Mpq&) = delete;
  Mpq& operator=(const Mpq&) = delete;
  ~Mpq() { mpq_clear(value_); }

  mpq_ptr get() { return value_; }
  mpz_ptr numerator() { return mpq_numref(value_); }
  mpz_ptr denominator() { return mpq_denref(value_); }

 private:
  mpq_t value_;
};

/// A Rational as a read-only GMP number, with no allocation. It must not outlive the Rational.
class MpqView {
 public:
  explicit MpqView(const Rational& value) : pointer_(value.isSmall() ? &local_ : value.big()) {
    if (!value.isSmall()) return;
    numeratorLimb_ = magnitudeOf(value.smallNumerator());
    denominatorLimb_ = magnitudeOf(value.smallDenominator());
    mpz_roinit_n(mpq_numref(&local_), &numeratorLimb_, value.sign());
    mpz_roinit_n(mpq_denref(&local_), &denominatorLimb_, 1);
  }
  MpqView(const MpqView&) = delete;
  MpqView& operator=(const MpqView&) = delete;

  [[nodiscard]] mpq_srcptr get() const { return pointer_; }
  [[nodiscard]] mpz_srcptr numerator() const { return mpq_numref(pointer_); }
  [[nodiscard]] mpz_srcptr denominator() const { return mpq_denref(pointer_); }

 private:
  mp_limb_t numeratorLimb_ = 0;
  mp_limb_t denominatorLimb_ = 1;
  __mpq_struct local_{};
  mpq_srcptr pointer_;
};

/// Throws Stopped.
[[noreturn]] void refuseHugeNumber();

/// Call this before using MPFR, which keeps constants and spare integers for each thread and never frees them itself.
void freeMpfrCachesWhenThreadEnds();

}  // namespace ht
