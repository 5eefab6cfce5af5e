#pragma once

#include <set>
#include <span>
#include <vector>

#include "queries/maxsat/conflict_graph.hpp"
#include "queries/maxsat/incumbent.hpp"

namespace ht::maxsat {

/// Of these soft constraints, which are sorted, every repair drops at least so many.
struct CoverRow {
  SoftSet members;
  uint32_t dropped = 1;
};

/// What is known about which soft constraints clash. It turns the points of a linear program into repairs, and into
/// the rows that they miss. In a point, each soft constraint has the share by which it is dropped.
class CorePool {
 public:
  CorePool(Oracle& oracle, std::span<const SoftConstraint> softs, Incumbent& incumbent);

  /// Adds the cliques that the point violates. Then it rounds the point, and has the engine try the result if that is
  /// cheaper than the incumbent, or if `always` and there were no cliques. That gives new cores, or a repair, or both.
  /// So where an integral point is cheaper than the incumbent, either a new row cuts it off or the incumbent improves.
  /// False where the engine cannot say, or its solution is inexact.
  bool examine(std::span<const double> point, bool always);

  /// Only ever grows.
  [[nodiscard]] const std::vector<CoverRow>& rows() const { return rows_; }
  /// With all the engine's, so only the difference over a turn means anything.
  [[nodiscard]] uint64_t ticks() const { return ticks_ + engineTicks(oracle_) + prober_.ticks() + conflicts_.ticks(); }

 private:
  void addCore(SoftSet core, uint32_t dropped = 1);
  /// Takes the soft constraints in `order`, each unless it is banned or completes a known core.
  SoftSet keepGreedily(const SoftSet& order, const std::vector<bool>& banned);
  bool tryRounding(const SoftSet& order, bool always);

  Oracle& oracle_;
  std::span<const SoftConstraint> softs_;
  Incumbent& incumbent_;
  Prober prober_;
  ConflictGraph conflicts_;
  Rational totalWeight_;
  std::vector<double> roughWeights_;
  std::vector<CoverRow> rows_;
  /// An inaccurate point may violate a row that it was given.
  std::set<SoftSet> knownCliques_;
  /// For each soft constraint, the rows that are cores and hold it.
  std::vector<std::vector<uint32_t>> coresOf_;
  uint64_t ticks_ = 0;
};

}  // namespace ht::maxsat
