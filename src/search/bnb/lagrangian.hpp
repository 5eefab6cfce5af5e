#pragma once

#include "linear/ordered_set.hpp"
#include "search/bnb/network.hpp"

namespace ht::bnb {

/// Proved upper bounds on a target, in floating point, from any multipliers of the neurons' sums.
class Lagrangian {
 public:
  /// With `onGrid` it rounds every multiplier to the grid first, as a certificate needs them.
  Lagrangian(const Network& network, bool onGrid);

  /// With no target, a bound below zero shows that the ranges hold no solution.
  double bound(const Ranges& ranges, Target target, const SparseEntries<double>& multipliers);
  /// With the multipliers that substitute a line for each neuron, back to the inputs.
  double boundBySubstitution(const Ranges& ranges, Target target);

  /// Of the last bound, the multipliers that prove it.
  [[nodiscard]] const SparseEntries<double>& proof() const { return proof_; }
  /// Of the last bound, each output's coefficient: how much the bound depends on it.
  [[nodiscard]] const SparseEntries<double>& influences() const { return influences_; }
  [[nodiscard]] uint64_t ticks() const { return ticks_; }

 private:
  template <class Choose>
  double sweep(const Ranges& ranges, Target target, const Choose& choose);

  const Network& network_;
  bool onGrid_;
  /// By neuron, and zero between calls.
  std::vector<double> coefficients_;
  std::vector<double> given_;
  OrderedSet pending_;
  SparseEntries<double> proof_;
  SparseEntries<double> influences_;
  uint64_t ticks_ = 0;
};

}  // namespace ht::bnb
