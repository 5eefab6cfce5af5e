#include "queries/maxsat/conflict_graph.hpp"

#include <algorithm>

#include "support/tuning.hpp"

namespace ht::maxsat {

ConflictGraph::ConflictGraph(Prober& prober, size_t softCount, Budget& budget)
    : neighbours_(softCount), denseRows_(softCount) {
  for (uint32_t soft = 0; soft < softCount && prober.ticks() < tuning::kMostSoftProbeTicks; ++soft) {
    budget.pollSometimes();
    for (const uint32_t other : prober.excludedBy(soft)) {
      if (other == soft) {
        impossible_.push_back(soft);
      } else {
        neighbours_[soft].push_back(other);
        neighbours_[other].push_back(soft);
      }
    }
  }
  for (uint32_t soft = 0; soft < softCount; ++soft) {
    budget.pollSometimes();
    SoftSet& others = neighbours_[soft];
    std::ranges::sort(others);
    others.erase(std::unique(others.begin(), others.end()), others.end());
    if (32 * others.size() < softCount) continue;
    denseRows_[soft].resize(softCount);
    for (const uint32_t other : others) denseRows_[soft][other] = true;
  }
}

bool ConflictGraph::clash(uint32_t soft, uint32_t other) const {
  return denseRows_[soft].empty() ? std::ranges::binary_search(neighbours_[soft], other) : denseRows_[soft][other];
}

/// Each clique grows greedily from one member, by the common neighbour that is least dropped.
std::vector<SoftSet> ConflictGraph::violatedCliques(std::span<const double> dropped, const SoftSet& order,
                                                    Budget& budget) {
  std::vector<uint32_t> rank(order.size());
  for (uint32_t place = 0; place < order.size(); ++place) rank[order[place]] = place;
  std::vector<SoftSet> cliques;
  std::vector<bool> covered(order.size());
  SoftSet candidates;
  for (const uint32_t first : order) {
    if (covered[first] || dropped[first] > 1 - tuning::kLeastCutViolation) continue;
    budget.pollSometimes();
    SoftSet clique{first};
    double held = 1 - dropped[first];
    candidates = neighbours_[first];
    std::ranges::sort(candidates, {}, [&](uint32_t soft) { return rank[soft]; });
    ticks_ += 30 * candidates.size();
    for (const uint32_t next : candidates) {
      if (held < 1 + tuning::kLeastCutViolation && dropped[next] > 1 - tuning::kLeastCutViolation) break;
      const auto apart = std::ranges::find_if_not(clique, [&](uint32_t member) { return clash(next, member); });
      ticks_ += 2 * static_cast<uint64_t>(apart - clique.begin());
      if (apart != clique.end()) continue;
      clique.push_back(next);
      held += 1 - dropped[next];
    }
    if (held < 1 + tuning::kLeastCutViolation) continue;
    for (const uint32_t member : clique) covered[member] = true;
    std::ranges::sort(clique);
    cliques.push_back(std::move(clique));
  }
  return cliques;
}

}  // namespace ht::maxsat
