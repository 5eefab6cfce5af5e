#include "queries/threshold.hpp"

#include <algorithm>
#include <vector>

#include "formula/logic.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

NodeId productOf(Graph& graph, const std::vector<NodeId>& factors) {
  if (factors.empty()) return Graph::kOne;
  return factors.size() == 1 ? factors[0] : graph.make(Op::ProductAnd, factors);
}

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

uint64_t magnitude(const Rational& whole) { return static_cast<uint64_t>(whole.abs().smallNumerator()); }

/// `powers` have whole exponents. They are multiplied out only where that gives a number of workable size.
NodeId compareWithPowers(Graph& graph, NodeId formula, Relation relation, const std::vector<LogNumber::Term>& powers) {
  Rational bits;
  for (const auto& [base, exponent] : powers) bits += exponent.abs() * static_cast<int64_t>(base.bitSize());
  if (bits <= tuning::kMostThresholdBits) {
    Rational constant = 1;
    for (const auto& [base, exponent] : powers) {
      constant *= (exponent.sign() < 0 ? base.inverse() : base).pow(magnitude(exponent));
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
  const Real place = ((value - part->low) * part->length().inverse()).simplified();
  const std::optional<LogNumber> logarithm = place.log2();
  if (!logarithm) return std::nullopt;
  Rational degree = logarithm->rationalPart().denominator();
  for (const LogNumber::Term& term : logarithm->terms()) degree = lcm(degree, term.coefficient.denominator());
  if (degree > int64_t{kMaxRepeats}) return std::nullopt;
  const auto times = static_cast<uint32_t>(magnitude(degree));
  const Real raised = place.pow(times);
  if (!raised.isRational()) return std::nullopt;
  const NodeId bound = graph.constant(part->low + part->length() * raised.rational());
  return compare(graph, power(graph, Logic::Sum, formula, times), relation, bound);
}

}  // namespace

std::optional<NodeId> compareWithValue(Graph& graph, NodeId formula, Relation relation, const Real& value) {
  if (value.isRational()) return compare(graph, formula, relation, graph.constant(value.rational()));
  if (const std::optional<NodeId> inPart = compareInProductPart(graph, formula, relation, value)) return inPart;
  const std::optional<LogNumber> logarithm = value.log2();
  if (!logarithm) return std::nullopt;

  std::vector<LogNumber::Term> powers = logarithm->terms();
  if (!logarithm->rationalPart().isZero()) powers.push_back({2, logarithm->rationalPart()});
  Rational degree = 1;
  for (const LogNumber::Term& term : powers) degree = lcm(degree, term.coefficient.denominator());
  for (LogNumber::Term& term : powers) term.coefficient *= degree;
  return compareWithPowers(graph, anyPower(graph, formula, degree), relation, powers);
}

}  // namespace ht
