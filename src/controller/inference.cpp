#include "controller/inference.hpp"

#include <algorithm>
#include <cmath>

namespace ht::control {
namespace {

bool isFiniteInterval(const DoubleInterval& value) { return std::isfinite(value.magnitude()); }
bool isFiniteInterval(const ExactInterval& /*value*/) { return true; }

Estimate estimateOf(const DoubleInterval& value) {
  return {
      {Rational::fromDouble(value.low), Rational::fromDouble(value.high)}, false, Rational::fromDouble(value.middle())};
}

}  // namespace

template <class Interval>
Inference<Interval>::Inference(const Plan& plan, bool asTool)
    : plan_(plan), asTool_(asTool), strengths_(plan.controller().rules.size()) {
  for (const Input& input : plan.controller().inputs) memberships_.emplace_back(input.terms.size());
}

template <class Interval>
void Inference<Interval>::moveTo(const Box& box) {
  variables_.resize(box.size());
  for (size_t input = 0; input < box.size(); ++input) {
    if (!box_.empty() && box[input] == box_[input]) continue;
    variables_[input] = Interval::around(box[input].low, box[input].high);
    std::fill(memberships_[input].begin(), memberships_[input].end(), std::nullopt);
  }
  box_ = box;
  std::fill(strengths_.begin(), strengths_.end(), std::nullopt);
}

template <class Interval>
const Interval& Inference<Interval>::membership(uint32_t input, uint32_t term) {
  std::optional<Interval>& kept = memberships_[input][term];
  if (!kept) {
    const Term& meant = plan_.controller().inputs[input].terms[term];
    kept = meant.unsupported.empty() ? membershipOver<Interval>(meant.shape, box_[input]) : Interval{0, 1};
  }
  return *kept;
}

template <class Interval>
Interval Inference<Interval>::leaf(const RuleStep& step) {
  if (step.kind == RuleStep::Kind::Input) return membership(step.index, step.term);
  if (step.kind == RuleStep::Kind::Rule) return strengths_[step.index].value_or(Interval{0, 1});
  return constantLeaf<Interval>(plan_.controller(), step);
}

template <class Interval>
Interval Inference<Interval>::computedStrength(uint32_t rule) {
  std::optional<Interval>& kept = strengths_[rule];
  if (!kept) kept = strengthOf(plan_.controller().rules[rule], *this, stack_);
  return *kept;
}

template <class Interval>
Interval Inference<Interval>::strength(uint32_t rule) {
  for (const uint32_t earlier : plan_.chainedRules()) {
    if (earlier >= rule || strengths_[rule]) break;
    computedStrength(earlier);
  }
  return computedStrength(rule);
}

template <class Interval>
void Inference<Interval>::findPlaces(const OutputPlan& output) {
  set_.places.resize(output.places.size());
  for (size_t index = 0; index < output.places.size(); ++index) {
    const Place& place = output.places[index];
    if (set_.heights[index].high == 0 && place.expression != nullptr) {
      set_.places[index] = {};
    } else if (place.expression != nullptr) {
      set_.places[index] = evaluate<Interval>(*place.expression, set_.degrees[place.channel], variables_);
    } else if constexpr (std::is_same_v<Interval, DoubleInterval>) {
      set_.places[index] = place.rounded;
    } else {
      set_.places[index] = Interval::point(place.value);
    }
  }
}

template <class Interval>
std::vector<Interval> Inference<Interval>::degrees(uint32_t output) {
  const OutputPlan& planned = plan_.output(output);
  const EndOf<Interval> faint = Interval::around(fuzzyliteTolerance()).high;
  // If every rule is faint, the tool has no value. Then no rule is skipped.
  const auto mayCount = [&](uint32_t rule) { return strength(rule).high >= faint; };
  const bool skips = planned.skipsFaintRules && std::any_of(planned.rules.begin(), planned.rules.end(), mayCount);
  std::vector<Interval> all;
  for (const Channel& channel : planned.channels) {
    Interval& degree = all.emplace_back();
    for (const Feed& feed : channel.feeds) {
      Interval own = strength(feed.rule);
      if (skips && own.low < faint) own = {0, asTool_ && own.high < faint ? 0 : own.high};
      for (const Hedge& hedge : feed.conclusion->degreeHedges) own = this->hedged(hedge, own);
      degree = maximumOf(degree, own);
    }
  }
  return all;
}

template <class Interval>
const OutputSet<Interval>& Inference<Interval>::outputSet(uint32_t output) {
  const OutputPlan& planned = plan_.output(output);
  const Norm aggregation = plan_.controller().outputs[output].aggregation;
  set_.degrees = degrees(output);
  set_.heights.assign(planned.places.size(), Interval());
  for (size_t index = 0; index < planned.channels.size(); ++index) {
    const Channel& channel = planned.channels[index];
    const Interval& degree = set_.degrees[index];
    if (degree.high == 0) continue;
    for (const Sample& sample : planned.columns[channel.column].samples) {
      Interval& height = set_.heights[sample.place];
      height = this->disjoined(aggregation, height,
                               this->conjoined(channel.implication, degree, heightOf<Interval>(sample)));
    }
  }
  findPlaces(planned);
  return set_;
}

template <class Interval>
void Inference<Interval>::findEarlierOutputs(uint32_t output) {
  while (variables_.size() < box_.size() + output) {
    const auto next = static_cast<uint32_t>(variables_.size() - box_.size());
    const std::optional<Interval> found = value(next);
    variables_.push_back(found ? *found : Interval::whole());
  }
}

template <class Interval>
std::optional<Interval> Inference<Interval>::value(uint32_t output) {
  const Output& meant = plan_.controller().outputs[output];
  const std::vector<uint32_t>& read = plan_.output(output).variables;
  if (!read.empty() && read.back() >= box_.size()) findEarlierOutputs(output);
  const std::optional<Interval> found = defuzzify(meant.defuzzifier, plan_.controller().tool, outputSet(output));
  if (!found || !isFiniteInterval(*found)) return std::nullopt;
  return meant.clamps ? clampedTo(*found, Interval::around(meant.low), Interval::around(meant.high)) : *found;
}

template class Inference<DoubleInterval>;
template class Inference<ExactInterval>;

void PointInference::moveTo(Point point) {
  for (size_t index = 0; index < point.size(); ++index) {
    const Input& input = plan_.controller().inputs[index];
    if (input.clamps && input.hasRange) point[index] = std::clamp(point[index], input.low, input.high);
  }
  const Box box = boxAt(point);
  exact_.moveTo(box);
  rounded_.moveTo(box);
  asTool_.moveTo(box);
}

Estimate PointInference::strength(uint32_t rule) {
  try {
    const ExactInterval found = exact_.strength(rule);
    return {found, found.low == found.high, found.low};
  } catch (const NotRational&) {
    return estimateOf(rounded_.strength(rule));
  }
}

std::optional<Estimate> PointInference::value(uint32_t output) {
  try {
    if (plan_.output(output).hasExactSamples()) {
      const std::optional<ExactInterval> found = exact_.value(output);
      if (!found) return std::nullopt;
      if (found->low == found->high) return Estimate{*found, true, found->low};
    }
  } catch (const NotRational&) {
    // The rounded inference below applies to everything.
  }
  const std::optional<DoubleInterval> found = rounded_.value(output);
  if (!found) return std::nullopt;
  Estimate estimate = estimateOf(*found);
  if (plan_.output(output).skipsFaintRules) estimate.value = estimateOf(asTool_.value(output).value_or(*found)).value;
  return estimate;
}

}  // namespace ht::control
