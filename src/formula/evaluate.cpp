#include "formula/evaluate.hpp"

#include <functional>
#include <stdexcept>

#include <algorithm>
#include "formula/walk.hpp"
#include "number/short_fraction.hpp"

namespace ht {
namespace {

/// The meaning of every connective, for exact reals and for short fractions alike. `at(i)` is the value of operand i.
/// No operand is lost, and a lost sum, being neither less nor greater, passes through the clamps.
template <class Number, class Operands, class Less>
Number meaning(const Graph& graph, NodeId node, const Operands& at, const Less& less) {
  const Number zero = 0;
  const Number one = 1;
  const auto truth = [&](bool holds) { return holds ? one : zero; };
  const auto atLeastZero = [&](const Number& x) { return less(x, zero) ? zero : x; };
  const auto atMostOne = [&](const Number& x) { return less(one, x) ? one : x; };
  const auto times = [&] { return Number(static_cast<int32_t>(graph.times(node))); };
  const uint32_t count = graph.operandCount(node);
  const auto fold = [&](const auto& combine) {
    Number result = at(0);
    for (uint32_t index = 1; index < count; ++index) result = combine(result, at(index));
    return result;
  };

  switch (graph.op(node)) {
    case Op::Constant: return Number(graph.value(node));
    case Op::Variable: break;
    case Op::Complement: return one - at(0);
    case Op::LukAnd: return atLeastZero(fold([&](const Number& x, const Number& y) { return x + y - one; }));
    case Op::LukOr: return atMostOne(fold([](const Number& x, const Number& y) { return x + y; }));
    case Op::LukImplies: return less(at(1), at(0)) ? one - at(0) + at(1) : one;
    case Op::LukPower: return atLeastZero(one - times() * (one - at(0)));
    case Op::LukMultiple: return atMostOne(times() * at(0));
    case Op::Min: return fold([&](const Number& x, const Number& y) { return less(y, x) ? y : x; });
    case Op::Max: return fold([&](const Number& x, const Number& y) { return less(x, y) ? y : x; });
    case Op::GodelImplies: return less(at(1), at(0)) ? at(1) : one;
    case Op::GodelNot: return truth(!less(zero, at(0)));
    case Op::Delta: return truth(!less(at(0), one));
    case Op::ProductAnd: return fold([](const Number& x, const Number& y) { return x * y; });
    case Op::ProductOr: return fold([&](const Number& x, const Number& y) { return one - (one - x) * (one - y); });
    case Op::ProductImplies: return less(at(1), at(0)) ? at(1) / at(0) : one;
    case Op::ProductPower: return at(0).pow(graph.times(node));
    case Op::ProductMultiple: return one - (one - at(0)).pow(graph.times(node));
    case Op::AtMost: return truth(!less(at(1), at(0)));
    case Op::Below: return truth(less(at(0), at(1)));
    case Op::Linear: {
      Number sum(graph.bias(node));
      for (uint32_t index = 0; index < count; ++index) sum = sum + Number(graph.weight(node, index)) * at(index);
      return atMostOne(atLeastZero(sum));
    }
  }
  throw std::logic_error("a variable has no connective");
}

bool isShortSlot(uint64_t slot) { return static_cast<uint32_t>(slot) != 0; }

}  // namespace

Real applyConnective(const Graph& graph, NodeId node, std::span<const Real> operands) {
  return meaning<Real>(
      graph, node, [&](uint32_t index) -> const Real& { return operands[index]; }, std::less());
}

bool isAdmissible(const Graph& graph, const Valuation& valuation) {
  const Rational steps = static_cast<int64_t>(graph.truthSteps());
  for (VariableId id = 0; id < valuation.size(); ++id) {
    const Real& value = valuation[id];
    if (value.sign() < 0 || value > 1) return false;
    if (steps.isZero() || id >= graph.variableCount() || graph.isHidden(id)) continue;
    const Real scaled = value * steps;
    if (scaled != Real(scaled.enclose(1).second.floor())) return false;
  }
  return true;
}

bool isModel(const Graph& graph, const Valuation& valuation, std::span<const NodeId> conditions, Budget& budget) {
  return isAdmissible(graph, valuation) && Evaluator(graph, valuation, budget).holdsAll(conditions);
}

Evaluator::Evaluator(const Graph& graph, const Valuation& valuation, Budget& budget)
    : graph_(graph), valuation_(valuation), budget_(budget) {}

Real Evaluator::value(NodeId formula) {
  // Operands have smaller handles, so this covers the whole walk.
  if (formula / kPageSize >= pages_.size()) pages_.resize(formula / kPageSize + 1);
  walkUp(
      graph_, formula, stack_, [&](NodeId node) { return slot(node) != 0; },
      [&](NodeId node) { setSlot(node, compute(node)); });
  return load(slot(formula));
}

bool Evaluator::holds(NodeId condition) { return Real::compare(value(condition), 1, budget_) == 0; }

bool Evaluator::holdsAll(std::span<const NodeId> conditions) {
  return std::ranges::all_of(conditions, [&](NodeId condition) { return holds(condition); });
}

Evaluator::Slot Evaluator::slot(NodeId node) const {
  const Page* page = pages_[node / kPageSize].get();
  return page != nullptr ? (*page)[node % kPageSize] : 0;
}

void Evaluator::setSlot(NodeId node, Slot slot) {
  std::unique_ptr<Page>& page = pages_[node / kPageSize];
  if (!page) page = std::make_unique<Page>();
  (*page)[node % kPageSize] = slot;
}

Evaluator::Slot Evaluator::compute(NodeId node) {
  budget_.pollSometimes();
  if (graph_.isVariable(node)) {
    const VariableId id = graph_.variableId(node);
    return id < valuation_.size() ? store(valuation_[id]) : store(0);
  }
  const std::span<const NodeId> operands = graph_.operands(node);
  for (const NodeId operand : operands) {
    if (!isShortSlot(slot(operand))) return computeWide(node);
  }
  const auto result = meaning<ShortFraction>(
      graph_, node, [&](uint32_t index) { return ShortFraction::fromBits(slot(operands[index])); }, std::less());
  return result.isLost() ? computeWide(node) : result.bits();
}

Evaluator::Slot Evaluator::computeWide(NodeId node) {
  const auto at = [&](uint32_t index) {
    Real operand = load(slot(graph_.operand(node, index)));
    if (operand.isRational() && operand.rational().isSmall()) {
      budget_.pollSometimes();
    } else {
      budget_.poll();
    }
    return operand;
  };
  const auto less = [&](const Real& a, const Real& b) { return Real::compare(a, b, budget_) < 0; };
  return store(meaning<Real>(graph_, node, at, less));
}

Evaluator::Slot Evaluator::store(const Real& value) {
  if (value.isRational()) {
    if (const ShortFraction packed(value.rational()); !packed.isLost()) return packed.bits();
  }
  wide_.push_back(value);
  return static_cast<Slot>(wide_.size()) << 32U;
}

Real Evaluator::load(Slot slot) const {
  return isShortSlot(slot) ? Real(ShortFraction::fromBits(slot).toRational()) : wide_[(slot >> 32U) - 1];
}

}  // namespace ht
