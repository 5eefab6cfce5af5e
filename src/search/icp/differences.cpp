// Bounds along difference constraints, by Bellman-Ford with the trail as its queue (Feydy, Schutt and Stuckey, 2008).
//
// In a schedule, a bound is a sum of many small durations, so skipping small steps as other trees do would lose most of
// what can be deduced. These constraints are propagated exactly. A cycle of positive length then raises its bounds
// until they cross. That could take long if the cycle is very short, so after many steps the small ones are skipped
// again.
#include "search/icp/differences.hpp"

#include <array>

#include "search/icp/sums.hpp"
#include "support/tuning.hpp"

namespace ht::search {

bool Differences::add(const Tree& tree, Lit guard, uint32_t id) {
  if (tree.leaves.size() != 2 || tree.gates.size() != 1 || tree.gates[0].kind != Gate::Kind::Sum) return false;
  const View a = tree.leaves[0].view;
  const View b = tree.leaves[1].view;
  arcs_.resize(trail_.viewCount());
  for (const Arc& arc : std::array{Arc{a, b, tree.need, guard, id}, Arc{b, a, tree.need, guard, id}}) {
    arcs_[arc.from].push_back(arc);
    arcs_[guard.view].push_back(arc);
    fresh_.push_back(arc);
  }
  return true;
}

uint32_t Differences::propagate(Cell leastStep, Cell widest) {
  if (arcs_.empty()) return kNone;
  const Cell* upper = trail_.uppers();
  const uint64_t exactUntil = trail_.size() + uint64_t{tuning::kExactStepsPerVariable} * trail_.variableCount();
  const auto follow = [&](const std::vector<Arc>& arcs) {
    ticks_ += 10 + 2 * arcs.size();
    for (const Arc& arc : arcs) {
      const Cell least = ValueSums::leastAddend(arc.need, upper[arc.from]);
      const Cell low = -upper[opposite(arc.to)];
      const Cell high = upper[arc.to];
      const bool binding = upper[arc.guard.view] <= arc.guard.bound;
      const bool off = upper[opposite(arc.guard.view)] <= (~arc.guard).bound;
      // One branch for all tests: each alone is hard to predict.
      if (static_cast<int>(least <= (binding ? low : high)) + static_cast<int>(off) != 0) continue;
      ticks_ += 15;
      if (!binding) {
        trail_.assign(~arc.guard, {Reason::Kind::Tree, arc.tree});
      } else if (least > high) {
        return arc.tree;
      } else if (trail_.size() < exactUntil ||
                 isWorthRaising(low, high, least, leastStep, widest, tuning::kLeastCutShift) != 0) {
        trail_.assign({opposite(arc.to), -least}, {Reason::Kind::Tree, arc.tree});
      }
    }
    return kNone;
  };
  uint32_t failed = follow(fresh_);
  fresh_.clear();
  while (failed == kNone && head_ < trail_.size()) {
    const View view = trail_[head_].lit.view;
    if (trail_.lastEntry(view) == head_++ && view < arcs_.size()) failed = follow(arcs_[view]);
  }
  return failed;
}

}  // namespace ht::search
