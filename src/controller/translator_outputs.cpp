// Outputs as quotients of two weighted sums.
#include <algorithm>

#include "controller/translator.hpp"
#include "linear/linear_form.hpp"

namespace ht::control {
namespace {

/// The samples of all an output's channels together.
constexpr size_t kMostTranslatedSamples = 300'000;

/// The expression as a form over the inputs, if it is linear in them.
std::optional<LinearForm> linearFormOf(const Expression& expression, size_t inputCount) {
  using enum Expression::Kind;
  std::vector<LinearForm> stack;
  for (const Expression::Step& step : expression.steps) {
    if (step.kind == Number || (step.kind == Variable && step.variable < inputCount)) {
      stack.push_back(step.kind == Number ? LinearForm{{}, step.number} : LinearForm::of(step.variable));
      continue;
    }
    if (step.kind == Negate) {
      stack.back().scale(-1);
      continue;
    }
    if (Expression::operandCount(step.kind) != 2) return std::nullopt;
    LinearForm second = std::move(stack.back());
    stack.pop_back();
    LinearForm& first = stack.back();
    if (step.kind == Multiply && first.terms.empty()) std::swap(first, second);
    if (step.kind == Add || step.kind == Subtract) {
      first.addScaled(second, step.kind == Add ? 1 : -1);
    } else if (second.terms.empty() && (step.kind == Multiply || (step.kind == Divide && !second.constant.isZero()))) {
      first.scale(step.kind == Multiply ? second.constant : second.constant.inverse());
    } else {
      return std::nullopt;
    }
  }
  return stack.back();
}

void requireTranslatable(const Output& output, const OutputPlan& planned) {
  const std::string place = "line " + std::to_string(output.line) + ": '" + output.name + "' ";
  if (output.defuzzifier != Defuzzifier::Centroid && !output.isWeighted()) throw NoTranslation(place + "is no average");
  size_t samples = 0;
  for (const Channel& channel : planned.channels) samples += planned.columns[channel.column].samples.size();
  if (!planned.hasExactSamples()) throw NoTranslation(place + "has a curved term");
  if (samples > kMostTranslatedSamples) throw NoTranslation(place + "has too many samples");
}

}  // namespace

NodeId Translator::degree(const Channel& channel, Inference<ExactInterval>* within) {
  std::vector<NodeId> degrees;
  for (const Feed& feed : channel.feeds) {
    if (within != nullptr && within->strength(feed.rule).high.isZero()) continue;
    degrees.push_back(strength(feed.rule));
    for (const Hedge& hedge : feed.conclusion->degreeHedges) degrees.back() = hedged(hedge, degrees.back());
  }
  return anyOf(graph_, degrees);
}

Translator::Share Translator::shareOf(Norm implication, NodeId degree, const ExactInterval& range,
                                      const Rational& height) {
  const ExactInterval result =
      IntervalOperators<ExactInterval>::conjoined(implication, range, ExactInterval::point(height));
  if (result.low == result.high) return {result.low, Graph::kOne, result};
  if (implication == Norm::Product) return {height, degree, result};
  if (height.isOne() || (implication == Norm::Minimum && height >= range.high)) return {1, degree, result};
  const NodeId constant = graph_.constant(height);
  return {1,
          implication == Norm::Minimum ? graph_.make(Op::Min, {degree, constant})
                                       : conjoined(implication, constant, degree),
          result};
}

std::vector<Summand> Translator::heightOf(Norm aggregation, std::vector<Share> shares) {
  if (aggregation == Norm::Minimum && shares.size() > 1) {
    const auto byLow = [](const Share& a, const Share& b) { return a.range.low < b.range.low; };
    std::iter_swap(shares.begin(), std::max_element(shares.begin(), shares.end(), byLow));
    const auto isCovered = [&](const Share& share) { return share.range.high <= shares[0].range.low; };
    shares.erase(std::remove_if(shares.begin() + 1, shares.end(), isCovered), shares.end());
  }
  std::vector<Summand> summands;
  for (const Share& share : shares) summands.push_back({share.factor, share.node});
  if (aggregation == Norm::Sum || summands.size() < 2) return summands;
  const auto nodeOf = [&](const Summand& share) {
    return share.node == Graph::kOne ? graph_.constant(share.weight) : weighted(share.weight, share.node);
  };
  NodeId height = nodeOf(summands[0]);
  for (size_t index = 1; index < summands.size(); ++index)
    height = disjoined(aggregation, height, nodeOf(summands[index]));
  return {{1, height}};
}

void Translator::addMoment(std::vector<Summand>& moment, const Place& place, const Summand& height) {
  if (place.expression == nullptr) return moment.push_back({height.weight * place.value, height.node});
  const std::optional<LinearForm> form = linearFormOf(*place.expression, inputs_.size());
  if (!form) throw NoTranslation("line " + std::to_string(line_) + ": a term's value is not linear in the inputs");
  moment.push_back({height.weight * form->constant, height.node});
  for (const auto& [input, slope] : form->terms) {
    const Rational weight = height.weight * slope;
    const ValueRange range = rangeOf(graph_, inputs_[input]);
    const NodeId part = ramp(graph_, inputs_[input], range.low, range.high);
    moment.push_back({weight * range.low, height.node});
    moment.push_back(
        {weight * range.width(), height.node == Graph::kOne ? part : graph_.make(Op::ProductAnd, {height.node, part})});
  }
}

Ratio Translator::ratio(uint32_t output, NodeId quantity, Inference<ExactInterval>* within) {
  const Output& meant = plan_.controller().outputs[output];
  const OutputPlan& planned = plan_.output(output);
  requireTranslatable(meant, planned);
  std::vector<ExactInterval> ranges(planned.channels.size(), {0, 1});
  if (within != nullptr) ranges = within->degrees(output);
  std::vector<std::vector<Share>> shares(planned.places.size());
  for (size_t index = 0; index < planned.channels.size(); ++index) {
    if (ranges[index].high.isZero()) continue;
    const Channel& channel = planned.channels[index];
    const NodeId node = degree(channel, within);
    for (const Sample& sample : planned.columns[channel.column].samples) {
      budget_.pollSometimes();
      shares[sample.place].push_back(shareOf(channel.implication, node, ranges[index], sample.height));
    }
  }
  line_ = meant.line;
  std::vector<Summand> area;
  std::vector<Summand> moment;
  Rational total = 0;
  for (size_t place = 0; place < shares.size(); ++place) {
    budget_.pollSometimes();
    for (const Summand& height : heightOf(meant.aggregation, std::move(shares[place]))) {
      area.push_back(height);
      total += 1;
      addMoment(moment, planned.places[place], height);
    }
  }
  // Scaled like this, the area is a truth value.
  for (Summand& summand : area) summand.weight /= total;
  const NodeId denominator = clampedSum(graph_, 0, area);
  if (meant.defuzzifier == Defuzzifier::WeightedSum) {
    return {quantity, weightedSum(graph_, 0, moment), graph_.make(Op::Below, {Graph::kZero, denominator})};
  }
  for (Summand& summand : moment) summand.weight /= total;
  return {quantity, weightedSum(graph_, 0, moment), denominator};
}

}  // namespace ht::control
