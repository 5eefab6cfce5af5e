// Lazy explanations with lifting (Feydy and Stuckey, 2009): why a tree implied a bound.
//
// With the bound's negation in place, the tree falls short of its need, usually with some slack. The slack is used to
// weaken the bounds of the other leaves, the latest first. Weaker reasons give more general learned clauses.
#include <algorithm>

#include "search/icp/propagator.hpp"

namespace ht::search {

void Propagator::explain(uint32_t tree, Lit lit, uint32_t before, std::vector<Lit>& facts) {
  const Constraint& constraint = constraints_[tree];
  const Leaf* leaves = leaves_.data() + constraint.firstLeaf;
  const Lit assumed = ~lit;
  if (assumed.view != constraint.guard.view || varOf(assumed.view) == kZeroVar) facts.push_back(constraint.guard);
  ticks_ += 30 + uint64_t{40} * constraint.leafCount;

  supports_.clear();
  for (uint32_t slot = 0; slot < constraint.leafCount; ++slot) {
    const View view = leaves[slot].view;
    auto [bound, entry] = trail_.boundBefore(view, before);
    if (view == assumed.view && assumed.bound <= bound) {
      bound = assumed.bound;
    } else if (bound < trail_.rootUpper(view)) {
      supports_.push_back({slot, entry});
    }
    values_[slot] = bound + leaves[slot].offset;
  }
  if (logarithmic_) {
    weaken<LogSums>(constraint);
  } else {
    weaken<ValueSums>(constraint);
  }
  for (const Support& support : supports_) {
    facts.push_back({leaves[support.slot].view, values_[support.slot] - leaves[support.slot].offset});
  }
}

template <class Sums>
void Propagator::weaken(const Constraint& constraint) {
  evaluateGates<Sums>(constraint);
  for (uint32_t index = 0; index < constraint.gateCount; ++index) {
    const Gate& gate = gates_[constraint.firstGate + index];
    parents_[gate.a] = parents_[gate.b] = constraint.leafCount + index;
  }
  std::sort(supports_.begin(), supports_.end(),
            [](Support a, Support b) { return std::pair(a.entry, a.slot) > std::pair(b.entry, b.slot); });

  // First go back to earlier bounds of the trail, as far as the slack allows.
  const Leaf* leaves = leaves_.data() + constraint.firstLeaf;
  size_t kept = 0;
  for (const Support support : supports_) {
    const Leaf leaf = leaves[support.slot];
    const Cell harmless = greatestHarmless<Sums>(constraint, support.slot) - leaf.offset;
    const Cell root = trail_.rootUpper(leaf.view);
    Cell bound = root;
    if (harmless < root) {
      uint32_t entry = support.entry;
      while (trail_[entry].previousBound <= harmless) entry = trail_[entry].previousEntry;
      bound = trail_[entry].lit.bound;
    }
    if (bound + leaf.offset > values_[support.slot]) raise<Sums>(constraint, support.slot, bound + leaf.offset);
    if (bound != root) supports_[kept++] = {support.slot, support.entry, harmless > bound};
  }
  supports_.resize(kept);
  // Then use the remaining slack on bounds that were never on the trail.
  for (const Support& support : supports_) {
    if (!support.hasSlack) continue;
    const Leaf leaf = leaves[support.slot];
    const Cell harmless =
        std::min(greatestHarmless<Sums>(constraint, support.slot), trail_.rootUpper(leaf.view) + leaf.offset);
    if (harmless > values_[support.slot]) raise<Sums>(constraint, support.slot, harmless);
  }
}

/// The greatest value of this leaf with which the tree still falls short.
template <class Sums>
Cell Propagator::greatestHarmless(const Constraint& constraint, uint32_t slot) {
  const uint32_t root = constraint.leafCount + constraint.gateCount - 1;
  uint32_t depth = 0;
  for (uint32_t at = slot; at != root; at = parents_[at]) needs_[depth++] = static_cast<Cell>(at);
  Cell need = constraint.need;
  while (depth-- > 0 && need != kNoCell) {
    const auto at = static_cast<uint32_t>(needs_[depth]);
    const Gate& gate = gates_[constraint.firstGate + parents_[at] - constraint.leafCount];
    need = leastOperand<Sums>(gate, gate.a == at, need, values_[gate.a == at ? gate.b : gate.a], multiplier_);
  }
  return need - 1;
}

template <class Sums>
void Propagator::raise(const Constraint& constraint, uint32_t slot, Cell value) {
  const uint32_t root = constraint.leafCount + constraint.gateCount - 1;
  values_[slot] = value;
  while (slot != root) {
    slot = parents_[slot];
    const Gate& gate = gates_[constraint.firstGate + slot - constraint.leafCount];
    values_[slot] = applyGate<Sums>(gate, values_[gate.a], values_[gate.b], multiplier_);
  }
}

}  // namespace ht::search
