#include "queries/certify.hpp"

#include "api/solver_state.hpp"
#include "certificate/check.hpp"

namespace halftruth {
namespace {

using detail::Bridge;

Certificate publishedCertificate(ht::Certificate certificate) {
  return {std::move(certificate.text), std::move(certificate.whyNone)};
}

template <class Reply>
Certified<Reply> uncertified() {
  Certified<Reply> reply;
  reply.certificate.whyNone = "the answer is unknown";
  return reply;
}

ht::Certificate certifyRanges(detail::SolverState& state, const std::vector<std::pair<Formula, Range>>& ranges,
                              ht::Budget& budget) {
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
    ht::CertifiedOutcome found = ht::solveCertified(state_->session(), budget);
    state_->count(found.statistics);
    return Certified<Result>{detail::publishedResult(*state_, found.outcome),
                             publishedCertificate(std::move(found.certificate))};
  });
}

Certified<Proof> Solver::proveCertified(const std::optional<Condition>& goal) {
  return state().ask(uncertified<Proof>(), [&](ht::Budget& budget) {
    const ht::CertifiedGoal wanted{goal ? Bridge::node(*state_->context, *goal) : statedGoal(*state_), !goal};
    Certified<Proof> proof{proveNode(*state_, wanted.condition, {}, budget), uncertified<Proof>().certificate};
    if (proof.status == Status::Valid) {
      proof.certificate = publishedCertificate(ht::certifyValid(state_->session(), wanted, budget));
    } else if (proof.witness) {
      const ht::Valuation& counterModel = Bridge::valuation(*state_->context, *proof.witness);
      proof.certificate = publishedCertificate(ht::certifyInvalid(state_->session(), wanted, counterModel, budget));
    }
    return proof;
  });
}

Certificate Solver::certifyBounds(const std::vector<std::pair<Formula, Range>>& ranges) {
  if (ranges.empty()) throw UsageError("there are no bounds to certify");
  const Certified<Answer> reply = state().ask(Certified<Answer>(), [&](ht::Budget& budget) {
    return Certified<Answer>{{}, publishedCertificate(certifyRanges(*state_, ranges, budget))};
  });
  return reply.message.empty() ? reply.certificate : Certificate{"", reply.message};
}

Verification Solver::check(std::string_view certificate, const std::optional<Condition>& goal) {
  return state().limited([&](ht::Budget& budget) {
    const std::optional<ht::NodeId> node = goal ? std::optional(Bridge::node(*state_->context, *goal)) : std::nullopt;
    ht::CheckReport report = ht::checkCertificate(state_->graph(), state_->problem(), certificate, node, budget);
    return Verification{report.verified, std::move(report.claims), report.line, std::move(report.reason)};
  });
}

}  // namespace halftruth
