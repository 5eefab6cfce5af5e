#include "queries/maxsat/prober.hpp"

#include <algorithm>

#include "formula/walk.hpp"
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

bool Prober::clash(const SoftSet& softs, uint32_t spared, size_t firstSpared) {
  if (spared == 0) return ticks_ < tuning::kMostSoftProbeTicks && !assumeOnly(softs);
  for (size_t place = firstSpared; place < softs.size(); ++place) {
    SoftSet others = softs;
    others.erase(others.begin() + static_cast<ptrdiff_t>(place));
    if (!clash(others, spared - 1, place)) return false;
  }
  return true;
}

uint32_t Prober::fewestToDrop(const SoftSet& softs) {
  uint32_t dropped = 0;
  while (dropped < std::min<size_t>(softs.size(), tuning::kMostProbedDrops) && clash(softs, dropped, 0)) ++dropped;
  return dropped;
}

std::vector<SoftSet> Prober::neighbourhoods() {
  const Graph& graph = oracle_.graph();
  std::vector<size_t> seenIn(graph.size(), SIZE_MAX);
  std::vector<NodeId> stack;
  const std::vector<NodeId> all = concatenated(conditions_, oracle_.session().conditions());
  std::vector<std::vector<VariableId>> variablesOf;
  std::vector<SoftSet> softsOn(graph.variableCount());
  for (size_t index = 0; index < all.size() && ticks_ < tuning::kMostSoftProbeTicks; ++index) {
    oracle_.budget().pollSometimes();
    std::vector<VariableId>& variables = variablesOf.emplace_back();
    const auto visit = [&](NodeId node) {
      seenIn[node] = index;
      ticks_ += 30;
      if (graph.isVariable(node)) variables.push_back(graph.variableId(node));
    };
    walkUp(
        graph, all[index], stack, [&](NodeId node) { return seenIn[node] == index; }, visit);
    if (index < conditions_.size() && variables.size() == 1)
      softsOn[variables[0]].push_back(static_cast<uint32_t>(index));
  }
  std::vector<SoftSet> sets;
  for (size_t index = 0; index < variablesOf.size() && ticks_ < tuning::kMostSoftProbeTicks; ++index) {
    if (variablesOf[index].size() < 2) continue;
    SoftSet& set = sets.emplace_back();
    if (index < conditions_.size()) set.push_back(static_cast<uint32_t>(index));
    for (const VariableId variable : variablesOf[index])
      set.insert(set.end(), softsOn[variable].begin(), softsOn[variable].end());
    std::ranges::sort(set);
    ticks_ += 30 * set.size();
  }
  return sets;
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
