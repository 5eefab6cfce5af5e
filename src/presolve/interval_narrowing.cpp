// The propagator's rules from a node down to its operands. They rest on the traits alone, so a new connective gets
// those that hold for every t-norm, t-conorm or residuum.
#include <algorithm>
#include <array>

#include "linear/pieces.hpp"
#include "presolve/interval_propagator.hpp"

namespace ht::presolve {

void IntervalPropagator::gatherOperands(NodeId node) {
  operands_.clear();
  for (const NodeId operand : graph_.operands(node)) operands_.push_back(&rangeAt(sideOf_[operand]));
}

ValueRange IntervalPropagator::rangeOfSum(NodeId node) {
  gatherOperands(node);
  const ValueRange scaled = encloseSum(graph_, node, operands_, one_);
  return {scaled.low / one_, scaled.high / one_};
}

void IntervalPropagator::revise(NodeId node) {
  const Side side = sideOf_[node];
  const Connective& traits = graph_.traits(node);
  gatherOperands(node);
  stepsLeft_ -= static_cast<int64_t>(operands_.size());
  if (traits.isClampedSum()) return reviseSum(node);

  const ValueRange enclosure = enclose(graph_, node, operands_, one_);
  raise(side, enclosure.low);
  lower(side, enclosure.high);
  const ValueRange& result = rangeAt(side);
  if (refuted_ || (result.low <= enclosure.low && result.high >= enclosure.high)) return;
  if (traits.isCrisp()) {
    // A strict comparison narrows like a weak one. The upward rule notices when its sides can only be equal.
    impose(comparisonOf(graph_, node).value().negatedUnless(result.low.sign() > 0));
  } else if (traits.isImplication()) {
    narrowImplication(node, result);
  } else if (traits.isAnd() || traits.isOr()) {
    narrowJunction(node, result);
    if (traits.isProduct() && !traits.repeated) narrowFactors(node, result);
  }
}

/// A term can move from its end only as far as the sum can.
void IntervalPropagator::reviseSum(NodeId node) {
  const Side side = sideOf_[node];
  const ValueRange enclosure = encloseSum(graph_, node, operands_, one_);
  const ValueRange& result = rangeAt(side);
  if (enclosure.low.sign() > 0) raise(side, std::min(enclosure.low, one_));
  if (enclosure.high < one_) lower(side, enclosure.high.sign() > 0 ? enclosure.high : 0);
  // A bound of 0 or 1 says nothing about the sum under the clamp.
  const bool floored = result.low.sign() > 0 && result.low > enclosure.low;
  const bool capped = result.high < one_ && result.high < enclosure.high;
  if (refuted_ || (!floored && !capped)) return;
  const Rational fall = floored ? enclosure.high - result.low : 0;
  const Rational rise = capped ? result.high - enclosure.low : 0;
  for (uint32_t index = 0; index < operands_.size(); ++index) {
    const Rational weight = weightInSum(graph_, node, index);
    if (weight.isZero()) continue;
    const bool rising = weight.sign() > 0;
    const auto play = [&](const Rational& slack) {
      return weight.isOne() || weight == -1 ? slack : slack / weight.abs();
    };
    const Side operand = sideOf_[graph_.operand(node, index)];
    const Rational low = operands_[index]->low;
    if (rising ? floored : capped) raise(operand, operands_[index]->high - play(rising ? fall : rise));
    if (rising ? capped : floored) lower(operand, low + play(rising ? rise : fall));
  }
}

/// By residuation, r <= (p -> q) says the same as p & r <= q, and as p <= (r -> q).
void IntervalPropagator::narrowImplication(NodeId node, const ValueRange& result) {
  const Side premise = sideOf_[graph_.operand(node, 0)];
  const Side conclusion = sideOf_[graph_.operand(node, 1)];
  const Rational& given = operands_[0]->low;
  const std::optional<Logic> logic = graph_.traits(node).logic;
  if (logic == Logic::Godel) raise(conclusion, Rational(std::min(given, result.low)));
  if (logic == Logic::Product) raise(conclusion, given * (result.low / one_));
  lower(conclusion, result.high);
  lower(premise, enclose(graph_, node, std::array{&result, operands_[1]}, one_).high);
}

/// No t-norm exceeds an operand, so each operand gets its lower bound. If only one operand of a minimum can meet the
/// upper bound, it gets that too. T-conorms are the mirror image.
void IntervalPropagator::narrowJunction(NodeId node, const ValueRange& result) {
  const bool isAnd = graph_.traits(node).isAnd();
  size_t candidates = 0;
  Side candidate = kNone;
  for (const NodeId operand : graph_.operands(node)) {
    const Side side = sideOf_[operand];
    isAnd ? raise(side, result.low) : lower(side, result.high);
    if (isAnd ? rangeAt(side).low > result.high : rangeAt(side).high < result.low) continue;
    candidate = side;
    ++candidates;
  }
  if (candidates != 1 || !graph_.traits(node).isLattice()) return;
  isAnd ? lower(candidate, result.high) : raise(candidate, result.low);
}

/// A factor is the product divided by the other. Longer products are left to the rule for all t-norms.
void IntervalPropagator::narrowFactors(NodeId node, const ValueRange& result) {
  if (operands_.size() != 2) return;
  const bool dual = graph_.traits(node).isOr();
  const auto mirrored = [&](const ValueRange& range) {
    return dual ? ValueRange{one_ - range.high, one_ - range.low} : range;
  };
  const ValueRange product = mirrored(result);
  for (uint32_t index = 0; index < 2; ++index) {
    const ValueRange other = mirrored(*operands_[1 - index]);
    const ValueRange factor = mirrored({other.high.isZero() ? 0 : product.low / other.high * one_,
                                        other.low.isZero() ? one_ : product.high / other.low * one_});
    raise(sideOf_[graph_.operand(node, index)], factor.low);
    lower(sideOf_[graph_.operand(node, index)], factor.high);
  }
}

}  // namespace ht::presolve
