#pragma once

#include <gmp.h>

#include <compare>
#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace ht {

/// An exact rational in lowest terms: two machine words, or a GMP number when it does not fit them.
/// Invariant: a value whose numerator and denominator are both below 2^63 in magnitude is always stored small.
class Rational {
 public:
  /// Arithmetic on numbers of more bits than this throws Stopped, as one step would outlast any time limit.
  static constexpr uint64_t kMaxBits = uint64_t{1} << 22U;

  Rational() = default;
  Rational(int64_t whole) : numerator_(whole) {  // NOLINT(google-explicit-constructor): integers are rationals
    if (whole == INT64_MIN) [[unlikely]]
      promoteLeastInteger();
  }
  /// Keeps Rational(0) from being read as a null pointer.
  Rational(std::same_as<int> auto whole) : numerator_(whole) {}  // NOLINT(google-explicit-constructor)
  Rational(std::floating_point auto) = delete;
  /// Throws std::domain_error on a denominator of zero.
  Rational(int64_t numerator, int64_t denominator);
  explicit Rational(mpq_srcptr value);
  explicit Rational(mpz_srcptr whole);
  /// The exact value of a finite double.
  static Rational fromDouble(double value);
  /// digits / 10^places, with at most 18 of each. Quicker than the constructor, as only twos and fives can cancel.
  static Rational ofDecimal(uint64_t digits, unsigned places);
  /// Reads what toString() writes: an optional minus, digits, and optionally a slash and digits.
  static std::optional<Rational> fromString(std::string_view text);

  Rational(const Rational& other) : numerator_(other.numerator_), denominator_(other.denominator_) {
    if (!isSmall()) [[unlikely]]
      duplicateBig();
  }
  Rational(Rational&& other) noexcept
      : numerator_(std::exchange(other.numerator_, 0)), denominator_(std::exchange(other.denominator_, 1)) {}
  Rational& operator=(Rational other) noexcept {
    std::swap(numerator_, other.numerator_);
    std::swap(denominator_, other.denominator_);
    return *this;
  }
  ~Rational() {
    if (!isSmall()) [[unlikely]]
      releaseBig();
  }

  [[nodiscard]] bool isSmall() const { return denominator_ != 0; }
  /// These two need isSmall().
  [[nodiscard]] int64_t smallNumerator() const { return numerator_; }
  [[nodiscard]] int64_t smallDenominator() const { return denominator_; }

  [[nodiscard]] bool isZero() const { return numerator_ == 0; }
  [[nodiscard]] bool isOne() const { return numerator_ == 1 && denominator_ == 1; }
  [[nodiscard]] bool isInteger() const { return isSmall() ? denominator_ == 1 : mpz_cmp_ui(mpq_denref(big()), 1) == 0; }
  [[nodiscard]] int sign() const {
    return isSmall() ? static_cast<int>(numerator_ > 0) - static_cast<int>(numerator_ < 0) : mpq_sgn(big());
  }
  [[nodiscard]] Rational numerator() const;
  [[nodiscard]] Rational denominator() const;
  [[nodiscard]] Rational abs() const { return sign() < 0 ? -*this : *this; }
  [[nodiscard]] Rational inverse() const;
  [[nodiscard]] Rational floor() const;
  [[nodiscard]] Rational ceil() const;
  /// Throws Stopped when the result would be too large to hold.
  [[nodiscard]] Rational pow(uint64_t exponent) const;
  /// The bits of numerator and denominator together.
  [[nodiscard]] uint64_t bitSize() const;
  /// Within a few units in the last place; 0 or infinite outside the range of a double.
  [[nodiscard]] double toDouble() const;
  /// "3/4", "-2".
  [[nodiscard]] std::string toString() const;
  [[nodiscard]] uint64_t hash() const;

  friend Rational operator+(const Rational& a, const Rational& b) {
    int64_t sum = 0;
    if (bothWhole(a, b) && !__builtin_add_overflow(a.numerator_, b.numerator_, &sum)) return sum;
    return add(a, b);
  }
  friend Rational operator-(const Rational& a, const Rational& b) {
    int64_t difference = 0;
    if (bothWhole(a, b) && !__builtin_sub_overflow(a.numerator_, b.numerator_, &difference)) return difference;
    return subtract(a, b);
  }
  friend Rational operator*(const Rational& a, const Rational& b) {
    int64_t product = 0;
    if (bothWhole(a, b) && !__builtin_mul_overflow(a.numerator_, b.numerator_, &product)) return product;
    return multiply(a, b);
  }
  /// Throws std::domain_error on division by zero.
  friend Rational operator/(const Rational& a, const Rational& b) { return a * b.inverse(); }
  Rational operator-() const { return isSmall() ? fromLowestTerms(-numerator_, denominator_) : negateBig(); }
  Rational& operator+=(const Rational& other) { return *this = *this + other; }
  Rational& operator-=(const Rational& other) { return *this = *this - other; }
  Rational& operator*=(const Rational& other) { return *this = *this * other; }
  Rational& operator/=(const Rational& other) { return *this = *this / other; }

  friend bool operator==(const Rational& a, const Rational& b) {
    if (a.denominator_ != b.denominator_) return false;
    return a.isSmall() ? a.numerator_ == b.numerator_ : mpq_equal(a.big(), b.big()) != 0;
  }
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
    if (!a.isSmall() || !b.isSmall()) [[unlikely]]
      return compareBig(a, b) <=> 0;
    return static_cast<__int128_t>(a.numerator_) * b.denominator_ <=>
           static_cast<__int128_t>(b.numerator_) * a.denominator_;
  }

 private:
  friend class MpqView;

  static Rational fromLowestTerms(int64_t numerator, int64_t denominator) {
    Rational value;
    value.numerator_ = numerator;
    value.denominator_ = denominator;
    return value;
  }
  /// May take the digits of `value`, which is canonical.
  static Rational take(mpq_ptr value);
  static Rational addSmall(const Rational& a, int64_t numerator, int64_t denominator, bool& fits);
  static Rational applyBig(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), const Rational& a, const Rational& b);
  [[nodiscard]] Rational negateBig() const;
  static bool bothWhole(const Rational& a, const Rational& b) { return a.denominator_ == 1 && b.denominator_ == 1; }
  static Rational add(const Rational& a, const Rational& b);
  static Rational subtract(const Rational& a, const Rational& b);
  static Rational multiply(const Rational& a, const Rational& b);
  static int compareBig(const Rational& a, const Rational& b);
  [[nodiscard]] mpq_ptr big() const { return reinterpret_cast<mpq_ptr>(numerator_); }  // NOLINT(*-int-to-ptr)
  void promoteLeastInteger();
  void duplicateBig();
  [[gnu::noinline]] void releaseBig();

  /// With a denominator of 0, the numerator is the address of an owned mpq.
  int64_t numerator_ = 0;
  int64_t denominator_ = 1;
};

/// The greatest rational that divides both a whole number of times; never negative.
Rational gcd(const Rational& a, const Rational& b);
/// Of two positive integers.
Rational lcm(const Rational& a, const Rational& b);
/// The rational with the least denominator in [low, high].
Rational simplestBetween(const Rational& low, const Rational& high);

struct RationalHash {
  size_t operator()(const Rational& value) const { return value.hash(); }
};

}  // namespace ht
