#include "queries/threshold.hpp"

#include <algorithm>
#include <vector>

#include "formula/logic.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

NodeId productOf(Graph& graph, std::span<const NodeId> factors) { return strongAnd(graph, Logic::Product, factors); }

/// Past kMaxRepeats, as a product of powers of powers.
NodeId anyPower(Graph& graph, NodeId base, Rational exponent) {
  std::vector<NodeId> factors;
  while (!exponent.isZero()) {
    const Rational rest = (exponent / int64_t{kMaxRepeats}).floor();
    const auto digit = static_cast<uint32_t>((exponent - rest * int64_t{kMaxRepeats}).smallNumerator());
    if (digit != 0) factors.push_back(power(graph, Logic::Product, base, digit));
    exponent = rest;
    if (!exponent.isZero()) base = power(graph, Logic::Product, base, kMaxRepeats);
  }
  return productOf(graph, factors);
}

/// `powers` have whole exponents. They are multiplied out only where that gives a number of workable size.
NodeId compareWithPowers(Graph& graph, NodeId formula, Relation relation, const std::vector<LogNumber::Term>& powers) {
  Rational bits;
  for (const auto& [base, exponent] : powers) bits += exponent.abs() * static_cast<int64_t>(base.bitSize());
  if (bits <= tuning::kMostThresholdBits) {
    Rational constant = 1;
    for (const auto& [base, exponent] : powers) {
      constant *= (exponent.sign() < 0 ? base.inverse() : base).pow(exponent.abs().smallNumerator());
    }
    return compare(graph, formula, relation, graph.constant(constant));
  }
  std::vector<NodeId> left{formula};
  std::vector<NodeId> right;
  for (const auto& [base, exponent] : powers) {
    (exponent.sign() > 0 ? left : right).push_back(anyPower(graph, graph.constant(base.inverse()), exponent.abs()));
  }
  return compare(graph, productOf(graph, left), relation, productOf(graph, right));
}

/// A root in a product part of the graph's ordinal sum. There the sum's own n-th power keeps the order of values.
std::optional<NodeId> compareInProductPart(Graph& graph, NodeId formula, Relation relation, const Real& value) {
  const OrdinalSum& sum = graph.ordinalSum();
  const auto part = std::ranges::find_if(sum, [&](const SumPart& each) { return value < each.high; });
  if (part == sum.end() || part->logic != Logic::Product) return std::nullopt;
  const auto radical = ((value - part->low) * part->length().inverse()).simplified().asRadical(kMaxRepeats);
  if (!radical) return std::nullopt;
  const NodeId bound = graph.constant(part->low + part->length() * radical->first);
  return compare(graph, power(graph, Logic::Sum, formula, radical->second), relation, bound);
}

}  // namespace

std::optional<NodeId> compareWithValue(Graph& graph, NodeId formula, Relation relation, const Real& value) {
  if (value.isRational()) return compare(graph, formula, relation, graph.constant(value.rational()));
  if (const std::optional<NodeId> inPart = compareInProductPart(graph, formula, relation, value)) return inPart;
  const std::optional<LogNumber> logarithm = value.log2();
  if (!logarithm) return std::nullopt;

  std::vector<LogNumber::Term> powers = logarithm->terms();
  if (!logarithm->rationalPart().isZero()) powers.push_back({2, logarithm->rationalPart()});
  const Rational degree = logarithm->denominator();
  for (LogNumber::Term& term : powers) term.coefficient *= degree;
  return compareWithPowers(graph, anyPower(graph, formula, degree), relation, powers);
}

}  // namespace ht
