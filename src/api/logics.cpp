// What ordinal sums, basic logic and probabilities add to the interface: their descriptions, and a model's t-norm and
// worlds.
#include "api/logics.hpp"

#include <algorithm>

#include "api/solver_state.hpp"
#include "formula/probability.hpp"

namespace halftruth {
namespace {

using detail::Access;
using detail::Bridge;

ht::OrdinalSum internalSum(const std::vector<SumPart>& parts) {
  ht::OrdinalSum sum;
  for (const SumPart& part : parts) {
    if (part.logic > Logic::Product) throw UsageError("a part of a sum is lukasiewicz, godel or product");
    const ht::Rational low = sum.empty() ? 0 : sum.back().high;
    sum.push_back({detail::internal(part.logic), low, Bridge::rational(part.end, "a border")});
    if (sum.back().length().sign() <= 0) throw UsageError("the ends of a sum's parts must rise from above 0");
  }
  if (sum.empty() || !sum.back().high.isOne()) throw UsageError("a sum needs parts, the last of which ends at 1");
  return sum;
}

ht::Distribution internalDistribution(detail::Context& context, const std::vector<World>& worlds) {
  Number total;
  for (const World& world : worlds) {
    if (world.probability < 0) throw UsageError("a world has the probability " + world.probability.toString());
    total = total + world.probability;
    for (const std::string& name : world.trueEvents) context.requireEventName(name);
  }
  if (total != 1) throw UsageError("the worlds' probabilities add up to " + total.toString() + ", not to 1");
  ht::Distribution distribution;
  for (const World& world : worlds) {
    if (world.probability == 0) continue;
    ht::World events;
    for (const std::string& name : world.trueEvents) events.push_back(ht::makeEvent(context.graph, name));
    std::ranges::sort(events);
    events.erase(std::unique(events.begin(), events.end()), events.end());
    distribution.push_back({Bridge::real(world.probability), std::move(events)});
  }
  return distribution;
}

}  // namespace

ht::LogicChoice detail::internal(const Semantics& semantics) {
  if (semantics.logic > Logic::Basic) throw UsageError("there is no such logic");
  if (semantics.truthValues == 1 || semantics.truthValues > INT64_MAX) {
    throw UsageError("a logic has from 2 to 2^63 - 1 truth values");
  }
  if (semantics.truthValues != 0 && semantics.logic >= Logic::Product) {
    throw UsageError(std::string(toString(semantics.logic)) + " logic has no finite-valued form");
  }
  if (semantics.logic != Logic::Sum && !semantics.parts.empty()) throw UsageError("only a sum has parts");
  ht::LogicChoice choice{internal(semantics.logic), semantics.truthValues == 0 ? 0 : semantics.truthValues - 1};
  if (semantics.logic == Logic::Sum) choice.sum = internalSum(semantics.parts);
  if (semantics.logic == Logic::Basic) choice.sum = ht::basicLogicStandIn();
  return choice;
}

Semantics detail::published(const ht::LogicChoice& choice) {
  Semantics semantics{published(choice.logic), choice.truthSteps == 0 ? 0 : choice.truthSteps + 1};
  if (choice.logic != ht::Logic::Sum) return semantics;
  for (const ht::SumPart& part : choice.sum)
    semantics.parts.push_back({published(part.logic), Bridge::number(part.high)});
  return semantics;
}

ht::LogicChoice detail::logicChoiceOf(const Context& context) {
  return {context.problem.logic, context.graph.truthSteps(), context.graph.ordinalSum()};
}

ht::NodeId detail::nodeToEvaluate(ModelData& model, ht::NodeId formula) {
  ht::Graph& graph = model.context->graph;
  if (const size_t terms = graph.probabilities().formulaOfTerm.size(); terms != model.termsWithValues) {
    ht::setProbabilities(graph, model.distribution, model.valuation, model.unlimited);
    model.termsWithValues = terms;
  }
  if (model.context->problem.logic != ht::Logic::Basic) return formula;
  return ht::readInSum(graph, formula, model.tNorm, model.inTNorm);
}

detail::PlainCopy::PlainCopy(const Context& context) : problem(context.problem), positions_(context.graph, graph) {
  refuseWithProbabilities(context, "in bl, an export");
  problem.logic = ht::Logic::Lukasiewicz;
  problem.definitions = {};
  for (ht::Statement& statement : problem.statements) {
    statement.subject = statement.condition = translate(statement.condition);
  }
}

void detail::refuseInBasicLogic(const Context& context, const char* what) {
  if (context.problem.logic != ht::Logic::Basic) return;
  throw Unsupported(std::string(what) + " needs one t-norm, and bl has them all; choose a logic such as sum(…)");
}

void detail::refuseWithProbabilities(const Context& context, const char* what) {
  if (ht::hasProbabilities(context.graph)) throw Unsupported(std::string(what) + " cannot have P(…)");
}

std::vector<std::string> Solver::events() const {
  const Access access(*state().context);
  std::vector<std::string> names;
  for (const auto& [event, name] : state_->graph().probabilities().nameOfEvent) names.push_back(name);
  return names;
}

Semantics Model::semantics() const {
  const detail::ModelData& model = detail::usable(data_);
  const Access access(*model.context);
  const ht::LogicChoice own = detail::logicChoiceOf(*model.context);
  return detail::published(own.logic == ht::Logic::Basic ? ht::LogicChoice{ht::Logic::Sum, 0, model.tNorm} : own);
}

std::vector<World> Model::worlds() const {
  const detail::ModelData& model = detail::usable(data_);
  const Access access(*model.context);
  const ht::ProbabilityTable& table = model.context->graph.probabilities();
  std::vector<World> worlds;
  if (table.formulaOfTerm.empty() && table.nameOfEvent.empty()) return worlds;
  for (const auto& [probability, events] : model.distribution) {
    World& world = worlds.emplace_back(World{Bridge::number(probability), {}});
    for (const ht::NodeId event : events) world.trueEvents.push_back(table.nameOfEvent.at(event));
  }
  return worlds;
}

Model Model::withWorlds(const std::vector<World>& worlds) const {
  const detail::ModelData& model = detail::usable(data_);
  const Access access(*model.context);
  return Bridge::model(model.context, model.valuation, internalDistribution(*model.context, worlds), model.tNorm);
}

Model Model::withTNorm(const Semantics& tNorm) const {
  const detail::ModelData& model = detail::usable(data_);
  const Access access(*model.context);
  ht::LogicChoice choice = detail::internal(tNorm);
  if (model.context->problem.logic != ht::Logic::Basic) throw UsageError("only in bl can a model choose its t-norm");
  if (choice.logic == ht::Logic::Basic || choice.truthSteps != 0) {
    throw UsageError("a t-norm is lukasiewicz, godel, product or a sum, not " + toString(tNorm));
  }
  if (choice.sum.empty()) choice.sum.push_back({choice.logic});
  return Bridge::model(model.context, model.valuation, model.distribution, std::move(choice.sum));
}

}  // namespace halftruth
