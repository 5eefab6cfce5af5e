#include "controller/plan.hpp"

#include <map>

#include "controller/operators.hpp"

namespace ht::control {
namespace {

/// A curve's samples below this count as 0, so that no product with them underflows.
constexpr double kLeastSampledHeight = 1e-100;

Place placeAt(const Rational& value) { return {value, DoubleInterval::around(value)}; }

/// MATLAB samples both ends, jFuzzyLogic the start of each step, and fuzzylite its middle.
std::vector<Place> samplePlaces(const Output& output, Tool tool) {
  const int64_t count = output.resolution;
  const Rational step = (output.high - output.low) / (tool == Tool::Matlab ? std::max<int64_t>(count - 1, 1) : count);
  const Rational first = tool == Tool::Fuzzylite ? output.low + step / 2 : output.low;
  std::vector<Place> places;
  for (int64_t index = 0; index < count; ++index) places.push_back(placeAt(first + step * index));
  return places;
}

template <class Interval>
Interval hedgedMembership(const Term& term, const std::vector<Hedge>& hedges, const Rational& place) {
  Interval height = membershipOver<Interval>(term.shape, RationalInterval::at(place));
  for (const Hedge& hedge : hedges) height = IntervalOperators<Interval>::hedged(hedge, height);
  return height;
}

Column sampleTerm(const Term& term, const std::vector<Hedge>& hedges, const std::vector<Place>& places,
                  Budget& budget) {
  Column column;
  for (uint32_t place = 0; place < places.size(); ++place) {
    budget.pollSometimes();
    Rational height;
    try {
      if (column.exact) height = hedgedMembership<ExactInterval>(term, hedges, places[place].value).low;
    } catch (const NotRational&) {
      column.exact = false;
    }
    if (!column.exact) {
      const double nearest = hedgedMembership<DoubleInterval>(term, hedges, places[place].value).middle();
      height = Rational::fromDouble(nearest < kLeastSampledHeight ? 0 : nearest);
    }
    if (!height.isZero()) column.samples.push_back({place, height, DoubleInterval::around(height)});
  }
  std::stable_sort(column.samples.begin(), column.samples.end(),
                   [](const Sample& a, const Sample& b) { return a.height < b.height; });
  return column;
}

class OutputPlanner {
 public:
  OutputPlanner(const Output& output, Tool tool, Budget& budget) : output_(output), budget_(budget) {
    if (isComputed() && !output.isWeighted()) plan.places = samplePlaces(output, tool);
  }

  void add(uint32_t index, const Rule& rule, const Conclusion& conclusion) {
    if (plan.rules.empty() || plan.rules.back() != index) plan.rules.push_back(index);
    if (!isComputed()) return;
    const uint32_t column = output_.isWeighted() ? columnOfValue(conclusion) : columnOfShape(conclusion);
    // Every t-norm leaves a degree as it is where the height is 1.
    const Norm implication = output_.isWeighted() ? Norm::Product : rule.implication;
    auto channel = static_cast<uint32_t>(plan.channels.size());
    if (output_.aggregation == Norm::Minimum)
      channel = channels_.emplace(std::pair(column, implication), channel).first->second;
    if (channel == plan.channels.size()) plan.channels.push_back({{}, implication, column});
    plan.channels[channel].feeds.push_back({index, &conclusion});
  }

  OutputPlan plan;

 private:
  [[nodiscard]] bool isComputed() const { return output_.enabled && output_.unsupported.empty(); }

  uint32_t columnOfShape(const Conclusion& conclusion) {
    for (uint32_t column = 0; column < sampled_.size(); ++column) {
      if (sampled_[column]->term == conclusion.term && sampled_[column]->termHedges == conclusion.termHedges)
        return column;
    }
    sampled_.push_back(&conclusion);
    plan.columns.push_back(sampleTerm(output_.terms[conclusion.term], conclusion.termHedges, plan.places, budget_));
    return static_cast<uint32_t>(plan.columns.size() - 1);
  }

  /// Terms with the same value share a place, unless the value depends on the degree.
  uint32_t columnOfValue(const Conclusion& conclusion) {
    const Expression& value = output_.terms[conclusion.term].value;
    for (uint32_t column = 0; column < sampled_.size() && !value.uses(Expression::Kind::Argument); ++column) {
      budget_.pollSometimes();
      if (output_.terms[sampled_[column]->term].value == value) return column;
    }
    const auto column = static_cast<uint32_t>(plan.columns.size());
    const bool isNumber = value.steps.size() == 1 && value.uses(Expression::Kind::Number);
    sampled_.push_back(&conclusion);
    plan.places.push_back(isNumber ? placeAt(value.steps[0].number)
                                   : Place{0, {}, &value, static_cast<uint32_t>(plan.channels.size())});
    plan.columns.push_back({{{column}}});
    for (const Expression::Step& step : value.steps) {
      if (step.kind == Expression::Kind::Variable) plan.variables.push_back(step.variable);
    }
    sortAndDropRepeats(plan.variables);
    return column;
  }

