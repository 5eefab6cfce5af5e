// Bounds, proofs and certificates about a controller.
#include <algorithm>

#include "api/controller.hpp"
#include "certificate/check.hpp"
#include "controller/describe.hpp"
#include "controller/prove.hpp"
#include "controller/reach.hpp"
#include "queries/certify.hpp"
#include "queries/optimize.hpp"

namespace halftruth::detail {
namespace {

/// The inputs' values and the premise, with no output left in them. Throws NoTranslation.
std::vector<ht::NodeId> conditionsOnInputs(const SolverState& state, ht::NodeId premise, ht::Budget& budget) {
  const ht::control::Embedding& embedding = state.controller->embedding;
  std::vector<ht::NodeId> conditions = embedding.conditionsOf(ht::control::wholeBox(embedding.controller()));
  if (premise != ht::Graph::kOne)
    conditions.push_back(ht::control::withoutOutputs(embedding, premise, nullptr, budget));
  return conditions;
}

/// For a formula of the inputs alone.
Extreme extremeOverInputs(SolverState& state, ht::Objective objective, ht::NodeId premise, ht::Budget& budget) {
  const ht::control::Embedding& embedding = state.controller->embedding;
  if (!ht::control::outputsIn(embedding, objective.formula).empty()) {
    throw Unsupported("an output of a controller can be bounded only by itself, not inside a formula");
  }
  ht::Session session(state.graph(), state.settings());
  try {
    for (const ht::NodeId condition : conditionsOnInputs(state, premise, budget)) session.add(condition);
  } catch (const ht::control::NoTranslation& obstacle) {
    throw Unsupported(std::string("a premise on an output cannot be written as a formula: ") + obstacle.what());
  }
  const ht::Extreme found = ht::optimize(session, objective, {}, budget);
  Extreme extreme;
  static_cast<Answer&>(extreme) = {published(found.verdict), found.exact, found.reason};
  extreme.value = Bridge::number(ht::inUnits(state.graph(), objective.formula, found.value));
  extreme.attained = extreme.status == Status::Sat && found.attained;
  if (const std::optional<ht::control::Point> point =
          found.witness ? embedding.pointOf(*found.witness) : std::nullopt) {
    extreme.witness = state.model(ht::control::modelOf(embedding, {*point, *found.witness}));
  }
  return extreme;
}

Extreme extremeOfFormula(SolverState& state, ht::Objective objective, ht::NodeId premise, ht::Budget& budget) {
  const ht::control::Embedding& embedding = state.controller->embedding;
  const std::vector<ht::NodeId>& outputs = embedding.outputs();
  const auto output =
      static_cast<uint32_t>(std::find(outputs.begin(), outputs.end(), objective.formula) - outputs.begin());
  if (output == outputs.size()) return extremeOverInputs(state, objective, premise, budget);
  requireBoundedOutputs(state, objective.formula);
  const ht::control::Reach reach = ht::control::findReach(embedding, output, objective.direction, premise,
                                                          ht::control::Effort::Full, state.settings(), budget);
  Extreme extreme;
  static_cast<Answer&>(extreme) = {published(reach.verdict), reach.exact, reach.reason};
  extreme.value = Bridge::number(reach.bound);
  extreme.attained = extreme.status == Status::Sat && reach.attained;
  if (reach.witness) extreme.witness = state.model(ht::control::modelOf(embedding, *reach.witness));
  return extreme;
}

Extreme endOfRange(const Formula& formula, ht::Direction direction) {
  const auto [low, high] = formula.range().value_or(std::pair<Number, Number>(0, 1));
  Extreme extreme;
  extreme.value = direction == ht::Direction::Maximize ? high : low;
  return extreme;
}

/// A certificate is about the inputs alone: the outputs are multiplied out of the premises and the goal.
template <class Certify>
Certificate certifyOverInputs(SolverState& state, ht::Budget& budget, const Certify& certify) {
  try {
    ht::Session session(state.graph(), state.settings());
    for (const ht::NodeId condition : conditionsOnInputs(state, premiseOf(state), budget)) session.add(condition);
    return certify(session, [&](ht::NodeId goal) {
      return ht::control::withoutOutputs(state.controller->embedding, goal, nullptr, budget);
    });
  } catch (const ht::control::NoTranslation& obstacle) {
    return {"", std::string("the controller cannot be written as formulas (") + obstacle.what() + ")"};
  } catch (const ht::Stopped& stop) {
    return {"", stop.what()};
  }
}

}  // namespace

Extreme controllerExtreme(SolverState& state, const Formula& formula, ht::Direction direction,
                          const std::vector<Condition>& assumptions) {
  return state.ask(endOfRange(formula, direction), [&](ht::Budget& budget) {
    const ht::NodeId premise = premiseOf(state, Bridge::nodes(*state.context, assumptions));
    return extremeOfFormula(state, {Bridge::node(*state.context, formula), direction}, premise, budget);
  });
}

std::vector<Range> controllerBounds(SolverState& state, const std::vector<Formula>& formulas,
                                    const std::vector<Condition>& assumptions) {
  const auto directionOf = [](size_t end) { return end % 2 == 0 ? ht::Direction::Minimize : ht::Direction::Maximize; };
  std::vector<Extreme> ends;
  const Answer ended = state.ask(Answer(), [&](ht::Budget& budget) {
    const ht::NodeId premise = premiseOf(state, Bridge::nodes(*state.context, assumptions));
    for (size_t end = 0; end < 2 * formulas.size(); ++end) {
      const std::optional<double> left = budget.secondsLeft();
      const ht::TimeSlice share(
          budget, left ? std::optional(*left / static_cast<double>(2 * formulas.size() - end)) : std::nullopt);
      ends.push_back(extremeOfFormula(state, {Bridge::node(*state.context, formulas[end / 2]), directionOf(end)},
                                      premise, budget));
    }
    return Answer();
  });
  while (ends.size() < 2 * formulas.size()) {
    ends.push_back(endOfRange(formulas[ends.size() / 2], directionOf(ends.size())));
    ends.back().message = ended.message;
  }
  std::vector<Range> ranges;
  for (size_t index = 0; index < formulas.size(); ++index) {
    Range& range = ranges.emplace_back(rangeBetween(std::move(ends[2 * index]), std::move(ends[2 * index + 1])));
    if (range.status != Status::Unknown || !range.min.witness || !range.max.witness) continue;
    const auto reached = [&](const Extreme& end) {
      return ht::control::briefNumber(ht::Rational::fromDouble(end[formulas[index]].toDouble()));
    };
    range.message += "; values from " + reached(range.min) + " to " + reached(range.max) + " occur";
  }
  return ranges;
}

Proof proveAboutController(SolverState& state, ht::NodeId goal, const std::vector<ht::NodeId>& assumptions,
                           ht::Budget& budget) {
  requireBoundedOutputs(state, goal);
  return publishedProof(state, ht::control::proveGoal(state.controller->embedding, premiseOf(state, assumptions), goal,
                                                      state.settings(), budget));
}

Certificate certifyControllerProof(SolverState& state, ht::NodeId goal, const Proof& proof, ht::Budget& budget) {
  return certifyOverInputs(state, budget, [&](ht::Session& session, const auto& translated) {
    const ht::CertifiedGoal wanted{translated(goal), false};
    if (!proof.witness) return ht::certifyValid(session, wanted, budget);
    return ht::certifyInvalid(session, wanted, Bridge::valuation(*state.context, *proof.witness), budget);
  });
}

Certificate certifyControllerBounds(SolverState& state, const std::vector<std::pair<Formula, Range>>& ranges,
                                    ht::Budget& budget) {
  return certifyOverInputs(state, budget, [&](ht::Session& session, const auto& translated) {
    ht::Graph& graph = state.graph();
    std::vector<ht::NodeId> parts;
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
      parts.push_back(ht::negate(graph, translated(outside)));
    }
    return ht::certifyValid(session, {ht::allOf(graph, parts), false}, budget);
  });
}

Verification checkAboutController(SolverState& state, std::string_view certificate, std::optional<ht::NodeId> goal,
                                  ht::Budget& budget) {
  ht::Problem problem;
  problem.logic = state.problem().logic;
  try {
    for (const ht::NodeId condition : conditionsOnInputs(state, premiseOf(state), budget))
      problem.statements.emplace_back().condition = condition;
    if (goal) goal = ht::control::withoutOutputs(state.controller->embedding, *goal, nullptr, budget);
  } catch (const ht::control::NoTranslation& obstacle) {
    throw Unsupported(std::string("the controller cannot be written as formulas (") + obstacle.what() + ")");
  }
  return ht::checkCertificate(state.graph(), problem, certificate, goal, budget);
}

}  // namespace halftruth::detail
