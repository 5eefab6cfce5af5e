#include "controller/constraint.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "controller/ceiling.hpp"
#include "formula/walk.hpp"
#include "queries/oracle.hpp"

namespace ht::control {
namespace {

constexpr uint32_t kConstraintVisits = 8;

std::vector<uint32_t> placesAmong(const std::vector<NodeId>& quantities, std::vector<NodeId> nodes) {
  std::sort(nodes.begin(), nodes.end());
  std::vector<uint32_t> places;
  for (uint32_t place = 0; place < quantities.size(); ++place) {
    if (std::binary_search(nodes.begin(), nodes.end(), quantities[place])) places.push_back(place);
  }
  return places;
}

}  // namespace

std::vector<uint32_t> outputsIn(const Embedding& embedding, NodeId formula) {
  return placesAmong(embedding.outputs(), reachable(embedding.graph(), std::array{formula}));
}

std::optional<Ratio> linearRatio(const Embedding& embedding, uint32_t output, const Box& box, Budget& budget) {
  try {
    Translator translator = embedding.translator(Translator::Mode::Exact, budget);
    Inference<ExactInterval> within(embedding.plan());
    within.moveTo(box);
    const Ratio ratio = embedding.ratio(translator, output, &within);
    const Graph& graph = embedding.graph();
    if (isLinearFormula(graph, ratio.numerator) && isLinearFormula(graph, ratio.denominator)) return ratio;
  } catch (const NoTranslation&) {
    // Intervals alone have to do.
  }
  return std::nullopt;
}

std::optional<Witness> solveConditions(const Embedding& embedding, const std::vector<NodeId>& conditions, NodeId more,
                                       const Settings& settings, Budget& budget) {
  Session session(embedding.graph(), settings);
  for (const NodeId condition : conditions) session.add(condition);
  session.add(more);
  const Outcome outcome = Oracle(session, budget).decide({});
  if (outcome.verdict != Verdict::Sat) return std::nullopt;
  return Witness{embedding.pointOf(outcome.model).value(), outcome.model};
}

NodeId withoutOutputs(const Embedding& embedding, NodeId condition, const Box* box, Budget& budget) {
  Graph& graph = embedding.graph();
  Translator translator = embedding.translator(Translator::Mode::Exact, budget);
  std::optional<Inference<ExactInterval>> within;
  if (box != nullptr) within.emplace(embedding.plan()).moveTo(*box);
  for (const uint32_t output : outputsIn(embedding, condition)) {
    const Ratio ratio = embedding.ratio(translator, output, within ? &*within : nullptr);
    const std::optional<NodeId> cleared = clearDenominator(graph, condition, ratio);
    if (!cleared) throw NoTranslation("an output stands elsewhere than in a side of a comparison");
    condition =
        graph.make(Op::Min, {*cleared, compareValues(graph, ratio.denominator, Relation::Greater, Graph::kZero)});
  }
  return condition;
}

Constraint::Constraint(const Embedding& embedding, NodeId condition, Budget& budget)
    : embedding_(embedding),
      condition_(condition),
      negation_(negate(embedding.graph(), condition)),
      budget_(budget),
      intervals_(embedding.graph()),
      inference_(embedding.plan()),
      atPoint_(embedding.plan()) {
  const std::vector<NodeId> nodes = reachable(embedding.graph(), std::array{negation_});
  outputs_ = placesAmong(embedding.outputs(), nodes);
  inputs_ = placesAmong(embedding.inputs(), nodes);
  for (const NodeId node : nodes) {
    if (embedding.graph().traits(node).isComparison()) {
      comparisons_.emplace_back(node, placesAmong(embedding.inputs(), reachable(embedding.graph(), std::array{node})));
    }
    const auto isAmong = [&](const std::vector<NodeId>& all) {
      return std::find(all.begin(), all.end(), node) != all.end();
    };
    if (embedding.graph().isVariable(node) && !isAmong(embedding.inputs()) && !isAmong(embedding.outputs()))
      otherVariables_.push_back(node);
  }
  intervals_.load(nodes);
  intervals_.allowVisits(kConstraintVisits);
  intervals_.propagate(budget);
  start_ = intervals_.checkpoint();
}

void Constraint::limit(NodeId quantity, const ExactInterval& range) {
  const ValueRange own = rangeOf(embedding_.graph(), quantity);
  intervals_.narrow(quantity, {(range.low - own.low) / own.width(), (range.high - own.low) / own.width()});
  intervals_.allowVisits(kConstraintVisits);
}

ExactInterval Constraint::rangeLeft(NodeId quantity) const {
  const ValueRange own = rangeOf(embedding_.graph(), quantity);
  const ValueRange left = intervals_.range(quantity);
  return {own.at(left.low), own.at(left.high)};
}

void Constraint::restart(NodeId assumed, const Box& box) {
  intervals_.backtrack(start_);
  if (assumed != kNoNode) intervals_.assume(assumed);
  for (const uint32_t input : inputs_) limit(embedding_.inputs()[input], {box[input].low, box[input].high});
  intervals_.allowVisits(kConstraintVisits);
}

bool Constraint::limitOutput(uint32_t output, const Box& box) {
  const Plan& plan = embedding_.plan();
  const NodeId quantity = embedding_.outputs()[output];
  const OutputSet<DoubleInterval>& set = inference_.outputSet(output);
  ExactInterval range = rangeLeft(quantity);
  const double scale = rangeOf(embedding_.graph(), quantity).width().toDouble();
  for (const int sign : {1, -1}) {
    const Rational needed = sign > 0 ? range.low : -range.high;
    const std::optional<double> ceiling = ceilingOf(plan, output, set, sign, DoubleInterval::around(needed).low);
    if (!ceiling) return false;
    if (!std::isfinite(*ceiling)) continue;
    Rational bound = Rational::fromDouble(*ceiling);
    if (bound < needed) return false;
    if (*ceiling - needed.toDouble() <= kTouching * scale && staysBelow(plan, output, box, sign, needed))
      bound = needed;
    (sign > 0 ? range.high : range.low) = sign > 0 ? std::min(range.high, bound) : std::max(range.low, -bound);
  }
  limit(quantity, range);
  return intervals_.propagate(budget_);
}

bool Constraint::narrow(Box& box) {
  if (condition_ == Graph::kOne) return true;
  restart(condition_, box);
  if (!intervals_.propagate(budget_)) return false;
  for (const uint32_t input : inputs_) {
    const ExactInterval left = rangeLeft(embedding_.inputs()[input]);
    RationalInterval side = box[input];
    if (left.low > side.low) side = {left.low, side.high, false, side.highOpen};
    if (left.high < side.high) side = {side.low, left.high, side.lowOpen, false};
    const std::optional<RationalInterval> kept = fitted(embedding_.controller().inputs[input], side);
    if (!kept) return false;
    box[input] = *kept;
  }
  if (!outputs_.empty()) inference_.moveTo(box);
  return std::all_of(outputs_.begin(), outputs_.end(), [&](uint32_t output) { return limitOutput(output, box); });
}

std::vector<uint32_t> Constraint::openInputs(const Box& box) {
  if (inputs_.empty()) return {};
  restart(kNoNode, box);
  intervals_.propagate(budget_);
  std::vector<uint32_t> open;
  for (const auto& [comparison, inputs] : comparisons_) {
    const ValueRange truth = intervals_.range(comparison);
    if (truth.low < truth.high) open.insert(open.end(), inputs.begin(), inputs.end());
  }
  return open;
}

bool Constraint::holdsAt(const Witness& witness) {
  if (condition_ == Graph::kOne) return true;
  Box box = boxAt(witness.point);
  // Exact outputs are costly, and most points fail without them.
  if (!outputs_.empty() && !narrow(box)) return false;
  const Graph& graph = embedding_.graph();
  Valuation valuation = witness.valuation;
  embedding_.place(witness.point, valuation);
  restart(negation_, box);
  if (!outputs_.empty()) atPoint_.moveTo(witness.point);
  bool exact = true;
  for (const uint32_t output : outputs_) {
    const std::optional<Estimate> value = atPoint_.value(output);
    if (!value) return false;
    const NodeId quantity = embedding_.outputs()[output];
    valuation[graph.variableId(quantity)] = fromUnits(graph, quantity, value->range.low);
    limit(quantity, value->range);
    exact = exact && value->exact;
  }
  if (exact) return Evaluator(graph, valuation, budget_).holds(condition_);
  for (const NodeId variable : otherVariables_) {
    const auto [low, high] = valuation[graph.variableId(variable)].enclose(64);
    intervals_.narrow(variable, {low, high});
  }
  return !intervals_.propagate(budget_);
}

std::optional<std::vector<NodeId>> Constraint::linearConditions(const Box& box) const {
  try {
    std::vector<NodeId> conditions = embedding_.conditionsOf(box);
    conditions.push_back(withoutOutputs(embedding_, condition_, &box, budget_));
    if (isLinearFormula(embedding_.graph(), conditions.back())) return conditions;
  } catch (const NoTranslation&) {
    // Intervals alone have to do.
  }
  return std::nullopt;
}

SearchResult Constraint::solveIn(const Box& box, NodeId more, const Settings& settings) const {
  const std::optional<std::vector<NodeId>> conditions = linearConditions(box);
  if (!conditions || !isLinearFormula(embedding_.graph(), more)) return {std::nullopt, true};
  return {solveConditions(embedding_, *conditions, more, settings, budget_)};
}

}  // namespace ht::control
