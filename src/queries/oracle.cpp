#include "queries/oracle.hpp"

#include <unordered_set>

namespace ht {

Outcome Oracle::attempt(const Query& query, std::optional<double> seconds) {
  budget_.poll();
  Outcome outcome;
  {
    const TimeSlice slice(budget_, seconds);
    outcome = session_.solve(query, budget_);
  }
  if (outcome.verdict != Verdict::Unknown) {
    exact_ = exact_ && outcome.exact;
    return outcome;
  }
  budget_.poll();
  // A heartbeat or the memory check says so only once, so the poll above does not see them.
  const bool sliceEnded = seconds && outcome.timedOut();
  if (isLimit(outcome.stopReason) && !sliceEnded) throw outcome.asStopped();
  return outcome;
}

Outcome Oracle::attemptWithPresolve(std::span<const NodeId> assumptions, uint64_t tickLimit) {
  if (session_.hasOwnEngine()) return attempt({assumptions, std::nullopt, tickLimit});
  Session whole(graph(), session_.settings());
  for (const NodeId condition : session_.conditions()) whole.add(condition);
  for (const NodeId condition : assumptions) whole.add(condition);
  Outcome outcome = Oracle(whole, budget_).attempt({{}, std::nullopt, tickLimit});
  exact_ = exact_ && (outcome.exact || outcome.verdict == Verdict::Unknown);
  if (outcome.verdict == Verdict::Unsat) outcome.failedAssumptions.assign(assumptions.begin(), assumptions.end());
  return outcome;
}

Outcome Oracle::decide(std::span<const NodeId> assumptions, std::optional<Objective> objective) {
  Outcome outcome = attempt({assumptions, objective});
  if (outcome.verdict == Verdict::Unknown) throw outcome.asStopped();
  return outcome;
}

std::vector<size_t> blamed(const Outcome& outcome, std::span<const NodeId> conditions) {
  std::unordered_set<NodeId> failed(outcome.failedAssumptions.begin(), outcome.failedAssumptions.end());
  std::vector<size_t> indices;
  for (size_t index = 0; index < conditions.size(); ++index) {
    if (failed.erase(conditions[index]) != 0) indices.push_back(index);
  }
  return indices;
}

}  // namespace ht
