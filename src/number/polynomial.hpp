#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "number/multivariate.hpp"
#include "number/rational.hpp"

namespace ht {

/// Entry i is the coefficient of x^i.
using Univariate = std::vector<Rational>;

Multivariate asMultivariate(const Univariate& polynomial, int variable);
/// Of a polynomial in exactly one variable.
Univariate asUnivariate(const Multivariate& polynomial);

/// A real root of a polynomial, told from the others by an interval.
struct PolynomialRoot {
  static constexpr size_t kMaxDegree = 4096;

  /// The index-th distinct real root, counted from 1 upwards. Throws Stopped where finding it would take too long.
  static std::optional<PolynomialRoot> isolate(const Univariate& coefficients, uint32_t index);

  /// Shrinks the interval to a width of at most 2^-bits.
  void refine(uint64_t bits);

  /// Coprime integers, the last of them positive. No root is repeated.
  Univariate polynomial;
  uint32_t index = 0;
  /// Equal exactly when the root is rational. Otherwise it is the only root between them, and neither is one.
  Rational low;
  Rational high;
};

/// "2*x^3-x+1", of integer coefficients.
std::string writeUnivariate(const Univariate& polynomial);
/// Reads what writeUnivariate() writes.
std::optional<Univariate> readUnivariate(std::string_view text);

}  // namespace ht
