// The questions beyond solve() and prove(): each turns handles into nodes, asks src/queries, and turns the answer back.
#include <algorithm>
#include <array>

#include "api/controller.hpp"
#include "api/logics.hpp"
#include "api/solver_state.hpp"
#include "formats/write.hpp"
#include "queries/core.hpp"
#include "queries/models.hpp"
#include "queries/optimize.hpp"
#include "queries/regions.hpp"
#include "queries/relax.hpp"
#include "queries/repair.hpp"
#include "queries/shared_bounds.hpp"
#include "render/plot.hpp"

namespace halftruth {
namespace {

using detail::Bridge;
using detail::SolverState;

template <class Reply, class Found>
Reply replyTo(const Found& found) {
  Reply reply;
  reply.status = detail::published(found.verdict);
  reply.exact = found.exact;
  reply.message = found.reason;
  return reply;
}

Extreme publishedExtreme(const SolverState& state, ht::Extreme found) {
  auto extreme = replyTo<Extreme>(found);
  extreme.value = Bridge::number(std::move(found.value));
  extreme.attained = extreme.status == Status::Sat && found.attained;
  if (found.witness) extreme.witness = state.model(std::move(*found.witness));
  return extreme;
}

Extreme trivialExtreme(ht::Direction direction) {
  Extreme extreme;
  extreme.value = direction == ht::Direction::Maximize ? 1 : 0;
  return extreme;
}

/// The searches know only values in [0, 1].
void convertToUnits(const Formula& formula, Extreme& extreme) {
  if (const auto range = formula.range()) extreme.value = range->first + (range->second - range->first) * extreme.value;
}

ht::Extreme extremeOf(SolverState& state, ht::Objective objective, std::span<const ht::NodeId> assumed,
                      ht::Budget& budget) {
  if (state.basicLogic() == nullptr) return ht::optimize(state.session(), objective, assumed, budget);
  detail::refuseWithProbabilities(*state.context, "in bl, a question about bounds");
  return state.basicLogic()->optimize(state.session(), objective, assumed, budget);
}

/// The ends of all ranges, as one reply.
struct ManyEnds : Answer {
  std::vector<Extreme> ends;
};

/// Passes the session's progress on to the caller while it lives.
class NarrowingRelay {
 public:
  NarrowingRelay(SolverState& state, const std::vector<ht::NodeId>& formulas) : session_(state.session()) {
    if (!state.limits.narrowed || state.basicLogic() != nullptr) return;
    session_.watcher = [&, this](ht::Objective objective, const ht::Real& outer, const ht::Real* inner) {
      const auto shown = [&](const ht::Real& value) {
        return ht::inUnits(session_.graph(), objective.formula, value).toDouble();
      };
      const bool greatest = objective.direction == ht::Direction::Maximize;
      const double far = shown(outer);
      const double near = shown(inner != nullptr ? *inner : ht::Real(greatest ? 0 : 1));
      const auto place = static_cast<size_t>(std::ranges::find(formulas, objective.formula) - formulas.begin());
      state.limits.narrowed({place, greatest, std::min(near, far), std::max(near, far)});
    };
  }
  NarrowingRelay(const NarrowingRelay&) = delete;
  NarrowingRelay& operator=(const NarrowingRelay&) = delete;
  ~NarrowingRelay() { session_.watcher = nullptr; }

