#include "queries/certify.hpp"

#include "api/controller.hpp"
#include "api/logics.hpp"
#include "api/solver_state.hpp"
#include "certificate/check.hpp"
#include "formats/write.hpp"
#include "formula/condition.hpp"
#include "queries/prove.hpp"

namespace halftruth {
namespace {

using detail::Bridge;

template <class Reply>
Certified<Reply> uncertified() {
  Certified<Reply> reply;
  reply.certificate.whyNone = "the answer is unknown";
  return reply;
}

constexpr const char* kNoneForProbabilities = "certificates cannot speak of P(…)";

/// A certificate in basic logic is about the translation, which the checker makes again from the problem.
/// With no goal, it is about whether there is a solution.
Certificate certifyInBasicLogic(detail::SolverState& state, std::optional<ht::CertifiedGoal> goal, ht::Budget& budget) {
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

Verification checkInBasicLogic(const detail::SolverState& state, std::string_view certificate,
                               std::optional<ht::NodeId> goal, ht::Budget& budget) {
  detail::PlainCopy copy(*state.context);
  const auto checkFor = [&](std::optional<ht::NodeId> translated) {
    return ht::checkCertificate(copy.graph, copy.problem, certificate, translated, budget);
  };
  // A claim can be put in the problem's own words only where it is known to be about a goal of the user's.
  const std::vector<ht::NodeId> stated = copy.problem.conditions(ht::Role::Goal);
  Verification report;
  if (goal || !stated.empty()) report = checkFor(goal ? copy.translate(*goal) : ht::allOf(copy.graph, stated));
  if (report.verified) {
    constexpr size_t kLongestGoal = 200;
    const ht::NodeId original = goal ? *goal : statedGoal(state);
    const std::string words = ht::describeCondition(state.graph(), ht::Logic::Basic, original, kLongestGoal);
    for (std::string& claim : report.claims) claim = claim.substr(0, claim.find(' ', claim.find("satisf")) + 1) + words;
  } else if (!goal) {
    report = checkFor(std::nullopt);
  }
  for (std::string& claim : report.claims) claim += " (as translated to Łukasiewicz parts)";
  return report;
}

/// For the logics in which the session's conditions are not the whole problem.
bool isTranslated(const detail::SolverState& state) {
  return state.problem().logic == ht::Logic::Basic || ht::hasProbabilities(state.graph());
}

Certificate certifyTranslated(detail::SolverState& state, std::optional<ht::CertifiedGoal> goal, ht::Budget& budget) {
  if (ht::hasProbabilities(state.graph())) return {"", kNoneForProbabilities};
  return certifyInBasicLogic(state, goal, budget);
}

Certificate certifyRanges(detail::SolverState& state, const std::vector<std::pair<Formula, Range>>& ranges,
                          ht::Budget& budget) {
  if (state.controller) return detail::certifyControllerBounds(state, ranges, budget);
  if (ht::hasProbabilities(state.graph())) return {"", kNoneForProbabilities};
  if (isTranslated(state)) return {"", "in bl, only solve and prove have certificates"};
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
  return state().ask(uncertified<Result>(), [&](ht::Budget& budget) {
    if (isTranslated(*state_)) {
      ht::Outcome outcome = state_->session().solve({}, budget);
      Certified<Result> result{detail::publishedResult(*state_, outcome), uncertified<Result>().certificate};
      if (result.status != Status::Unknown) result.certificate = certifyTranslated(*state_, std::nullopt, budget);
      return result;
    }
    ht::CertifiedOutcome found = ht::solveCertified(state_->session(), budget);
    state_->count(found.statistics);
    return Certified<Result>{detail::publishedResult(*state_, found.outcome), std::move(found.certificate)};
  });
}

Certified<Proof> Solver::proveCertified(const std::optional<Condition>& goal) {
  return state().ask(uncertified<Proof>(), [&](ht::Budget& budget) {
    const ht::CertifiedGoal wanted{goal ? Bridge::node(*state_->context, *goal) : statedGoal(*state_), !goal};
    Certified<Proof> proof{proveNode(*state_, wanted.condition, {}, budget), uncertified<Proof>().certificate};
    if (state_->controller && proof.status != Status::Unknown) {
      proof.certificate = detail::certifyControllerProof(*state_, wanted.condition, proof, budget);
    } else if (proof.status != Status::Unknown && isTranslated(*state_)) {
      proof.certificate = certifyTranslated(*state_, wanted, budget);
    } else if (proof.status == Status::Valid) {
      proof.certificate = ht::certifyValid(state_->session(), wanted, budget);
    } else if (proof.witness) {
      const ht::Valuation& counterModel = Bridge::valuation(*state_->context, *proof.witness);
      proof.certificate = ht::certifyInvalid(state_->session(), wanted, counterModel, budget);
    }
    return proof;
  });
}

Certificate Solver::certifyBounds(const std::vector<std::pair<Formula, Range>>& ranges) {
  if (ranges.empty()) throw UsageError("there are no bounds to certify");
  const Certified<Answer> reply = state().ask(Certified<Answer>(), [&](ht::Budget& budget) {
    return Certified<Answer>{{}, certifyRanges(*state_, ranges, budget)};
  });
  return reply.message.empty() ? reply.certificate : Certificate{"", reply.message};
}

Verification Solver::check(std::string_view certificate, const std::optional<Condition>& goal) {
  return state().limited([&](ht::Budget& budget) {
    const std::optional<ht::NodeId> node = goal ? std::optional(Bridge::node(*state_->context, *goal)) : std::nullopt;
    if (state_->controller) return detail::checkAboutController(*state_, certificate, node, budget);
    if (ht::hasProbabilities(state_->graph())) return Verification{false, {}, 1, kNoneForProbabilities};
    if (isTranslated(*state_)) return checkInBasicLogic(*state_, certificate, node, budget);
    return ht::checkCertificate(state_->graph(), state_->problem(), certificate, node, budget);
  });
}

}  // namespace halftruth
