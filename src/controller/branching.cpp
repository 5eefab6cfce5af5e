#include "controller/branching.hpp"

#include <algorithm>
#include <map>

#include "support/tuning.hpp"

namespace ht::control {
namespace {

/// A side that is less than this part of its range is not split again.
constexpr double kLeastSplitPart = 1e-12;

/// In such a rule a literal matters only where it can be the rule's value.
bool isLatticeRule(const Rule& rule) {
  return rule.weight.isOne() && std::all_of(rule.condition.begin(), rule.condition.end(), [](const RuleStep& step) {
           return step.norm == Norm::Minimum && step.hedge.kind == Hedge::Kind::Not &&
                  step.kind != RuleStep::Kind::Rule;
         });
}

/// A point at which a term jumps becomes a part of its own. A closed part that ends there would always hold both
/// values.
std::vector<RationalInterval> partsOf(const Plan& plan, uint32_t index, const RationalInterval& side) {
  const Input& input = plan.controller().inputs[index];
  const auto before = [&](const Rational& cut, bool open) {
    return RationalInterval{side.low, cut, side.lowOpen, open};
  };
  const auto after = [&](const Rational& cut, bool open) {
    return RationalInterval{cut, side.high, open, side.highOpen};
  };
  if (!input.values.empty()) return {before(middleOf(input, side), true), after(middleOf(input, side), false)};
  const Rational middle = (side.low + side.high) / 2;
  const std::vector<Rational>& jumps = plan.jumps(index);
  std::optional<Rational> cut;
  for (const Rational& bend : plan.breakpoints(index)) {
    if (side.low < bend && bend < side.high && (!cut || (bend - middle).abs() < (*cut - middle).abs())) cut = bend;
  }
  for (const Rational& jump : jumps) {
    if (!cut && side.contains(jump)) cut = jump;
  }
  if (!cut) cut = middle;
  if (std::binary_search(jumps.begin(), jumps.end(), *cut))
    return {before(*cut, true), RationalInterval::at(*cut), after(*cut, true)};
  return {before(*cut, false), after(*cut, false)};
}

}  // namespace

Branching::Branching(const Plan& plan, std::span<const uint32_t> outputs, std::span<const uint32_t> inputs)
    : plan_(plan), inference_(plan), outputs_(outputs.begin(), outputs.end()), inputs_(inputs.begin(), inputs.end()) {
  for (const uint32_t output : outputs) {
    rules_.insert(rules_.end(), plan.output(output).rules.begin(), plan.output(output).rules.end());
    for (const uint32_t input : plan.output(output).variables) directInputs_.push_back(input);
  }
  sortAndDropRepeats(rules_);
  inputs_.insert(inputs_.end(), directInputs_.begin(), directInputs_.end());
  for (const uint32_t rule : rules_) {
    for (const Literal& literal : plan.literals(rule)) inputs_.push_back(literal.input);
  }
  sortAndDropRepeats(inputs_);
}

std::vector<Rational> Branching::landmarks(uint32_t input, const RationalInterval& side) const {
  std::vector<Rational> values = plan_.controller().inputs[input].values;
  if (values.empty()) {
    values = {side.low};
    for (const Rational& bend : plan_.breakpoints(input)) {
      if (side.low < bend && bend < side.high) values.push_back(bend);
    }
    values.push_back(side.high);
    const size_t count = values.size();
    for (size_t index = 1; index < count; ++index) values.push_back((values[index - 1] + values[index]) / 2);
    for (size_t index = 1; index < count; ++index) {
      const Rational step = (values[index] - values[index - 1]) / 10'000;
      values.push_back(values[index - 1] + step);
      values.push_back(values[index] - step);
    }
  }
  std::erase_if(values, [&](const Rational& value) { return !side.contains(value); });
  return values;
}

std::vector<Point> Branching::seeds(const Box& box) {
  std::vector<Point> points{middleOf(plan_.controller(), box)};
  std::map<Literal, Rational> peaks;
  const auto peakOf = [&](const Literal& literal) {
    const Shape& shape = plan_.controller().inputs[literal.input].terms[literal.term].shape;
    Rational peak = points[0][literal.input];
    double top = -2;
    for (const Rational& value : landmarks(literal.input, box[literal.input])) {
      const double height =
          membershipOver<DoubleInterval>(shape, RationalInterval::at(value)).low * (literal.negated ? -1 : 1);
      if (height <= top) continue;
      top = height;
      peak = value;
    }
    return peak;
  };
  const size_t count = std::min<size_t>(rules_.size(), tuning::kMostPeaksTried);
  for (size_t index = 0; index < count; ++index) {
    Point point = points[0];
    for (const Literal& literal :
         plan_.literals(rules_[index * (rules_.size() - 1) / std::max<size_t>(count - 1, 1)])) {
      if (!peaks.contains(literal)) peaks.emplace(literal, peakOf(literal));
      point[literal.input] = peaks[literal];
    }
    points.push_back(std::move(point));
  }
  return points;
}

/// The input that leaves the rules most open. A narrow side counts for less, so that none is split for ever.
std::optional<uint32_t> Branching::chooseInput(const Box& box, std::span<const uint32_t> open) {
  constexpr double kDirectShare = 0.5;
  constexpr double kLeastShare = 0.05;
  inference_.moveTo(box);
  std::vector<double> effects(box.size());
  std::vector<double> widths(box.size());
  for (const uint32_t rule : rules_) {
    const DoubleInterval strength = inference_.strength(rule);
    if (strength.high == 0) continue;
    const bool isLattice = isLatticeRule(plan_.controller().rules[rule]);
    for (const Literal& literal : plan_.literals(rule)) {
      const DoubleInterval own = inference_.membership(literal.input, literal.term);
      const DoubleInterval value = literal.negated ? DoubleInterval{1 - own.high, 1 - own.low} : own;
      if (isLattice && (value.low > strength.high || value.high < strength.low)) continue;
      if (box[literal.input].isPoint()) continue;
      effects[literal.input] += strength.width() * own.width();
      widths[literal.input] = std::max(widths[literal.input], own.width());
    }
  }
  const double greatest = *std::max_element(effects.begin(), effects.end());
  for (double& effect : effects) effect = effect > 0 ? kLeastShare + effect / greatest : 0;
  for (const uint32_t input : directInputs_) effects[input] = std::max(effects[input], kDirectShare);
  for (const uint32_t input : open) effects[input] = std::max(effects[input], kDirectShare);
  std::optional<uint32_t> chosen;
  double best = 0;
  for (const uint32_t input : inputs_) {
    if (box[input].isPoint()) continue;
    const Input& meant = plan_.controller().inputs[input];
    const double part = (box[input].high - box[input].low).toDouble() / (meant.high - meant.low).toDouble();
    const double score = effects[input] * std::max(part, widths[input]);
    if (score <= best || part < kLeastSplitPart) continue;
    best = score;
    chosen = input;
  }
  return chosen;
}

bool Branching::isSimple(const Box& box) {
  inference_.moveTo(box);
  size_t open = 0;
  for (const uint32_t output : outputs_) {
    const OutputPlan& planned = plan_.output(output);
    const std::vector<DoubleInterval> degrees = inference_.degrees(output);
    for (size_t channel = 0; channel < degrees.size(); ++channel) {
      const std::vector<Sample>& samples = planned.columns[planned.channels[channel].column].samples;
      const auto countBelow = [&](double height) {
        const auto isLower = [&](const Sample& sample) { return sample.rounded.high < height; };
        return static_cast<size_t>(std::partition_point(samples.begin(), samples.end(), isLower) - samples.begin());
      };
      open += countBelow(degrees[channel].high) - countBelow(degrees[channel].low);
    }
  }
  const auto mayFire = [&](uint32_t rule) { return inference_.strength(rule).high != 0; };
  return open <= tuning::kMostOpenSamples &&
         static_cast<size_t>(std::count_if(rules_.begin(), rules_.end(), mayFire)) <= tuning::kMostOpenRules;
}

std::vector<Box> Branching::split(const Box& box, std::span<const uint32_t> open) {
  const std::optional<uint32_t> input = chooseInput(box, open);
  if (!input) return {};
  std::vector<Box> parts;
  for (const RationalInterval& part : partsOf(plan_, *input, box[*input])) {
    const std::optional<RationalInterval> side = fitted(plan_.controller().inputs[*input], part);
    if (side) parts.emplace_back(box)[*input] = *side;
  }
  return parts;
}

}  // namespace ht::control
