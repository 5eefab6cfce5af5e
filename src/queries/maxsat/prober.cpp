#include "queries/maxsat/prober.hpp"

#include <algorithm>
#include <iterator>

#include "formula/walk.hpp"
#include "support/tuning.hpp"

namespace ht::maxsat {

Prober::Prober(Oracle& oracle, std::span<const SoftConstraint> softs)
    : oracle_(oracle),
      softs_(softs),
      intervals_(oracle.graph(), presolve::IntervalPropagator::Precision::Grid),
      softOf_(oracle.graph().size(), UINT32_MAX) {
  std::vector<NodeId> roots = oracle.session().conditions();
  for (uint32_t soft = 0; soft < softs.size(); ++soft) {
    roots.push_back(softs[soft].condition);
    softOf_[softs[soft].condition] = soft;
  }
  const std::vector<NodeId> nodes = reachable(oracle.graph(), roots);
  std::ranges::copy_if(nodes, std::back_inserter(variables_),
                       [&](NodeId node) { return oracle.graph().isVariable(node); });
  intervals_.load(nodes);
  for (const NodeId condition : oracle.session().conditions()) intervals_.assume(condition);
  intervals_.allowVisits(tuning::kSoftProbeVisits);
  if (!intervals_.propagate(oracle.budget()))
    throw Stopped("the engine's solutions are too inexact to find the cheapest repair");
  start_ = intervals_.checkpoint();
}

bool Prober::assumeOnly(const SoftSet& softs) {
  intervals_.backtrack(start_);
  intervals_.allowVisits(tuning::kSoftProbeVisits);
  for (const uint32_t soft : softs) intervals_.assume(softs_[soft].condition);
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
  const Graph& graph = oracle_.graph();
  for (const bool low : {true, false}) {
    Valuation corner(graph.variableCount());
    for (const NodeId variable : variables_) {
      const auto range = intervals_.range(variable);
      corner[graph.variableId(variable)] = low ? range.low : range.high;
    }
    Evaluator evaluator(graph, corner, oracle_.budget());
    const auto holds = [&](NodeId condition) { return evaluator.holds(condition); };
    if (isAdmissible(graph, corner) && std::ranges::all_of(oracle_.session().conditions(), holds) &&
        std::ranges::all_of(kept, [&](uint32_t soft) { return holds(softs_[soft].condition); })) {
      return corner;
    }
  }
  return std::nullopt;
}

}  // namespace ht::maxsat
