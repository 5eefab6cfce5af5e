#include "queries/prove.hpp"

#include <algorithm>

#include "formula/condition.hpp"
#include "queries/oracle.hpp"

namespace ht {
namespace {

/// Deciding the premises can be far harder than the proof was, and only a warning hangs on it, so it gets little time.
bool premisesClash(Session& session, std::span<const NodeId> assumptions, double proofSeconds, Budget& budget) {
  constexpr double kLeastSeconds = 2;
  if (session.conditions().empty() && assumptions.empty()) return false;
  const TimeSlice slice(budget, std::max(kLeastSeconds, 2 * proofSeconds));
  return session.solve({assumptions, std::nullopt}, budget).verdict == Verdict::Unsat;
}

}  // namespace

Entailment prove(Session& session, NodeId goal, std::span<const NodeId> assumptions, Budget& budget) {
  const Budget::Clock::time_point start = Budget::Clock::now();
  std::vector<NodeId> refuting(assumptions.begin(), assumptions.end());
  refuting.push_back(negate(session.graph(), goal));
  Outcome outcome = session.solve({refuting, std::nullopt}, budget);

  Entailment entailment;
  entailment.exact = outcome.exact;
  switch (outcome.verdict) {
    case Verdict::Sat:
      entailment.validity = Validity::Invalid;
      entailment.counterModel = std::move(outcome.model);
      break;
    case Verdict::Unsat:
      entailment.validity = Validity::Valid;
      entailment.vacuous = premisesClash(session, assumptions, secondsSince(start), budget);
      break;
    case Verdict::Unknown: entailment.reason = std::move(outcome.message); break;
  }
  return entailment;
}

}  // namespace ht
