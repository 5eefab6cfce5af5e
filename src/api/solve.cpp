
#include "api/controller.hpp"
#include "controller/prove.hpp"
#include "formula/condition.hpp"
#include "queries/oracle.hpp"
#include "queries/prove.hpp"

namespace halftruth {

Result detail::publishedResult(const SolverState& state, ht::Outcome& outcome) {
  Result result{{{published(outcome.verdict), outcome.exact, std::move(outcome.message)}, {}}, {}};
  if (result.status == Status::Sat) result.witness = state.model(std::move(outcome.model));
  return result;
}

Proof detail::proveNode(SolverState& state, ht::NodeId goal, const std::vector<ht::NodeId>& assumptions,
                        ht::Budget& budget) {
  if (state.controller) requireBoundedOutputs(state, goal);
  ht::Entailment found = state.controller
                             ? ht::control::proveGoal(state.controller->embedding, premiseOf(state, assumptions), goal,
                                                      state.settings(), budget)
                             : ht::prove(state.session(), state.posed(goal), state.posed(assumptions), budget);
  Proof proof{{{Status::Unknown, found.exact, std::move(found.reason)}, {}}, found.vacuous};
  if (found.validity == ht::Validity::Valid) proof.status = Status::Valid;
  if (found.validity == ht::Validity::Invalid) {
    proof.status = Status::Invalid;
    proof.witness = state.model(std::move(found.counterModel));
  }
  return proof;
}

ht::NodeId detail::statedGoal(const SolverState& state) {
  const std::vector<ht::NodeId> goals = state.problem().conditions(ht::Role::Goal);
  if (goals.empty()) throw UsageError("there is no goal to prove");
  return ht::allOf(state.graph(), goals);
}

Result Solver::solve(const std::vector<Condition>& assumptions) {
  return state().ask(Result(), [&](ht::Budget& budget) {
    const std::vector<ht::NodeId> assumed = state_->posed(assumptions);
    ht::Outcome outcome = state_->session().solve({assumed, std::nullopt}, budget);
    Result result = detail::publishedResult(*state_, outcome);
    if (result.status == Status::Unsat) result.failedAssumptions = ht::blamed(outcome, assumed);
    return result;
  });
}

Proof Solver::prove(const Condition& goal, const std::vector<Condition>& assumptions) {
  return state().ask(Proof(), [&](ht::Budget& budget) {
    const ht::NodeId node = detail::Bridge::node(*state_->context, goal);
    return proveNode(*state_, node, detail::Bridge::nodes(*state_->context, assumptions), budget);
  });
}

Proof Solver::prove() {
  return state().ask(Proof(), [&](ht::Budget& budget) { return proveNode(*state_, statedGoal(*state_), {}, budget); });
}

}  // namespace halftruth