  const Output& output_;
  Budget& budget_;
  /// By column, its first conclusion.
  std::vector<const Conclusion*> sampled_;
  std::map<std::pair<uint32_t, Norm>, uint32_t> channels_;
};

/// The algebra in which a rule's strength is the list of its literals.
struct LiteralLister {
  using Value = std::vector<Literal>;

  [[nodiscard]] Value leaf(const RuleStep& step) const {
    if (step.kind == RuleStep::Kind::Input) return {{step.index, step.term, false}};
    return step.kind == RuleStep::Kind::Rule ? earlier[step.index] : Value();
  }
  static Value conjoined(Norm /*norm*/, Value& a, const Value& b) {
    a.insert(a.end(), b.begin(), b.end());
    return std::move(a);
  }
  static Value disjoined(Norm norm, Value& a, const Value& b) { return conjoined(norm, a, b); }
  static Value hedged(const Hedge& hedge, Value value) {
    for (Literal& literal : value) literal.negated = literal.negated != (hedge.kind == Hedge::Kind::Not);
    return value;
  }
  static Value weighted(const Rational& /*weight*/, const Value& value) { return value; }

  const std::vector<Value>& earlier;
};

/// A curve meets its neighbours, so only lines are looked at.
bool jumpsAt(const Shape& shape, size_t cut) {
  const auto valueOf = [&](const Piece& piece) { return piece.intercept + piece.slope * shape.cuts[cut]; };
  const Piece& point = shape.pieces[2 * cut + 1];
  const auto differs = [&](const Piece& side) {
    return side.curve.empty() && point.curve.empty() && valueOf(side) != valueOf(point);
  };
  return differs(shape.pieces[2 * cut]) || differs(shape.pieces[2 * cut + 2]);
}

}  // namespace

Plan::Plan(std::shared_ptr<const Controller> controller, Budget& budget) : controller_(std::move(controller)) {
  std::vector<OutputPlanner> planners;
  for (const Output& output : controller_->outputs) planners.emplace_back(output, controller_->tool, budget);
  for (uint32_t index = 0; index < controller_->rules.size(); ++index) {
    const Rule& rule = controller_->rules[index];
    if (!rule.fault.empty()) continue;
    for (const Conclusion& conclusion : rule.conclusions) planners[conclusion.output].add(index, rule, conclusion);
  }
  for (OutputPlanner& planner : planners) outputs_.push_back(std::move(planner.plan));
  listLiterals(budget);
  const auto readsCurve = [&](uint32_t rule) {
    return std::any_of(literals_[rule].begin(), literals_[rule].end(), [&](const Literal& literal) {
      return !controller_->inputs[literal.input].terms[literal.term].shape.isLinear();
    });
  };
  for (OutputPlan& output : outputs_) {
    output.skipsFaintRules =
        controller_->tool == Tool::Fuzzylite && std::any_of(output.rules.begin(), output.rules.end(), readsCurve);
  }
  for (const Input& input : controller_->inputs) {
    std::vector<Rational>& bends = breakpoints_.emplace_back();
    std::vector<Rational>& steps = jumps_.emplace_back();
    for (const Term& term : input.terms) {
      for (size_t cut = 0; cut < term.shape.cuts.size(); ++cut) {
        const Rational& x = term.shape.cuts[cut];
        if (input.low < x && x < input.high) bends.push_back(x);
        if (input.low <= x && x <= input.high && jumpsAt(term.shape, cut)) steps.push_back(x);
      }
    }
    sortAndDropRepeats(bends);
    sortAndDropRepeats(steps);
  }
}

void Plan::listLiterals(Budget& budget) {
  LiteralLister lister{literals_};
  std::vector<LiteralLister::Value> stack;
  for (const Rule& rule : controller_->rules) {
    budget.pollSometimes();
    literals_.push_back(strengthOf(rule, lister, stack));
    sortAndDropRepeats(literals_.back());
    for (const RuleStep& step : rule.condition) {
      if (step.kind == RuleStep::Kind::Rule) chainedRules_.push_back(step.index);
    }
  }
  sortAndDropRepeats(chainedRules_);
}

}  // namespace ht::control
