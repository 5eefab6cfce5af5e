#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "queries/maxsat/prober.hpp"

namespace ht::maxsat {

/// The pairs of soft constraints that probing shows to clash (Atamtürk, Nemhauser and Savelsbergh 2000). At most one
/// member of a clique holds. That one row says much more to a linear program than those of all its pairs, which hold
/// already when each member is half dropped.
class ConflictGraph {
 public:
  ConflictGraph(Prober& prober, size_t softCount, Budget& budget);

  /// Those that cannot hold even alone.
  [[nodiscard]] const SoftSet& impossible() const { return impossible_; }
  [[nodiscard]] const SoftSet& neighbours(uint32_t soft) const { return neighbours_[soft]; }
  /// Maximal cliques of which more than one member holds in all, if each is dropped by its share in `dropped`.
  /// `order` has all soft constraints, the least dropped first. If the shares are 0 or 1 and a pair clashes, there is
  /// one.
  std::vector<SoftSet> violatedCliques(std::span<const double> dropped, const SoftSet& order, Budget& budget);
  [[nodiscard]] uint64_t ticks() const { return ticks_; }

 private:
  [[nodiscard]] bool clash(uint32_t soft, uint32_t other) const;

  /// Each is sorted.
  std::vector<SoftSet> neighbours_;
  /// The same as bits, for those whose list is no smaller than that. Otherwise empty.
  std::vector<std::vector<bool>> denseRows_;
  SoftSet impossible_;
  uint64_t ticks_ = 0;
};

}  // namespace ht::maxsat
