#include "search/icp/tree_builder.hpp"

#include <algorithm>

#include "formula/comparison.hpp"
#include "formula/walk.hpp"
#include "search/icp/gate_arithmetic.hpp"
#include "support/tuning.hpp"

namespace ht::search {
namespace {

using Kind = Gate::Kind;

/// Weighted sums are scaled down to this total weight, so that they cannot overflow.
constexpr int64_t kGreatestTotalWeight = 32;

Gate unclamped(Kind kind) { return {kind, 0, 0, -LogSums::kInfinite, LogSums::kInfinite}; }

Rational shrinkageFor(const Rational& totalWeight) {
  return totalWeight > kGreatestTotalWeight ? (totalWeight / kGreatestTotalWeight).ceil() : 1;
}

/// The least cell that holds a number at least, or strictly above, one in `cell`.
Cell leastCellFrom(Cell cell, bool strict) { return strict ? cell | 1 : cell; }

}  // namespace

const Tree* TreeBuilder::ofCondition(NodeId condition) {
  start();
  measure(condition);
  if (!graph_.traits(condition).isComparison()) {
    operand(condition, 1);
    return finish(scale_.top());
  }
  const auto [less, more, strict] = comparisonOf(graph_, condition).value();
  if (graph_.isConstant(less) || graph_.isConstant(more)) {
    const int sign = graph_.isConstant(less) ? 1 : -1;
    operand(sign > 0 ? more : less, sign);
    return finish(leastCellFrom(sign * scale_.cellOfValue(graph_.value(sign > 0 ? less : more)), strict));
  }
  const Slot negated = operand(less, -1);
  join(unclamped(Kind::Sum), negated, operand(more, 1));
  return finish(strict ? 1 : 0);
}

const Tree* TreeBuilder::ofInequality(const Atom& atom) {
  start();
  Rational total;
  for (const LinearTerm& term : atom.terms) total += term.coefficient.abs();
  const Rational shrinkage = shrinkageFor(total);
  for (const LinearTerm& term : atom.terms) {
    if (term.coefficient.isZero()) continue;
    const Slot slot = leaf(signedView(variables_.of(term.variable), term.coefficient.sign()), 0);
    const Rational weight = term.coefficient.abs() / shrinkage;
    slots_.push_back(weight.isOne() ? slot : scaled(slot, weight, unclamped(Kind::Scaled)));
  }
  if (slots_.empty()) return nullptr;
  joinAll(unclamped(Kind::Sum), 0);
  return finish(leastCellFrom(-scale_.cellOfCoordinate(atom.constant * shrinkage.inverse()), atom.isStrict()));
}

const Tree* TreeBuilder::ofDefinition(Definition definition) {
  start();
  const Slot negated = leaf(signedView(variables_.of(definition.node), -definition.sign), 0);
  join(unclamped(Kind::Sum), negated, expand(definition.node, definition.sign));
  return finish(0);
}

std::optional<TreeBuilder::Definition> TreeBuilder::takeMissingDefinition() {
  if (missing_.empty()) return std::nullopt;
  const Definition definition = missing_.back();
  missing_.pop_back();
  return definition;
}

void TreeBuilder::start() {
  tree_.leaves.clear();
  tree_.gates.clear();
  tree_.factors.clear();
  slots_.clear();
}

const Tree* TreeBuilder::finish(Cell need) {
  if (tree_.leaves.size() >= kGateBit || tree_.gates.size() >= kGateBit) return nullptr;
  const auto place = [&](uint16_t slot) {
    return static_cast<uint16_t>((slot & kGateBit) != 0 ? slot - kGateBit + tree_.leaves.size() : slot);
  };
  for (Gate& gate : tree_.gates) {
    gate.a = place(gate.a);
    gate.b = place(gate.b);
  }
  tree_.need = need;
  return &tree_;
}

void TreeBuilder::measure(NodeId root) {
  facts_.resize(graph_.size());
  walkUp(
      graph_, root, walkStack_, [&](NodeId node) { return facts_[node].size != 0; },
      [&](NodeId node) {
        uint32_t size = 1;
        for (const NodeId below : graph_.operands(node)) {
          if (!graph_.traits(node).isComparison() && facts_[below].users < 2) ++facts_[below].users;
          size += isCutOff(below) ? 1 : facts_[below].size;
        }
        facts_[node].size = static_cast<uint16_t>(std::min(size, tuning::kLargestInlined + 1));
      });
}

bool TreeBuilder::isCutOff(NodeId node) const {
  return facts_[node].size > (facts_[node].users >= 2 ? tuning::kLargestSharedInlined : tuning::kLargestInlined);
}

TreeBuilder::Slot TreeBuilder::operand(NodeId node, int sign) {
  if (!isCutOff(node)) return expand(node, sign);
  const uint8_t signBit = sign > 0 ? 1 : 2;
  if ((facts_[node].definedSigns & signBit) == 0) missing_.push_back({node, sign});
  facts_[node].definedSigns |= signBit;
  return leaf(signedView(variables_.of(node), sign), 0);
}

TreeBuilder::Slot TreeBuilder::expand(NodeId node, int sign) {
  const Cell top = scale_.top();
  const bool rising = sign > 0;
  const auto at = [&](uint32_t index) { return graph_.operand(node, index); };
  const auto implication = [&](const Gate& gate) {
    const Slot premise = operand(at(0), -sign);
    return join(gate, premise, operand(at(1), sign));
  };
  const auto power = [&](Slot base, int baseSign) {
    Gate gate = truthGate(baseSign > 0 ? Kind::Power : Kind::NegPower, baseSign);
    gate.parameter = graph_.times(node);
    return join(gate, base, base);
  };
  const auto multiple = [&](Cell bias) {
    return scaled(shift(operand(at(0), sign), -sign * bias), graph_.times(node), truthGate(Kind::Scaled, sign, bias));
  };

  switch (graph_.op(node)) {
    case Op::Constant: return leaf(plus(kZeroVar), sign * scale_.cellOfValue(graph_.value(node)));
    case Op::Variable: return leaf(signedView(variables_.of(node), sign), 0);
    case Op::Complement: return shift(operand(at(0), -sign), sign * top);
    case Op::LukAnd: return fold(node, sign, truthGate(Kind::Sum, sign, -top));
    case Op::LukOr: return fold(node, sign, truthGate(Kind::Sum, sign));
    case Op::LukImplies: return implication(truthGate(Kind::Sum, sign, top));
    case Op::LukPower: return multiple(top);
    case Op::LukMultiple: return multiple(0);
    case Op::Min: return fold(node, sign, truthGate(rising ? Kind::Min : Kind::Max, sign));
    case Op::Max: return fold(node, sign, truthGate(rising ? Kind::Max : Kind::Min, sign));
    case Op::GodelImplies: return implication(truthGate(rising ? Kind::Godel : Kind::NegGodel, sign));
    case Op::GodelNot: return test(at(0), Graph::kZero, false, sign);
    case Op::Delta: return test(Graph::kOne, at(0), false, sign);
    case Op::ProductAnd:
      return fold(node, sign,
                  truthGate(scale_.logarithmic() ? Kind::Sum
                            : rising             ? Kind::Product
                                                 : Kind::NegProduct,
                            sign));
    case Op::ProductOr:
      return shift(fold(node, sign, truthGate(rising ? Kind::NegProduct : Kind::Product, -sign), -sign * top),
                   sign * top);
    case Op::ProductImplies:
      return implication(truthGate(scale_.logarithmic() ? Kind::Sum
                                   : rising             ? Kind::Quotient
                                                        : Kind::NegQuotient,
                                   sign));
    case Op::ProductPower: return scale_.logarithmic() ? multiple(0) : power(operand(at(0), sign), sign);
    case Op::ProductMultiple: return shift(power(shift(operand(at(0), sign), -sign * top), -sign), sign * top);
    case Op::AtMost: return test(at(0), at(1), false, sign);
    case Op::Below: return test(at(0), at(1), true, sign);
    case Op::Linear: return expandLinear(node, sign);
  }
  return 0;
}

TreeBuilder::Slot TreeBuilder::expandLinear(NodeId node, int sign) {
  Rational total = graph_.bias(node).abs();
  for (uint32_t index = 0; index < graph_.operandCount(node); ++index) total += graph_.weight(node, index).abs();
  const Rational shrinkage = shrinkageFor(total);
  const size_t first = slots_.size();
  slots_.push_back(leaf(plus(kZeroVar), sign * scale_.cellOfCoordinate(graph_.bias(node) / shrinkage)));
  for (uint32_t index = 0; index < graph_.operandCount(node); ++index) {
    const Rational weight = graph_.weight(node, index) / shrinkage;
    if (weight.isZero()) continue;
    const Slot slot = operand(graph_.operand(node, index), sign * weight.sign());
    slots_.push_back(weight.abs().isOne() ? slot : scaled(slot, weight.abs(), unclamped(Kind::Scaled)));
  }
  return scaled(joinAll(unclamped(Kind::Sum), first), shrinkage, truthGate(Kind::Scaled, sign));
}

TreeBuilder::Slot TreeBuilder::test(NodeId less, NodeId more, bool strict, int sign) {
  facts_[Graph::kZero].size = facts_[Graph::kOne].size = 1;
  Gate gate = truthGate(Kind::Test, sign);
  gate.parameter = strict == (sign > 0) ? 1 : 0;
  const Slot negated = operand(less, -sign);
  return join(gate, negated, operand(more, sign));
}

TreeBuilder::Slot TreeBuilder::fold(NodeId node, int sign, Gate gate, Cell operandShift) {
  const size_t first = slots_.size();
  for (const NodeId below : graph_.operands(node)) {
    const Slot slot = shift(operand(below, sign), operandShift);
    slots_.push_back(slot);
  }
  return joinAll(gate, first);
}

TreeBuilder::Slot TreeBuilder::leaf(View view, Cell offset) {
  tree_.leaves.push_back({view, offset});
  return static_cast<Slot>(tree_.leaves.size() - 1) % kGateBit;
}

TreeBuilder::Slot TreeBuilder::join(Gate gate, Slot a, Slot b) {
  gate.a = static_cast<uint16_t>(a);
  gate.b = static_cast<uint16_t>(b);
  tree_.gates.push_back(gate);
  return static_cast<Slot>(tree_.gates.size() - 1) % kGateBit | kGateBit;
}

TreeBuilder::Slot TreeBuilder::joinAll(const Gate& gate, size_t first) {
  // First in, first out, which keeps the tree balanced.
  for (size_t next = first; next + 1 < slots_.size(); next += 2)
    slots_.push_back(join(gate, slots_[next], slots_[next + 1]));
  const Slot root = slots_.back();
  slots_.resize(first);
  return root;
}

TreeBuilder::Slot TreeBuilder::shift(Slot slot, Cell offset) {
  if (tree_.leaves.size() >= kGateBit || tree_.gates.size() >= kGateBit) return slot;
  ((slot & kGateBit) != 0 ? tree_.gates[slot - kGateBit].offset : tree_.leaves[slot].offset) += offset;
  return slot;
}

TreeBuilder::Slot TreeBuilder::scaled(Slot slot, const Rational& factor, Gate gate) {
  const bool exact = factor.isSmall() && factor.smallNumerator() <= INT32_MAX && factor.smallDenominator() <= INT32_MAX;
  // Past these limits any nonzero cell is carried out of range, or stays within one cell of zero.
  const double estimate = std::clamp(factor.toDouble(), 1e-30, 1e30);
  gate.parameter = static_cast<uint32_t>(tree_.factors.size());
  tree_.factors.push_back({exact ? factor.smallNumerator() : 0, exact ? factor.smallDenominator() : 0, estimate});
  return join(gate, slot, slot);
}

Gate TreeBuilder::truthGate(Kind kind, int sign, Cell bias) const {
  const Cell low = sign > 0 ? scale_.bottom() : -scale_.top();
  const Cell high = sign > 0 ? scale_.top() : -scale_.bottom();
  return {kind, 0, 0, low - sign * bias, high - sign * bias, sign * bias, kind == Kind::NegGodel ? 1U : 0U};
}

}  // namespace ht::search
