#pragma once

#include <string>
#include <vector>

#include "search/bnb/network.hpp"

namespace ht::bnb {

/// The steps of a refutation by branch and bound, as lines of a certificate. Branches are written in any order.
class BranchLog {
 public:
  using Branch = uint32_t;
  static constexpr Branch kRoot = 0;

  /// Starts the root with the bounds that the network took from its rows.
  explicit BranchLog(const Network& network);

  /// Each of these begins a line, which one of the reasons below must end.
  void bound(Branch branch, uint32_t neuron, bool upper, const DeltaRational& value);
  void close(Branch branch);

  /// Floating-point multipliers must be multiples of the grid's step.
  void byMultipliers(const SparseEntries<double>& multipliers);
  void byMultipliers(const SparseEntries<Rational>& multipliers);
  void byOperands();

  /// Gives the branch in which the sum is at most the value, or below it. The other branch is the next number.
  Branch split(Branch branch, uint32_t neuron, const DeltaRational& value);

  /// Once every branch is closed or split: all lines, depth first.
  [[nodiscard]] std::string text(Budget& budget) const;

 private:
  struct Lines {
    std::string text;
    Branch lower = kRoot;
  };

  void begin(Branch branch, const char* keyword, uint32_t neuron, bool upper, const DeltaRational& value);

  const Network& network_;
  std::vector<Lines> branches_{1};
  Branch writing_ = kRoot;
};

/// The exact meaning of an end of one of the Ranges.
inline DeltaRational exactEnd(double end) {
  return end == kJustBelowZero ? DeltaRational(0, -1) : DeltaRational(Rational::fromDouble(end));
}

}  // namespace ht::bnb
