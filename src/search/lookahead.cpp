// Choosing a split by lookahead, as in cube and conquer (Heule, Kullmann, Wieringa and Biere, 2011).
//
// Activity says which bounds matter now, but a split must leave two halves that are both much smaller than the whole.
// So each of the most active bounds is assumed and then denied, and the one wins for which the product of what
// propagates in the two cases is greatest.
#include "search/search.hpp"
#include "support/tuning.hpp"

namespace ht::search {

std::optional<Split> Search::bestSplit() {
  Budget unlimited;
  if (!prepared_ || taskNumber_ != task_.number || !returnToAssumptions(unlimited)) return std::nullopt;
  const Graph& graph = task_.graph;
  const auto isNamed = [&](Var var) {
    const NodeId node = store_.variables.node(var);
    return node != kNoNode && graph.isVariable(node) && !graph.isHidden(graph.variableId(node));
  };
  std::optional<Lit> best;
  double bestScore = -1;
  for (const Lit lit : brancher_.mostActiveSplits(tuning::kLookaheadSplits, isNamed)) {
    const double score = gainOf(lit, unlimited) * gainOf(~lit, unlimited);
    if (score <= bestScore) continue;
    best = lit;
    bestScore = score;
  }
  if (!best) return std::nullopt;
  return Split{store_.variables.node(varOf(best->view)), store_.scale.simpleValueAt(best->bound)};
}

/// Leaves the assumptions alone on the trail, and propagated. False if they fail.
bool Search::returnToAssumptions(Budget& budget) {
  backtrack(0);
  if (!store_.refuted() && !store_.propagate(budget)) store_.refute();
  if (store_.refuted() || assumptions_.empty()) return !store_.refuted();
  if (!assume() && store_.propagate(budget)) return true;
  backtrack(0);
  return false;
}

/// A case that fails at once gains nothing, since its other half is as hard as the whole.
double Search::gainOf(Lit lit, Budget& budget) {
  Trail& trail = store_.trail;
  const uint32_t first = trail.size();
  trail.openLevel();
  trail.assign(lit, {});
  double gain = 0;
  if (store_.propagate(budget)) {
    for (uint32_t index = first; index < trail.size(); ++index) gain += brancher_.activityDecidedBy(trail[index]);
  }
  backtrack(trail.level() - 1);
  return gain;
}

}  // namespace ht::search
