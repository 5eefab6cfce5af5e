#pragma once

#include <span>
#include <vector>

#include "queries/relax.hpp"

namespace ht {

/// Soft constraints as comparisons, and the cheapest widening of them among the solutions it is shown.
class BestWidening {
 public:
  BestWidening(Oracle& oracle, std::span<const SoftConstraint> softs, Relaxation& result);

  [[nodiscard]] const std::vector<ComparisonChoice>& choices(size_t soft) const { return choices_[soft]; }
  /// The weighted sum of the amounts by which these soft constraints fail.
  ScaledFormula total(std::span<const size_t> softs);
  /// The condition that a soft constraint costs nothing: it may have to admit equality, or it may have no weight.
  NodeId costsNothing(size_t soft);

  /// Keeps the solution unless it costs more.
  void offer(Valuation model);
  void raiseLowerBound(const Real& bound);
  /// Whether the best costs no more than the lower bound.
  [[nodiscard]] bool isOptimal() const { return result_.model && result_.cost <= result_.lowerBound; }
  /// Of an optimal widening. Those of its parts that cost nothing are taken back wherever that is possible.
  void dropNeedlessWidenings();

 private:
  Oracle& oracle_;
  Graph& graph_;
  std::span<const SoftConstraint> softs_;
  Relaxation& result_;
  /// By soft constraint.
  std::vector<std::vector<ComparisonChoice>> choices_;
};

}  // namespace ht
