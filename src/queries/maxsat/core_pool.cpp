#include "queries/maxsat/core_pool.hpp"

#include <algorithm>
#include <numeric>

namespace ht::maxsat {

CorePool::CorePool(Oracle& oracle, std::span<const SoftConstraint> softs, Incumbent& incumbent)
    : oracle_(oracle),
      softs_(softs),
      incumbent_(incumbent),
      prober_(oracle, softs),
      conflicts_(prober_, softs.size(), oracle.budget()),
      coresOf_(softs.size()) {
  for (const SoftConstraint& soft : softs) {
    totalWeight_ += soft.weight;
    roughWeights_.push_back(soft.weight.toDouble());
  }
  for (const uint32_t soft : conflicts_.impossible()) addCore({soft});
  // Many cores lie around one condition, as in covering. The engine would need a query for each.
  // Pairs are left to the cliques.
  for (SoftSet& set : prober_.neighbourhoods()) {
    const uint32_t dropped = set.size() > 2 ? prober_.fewestToDrop(set) : 0;
    if (dropped > 0) addCore(std::move(set), dropped);
  }
}

bool CorePool::examine(std::span<const double> point, bool always) {
  SoftSet order(softs_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](uint32_t a, uint32_t b) {
    return point[a] != point[b] ? point[a] < point[b] : roughWeights_[a] > roughWeights_[b];
  });
  ticks_ += 60 * order.size();
  std::vector<SoftSet> cliques = conflicts_.violatedCliques(point, order, oracle_.budget());
  std::erase_if(cliques, [&](const SoftSet& clique) { return !knownCliques_.insert(clique).second; });
  const bool cutOff = !cliques.empty();
  for (SoftSet& clique : cliques) {
    const auto allButOne = static_cast<uint32_t>(clique.size() - 1);
    rows_.push_back({std::move(clique), allButOne});
  }
  return tryRounding(order, always && !cutOff);
}

void CorePool::addCore(SoftSet core, uint32_t dropped) {
  std::ranges::sort(core);
  for (const uint32_t member : core) coresOf_[member].push_back(static_cast<uint32_t>(rows_.size()));
  rows_.push_back({std::move(core), dropped});
}

SoftSet CorePool::keepGreedily(const SoftSet& order, const std::vector<bool>& banned) {
  SoftSet kept;
  std::vector<bool> excluded = banned;
  std::vector<uint32_t> keptIn(rows_.size());
  const auto wouldComplete = [&](uint32_t row) {
    return keptIn[row] + rows_[row].dropped == rows_[row].members.size();
  };
  for (const uint32_t soft : order) {
    if (excluded[soft] || std::ranges::any_of(coresOf_[soft], wouldComplete)) continue;
    kept.push_back(soft);
    for (const uint32_t row : coresOf_[soft]) ++keptIn[row];
    for (const uint32_t other : conflicts_.neighbours(soft)) excluded[other] = true;
    ticks_ += 20 + 4 * coresOf_[soft].size() + conflicts_.neighbours(soft).size();
  }
  return kept;
}

/// Each core bans its last member for the rest of this call, so the engine is asked at most once for each.
bool CorePool::tryRounding(const SoftSet& order, bool always) {
  std::vector<bool> banned(softs_.size());
  while (true) {
    const SoftSet kept = keepGreedily(order, banned);
    Rational cost = totalWeight_;
    std::vector<NodeId> assumed;
    for (const uint32_t soft : kept) {
      cost -= softs_[soft].weight;
      assumed.push_back(softs_[soft].condition);
    }
    if (!always && cost >= incumbent_.cost()) return true;
    if (std::optional<Valuation> corner = prober_.cornerSolution(kept)) {
      incumbent_.offer(std::move(*corner));
      return true;
    }
    Outcome outcome = oracle_.attempt({assumed, std::nullopt});
    ticks_ += ticksOfQuery(softs_.size());
    if (outcome.verdict == Verdict::Unknown) return false;
    if (outcome.verdict == Verdict::Sat) {
      incumbent_.offer(std::move(outcome.model));
      return incumbent_.cost() <= cost;
    }
    const std::vector<size_t> places = trimmedCore(oracle_, outcome, assumed);
    banned[kept[std::ranges::max(places)]] = true;
    SoftSet core;
    for (const size_t place : places) core.push_back(kept[place]);
    addCore(std::move(core));
  }
}

}  // namespace ht::maxsat
