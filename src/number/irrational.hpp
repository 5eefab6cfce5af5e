#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "number/log_number.hpp"
#include "number/mpfr_interval.hpp"
#include "number/polynomial.hpp"
#include "number/real.hpp"

/// The inside of Real: numbers that are not held as rationals are the nodes of an immutable, shared expression graph.
namespace ht {

struct Real::Irrational {
  enum class Kind : uint8_t {
    Powers,   // 2^exponent
    Root,     // root
    Affine,   // offset + scale · operands[0], whose operand is not affine and whose scale is not zero
    Sum,      // operands[0] + operands[1]
    Product,  // operands[0] · operands[1]
    Inverse,  // 1 / operands[0], whose operand is not zero
    Power,    // operands[0]^times
  };

  static Real powers(LogNumber reducedExponent);
  static Real rootOf(PolynomialRoot root);
  static Real affine(Rational offset, Rational scale, Real core);
  static Real combine(Kind kind, Real a, Real b = {}, uint64_t times = 0);

  Kind kind = Kind::Sum;
  /// Whether it is built by products, inverses and powers from positive rationals and products of powers alone.
  /// Its logarithm is then a LogNumber.
  bool monomial = false;
  /// Its sign, where that was plain when it was made.
  std::optional<int> plainSign;
  std::array<Real, 2> operands;
  Rational offset;
  Rational scale;
  uint64_t times = 0;
  std::unique_ptr<LogNumber> exponent;
  std::unique_ptr<PolynomialRoot> root;
  /// At the first precision. It settles most comparisons without a walk.
  std::optional<MpfrInterval> rough;
  /// For the list of nodes that wait to be deleted.
  Irrational* nextToDelete = nullptr;
};

using RealKind = Real::Irrational::Kind;

/// offset + scale · core. A rational has a scale of zero; otherwise the core is not affine.
struct AffineReal {
  explicit AffineReal(const Real& value);

  Rational offset;
  Rational scale;
  Real core;
};

inline bool isMonomial(const Real& value) {
  return value.isRational() ? value.rational().sign() > 0 : value.irrational()->monomial;
}

/// The value of `node`. ofOperand() gives that of an operand which is not held as a rational.
MpfrInterval intervalOf(const Real::Irrational& node, uint32_t precision,
                        const std::function<const MpfrInterval&(const Real&)>& ofOperand);

/// A number's nodes, each once and operands first.
class RealExpression {
 public:
  /// `value` is not held as a rational, and outlives this.
  RealExpression(const Real& value, Budget& budget);

  /// Throws Stopped where that would take too much memory.
  [[nodiscard]] MpfrInterval interval(uint32_t precision) const;
  /// Of a monomial.
  [[nodiscard]] LogNumber log2() const;
  /// Unless the number is zero, its magnitude is at least 2^-zeroGap(). May be infinite.
  [[nodiscard]] double zeroGap() const;

 private:
  [[nodiscard]] size_t placeOf(const Real& operand) const { return places_.at(operand.irrational()); }
  [[nodiscard]] double heightBound() const;
  [[nodiscard]] double degreeBound() const;

  Budget& budget_;
  std::vector<const Real::Irrational*> nodes_;
  std::unordered_map<const Real::Irrational*, size_t> places_;
};

}  // namespace ht
