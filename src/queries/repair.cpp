// Two searches take turns, since each is exponentially faster on some problems: implicit hitting sets, and the
// core-guided OLL algorithm. They share the best repair, and the one with the greater lower bound gets the longer
// turns.
#include "queries/repair.hpp"

#include <algorithm>

#include "queries/maxsat/core_guided.hpp"
#include "queries/maxsat/hitting_set.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

void findCheapestRepair(Oracle& oracle, std::span<const SoftConstraint> softs, maxsat::Incumbent& incumbent) {
  maxsat::CoreGuidedSearch cores(oracle, softs, incumbent);
  // An external engine blames every assumption, and such cores are of no use to a hitting set.
  if (oracle.session().settings().engine == EngineKind::Native) {
    maxsat::HittingSetSearch hittingSets(oracle, softs, incumbent);
    const uint64_t firstTurn = tuning::kRepairFirstTurnQueries * maxsat::ticksOfQuery(softs.size());
    for (uint64_t turn = firstTurn; !incumbent.isOptimal(); turn += turn / 2) {
      // The hitting sets' first turn may end before their program has seen any core.
      const bool coresLead = turn > 2 * firstTurn && cores.lowerBound() >= hittingSets.lowerBound();
      if (!hittingSets.run(coresLead ? turn / tuning::kRepairLeaderShare : turn)) break;
      cores.run(coresLead ? turn : turn / tuning::kRepairLeaderShare);
    }
  }
  if (incumbent.isOptimal()) return;
  incumbent.grow();
  cores.run(UINT64_MAX);
}

}  // namespace

std::optional<Valuation> solveWithAll(Oracle& oracle, std::span<const SoftConstraint> softs) {
  std::vector<NodeId> conditions;
  conditions.reserve(softs.size());
  for (const SoftConstraint& soft : softs) conditions.push_back(soft.condition);
  Outcome outcome = oracle.attemptWithPresolve(conditions, tuning::kPlainRepairTicks);
  return outcome.verdict == Verdict::Sat ? std::optional(std::move(outcome.model)) : std::nullopt;
}

Repair repair(Session& session, std::span<const SoftConstraint> softs, Budget& budget) {
  Oracle oracle(session, budget);
  Repair best;
  try {
    maxsat::Incumbent incumbent(oracle, softs, best);
    std::optional<Valuation> first = solveWithAll(oracle, softs);
    if (!first) {
      Outcome outcome = oracle.decide({});
      if (outcome.verdict == Verdict::Sat) first = std::move(outcome.model);
    }
    if (first) {
      incumbent.offer(std::move(*first));
      if (!incumbent.isOptimal()) findCheapestRepair(oracle, maxsat::mergeSoftConstraints(softs), incumbent);
      const auto isFree = [&](size_t index) { return softs[index].weight.isZero(); };
      if (std::ranges::any_of(best.dropped, isFree)) incumbent.grow();
    }
    best.verdict = first ? Verdict::Sat : Verdict::Unsat;
  } catch (const Stopped& stop) {
    best.reason = stop.what();
  }
  best.exact = oracle.exact();
  return best;
}

}  // namespace ht
