// The questions about the set of all solutions: models, regions and pictures.
#include <algorithm>

#include "api/logics.hpp"
#include "api/solver_state.hpp"
#include "queries/models.hpp"
#include "queries/regions.hpp"
#include "render/plot.hpp"

namespace halftruth {
namespace {

using detail::Bridge;
using detail::SolverState;

std::vector<ht::NodeId> chosenVariables(const SolverState& state, const std::vector<Formula>& over) {
  if (over.empty()) return ht::namedVariables(state.graph());
  std::vector<ht::NodeId> variables;
  std::vector<bool> seen(state.graph().variableCount());
  for (const Formula& formula : over) {
    const ht::NodeId variable = detail::variableNode(*state.context, formula);
    const ht::VariableId id = state.graph().variableId(variable);
    if (seen[id]) throw UsageError("'" + state.graph().variableName(id) + "' is chosen twice");
    seen[id] = true;
    variables.push_back(variable);
  }
  return variables;
}

/// Regions are read off a session's conditions, so these must say all that holds of the terms P(…).
ht::Session& sessionForGeometry(SolverState& state, std::optional<ht::Session>& spare, ht::Budget& budget) {
  detail::refuseInBasicLogic(*state.context, "a region or a picture of the solutions");
  if (!ht::hasProbabilities(state.graph())) return state.session();
  spare.emplace(state.graph(), state.settings());
  for (const ht::NodeId condition : ht::withCoherence(state.graph(), state.session().conditions(), budget))
    spare->add(condition);
  return *spare;
}

Region publishedRegion(const SolverState& state, const ht::Polyhedron& polyhedron) {
  static_assert(static_cast<int>(LinearConstraint::Kind::Equal) == static_cast<int>(ht::LinearRow::Kind::Equal));
  Region region;
  for (const ht::LinearRow& own : polyhedron) {
    const ht::LinearRow row{ht::formInUnits(state.graph(), own.form), own.kind};
    LinearConstraint& constraint = region.constraints.emplace_back();
    for (const ht::LinearTerm& term : row.form.terms) {
      constraint.terms.emplace_back(Bridge::number(term.coefficient), state.graph().variableName(term.variable));
    }
    constraint.constant = Bridge::number(row.form.constant);
    constraint.kind = static_cast<LinearConstraint::Kind>(row.kind);
  }
  const ht::NodeId condition = ht::conditionOf(state.graph(), polyhedron);
  region.condition = Bridge::condition(state.formula(condition), condition);
  region.lines = ht::describePolyhedron(state.graph(), polyhedron);
  return region;
}

}  // namespace

ModelSet Solver::models(size_t count, const std::vector<Formula>& over) {
  if (count == 0) throw UsageError("ask for at least one model");
  return state().ask(ModelSet(), [&](ht::Budget& budget) {
    std::vector<ht::NodeId> variables = chosenVariables(*state_, over);
    for (const auto& [term, formula] : state_->graph().probabilities().formulaOfTerm) {
      if (over.empty()) variables.push_back(term);
    }
    ht::BasicLogic* basic = state_->basicLogic();
    if (basic != nullptr) detail::refuseWithProbabilities(*state_->context, "in bl, a list of models");
    ht::ModelSet found = basic != nullptr ? basic->findModels(state_->session(), count, variables, budget)
                                          : ht::findModels(state_->session(), count, variables, budget);
    ModelSet reply{detail::answerOf(found), {}, found.complete, {}};
    for (ht::Valuation& model : found.models) reply.models.push_back(state_->model(std::move(model)).value());
    // The search measures each variable by its range, so the narrowest gives the distance that holds for all.
    std::optional<ht::Rational> width;
    for (const ht::NodeId variable : variables) {
      const ht::Rational own = ht::rangeOf(state_->graph(), variable).width();
      width = std::min(width.value_or(own), own);
    }
    reply.separation = Bridge::number(found.separation) * Bridge::number(width.value_or(1));
    return reply;
  });
}

RegionCover Solver::regions(const std::vector<Formula>& over, size_t limit) {
  if (limit == 0) throw UsageError("ask for at least one region");
  return state().ask(RegionCover(), [&](ht::Budget& budget) {
    const std::vector<ht::NodeId> variables = chosenVariables(*state_, over);
    std::optional<ht::Session> spare;
    const ht::RegionCover found =
        ht::coverByRegions(sessionForGeometry(*state_, spare, budget), variables, limit, budget);
    RegionCover reply{detail::answerOf(found), {}};
    for (const ht::Polyhedron& region : found.regions) reply.regions.push_back(publishedRegion(*state_, region));
    return reply;
  });
}

Plot Solver::plot(const Formula& across, const Formula& up, std::string_view title) {
  return state().ask(Plot(), [&](ht::Budget& budget) {
    const std::vector<ht::NodeId> axes = chosenVariables(*state_, {across, up});
    std::optional<ht::Session> spare;
    ht::Plot found = ht::plotSolutions(sessionForGeometry(*state_, spare, budget), axes[0], axes[1], title, budget);
    return Plot{detail::answerOf(found), std::move(found.svg)};
  });
}

}  // namespace halftruth
