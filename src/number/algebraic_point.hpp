#pragma once

#include <optional>
#include <vector>

#include "number/double_interval.hpp"
#include "number/effort.hpp"
#include "number/multivariate.hpp"
#include "number/real.hpp"

namespace ht {

/// A value for one variable of an AlgebraicPoint, which gives the values of the variables before it.
struct Coordinate {
  static Coordinate rational(const Rational& value) { return {value, value, {}, 0}; }
  /// A rational value may also be held as a root, until that is noticed.
  [[nodiscard]] bool isRational() const { return low == high; }

  /// Unless these are equal, the value is the polynomial's only root between them, and neither is a root.
  Rational low;
  Rational high;
  /// At the earlier coordinates it has no repeated root, and its leading coefficient is not zero.
  Multivariate polynomial;
  int signAtLow = 0;
};

/// A point with real algebraic coordinates, each a root of a polynomial over those before it. All answers are exact.
/// Asking a question may narrow the coordinates' intervals. Any call may throw Stopped when the effort runs out.
class AlgebraicPoint {
 public:
  explicit AlgebraicPoint(Effort& effort) : effort_(&effort) {}

  /// The number of coordinates, which is also the next variable.
  [[nodiscard]] int size() const { return static_cast<int>(coordinates_.size()); }
  void push(Coordinate coordinate);
  Coordinate pop();

  /// Of a polynomial in the variables that have values.
  int sign(const Multivariate& polynomial);

  /// The values of the next variable in [low, high] at which the polynomial is zero, in no order. Nothing if it is
  /// zero for all values.
  std::optional<std::vector<Coordinate>> roots(const Multivariate& polynomial, const Rational& low,
                                               const Rational& high);
  /// All real roots, rising, of a polynomial with whole coefficients that has the next variable and no other.
  std::vector<Coordinate> allRoots(const Multivariate& polynomial);
  /// These two take values of the next variable. The sign of a - b; and for a < b a simple number strictly between.
  int compare(Coordinate& a, Coordinate& b);
  Rational between(Coordinate& a, Coordinate& b);

  std::vector<Real> toReals();

 private:
  /// In these, `variable` is the one that a coordinate or a polynomial's roots are values of.
  Multivariate withRationals(Multivariate polynomial, int variable);
  Multivariate reduced(Multivariate polynomial, int variable);
  Multivariate commonFactor(const Multivariate& a, const Multivariate& b, int variable);
  Multivariate quotient(const Multivariate& a, const Multivariate& b, int variable);
  int signAt(const Multivariate& polynomial, int variable, const Rational& value);
  void define(Coordinate& root, Multivariate polynomial, int variable);
  void cut(Coordinate& root, const Rational& value, int variable);
  void narrow(Coordinate& root, uint32_t bits, int variable);

  std::optional<int> signByIntervals(const Multivariate& polynomial, uint32_t bits);
  bool vanishes(const Multivariate& polynomial);
  bool coincide(Coordinate& a, Coordinate& b);
  int signChanges(std::vector<Multivariate> coefficients);
  Real rootAsReal(Coordinate root, const std::vector<Real>& earlier);

  Effort* effort_;
  std::vector<Coordinate> coordinates_;
};

}  // namespace ht
