#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <set>
#include <span>
#include <unordered_map>
#include <vector>

#include "number/multivariate.hpp"
#include "search/nonlinear/tape.hpp"

namespace ht::nonlinear {

using FactorId = uint32_t;
/// Some fact holds around a sample for as far as all of these keep their signs.
using Reason = std::set<FactorId>;

/// The square-free polynomials of one covering, each once, with their resultants and discriminants.
/// A factor that intervals show to have no zero in the domains is left out, since it keeps its sign anyway.
class FactorTable {
 public:
  FactorTable(std::span<const RationalInterval> domains, Effort& effort);

  /// References stay valid.
  const Multivariate& operator[](FactorId id) const { return factors_[id]; }
  /// The linear factor whose root is the low or the high end of the variable's domain.
  static FactorId endOf(int variable, bool high) { return 2 * variable + (high ? 1 : 0); }

  /// These add the factors of a polynomial, of a resultant in the common main variable, and of a discriminant.
  void addFactors(const Multivariate& polynomial, Reason& reason);
  void addResultant(FactorId a, FactorId b, Reason& reason);
  void addDiscriminant(FactorId id, Reason& reason);

 private:
  [[nodiscard]] bool mayVanish(const Multivariate& polynomial);
  Reason split(Multivariate polynomial);

  Effort& effort_;
  std::vector<DoubleInterval> box_;
  std::deque<Multivariate> factors_;
  std::unordered_map<Multivariate, Reason, MultivariateHash> factorsOf_;
  /// A discriminant stands under a pair of equal factors.
  std::map<std::pair<FactorId, FactorId>, Reason> resultants_;
};

}  // namespace ht::nonlinear
