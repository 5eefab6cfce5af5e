#include "queries/certify.hpp"

#include "api/controller.hpp"
#include "api/logics.hpp"
#include "certificate/check.hpp"
#include "formula/condition.hpp"
#include "queries/prove.hpp"

namespace halftruth {
namespace {

using detail::Bridge;

using detail::SolverState;

constexpr const char* kNoneForProbabilities = "certificates cannot speak of P(…)";

/// A certificate in basic logic is about the translation, which the checker makes again from the problem.
/// With no goal, it is about whether there is a solution.
Certificate certifyTranslated(SolverState& state, std::optional<ht::CertifiedGoal> goal, ht::Budget& budget) {
  if (ht::hasProbabilities(state.graph())) return {"", kNoneForProbabilities};
  detail::PlainCopy copy(*state.context);
  ht::Session session(copy.graph, state.settings());
  for (const ht::NodeId condition : copy.problem.conditions(ht::Role::Hard)) session.add(condition);
  if (!goal) return ht::solveCertified(session, budget).certificate;
  goal->condition =
      goal->stated ? ht::allOf(copy.graph, copy.problem.conditions(ht::Role::Goal)) : copy.translate(goal->condition);
  const ht::Entailment found = ht::prove(session, goal->condition, {}, budget);
  if (found.validity == ht::Validity::Unknown) return {"", found.reason};
  return found.validity == ht::Validity::Valid ? ht::certifyValid(session, *goal, budget)
                                               : ht::certifyInvalid(session, *goal, found.counterModel, budget);
}

Verification checkInBasicLogic(const SolverState& state, std::string_view certificate, std::optional<ht::NodeId> goal,
                               ht::Budget& budget) {
  detail::PlainCopy copy(*state.context);
  const auto checkFor = [&](std::optional<ht::NodeId> translated) {
    return ht::checkCertificate(copy.graph, copy.problem, certificate, translated, budget);
  };
  // A claim can be put in the problem's own words only where it is known to be about a goal of the user's.
  const std::vector<ht::NodeId> stated = copy.problem.conditions(ht::Role::Goal);
  Verification report;
  if (goal || !stated.empty()) report = checkFor(goal ? copy.translate(*goal) : ht::allOf(copy.graph, stated));
  if (report.verified) {
    detail::restate(report, state.graph(), state.problem().logic, goal ? *goal : statedGoal(state));
  } else if (!goal) {
    report = checkFor(std::nullopt);
  }
  for (std::string& claim : report.claims) claim += " (as translated to Łukasiewicz parts)";
  return report;
}

/// The goal that no formula of a controller has a value outside its range.
detail::ControllerGoal staysInRanges(const SolverState& state, const std::vector<std::pair<Formula, Range>>& ranges) {
  ht::Graph& graph = state.graph();
  detail::ControllerGoal goal{{}, false};
  for (const auto& [formula, range] : ranges) {
    const ht::NodeId node = Bridge::node(*state.context, formula);
    const auto beyond = [&](const Extreme& end, ht::Relation strict, ht::Relation weak) {
      const ht::NodeId value = ht::numberNode(graph, Bridge::rational(end.value, "an end"));
      return ht::compareValues(graph, node, end.status == Status::Sat && !end.attained ? weak : strict, value);
    };
    const ht::NodeId outside =
        range.status == Status::Unsat
            ? ht::compareValues(graph, node, ht::Relation::LessEqual, node)
            : graph.make(ht::Op::Max, {beyond(range.min, ht::Relation::Less, ht::Relation::LessEqual),
                                       beyond(range.max, ht::Relation::Greater, ht::Relation::GreaterEqual)});
    goal.conditions.push_back(outside);
  }
  return goal;
}

Certificate certifyProof(SolverState& state, ht::CertifiedGoal goal, const Proof& proof, ht::Budget& budget) {
  if (proof.status == Status::Unknown) return ht::noneForUnknown();
  const ht::Valuation* witness = proof.witness ? &Bridge::valuation(*state.context, *proof.witness) : nullptr;
  if (state.controller) return detail::certifyOverInputs(state, {{goal.condition}, true}, witness, budget);
  if (state.isTranslated()) return certifyTranslated(state, goal, budget);
  return witness != nullptr ? ht::certifyInvalid(state.session(), goal, *witness, budget)
                            : ht::certifyValid(state.session(), goal, budget);
}

Certificate certifyRanges(SolverState& state, const std::vector<std::pair<Formula, Range>>& ranges,
                          ht::Budget& budget) {
  if (state.controller) return detail::certifyOverInputs(state, staysInRanges(state, ranges), nullptr, budget);
  if (ht::hasProbabilities(state.graph())) return {"", kNoneForProbabilities};
  if (state.isTranslated()) return {"", "in bl, only solve and prove have certificates"};
  std::vector<ht::CertifiedEnd> ends;
  for (const auto& [formula, range] : ranges) {
    const ht::NodeId node = Bridge::node(*state.context, formula);
    if (range.status == Status::Unsat) return ht::certifyUnsat(state.session(), budget);
    for (const Extreme* end : {&range.min, &range.max}) {
      if (end->status != Status::Sat || !end->witness) return {"", "an end of a range is unknown"};
      const ht::Objective objective{node, end == &range.min ? ht::Direction::Minimize : ht::Direction::Maximize};
      ends.push_back({objective, ht::fromUnits(state.graph(), node, Bridge::real(end->value)), end->attained,
                      Bridge::valuation(*state.context, *end->witness)});
    }
  }
  return ht::certifyEnds(state.session(), ends, budget);
}

}  // namespace

Certified<Result> Solver::solveCertified() {
  return state().ask(Certified<Result>{{}, ht::noneForUnknown()}, [&](ht::Budget& budget) {
    if (state_->isTranslated()) {
      ht::Outcome outcome = state_->session().solve({}, budget);
      Certified<Result> result{detail::publishedResult(*state_, outcome), ht::noneForUnknown()};
      if (result.status != Status::Unknown) result.certificate = certifyTranslated(*state_, std::nullopt, budget);
      return result;
    }
    ht::CertifiedOutcome found = ht::solveCertified(state_->session(), budget);
    state_->count(found.statistics);
    return Certified<Result>{detail::publishedResult(*state_, found.outcome), std::move(found.certificate)};
  });
}

Certified<Proof> Solver::proveCertified(const std::optional<Condition>& goal) {
  return state().ask(Certified<Proof>{{}, ht::noneForUnknown()}, [&](ht::Budget& budget) {
    const ht::CertifiedGoal wanted{goal ? Bridge::node(*state_->context, *goal) : statedGoal(*state_), !goal};
    const Proof proof = proveNode(*state_, wanted.condition, {}, budget);
    return Certified<Proof>{proof, certifyProof(*state_, wanted, proof, budget)};
  });
}

Certificate Solver::certifyBounds(const std::vector<std::pair<Formula, Range>>& ranges) {
  if (ranges.empty()) throw UsageError("there are no bounds to certify");
  return state().certified([&](ht::Budget& budget) { return certifyRanges(*state_, ranges, budget); });
}

Verification Solver::check(std::string_view certificate, const std::optional<Condition>& goal) {
  return state().limited([&](ht::Budget& budget) {
    const std::optional<ht::NodeId> node = goal ? std::optional(Bridge::node(*state_->context, *goal)) : std::nullopt;
    if (state_->controller) return checkOverInputs(*state_, certificate, node, budget);
    if (ht::hasProbabilities(state_->graph())) return Verification{false, {}, 1, kNoneForProbabilities};
    if (state_->isTranslated()) return checkInBasicLogic(*state_, certificate, node, budget);
    return ht::checkCertificate(state_->graph(), state_->problem(), certificate, node, budget);
  });
}

}  // namespace halftruth
