#pragma once

#include <span>
#include <vector>

#include "queries/oracle.hpp"
#include "queries/repair.hpp"

/// Weighted MaxSAT over the session's conditions. A core is a set of soft constraints that cannot all hold.
namespace ht::maxsat {

/// The cheapest repair among the solutions it is shown, and the greatest lower bound that it is told.
class Incumbent {
 public:
  Incumbent(Oracle& oracle, std::span<const SoftConstraint> softs, Repair& best)
      : oracle_(oracle), softs_(softs), best_(best) {}

  [[nodiscard]] const Rational& cost() const { return best_.cost; }
  [[nodiscard]] bool isOptimal() const { return best_.cost <= best_.lowerBound; }

  void offer(Valuation model);
  void raiseLowerBound(const Rational& bound);
  /// Takes dropped soft constraints back until no more fit.
  void grow();

 private:
  [[nodiscard]] bool isDropped(size_t index) const;
  bool takeBack(std::span<const size_t> run);

  Oracle& oracle_;
  std::span<const SoftConstraint> softs_;
  Repair& best_;
};

/// The soft constraints with equal conditions merged, and without those that cost nothing.
std::vector<SoftConstraint> mergeSoftConstraints(std::span<const SoftConstraint> softs);

/// Indices of `assumed` that clash, after `outcome` has refuted them all. Never empty.
std::vector<size_t> trimmedCore(Oracle& oracle, const Outcome& outcome, std::span<const NodeId> assumed);

/// What a search is charged for a question to the engine, beside the engine's own work.
uint64_t ticksOfQuery(size_t assumptions);
/// The work of the engine's methods so far.
uint64_t engineTicks(const Oracle& oracle);

}  // namespace ht::maxsat
