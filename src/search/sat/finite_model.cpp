// A small-model property: the zero-one principle for sorting networks (Knuth), extended to comparisons of at most two
// continuous values with unit coefficients (Seshia, Subramani and Bryant, 2007).
//
// Let all constants be multiples of 1/d. Take a rising map h that fixes those multiples and commutes with adding one.
// It commutes with min and max too, and keeps every x <= y + c true. So h takes a model to a model, unless it merges
// the two sides of a strict comparison that the model relies on. To keep s of those apart, h needs only s jumps between
// two neighbouring multiples, so its values can be multiples of 1/(d·s). Where x meets 1 - y, h must also commute with
// 1 - x, which doubles d. With n variables, n + 1 jumps keep every comparison as it is.
#include "search/sat/finite_model.hpp"

#include <algorithm>

#include "formula/arithmetic.hpp"
#include "formula/comparison.hpp"
#include "formula/walk.hpp"
#include "support/tuning.hpp"

namespace ht::search {
namespace {

/// Counts stop here, since those of a tree grow exponentially with the depth of a graph.
constexpr uint32_t kCountless = 1U << 24U;

uint32_t cappedCount(uint64_t count) { return static_cast<uint32_t>(std::min<uint64_t>(count, kCountless)); }

}  // namespace

void FiniteModelBound::add(Needs& needs, NodeId condition) {
  const Facts& facts = factsOf(condition);
  (facts.qualifies ? needs.covered : needs.uncovered) += std::min(facts.size, graph_.size());
  if (!facts.qualifies) return;
  needs.denominator = commonSteps(needs.denominator, facts.denominator);
  needs.stricts += facts.strictsToStayHigh;
  needs.compares = needs.compares || facts.compares;
  needs.mirrors = needs.mirrors || facts.mirrors;
  needs.counts = needs.counts || facts.counts;
  needs.shares = needs.shares || facts.size / tuning::kSharingOfCircuit > graph_.size();
}

uint64_t FiniteModelBound::steps(const Needs& needs) const {
  if (!needs.compares) return 0;
  if (needs.denominator == 0 || needs.denominator > UINT32_MAX) return UINT32_MAX;
  const uint64_t counted = needs.stricts >= kCountless ? stricts_ : std::min(needs.stricts, stricts_);
  const uint64_t jumps = std::clamp<uint64_t>(counted, 1, variables_ + 1);
  return std::min<uint64_t>(needs.denominator * jumps * (needs.mirrors ? 2 : 1), UINT32_MAX);
}

uint64_t FiniteModelBound::width(const Needs& needs) const {
  return std::max({uint64_t{1}, steps(needs), needs.counts ? graph_.truthSteps() : 0});
}

const FiniteModelBound::Facts& FiniteModelBound::factsOf(NodeId node) {
  if (node >= facts_.size()) facts_.resize(graph_.size());
  walkUp(
      graph_, node, stack_, [&](NodeId other) { return facts_[other].size != 0; },
      [&](NodeId other) { facts_[other] = measure(other); });
  return facts_[node];
}

FiniteModelBound::Facts FiniteModelBound::measure(NodeId node) {
  const Connective& traits = graph_.traits(node);
  Facts facts;
  facts.size = 1;
  if (traits.isLeaf()) {
    facts.degree = finite_.stepsOf(node) == 0 ? 1 : 0;
    facts.denominator = facts.degree == 0 ? 1 : coarsest_.stepsOf(node);
    variables_ += facts.degree;
    return facts;
  }
  // Any other connective that is not piecewise linear in these ways keeps its condition out.
  const bool comparesOperands = traits.isCrisp() || (traits.isImplication() && traits.arithmetic == kOrderOnly);
  facts.qualifies = traits.isLattice() || traits.isClampedSum() || comparesOperands;
  uint32_t degrees = 0;
  uint32_t varying = 0;
  for (uint32_t index = 0; index < graph_.operandCount(node); ++index) {
    const Facts& below = facts_[graph_.operand(node, index)];
    facts.size = cappedCount(uint64_t{facts.size} + below.size);
    facts.denominator = commonSteps(facts.denominator, below.denominator);
    facts.degree = std::max(facts.degree, below.degree);
    facts.qualifies = facts.qualifies && below.qualifies;
    facts.compares = facts.compares || below.compares;
    facts.mirrors = facts.mirrors || below.mirrors;
    facts.counts = facts.counts || below.counts;
    degrees += below.degree;
    varying += graph_.isConstant(graph_.operand(node, index)) ? 0 : 1;
    const bool scaled = traits.repeated || (traits.weighted && !graph_.weight(node, index).abs().isOne());
    if (scaled && below.degree != 0) facts.qualifies = false;
  }
  if (!traits.isLattice()) {
    facts.qualifies = facts.qualifies && degrees <= 2;
    facts.compares = facts.compares || degrees == 2;
    facts.mirrors = facts.mirrors || (degrees != 0 && traits.isClampedSum());
    facts.counts = facts.counts || (varying >= 2 && degrees < 2);
    facts.degree = traits.isCrisp() ? 0 : comparesOperands ? facts_[graph_.operand(node, 1)].degree : degrees;
  }
  if (!facts.qualifies) return facts;
  if (degrees != 0) {
    facts.denominator = commonSteps(facts.denominator, coarsest_.stepsOf(node));
    for (const NodeId operand : graph_.operands(node)) {
      facts.denominator = commonSteps(facts.denominator, coarsest_.stepsOf(operand));
    }
  }
  countStricts(node, facts);
  return facts;
}

void FiniteModelBound::countStricts(NodeId node, Facts& facts) {
  const Connective& traits = graph_.traits(node);
  uint64_t high = 0;
  uint64_t low = 0;
  uint8_t degree = 0;
  for (uint32_t index = 0; index < graph_.operandCount(node); ++index) {
    const Facts& below = facts_[graph_.operand(node, index)];
    const bool rises = graph_.slope(node, index) >= 0;
    const uint64_t toStayHigh = rises ? below.strictsToStayHigh : below.strictsToStayLow;
    const uint64_t toStayLow = rises ? below.strictsToStayLow : below.strictsToStayHigh;
    // One operand keeps a maximum high, or a minimum low.
    high = traits.isLattice() && traits.isOr() ? std::max(high, toStayHigh) : high + toStayHigh;
    low = traits.isLattice() && traits.isAnd() ? std::max(low, toStayLow) : low + toStayLow;
    degree = std::max(degree, below.degree);
  }
  if (degree != 0 && !traits.isLattice() && !traits.isClampedSum()) {
    // A side with two continuous terms may be a minimum of any number of sums, each of which must stay above the other.
    const uint32_t own = degree == 1 ? 1 : kCountless;
    const std::optional<Comparison> comparison = comparisonOf(graph_, node);
    (comparison && comparison->strict ? high : low) += own;
    stricts_ += own;
  }
  facts.strictsToStayHigh = cappedCount(high);
  facts.strictsToStayLow = cappedCount(low);
}

}  // namespace ht::search
