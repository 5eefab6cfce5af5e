#include "presolve/sum.hpp"

#include <algorithm>
#include <cassert>

#include "presolve/workspace.hpp"

namespace ht::presolve {
namespace {

/// Spares the common factors 0, 1 and -1 a multiplication of fractions.
void addProduct(Rational& total, const Rational& weight, const Rational& value) {
  if (value.isZero()) return;
  if (weight.isOne()) {
    total += value;
  } else if (weight == -1) {
    total -= value;
  } else {
    total += value.isOne() ? weight : weight * value;
  }
}

}  // namespace

void Sum::add(const Graph& graph, NodeId node, const Rational& weight) {
  if (graph.isConstant(node)) {
    addProduct(bias, weight, graph.value(node));
  } else if (graph.op(node) == Op::Complement) {
    bias += weight;
    terms.push_back({graph.operand(node, 0), -weight});
  } else {
    terms.push_back({node, weight});
  }
}

void Sum::add(const Sum& other, const Rational& factor) {
  addProduct(bias, factor, other.bias);
  for (const Term& term : other.terms) terms.push_back({term.node, term.weight * factor});
}

void Sum::read(const Graph& graph, NodeId node) {
  const Op op = graph.op(node);
  assert(isClampedSum(op));
  const uint32_t count = graph.operandCount(node);
  terms.clear();
  if (op == Op::Linear) {
    bias = graph.bias(node);
    for (uint32_t index = 0; index < count; ++index) add(graph, graph.operand(node, index), graph.weight(node, index));
  } else if (op == Op::Complement || op == Op::LukImplies) {
    bias = 1;
    for (uint32_t index = 0; index < count; ++index) add(graph, graph.operand(node, index), index == 0 ? -1 : 1);
  } else {
    const int64_t weight = connective(op).repeated ? graph.times(node) : 1;
    bias = op == Op::LukAnd || op == Op::LukPower ? 1 - weight * count : 0;
    for (const NodeId operand : graph.operands(node)) add(graph, operand, weight);
  }
}

void Sum::combine() {
  // Short sums keep their order, so that an unchanged formula stays the same node.
  const bool sorted = terms.size() > kFewOperands;
  if (sorted) std::sort(terms.begin(), terms.end(), [](const Term& a, const Term& b) { return a.node < b.node; });
  size_t kept = 0;
  for (Term& term : terms) {
    size_t same = sorted && kept > 0 ? kept - 1 : 0;
    while (same < kept && terms[same].node != term.node) ++same;
    if (same < kept) {
      terms[same].weight += term.weight;
    } else {
      std::swap(terms[kept++], term);
    }
  }
  terms.resize(kept);
  std::erase_if(terms, [](const Term& term) { return term.weight.isZero(); });
}

void Sum::scale(const Rational& factor) {
  bias *= factor;
  for (Term& term : terms) term.weight *= factor;
}

bool Sum::hasWorkableNumbers() const {
  return isWorkable(bias) &&
         std::all_of(terms.begin(), terms.end(), [](const Term& term) { return isWorkable(term.weight); });
}

void Sum::addScaled(Range& total, const Rational& weight, const Rational& low, const Rational& high) {
  const bool rising = weight.sign() > 0;
  addProduct(total.low, weight, rising ? low : high);
  addProduct(total.high, weight, rising ? high : low);
}

}  // namespace ht::presolve
