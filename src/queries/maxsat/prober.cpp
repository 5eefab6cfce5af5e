#include "queries/maxsat/prober.hpp"

#include "support/tuning.hpp"

namespace ht::maxsat {

Prober::Prober(Oracle& oracle, std::span<const SoftConstraint> softs)
    : oracle_(oracle),
      intervals_(oracle.graph(), presolve::IntervalPropagator::Precision::Grid),
      softOf_(oracle.graph().size(), UINT32_MAX) {
  for (const SoftConstraint& soft : softs) {
    softOf_[soft.condition] = static_cast<uint32_t>(conditions_.size());
    conditions_.push_back(soft.condition);
  }
  if (!intervals_.start(oracle.session().conditions(), conditions_, tuning::kSoftProbeVisits, oracle.budget()))
    throw Stopped("the engine's solutions are too inexact to find the cheapest repair");
  start_ = intervals_.checkpoint();
}

bool Prober::assumeOnly(const SoftSet& softs) {
  intervals_.backtrack(start_);
  intervals_.allowVisits(tuning::kSoftProbeVisits);
  for (const uint32_t soft : softs) intervals_.assume(conditions_[soft]);
  const bool possible = intervals_.propagate(oracle_.budget());
  ticks_ += 500 + 200 * (intervals_.checkpoint() - start_);
  return possible;
}

SoftSet Prober::excludedBy(uint32_t soft) {
  if (!assumeOnly({soft})) return {soft};
  SoftSet excluded;
  for (const NodeId node : intervals_.narrowedSince(start_)) {
    if (softOf_[node] != UINT32_MAX && intervals_.range(node).high.isZero()) excluded.push_back(softOf_[node]);
  }
  return excluded;
}

std::optional<Valuation> Prober::cornerSolution(const SoftSet& kept) {
  if (oracle_.session().hasOwnEngine() || !assumeOnly(kept)) return std::nullopt;
  std::vector<NodeId> wanted = oracle_.session().conditions();
  for (const uint32_t soft : kept) wanted.push_back(conditions_[soft]);
  for (const auto end : {&ValueRange::low, &ValueRange::high}) {
    Valuation corner = intervals_.corner(end);
    if (isModel(oracle_.graph(), corner, wanted, oracle_.budget())) return corner;
  }
  return std::nullopt;
}

}  // namespace ht::maxsat
