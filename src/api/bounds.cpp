// The least and the greatest value of formulas.
#include <algorithm>

#include "api/controller.hpp"
#include "api/logics.hpp"
#include "api/narrowing_relay.hpp"
#include "controller/describe.hpp"
#include "controller/prove.hpp"
#include "controller/reach.hpp"
#include "queries/shared_bounds.hpp"

namespace halftruth {
namespace {

using detail::Bridge;
using detail::SolverState;

/// Lists of ends have the least and then the greatest value of each formula.
ht::Direction directionOfEnd(size_t end) { return end % 2 == 0 ? ht::Direction::Minimize : ht::Direction::Maximize; }

/// What is known without a search.
Extreme trivialExtreme(const Formula& formula, ht::Direction direction) {
  const auto [low, high] = formula.range().value_or(std::pair<Number, Number>(0, 1));
  return {{}, direction == ht::Direction::Maximize ? high : low};
}

Extreme publishedExtreme(const SolverState& state, ht::NodeId formula, ht::Extreme found) {
  return {{detail::answerOf(found), state.model(std::move(found.witness))},
          Bridge::number(ht::inUnits(state.graph(), formula, found.value)),
          found.verdict == ht::Verdict::Sat && found.attained};
}

/// For a formula of a controller's inputs alone.
ht::Extreme extremeOverInputs(SolverState& state, ht::Objective objective, ht::NodeId premise, ht::Budget& budget) {
  const ht::control::Embedding& embedding = state.controller->embedding;
  if (!ht::control::outputsIn(embedding, objective.formula).empty()) {
    throw Unsupported("an output of a controller can be bounded only by itself, not inside a formula");
  }
  ht::Extreme found;
  try {
    found = ht::optimize(*sessionOverInputs(state, premise, budget), objective, {}, budget);
  } catch (const ht::control::NoTranslation& obstacle) {
    throw Unsupported(std::string("a premise on an output cannot be written as a formula: ") + obstacle.what());
  }
  const std::optional<ht::control::Point> point = found.witness ? embedding.pointOf(*found.witness) : std::nullopt;
  found.witness = point ? std::optional(ht::control::modelOf(embedding, {*point, *found.witness})) : std::nullopt;
  return found;
}

ht::Extreme extremeInController(SolverState& state, ht::Objective objective, ht::NodeId premise, ht::Budget& budget) {
  const ht::control::Embedding& embedding = state.controller->embedding;
  const std::vector<ht::NodeId>& outputs = embedding.outputs();
  const auto output = static_cast<uint32_t>(std::ranges::find(outputs, objective.formula) - outputs.begin());
  if (output == outputs.size()) return extremeOverInputs(state, objective, premise, budget);
  requireBoundedOutputs(state, objective.formula);
  const ht::control::Reach reach = ht::control::findReach(embedding, output, objective.direction, premise,
                                                          ht::control::Effort::Full, state.settings(), budget);
  return {.verdict = reach.verdict,
          .value = ht::fromUnits(state.graph(), objective.formula, reach.bound),
          .attained = reach.attained,
          .witness = reach.witness ? std::optional(ht::control::modelOf(embedding, *reach.witness)) : std::nullopt,
          .witnessValue = {},
          .exact = reach.exact,
          .reason = reach.reason};
}

ht::Extreme extremeOf(SolverState& state, ht::Objective objective, const std::vector<ht::NodeId>& assumed,
                      ht::Budget& budget) {
  if (state.controller) return extremeInController(state, objective, premiseOf(state, assumed), budget);
  if (state.basicLogic() == nullptr) return ht::optimize(state.session(), objective, assumed, budget);
  detail::refuseWithProbabilities(*state.context, "in bl, a question about bounds");
  return state.basicLogic()->optimize(state.session(), objective, assumed, budget);
}

Extreme findExtreme(SolverState& state, const Formula& formula, ht::Direction direction,
                    const std::vector<Condition>& assumptions) {
  return state.ask(trivialExtreme(formula, direction), [&](ht::Budget& budget) {
    const ht::NodeId node = Bridge::node(*state.context, formula);
    return publishedExtreme(state, node, extremeOf(state, {node, direction}, state.posed(assumptions), budget));
  });
}

void findEndsTogether(SolverState& state, const std::vector<ht::NodeId>& formulas,
                      const std::vector<ht::NodeId>& assumed, std::vector<Extreme>& ends, ht::Budget& budget) {
  ht::Optimizer own;
  if (state.basicLogic() != nullptr)
    own = [&](ht::Objective objective) { return extremeOf(state, objective, assumed, budget); };
  const detail::NarrowingRelay relay(state.session(), state.limits, own ? std::vector<ht::NodeId>() : formulas);
  ht::SharedBounds found = ht::findSharedBounds(state.session(), formulas, assumed, budget, own);
  std::vector<std::optional<Model>> models(found.solutions.size());
  for (auto& [extreme, solution] : found.ends) {
    if (solution && !models[*solution]) models[*solution] = state.model(std::move(found.solutions[*solution]));
    ends.push_back(publishedExtreme(state, formulas[ends.size() / 2], std::move(extreme)));
    if (solution) ends.back().witness = models[*solution];
  }
}

/// Each end gets an equal share of the time that is left.
void findEndsInTurn(SolverState& state, const std::vector<ht::NodeId>& formulas, const std::vector<ht::NodeId>& assumed,
                    std::vector<Extreme>& ends, ht::Budget& budget) {
  for (size_t end = 0; end < 2 * formulas.size(); ++end) {
    std::optional<double> share = budget.secondsLeft();
    if (share) *share /= static_cast<double>(2 * formulas.size() - end);
    const ht::TimeSlice slice(budget, share);
    const ht::Objective objective{formulas[end / 2], directionOfEnd(end)};
    ends.push_back(publishedExtreme(state, objective.formula, extremeOf(state, objective, assumed, budget)));
  }
}

Range rangeBetween(Extreme least, Extreme greatest) {
  const bool leastDecides = least.status != Status::Sat && greatest.status != Status::Unsat;
  const Extreme& deciding = leastDecides ? least : greatest;
  const Answer overall{deciding.status, least.exact && greatest.exact, deciding.message};
  return {overall, std::move(least), std::move(greatest)};
}

}  // namespace

Range Solver::bounds(const Formula& formula, const std::vector<Condition>& assumptions) {
  return std::move(boundsOfEach({formula}, assumptions).front());
}

std::vector<Range> Solver::boundsOfEach(const std::vector<Formula>& formulas,
                                        const std::vector<Condition>& assumptions) {
  std::vector<Extreme> ends;
  const Answer stop = state().ask(Answer(), [&](ht::Budget& budget) {
    const auto findEnds = state_->controller ? findEndsInTurn : findEndsTogether;
    findEnds(*state_, Bridge::nodes(*state_->context, formulas), state_->posed(assumptions), ends, budget);
    return Answer();
  });
  // A limit may end the call before the search for an end has begun.
  while (ends.size() < 2 * formulas.size()) {
    ends.push_back(trivialExtreme(formulas[ends.size() / 2], directionOfEnd(ends.size())));
    ends.back().message = stop.message;
  }
  std::vector<Range> ranges;
  for (size_t index = 0; index < formulas.size(); ++index) {
    Range& range = ranges.emplace_back(rangeBetween(std::move(ends[2 * index]), std::move(ends[2 * index + 1])));
    if (!state_->controller || range.status != Status::Unknown || !range.min.witness || !range.max.witness) continue;
    const auto reached = [&](const Extreme& end) {
      return ht::control::briefNumber(ht::Rational::fromDouble(end[formulas[index]].toDouble()));
    };
    range.message += "; values from " + reached(range.min) + " to " + reached(range.max) + " occur";
  }
  return ranges;
}

Extreme Solver::minimize(const Formula& formula, const std::vector<Condition>& assumptions) {
  return findExtreme(state(), formula, ht::Direction::Minimize, assumptions);
}

Extreme Solver::maximize(const Formula& formula, const std::vector<Condition>& assumptions) {
  return findExtreme(state(), formula, ht::Direction::Maximize, assumptions);
}

}  // namespace halftruth
