// A refutation is recorded by a native engine of its own, which gets the conditions just as they were stated.
#include "queries/certify.hpp"

#include <algorithm>
#include <new>

#include "certificate/format.hpp"
#include "formula/arithmetic.hpp"
#include "formula/condition.hpp"
#include "formula/quantity.hpp"
#include "formula/walk.hpp"
#include "presolve/simplifier.hpp"
#include "search/native_engine.hpp"
#include "search/proof/writer.hpp"

namespace ht {
namespace certify {
namespace {

struct Record {
  search::Derivation derivation;
  Statistics statistics;
};

Outcome solveRecording(const Graph& graph, const Settings& settings, std::span<const NodeId> conditions, Record& record,
                       Budget& budget) {
  const std::unique_ptr<Engine> engine = makeNativeEngine(graph, settings, &record.derivation);
  for (const NodeId condition : conditions) engine->add(condition);
  Outcome outcome = engine->solve({}, budget);
  engine->report(record.statistics);
  return outcome;
}

/// Splitting intervals may never end, and the answer, which is known by now, must not wait on it for ever.
Outcome solveRecordingMixture(const Graph& graph, const Settings& settings, std::span<const NodeId> conditions,
                              Record& record, double answerSeconds, Budget& budget) {
  constexpr double kLeastSeconds = 5;
  constexpr double kTimesAnswer = 10;
  Budget patience = budget;
  patience.limitSeconds(std::max(kLeastSeconds, kTimesAnswer * answerSeconds));
  try {
    return solveRecording(graph, settings, conditions, record, patience);
  } catch (const Stopped&) {
    if (patience.deadline == budget.deadline || patience.secondsLeft() > 0) throw;
    return Outcome::unknown("intervals did not settle this nonlinear problem in time");
  }
}

/// Of the session's conditions and `more`, which were found to have no solution.
void writeRefutation(Writer& writer, Session& session, std::optional<NodeId> more, Budget& budget,
                     double answerSeconds = 0) {
  std::vector<NodeId> conditions = session.conditions();
  if (more) conditions.push_back(*more);
  Settings settings = session.settings();
  settings.localSearch = false;
  Record record;
  const Graph& graph = session.graph();
  const Outcome outcome = !isNonlinear(graph, arithmeticOf(graph, conditions))
                              ? solveRecording(graph, settings, conditions, record, budget)
                              : solveRecordingMixture(graph, settings, conditions, record, answerSeconds, budget);
  if (outcome.verdict == Verdict::Sat) throw Stopped::internalError("two searches disagree");
  if (outcome.verdict == Verdict::Unknown) {
    throw Stopped("the answer rests on simplification or an external engine, and " + outcome.message);
  }
  writer.refutation(record.derivation);
}

/// `claim` is the claim's words up to the value.
void writeEnd(Writer& writer, Session& session, const std::string& claim, const CertifiedEnd& end, Budget& budget) {
  const bool greatest = end.objective.direction == Direction::Maximize;
  const std::optional<NodeId> ruledOut =
      certificate::beyond(session.graph(), end.objective.formula, end.value, greatest, end.attained);
  if (!ruledOut) throw Stopped("a bound is no root of a rational of workable size");
  writer.line("claim " + claim + (end.attained ? " attained" : " excluded"));
  writer.model(end.witness);
  writeRefutation(writer, session, ruledOut, budget);
}

template <class Write>
Certificate attempt(Session& session, Budget& budget, const Write& write) {
  if (session.settings().engine != EngineKind::Native) return {{}, "an external engine gave the answer"};
  try {
    Writer writer(session.graph(), budget);
    write(writer);
    return {writer.finish(), {}};
  } catch (const Stopped& stopped) {
    return {{}, stopped.what()};
  } catch (const std::bad_alloc&) {
    return {{}, "memory limit"};
  }
}

std::string wordFor(Writer& writer, CertifiedGoal goal) { return goal.stated ? "goals" : writer.node(goal.condition); }

/// Where simplification changes little, the search that records is as good as the one that does not.
bool isBestSolvedAsStated(Session& session, Budget& budget) {
  Graph& graph = session.graph();
  if (session.settings().engine != EngineKind::Native || isNonlinear(graph, arithmeticOf(graph, session.conditions())))
    return false;
  if (!session.settings().presolve) return true;
  Simplifier simplifier(graph);
  const std::vector<NodeId> simplified = simplifier.presolve(session.conditions(), budget);
  return 4 * simplifier.removedVariableCount() <= graph.variableCount() &&
         4 * reachable(graph, simplified).size() >= reachable(graph, session.conditions()).size();
}

/// Unknown where the session should decide instead.
Outcome solveAsStated(Session& session, Record& record, Budget& budget) {
  if (!isBestSolvedAsStated(session, budget)) return {};
  const Graph& graph = session.graph();
  Outcome outcome = solveRecording(graph, session.settings(), session.conditions(), record, budget);
  if (outcome.verdict != Verdict::Sat) return outcome;
  outcome.model.resize(graph.variableCount());
  return isModel(graph, outcome.model, session.conditions(), budget) ? outcome : Outcome();
}

}  // namespace
}  // namespace certify

CertifiedOutcome solveCertified(Session& session, Budget& budget) {
  const Budget::Clock::time_point start = Budget::Clock::now();
  certify::Record record;
  Outcome outcome;
  try {
    outcome = certify::solveAsStated(session, record, budget);
  } catch (const Stopped& stopped) {
    return {Outcome::unknown(stopped), noneForUnknown(), {}};
  } catch (const std::bad_alloc&) {
    return {Outcome::unknown(Stopped(StopReason::MemoryLimit)), noneForUnknown(), {}};
  }
  const bool recorded = outcome.verdict == Verdict::Unsat;
  if (outcome.verdict == Verdict::Unknown) outcome = session.solve({}, budget);
  if (outcome.verdict == Verdict::Unknown) return {std::move(outcome), noneForUnknown(), {}};

  const std::chrono::duration<double> spent = Budget::Clock::now() - start;
  Certificate certificate = certify::attempt(session, budget, [&](certify::Writer& writer) {
    if (!outcome.exact) throw Stopped("the answer rests on floating point");
    writer.line(outcome.verdict == Verdict::Sat ? "claim satisfiable" : "claim unsatisfiable");
    if (outcome.verdict == Verdict::Sat) {
      writer.model(outcome.model);
    } else if (recorded) {
      writer.refutation(record.derivation);
    } else {
      certify::writeRefutation(writer, session, std::nullopt, budget, spent.count());
    }
  });
  return {std::move(outcome), std::move(certificate), std::move(record.statistics)};
}

Certificate certifyUnsat(Session& session, Budget& budget) {
  return certify::attempt(session, budget, [&](certify::Writer& writer) {
    writer.line("claim unsatisfiable");
    certify::writeRefutation(writer, session, std::nullopt, budget);
  });
}

Certificate certifyValid(Session& session, CertifiedGoal goal, Budget& budget) {
  return certify::attempt(session, budget, [&](certify::Writer& writer) {
    writer.line("claim valid " + certify::wordFor(writer, goal));
    certify::writeRefutation(writer, session, negate(session.graph(), goal.condition), budget);
  });
}

Certificate certifyInvalid(Session& session, CertifiedGoal goal, const Valuation& counterModel, Budget& budget) {
  return certify::attempt(session, budget, [&](certify::Writer& writer) {
    writer.line("claim invalid " + certify::wordFor(writer, goal));
    writer.model(counterModel);
  });
}

Certificate certifyEnds(Session& session, std::span<const CertifiedEnd> ends, Budget& budget) {
  return certify::attempt(session, budget, [&](certify::Writer& writer) {
    if (ends.empty()) throw Stopped("no bound was found exactly");
    for (const CertifiedEnd& end : ends) {
      const NodeId formula = end.objective.formula;
      certify::writeEnd(writer, session,
                        (end.objective.direction == Direction::Maximize ? "maximum " : "minimum ") +
                            writer.node(formula) + ' ' + inUnits(session.graph(), formula, end.value).toString(),
                        end, budget);
    }
  });
}

Certificate certifyRepair(Session& session, std::span<const SoftConstraint> softs, const CertifiedRepair& repair,
                          Budget& budget) {
  return certify::attempt(session, budget, [&](certify::Writer& writer) {
    const auto [formula, scale] = repairCost(session.graph(), softs, repair.widening, budget);
    writer.needVersion2();
    certify::writeEnd(
        writer, session, (repair.widening ? "widening " : "dropping ") + repair.cost.toString(),
        {{formula, Direction::Minimize}, (repair.cost / scale).simplified(), repair.attained, repair.witness}, budget);
  });
}

}  // namespace ht
