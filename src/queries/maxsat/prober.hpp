#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "presolve/interval_propagator.hpp"
#include "queries/oracle.hpp"
#include "queries/repair.hpp"

namespace ht::maxsat {

/// Indices of soft constraints.
using SoftSet = std::vector<uint32_t>;

/// Probing (Savelsbergh 1994): assumes soft constraints, and sees what interval propagation makes of them.
/// That is much cheaper than a search, and often enough.
class Prober {
 public:
  Prober(Oracle& oracle, std::span<const SoftConstraint> softs);

  /// Every repair drops at least so many of these, since propagation refutes the rest otherwise.
  uint32_t fewestToDrop(const SoftSet& softs);
  /// For each condition, hard or soft, the soft constraints that speak of just one of its variables, with itself if it
  /// is soft. Each set is sorted.
  std::vector<SoftSet> neighbourhoods();
  /// Some that cannot hold together with this one, which is among them if it cannot hold at all.
  SoftSet excludedBy(uint32_t soft);
  /// Tries all variables at the low ends of their ranges, and then at the high ends. Where the solutions are closed
  /// under minimum or maximum, as those of Horn rules and of covering problems are, one of the two is a solution.
  std::optional<Valuation> cornerSolution(const SoftSet& kept);
  [[nodiscard]] uint64_t ticks() const { return ticks_; }

 private:
  /// Takes back what was assumed before. False if propagation refutes these.
  bool assumeOnly(const SoftSet& softs);
  /// Whether it refutes them whichever `spared` ones from `firstSpared` on are left out. False once its ticks are
  /// spent.
  bool clash(const SoftSet& softs, uint32_t spared, size_t firstSpared);

  Oracle& oracle_;
  std::vector<NodeId> conditions_;
  presolve::IntervalPropagator intervals_;
  /// By node.
  std::vector<uint32_t> softOf_;
  size_t start_ = 0;
  uint64_t ticks_ = 0;
};

}  // namespace ht::maxsat
