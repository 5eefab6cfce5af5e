#include "queries/maxsat/core_guided.hpp"

#include <algorithm>

#include "formula/condition.hpp"
#include "queries/maxsat/totalizer.hpp"

namespace ht::maxsat {

CoreGuidedSearch::CoreGuidedSearch(Oracle& oracle, std::span<const SoftConstraint> softs, Incumbent& incumbent)
    : oracle_(oracle), incumbent_(incumbent) {
  for (const SoftConstraint& soft : softs) softs_.push_back({soft.condition, soft.weight, std::nullopt});
  lowerThreshold();
}

void CoreGuidedSearch::run(uint64_t ticks) {
  const uint64_t start = engineTicks(oracle_);
  for (uint64_t queries = 0; !incumbent_.isOptimal(); ++queries) {
    const uint64_t spent = std::max(engineTicks(oracle_), start) - start + queries * ticksOfQuery(softs_.size());
    if (spent >= ticks) return;
    std::vector<size_t> heavy;
    std::vector<NodeId> assumed;
    for (size_t index = 0; index < softs_.size(); ++index) {
      if (!threshold_ || softs_[index].weight < *threshold_) continue;
      heavy.push_back(index);
      assumed.push_back(softs_[index].condition);
    }
    Outcome outcome = oracle_.attempt({assumed, std::nullopt, ticks == UINT64_MAX ? 0 : ticks - spent});
    if (outcome.paused) return;
    if (outcome.verdict == Verdict::Unknown) throw outcome.asStopped();
    if (outcome.verdict == Verdict::Unsat) {
      std::vector<size_t> core = trimmedCore(oracle_, outcome, assumed);
      for (size_t& member : core) member = heavy[member];
      payFor(core);
      continue;
    }
    incumbent_.offer(std::move(outcome.model));
    if (incumbent_.isOptimal()) return;
    if (!postponed_.empty()) {
      adoptPostponed();
    } else if (!lowerThreshold()) {
      throw Stopped("the engine's solutions are too inexact to find the cheapest repair");
    }
  }
}

/// False when none is left waiting.
bool CoreGuidedSearch::lowerThreshold() {
  Rational heaviest;
  for (const Soft& soft : softs_) {
    if (!threshold_ || soft.weight < *threshold_) heaviest = std::max(heaviest, soft.weight);
  }
  if (heaviest.isZero()) return false;
  threshold_ = heaviest * Rational(2, 3);
  return true;
}

void CoreGuidedSearch::payFor(const std::vector<size_t>& core) {
  Rational price = softs_[core[0]].weight;
  for (const size_t member : core) price = std::min(price, softs_[member].weight);
  paid_ += price;
  incumbent_.raiseLowerBound(paid_);
  std::vector<NodeId> failures;
  for (const size_t member : core) {
    Soft& soft = softs_[member];
    soft.weight -= price;
    failures.push_back(negate(oracle_.graph(), soft.condition));
    if (soft.limit) postponed_[{soft.limit->first, soft.limit->second + 1}] += price;
  }
  postponed_[{failures_.size(), 2}] = price;
  failures_.push_back(std::move(failures));
}

/// New soft constraints wait for the next solution, so that the cores found until then are disjoint and small.
void CoreGuidedSearch::adoptPostponed() {
  Graph& graph = oracle_.graph();
  for (const auto& [limit, weight] : postponed_) {
    const auto [core, count] = limit;
    if (count > failures_[core].size()) continue;
    const auto [entry, isNew] = softOfLimit_.try_emplace(limit, softs_.size());
    if (isNew) softs_.push_back({negate(graph, atLeast(graph, failures_[core], count, oracle_.budget())), 0, limit});
    softs_[entry->second].weight += weight;
  }
  postponed_.clear();
}

}  // namespace ht::maxsat
