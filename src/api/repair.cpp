// The questions about statements that clash: core, repair and relax.
#include "queries/repair.hpp"

#include <array>

#include "api/logics.hpp"
#include "api/narrowing_relay.hpp"
#include "api/solver_state.hpp"
#include "formats/write.hpp"
#include "queries/certify.hpp"
#include "queries/core.hpp"
#include "queries/relax.hpp"

namespace halftruth {
namespace {

using detail::Bridge;
using detail::SolverState;

std::vector<size_t> statementsInRole(const ht::Problem& problem, ht::Role role) {
  std::vector<size_t> indices;
  for (size_t index = 0; index < problem.statements.size(); ++index) {
    if (problem.statements[index].role == role) indices.push_back(index);
  }
  return indices;
}

/// The statements that a repair may give up, and a session with those that it may not.
struct RepairTask {
  std::vector<size_t> indices;
  std::vector<ht::SoftConstraint> softs;
  ht::Session* rest = nullptr;
};

RepairTask repairTaskOf(SolverState& state) {
  RepairTask found;
  found.indices = statementsInRole(state.problem(), ht::Role::Soft);
  const bool marked = !found.indices.empty();
  if (!marked) found.indices = statementsInRole(state.problem(), ht::Role::Hard);
  for (const size_t index : found.indices) {
    const ht::Statement& statement = state.problem().statements[index];
    found.softs.push_back({state.posed(statement.condition), marked ? statement.weight : 1});
  }
  found.rest = marked ? &state.session() : &state.emptySession();
  return found;
}

Widening publishedWidening(const SolverState& state, const ht::Widening& found, size_t statement) {
  constexpr size_t kLongestSide = 200;
  const ht::Graph& graph = state.graph();
  const auto [low, high, strict] = found.comparison;
  Widening widening;
  widening.statement = state.statement(statement);
  // A constant is a number in the units of the other side.
  const ht::ValueRange range = ht::sharedRange(graph, std::array{low, high}).value_or(ht::ValueRange());
  const auto sideOf = [&](ht::NodeId node) {
    return graph.isConstant(node) ? ht::numberNode(state.graph(), range.at(graph.value(node))) : node;
  };
  const auto valueText = [&](const ht::Real& value) { return ht::inUnits(range, value).toString(); };
  widening.lower = state.formula(sideOf(low));
  widening.upper = state.formula(sideOf(high));
  widening.strict = strict;
  widening.amount = Bridge::number(found.amount);
  const std::string lower = ht::describeFormula(graph, state.problem().logic, sideOf(low), kLongestSide);
  const std::string upper = ht::describeFormula(graph, state.problem().logic, sideOf(high), kLongestSide);
  if (graph.isConstant(low)) {
    widening.before = upper + (strict ? " > " : " >= ") + lower;
    widening.after = upper + " >= " + valueText(found.upperValue);
  } else {
    widening.before = lower + (strict ? " < " : " <= ") + upper;
    const std::string slack = found.amount.sign() == 0 ? "" : " + " + found.amount.toString();
    widening.after = lower + " <= " + (graph.isConstant(high) ? valueText(found.lowerValue) : upper + slack);
  }
  return widening;
}

Certificate certifyCost(SolverState& state, const ModelAnswer& answer, bool widening, const Number& least,
                        bool attained) {
  if (answer.status == Status::Unknown) return ht::noneForUnknown();
  if (state.controller || state.isTranslated()) return {"", "a repair has none in bl, with P(…) or of a controller"};
  return state.certified([&](ht::Budget& budget) {
    const RepairTask task = repairTaskOf(state);
    if (!answer.witness) return ht::certifyUnsat(*task.rest, budget);
    const ht::Valuation& witness = Bridge::valuation(*state.context, *answer.witness);
    return ht::certifyRepair(*task.rest, task.softs, {widening, Bridge::real(least), attained, witness}, budget);
  });
}

}  // namespace

Core Solver::core() {
  return state().ask(Core(), [&](ht::Budget& budget) {
    const std::vector<size_t> indices = statementsInRole(state_->problem(), ht::Role::Hard);
    ht::Core found =
        ht::findCore(state_->emptySession(), state_->posed(state_->problem().conditions(ht::Role::Hard)), budget);
    Core reply{{detail::answerOf(found), {}}, {}, found.minimal};
    for (const size_t member : found.members) reply.statements.push_back(state_->statement(indices[member]));
    if (reply.status == Status::Sat) reply.witness = state_->model(std::move(found.model));
    return reply;
  });
}

Repair Solver::repair() {
  return state().ask(Repair(), [&](ht::Budget& budget) {
    const RepairTask task = repairTaskOf(*state_);
    const detail::NarrowingRelay relay(*task.rest, state_->limits, {ht::kNoNode});
    ht::Repair found = ht::repair(*task.rest, task.softs, budget);
    std::vector<Statement> dropped;
    for (const size_t soft : found.dropped) dropped.push_back(state_->statement(task.indices[soft]));
    const ModelAnswer answer{detail::answerOf(found), state_->model(std::move(found.model))};
    return Repair{answer, std::move(dropped), Bridge::number(found.cost), Bridge::number(found.lowerBound)};
  });
}

Relaxation Solver::relax() {
  return state().ask(Relaxation(), [&](ht::Budget& budget) {
    detail::refuseInBasicLogic(*state_->context, "widening a bound");
    const RepairTask task = repairTaskOf(*state_);
    const detail::NarrowingRelay relay(*task.rest, state_->limits, {ht::kNoNode});
    ht::Relaxation found = ht::relax(*task.rest, task.softs, budget);
    std::vector<Widening> widenings;
    for (const ht::Widening& each : found.widenings)
      widenings.push_back(publishedWidening(*state_, each, task.indices[each.soft]));
    const ModelAnswer answer{detail::answerOf(found), state_->model(std::move(found.model))};
    return Relaxation{answer, std::move(widenings), Bridge::number(found.cost), Bridge::number(found.lowerBound),
                      found.attained};
  });
}

Certificate Solver::certifyRepair(const Repair& repair) {
  return certifyCost(state(), repair, false, repair.cost, true);
}

Certificate Solver::certifyRepair(const Relaxation& relaxation) {
  return certifyCost(state(), relaxation, true, relaxation.lowerBound, relaxation.attained);
}

}  // namespace halftruth