 private:
  ht::Session& session_;
};

ManyEnds findEnds(SolverState& state, const std::vector<Formula>& formulas, const std::vector<Condition>& assumptions,
                  ht::Budget& budget) {
  std::vector<ht::NodeId> nodes;
  nodes.reserve(formulas.size());
  for (const Formula& formula : formulas) nodes.push_back(Bridge::node(*state.context, formula));
  const std::vector<ht::NodeId> assumed = state.posed(assumptions);
  ht::Optimizer own;
  if (state.basicLogic() != nullptr)
    own = [&](ht::Objective objective) { return extremeOf(state, objective, assumed, budget); };
  const NarrowingRelay relay(state, nodes);
  ht::SharedBounds found = ht::findSharedBounds(state.session(), nodes, assumed, budget, own);
  std::vector<std::optional<Model>> models(found.solutions.size());
  ManyEnds reply;
  for (auto& [extreme, solution] : found.ends) {
    reply.ends.push_back(publishedExtreme(state, std::move(extreme)));
    if (!solution) continue;
    if (!models[*solution]) models[*solution] = state.model(std::move(found.solutions[*solution]));
    reply.ends.back().witness = models[*solution];
  }
  return reply;
}

Extreme findExtreme(SolverState& state, const Formula& formula, ht::Direction direction,
                    const std::vector<Condition>& assumptions) {
  if (state.controller) return detail::controllerExtreme(state, formula, direction, assumptions);
  Extreme extreme = state.ask(trivialExtreme(direction), [&](ht::Budget& budget) {
    const ht::Objective objective{Bridge::node(*state.context, formula), direction};
    return publishedExtreme(state, extremeOf(state, objective, state.posed(assumptions), budget));
  });
  convertToUnits(formula, extreme);
  return extreme;
}

std::vector<size_t> statementsInRole(const ht::Problem& problem, ht::Role role) {
  std::vector<size_t> indices;
  for (size_t index = 0; index < problem.statements.size(); ++index) {
    if (problem.statements[index].role == role) indices.push_back(index);
  }
  return indices;
}

/// The statements that a repair may give up, and a session with those that it may not.
struct Negotiable {
  std::vector<size_t> indices;
  std::vector<ht::SoftConstraint> softs;
  ht::Session* rest = nullptr;
};

Negotiable negotiable(SolverState& state) {
  Negotiable found;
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

Range detail::rangeBetween(Extreme least, Extreme greatest) {
  const bool leastDecides = least.status != Status::Sat && greatest.status != Status::Unsat;
  const Extreme& deciding = leastDecides ? least : greatest;
  const Answer overall{deciding.status, least.exact && greatest.exact, deciding.message};
  return {overall, std::move(least), std::move(greatest)};
}

Range Solver::bounds(const Formula& formula, const std::vector<Condition>& assumptions) {
  return std::move(boundsOfEach({formula}, assumptions).front());
}

std::vector<Range> Solver::boundsOfEach(const std::vector<Formula>& formulas,
                                        const std::vector<Condition>& assumptions) {
  if (state().controller) return detail::controllerBounds(*state_, formulas, assumptions);
  ManyEnds found =
      state().ask(ManyEnds(), [&](ht::Budget& budget) { return findEnds(*state_, formulas, assumptions, budget); });
  // A limit may end the call before any search has begun.
  while (found.ends.size() < 2 * formulas.size()) {
    found.ends.push_back(
        trivialExtreme(found.ends.size() % 2 == 0 ? ht::Direction::Minimize : ht::Direction::Maximize));
    found.ends.back().message = found.message;
  }
  std::vector<Range> ranges;
  ranges.reserve(formulas.size());
  for (size_t index = 0; index < formulas.size(); ++index) {
    for (const size_t side : {0, 1}) convertToUnits(formulas[index], found.ends[2 * index + side]);
    ranges.push_back(detail::rangeBetween(std::move(found.ends[2 * index]), std::move(found.ends[2 * index + 1])));
  }
  return ranges;
}

Extreme Solver::minimize(const Formula& formula, const std::vector<Condition>& assumptions) {
  return findExtreme(state(), formula, ht::Direction::Minimize, assumptions);
}

Extreme Solver::maximize(const Formula& formula, const std::vector<Condition>& assumptions) {
  return findExtreme(state(), formula, ht::Direction::Maximize, assumptions);
}

Core Solver::core() {
  return state().ask(Core(), [&](ht::Budget& budget) {
    const std::vector<size_t> indices = statementsInRole(state_->problem(), ht::Role::Hard);
    ht::Core found =
        ht::findCore(state_->emptySession(), state_->posed(state_->problem().conditions(ht::Role::Hard)), budget);
    auto reply = replyTo<Core>(found);
    for (const size_t member : found.members) reply.statements.push_back(state_->statement(indices[member]));
    reply.minimal = found.minimal;
    if (reply.status == Status::Sat) reply.witness = state_->model(std::move(found.model));
    return reply;
  });
}

Repair Solver::repair() {
  return state().ask(Repair(), [&](ht::Budget& budget) {
    const Negotiable offer = negotiable(*state_);
    ht::Repair found = ht::repair(*offer.rest, offer.softs, budget);
    auto reply = replyTo<Repair>(found);
    for (const size_t soft : found.dropped) reply.dropped.push_back(state_->statement(offer.indices[soft]));
    reply.cost = Bridge::number(found.cost);
    reply.lowerBound = Bridge::number(found.lowerBound);
    if (found.model) reply.witness = state_->model(std::move(*found.model));
    return reply;
  });
}

Relaxation Solver::relax() {
  return state().ask(Relaxation(), [&](ht::Budget& budget) {
    detail::refuseInBasicLogic(*state_->context, "widening a bound");
    const Negotiable offer = negotiable(*state_);
    ht::Relaxation found = ht::relax(*offer.rest, offer.softs, budget);
    auto reply = replyTo<Relaxation>(found);
    for (const ht::Widening& widening : found.widenings) {
      reply.widenings.push_back(publishedWidening(*state_, widening, offer.indices[widening.soft]));
    }
    reply.cost = Bridge::number(found.cost);
    reply.lowerBound = Bridge::number(found.lowerBound);
    reply.attained = found.attained;
    if (found.model) reply.witness = state_->model(std::move(*found.model));
    return reply;
  });
}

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
    auto reply = replyTo<ModelSet>(found);
    for (ht::Valuation& model : found.models) reply.models.push_back(state_->model(std::move(model)));
    reply.complete = found.complete;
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
    auto reply = replyTo<RegionCover>(found);
    for (const ht::Polyhedron& region : found.regions) reply.regions.push_back(publishedRegion(*state_, region));
    return reply;
  });
}

Plot Solver::plot(const Formula& across, const Formula& up, std::string_view title) {
  return state().ask(Plot(), [&](ht::Budget& budget) {
    const std::vector<ht::NodeId> axes = chosenVariables(*state_, {across, up});
    std::optional<ht::Session> spare;
    ht::Plot found = ht::plotSolutions(sessionForGeometry(*state_, spare, budget), axes[0], axes[1], title, budget);
    auto reply = replyTo<Plot>(found);
    reply.svg = std::move(found.svg);
    return reply;
  });
}

}  // namespace halftruth
