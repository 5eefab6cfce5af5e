#include "formula/value_grid.hpp"

#include <numeric>

#include "formula/arithmetic.hpp"
#include "formula/walk.hpp"

namespace ht {
namespace {

constexpr uint64_t kStepsNotComputed = UINT64_MAX;

uint64_t productOfSteps(uint64_t a, uint64_t b) {
  uint64_t product = 0;
  return __builtin_mul_overflow(a, b, &product) || product > INT64_MAX ? 0 : product;
}

uint64_t stepsOfNumber(const Rational& number) {
  return number.isSmall() ? static_cast<uint64_t>(number.smallDenominator()) : 0;
}

}  // namespace

uint64_t commonSteps(uint64_t a, uint64_t b) { return a == 0 || b == 0 ? 0 : productOfSteps(a / std::gcd(a, b), b); }

uint64_t ValueGrid::stepsOf(NodeId node) {
  if (graph_.isCondition(node)) return 1;
  if (graph_.traits(node).isLeaf()) return stepsFromOperands(node);
  if (node >= steps_.size()) steps_.resize(graph_.size(), kStepsNotComputed);
  walkUp(
      graph_, node, stack_, [&](NodeId other) { return steps_[other] != kStepsNotComputed; },
      [&](NodeId other) { steps_[other] = stepsFromOperands(other); });
  return steps_[node];
}

uint64_t ValueGrid::stepsFromOperands(NodeId node) const {
  if (graph_.isCondition(node)) return 1;
  if (graph_.isConstant(node)) return stepsOfNumber(graph_.value(node));
  if (graph_.isVariable(node)) {
    return productOfSteps(graph_.truthStepsOf(node) != 0 ? graph_.truthSteps() : assumedSteps_, 1);
  }
  const Connective& traits = graph_.traits(node);
  if (hasProducts(traits.arithmetic)) return 0;
  // But for the weights, every linear piece of a connective has whole coefficients.
  uint64_t steps = traits.weighted ? stepsOfNumber(graph_.bias(node)) : 1;
  for (uint32_t index = 0; index < graph_.operandCount(node); ++index) {
    const uint64_t ofWeight = traits.weighted ? stepsOfNumber(graph_.weight(node, index)) : 1;
    steps = commonSteps(steps, productOfSteps(steps_[graph_.operand(node, index)], ofWeight));
  }
  return steps;
}

}  // namespace ht
