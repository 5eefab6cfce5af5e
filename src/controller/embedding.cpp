#include "controller/embedding.hpp"

#include <array>
#include <cmath>
#include <set>

namespace ht::control {
namespace {

ValueRange widenedIfEmpty(const Rational& low, const Rational& high) { return {low, low == high ? low + 1 : high}; }

/// All that the output could be if the tool did not limit it. A Sugeno output may well leave its stated range.
DoubleInterval hullOfOutput(const Output& output, const OutputSet<DoubleInterval>& set) {
  std::optional<DoubleInterval> hull;
  DoubleInterval sum;
  for (size_t place = 0; place < set.places.size(); ++place) {
    if (set.heights[place].high == 0) continue;
    hull = hullOf(hull.value_or(set.places[place]), set.places[place]);
    sum += set.places[place] * set.heights[place];
  }
  return output.defuzzifier == Defuzzifier::WeightedSum ? sum : hull.value_or(DoubleInterval::around(output.low));
}

std::string whyOutputIsUnbounded(const Plan& plan, uint32_t index) {
  const Controller& controller = plan.controller();
  const Output& output = controller.outputs[index];
  if (!output.enabled) return "it is disabled";
  for (const uint32_t input : plan.output(index).variables) {
    if (input >= controller.inputs.size()) return "its value depends on another output";
    if (!controller.inputs[input].hasRange) return "the input '" + controller.inputs[input].name + "' has no range";
  }
  return output.unsupported;
}

}  // namespace

Embedding::Embedding(std::shared_ptr<const Plan> plan, Graph& graph) : plan_(std::move(plan)), graph_(graph) {
  for (const Input& input : controller().inputs)
    inputs_.push_back(graph.quantity(input.name, widenedIfEmpty(input.low, input.high)));
  Inference<DoubleInterval> inference(*plan_);
  inference.moveTo(wholeBox(controller()));
  for (uint32_t index = 0; index < controller().outputs.size(); ++index) {
    const Output& output = controller().outputs[index];
    std::string& why = whyUnbounded_.emplace_back(whyOutputIsUnbounded(*plan_, index));
    Rational low = output.low;
    Rational high = output.high;
    if (output.isWeighted() && why.empty()) {
      const DoubleInterval hull = hullOfOutput(output, inference.outputSet(index));
      if (!std::isfinite(hull.magnitude())) why = "no finite bound on the value of its terms is known";
      if (why.empty() && hull.low < DoubleInterval::around(low).low) low = Rational::fromDouble(hull.low).floor();
      if (why.empty() && hull.high > DoubleInterval::around(high).high) high = Rational::fromDouble(hull.high).ceil();
      for (const Place& place : plan_->output(index).places) {
        if (place.expression != nullptr) continue;
        low = std::min(low, place.value);
        high = std::max(high, place.value);
      }
    }
    isLimited_.push_back(output.clamps && (low < output.low || high > output.high));
    outputs_.push_back(graph.quantity(output.name, widenedIfEmpty(low, high)));
  }
}

Ratio Embedding::ratio(Translator& translator, uint32_t output, Inference<ExactInterval>* within) const {
  const Output& meant = controller().outputs[output];
  const std::string place = "line " + std::to_string(meant.line) + ": '" + meant.name + "'";
  if (!whyUnbounded_[output].empty())
    throw NoTranslation("'" + meant.name + "' has no bounds: " + whyUnbounded_[output]);
  if (isLimited_[output]) throw NoTranslation(place + " is cut off at the ends of its range");
  try {
    return translator.ratio(output, outputs_[output], within);
  } catch (const NotRational&) {
    throw NoTranslation(place + " has a rule whose strength is not rational");
  }
}

std::vector<NodeId> Embedding::conditionsOf(const Box& box) const {
  std::vector<NodeId> conditions;
  for (size_t index = 0; index < box.size(); ++index) {
    const auto compared = [&](Relation relation, const Rational& value) {
      return compareValues(graph_, inputs_[index], relation, numberNode(graph_, value));
    };
    const RationalInterval& side = box[index];
    const Input& input = controller().inputs[index];
    std::vector<NodeId> choices;
    for (const Rational& value : input.values) {
      if (side.contains(value)) choices.push_back(compared(Relation::Equal, value));
    }
    if (!input.values.empty()) {
      conditions.push_back(anyOf(graph_, choices));
      continue;
    }
    if (side.lowOpen || side.low > input.low)
      conditions.push_back(compared(side.lowOpen ? Relation::Greater : Relation::GreaterEqual, side.low));
    if (side.highOpen || side.high < input.high)
      conditions.push_back(compared(side.highOpen ? Relation::Less : Relation::LessEqual, side.high));
  }
  return conditions;
}

std::optional<Point> Embedding::pointOf(const Valuation& valuation) const {
  Point point;
  for (const NodeId input : inputs_) {
    const Real value = inUnits(graph_, input, valuation[graph_.variableId(input)]);
    if (!value.isRational()) return std::nullopt;
    point.push_back(value.rational());
  }
  return point;
}

void Embedding::place(const Point& point, Valuation& valuation) const {
  valuation.resize(graph_.variableCount());
  for (size_t index = 0; index < point.size(); ++index) {
    valuation[graph_.variableId(inputs_[index])] = fromUnits(graph_, inputs_[index], point[index]);
  }
}

void Embedding::stateMeaning(Problem& problem, Budget& budget) const {
  Translator exact = translator(Translator::Mode::Exact, budget);
  std::set<std::string> names;
  std::set<NodeId> named;
  const auto define = [&](const std::string& name, NodeId node) {
    const bool isFree = !graph_.findVariable(name) && names.insert(name).second;
    if (isFree && !graph_.isConstant(node) && named.insert(node).second) problem.definitions.add(name, node);
  };
  for (uint32_t input = 0; input < inputs_.size(); ++input) {
    const Input& meant = controller().inputs[input];
    for (uint32_t term = 0; term < meant.terms.size(); ++term) {
      const Term& own = meant.terms[term];
      if (own.unsupported.empty() && own.shape.isLinear())
        define(meant.name + "." + own.name, exact.membership(input, term));
    }
  }
  std::vector<Ratio> ratios;
  for (uint32_t output = 0; output < outputs_.size(); ++output) ratios.push_back(ratio(exact, output));
  for (uint32_t output = 0; output < outputs_.size(); ++output) {
    for (const uint32_t rule : plan_->output(output).rules)
      define("rule" + std::to_string(rule + 1), exact.strength(rule));
  }
  const auto state = [&](NodeId condition, NodeId subject, uint32_t line, const std::string& label) {
    Statement& statement = problem.statements.emplace_back();
    statement.condition = condition;
    statement.subject = subject;
    statement.line = line;
    if (!label.empty()) statement.label = problem.keep(label);
  };
  for (const NodeId condition : conditionsOf(wholeBox(controller()))) state(condition, condition, 0, "");
  for (uint32_t output = 0; output < outputs_.size(); ++output) {
    const Output& meant = controller().outputs[output];
    const auto [quantity, moment, area] = ratios[output];
    define(meant.name + ".area", area);
    define(meant.name + ".moment", moment);
    const ValueRange range = rangeOf(graph_, quantity);
    const NodeId product = graph_.make(Op::ProductAnd, {ramp(graph_, quantity, range.low, range.high), area});
    const NodeId scaled = weightedSum(graph_, 0, std::array{Summand{range.low, area}, Summand{range.width(), product}});
    state(compareValues(graph_, area, Relation::Greater, Graph::kZero), area, meant.line, meant.name + ".fires");
    state(compareValues(graph_, scaled, Relation::Equal, moment), quantity, meant.line, meant.name + ".value");
  }
}

}  // namespace ht::control
