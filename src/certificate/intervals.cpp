#include "certificate/intervals.hpp"

#include <algorithm>
#include <cmath>

namespace ht::certificate {
namespace {

/// Two open cells reach one cell further than their numbers' sum, either way.
Interval plus(Interval a, Interval b) {
  return {a.low + b.low - (a.low & b.low & 1), a.high + b.high + (a.high & b.high & 1)};
}

Interval shifted(Interval a, Cell evenCells) { return {a.low + evenCells, a.high + evenCells}; }

Interval multiplied(Interval a, int64_t times) {
  return {a.low * times - (a.low & 1) * (times - 1), a.high * times + (a.high & 1) * (times - 1)};
}

Interval total(std::span<const Interval> operands) {
  Interval sum{0, 0};
  for (const Interval operand : operands) sum = plus(sum, operand);
  return sum;
}

template <class Pick>
Interval extreme(std::span<const Interval> operands, const Pick& pick) {
  Interval best = operands[0];
  for (const Interval operand : operands) best = {pick(best.low, operand.low), pick(best.high, operand.high)};
  return best;
}

bool isSurelyZero(const End& end) { return end.value.isZero() && !end.open; }

/// Of two bounds on values. Long numbers are rounded outward, so that high powers stay cheap.
End productOfEnds(const End& a, const End& b, int sign) {
  constexpr uint64_t kKeptBits = 256;
  End exact{a.value * b.value, (a.open || b.open) && !isSurelyZero(a) && !isSurelyZero(b)};
  if (exact.value.bitSize() <= 4 * kKeptBits) return exact;
  const Rational scale = Rational(2).pow(kKeptBits);
  const Rational scaled = exact.value * scale;
  return {(sign > 0 ? scaled.ceil() : scaled.floor()) / scale, exact.open || !scaled.isInteger()};
}

}  // namespace

Interval Cells::ofConstant(const Rational& value) const {
  if (value.isZero()) return {zero_, zero_};
  if (!space_.logarithmic) return {cellOf({value}, -1), cellOf({value}, 1)};
  const LogNumber scaled = LogNumber::log2(value) * unit_;
  if (scaled < Rational((kDeepCell + 1) / 2)) return {kDeepCell, kDeepCell};
  auto point = static_cast<int64_t>(std::floor(scaled.toDouble()));
  while (scaled < Rational(point)) --point;
  while (scaled >= Rational(point + 1)) ++point;
  const Cell cell = 2 * point + (scaled == Rational(point) ? 0 : 1);
  return {cell, cell};
}

Interval Cells::apply(NodeId node, std::span<const Interval> operands) const {
  if (space_.logarithmic && (connective(space_.graph.op(node)).arithmetic & kSums) != 0) return whole();
  const Interval found = unclamped(node, operands);
  return {std::clamp(found.low, zero_, one_), std::clamp(found.high, zero_, one_)};
}

Interval Cells::unclamped(NodeId node, std::span<const Interval> operands) const {
  const auto times = [&] { return space_.graph.times(node); };
  switch (space_.graph.op(node)) {
    case Op::Constant:
    case Op::Variable: return whole();
    case Op::Complement: return complement(operands[0]);
    case Op::LukAnd: return shifted(total(operands), one_ - one_ * static_cast<Cell>(operands.size()));
    case Op::LukOr: return total(operands);
    case Op::LukImplies: return plus(complement(operands[0]), operands[1]);
    case Op::LukPower: return shifted(multiplied(operands[0], times()), one_ - one_ * times());
    case Op::LukMultiple: return multiplied(operands[0], times());
    case Op::Min: return extreme(operands, [](Cell a, Cell b) { return std::min(a, b); });
    case Op::Max: return extreme(operands, [](Cell a, Cell b) { return std::max(a, b); });
    case Op::GodelImplies: {
      const Interval room = difference(operands[0], operands[1]);
      return {room.low >= 0 ? one_ : operands[1].low, room.high >= 0 ? one_ : operands[1].high};
    }
    case Op::GodelNot: return truth(operands[0].high == zero_, operands[0].low == zero_);
    case Op::Delta: return truth(operands[0].low == one_, operands[0].high == one_);
    case Op::ProductAnd: return product(operands, 1, false);
    case Op::ProductOr: return complement(product(operands, 1, true));
    case Op::ProductImplies: return quotient(operands[0], operands[1]);
    case Op::ProductPower: return product(operands, times(), false);
    case Op::ProductMultiple: return complement(product(operands, times(), true));
    case Op::AtMost:
    case Op::Below: {
      const Interval room = difference(operands[0], operands[1]);
      const Cell needed = space_.graph.op(node) == Op::Below ? 1 : 0;
      return truth(room.low >= needed, room.high >= needed);
    }
    case Op::Linear: return linear(node, operands);
  }
  return whole();
}

Interval Cells::difference(Interval a, Interval b) const {
  const Interval plain = plus({-a.high, -a.low}, b);
  if (!space_.logarithmic) return plain;
  const auto mindingZeros = [](Cell ofA, Cell ofB, Cell otherwise) {
    if (ofA == kZeroCell) return Cell{ofB == kZeroCell ? 0 : 1};
    return ofB == kZeroCell ? kZeroCell : std::max(otherwise, kDeepCell);
  };
  return {mindingZeros(a.high, b.low, b.low == kDeepCell ? kDeepCell : plain.low),
          mindingZeros(a.low, b.high, a.low == kDeepCell ? 1 : plain.high)};
}

Interval Cells::product(std::span<const Interval> operands, uint32_t times, bool ofComplements) const {
  if (space_.logarithmic) {
    const Interval least = extreme(operands, [](Cell a, Cell b) { return std::min(a, b); });
    const Interval sum = multiplied(total(operands), times);
    return {least.low == kZeroCell ? kZeroCell : std::max(sum.low, kDeepCell),
            least.high == kZeroCell ? kZeroCell : std::max(sum.high, kDeepCell)};
  }
  const auto bound = [&](int sign) {
    End base{1};
    for (const Interval operand : operands) {
      const End end = endOf(ofComplements ? complement(operand) : operand, sign);
      base = productOfEnds(base, {end.value / unit_, end.open}, sign);
    }
    End power = base;
    for (uint32_t left = times - 1; left > 0; left /= 2) {
      if (left % 2 != 0) power = productOfEnds(power, base, sign);
      base = productOfEnds(base, base, sign);
    }
    return cellOf(power, sign);
  };
  return {bound(-1), bound(1)};
}

Interval Cells::quotient(Interval a, Interval b) const {
  const Interval room = difference(a, b);
  if (space_.logarithmic) return room;
  const auto bound = [&](Cell spare, int sign) {
    if (spare >= 0) return one_;
    const End above = endOf(b, sign);
    const End under = endOf(a, -sign);
    return isSurelyZero(above) ? zero_ : cellOf({above.value / under.value, above.open || under.open}, sign);
  };
  return {bound(room.low, -1), bound(room.high, 1)};
}

Interval Cells::linear(NodeId node, std::span<const Interval> operands) const {
  const auto bound = [&](int sign) {
    End sum{space_.graph.bias(node) * unit_};
    for (uint32_t index = 0; index < operands.size(); ++index) {
      const Rational& weight = space_.graph.weight(node, index);
      if (weight.isZero()) continue;
      const End end = endOf(operands[index], sign * weight.sign());
      sum = {sum.value + weight * end.value, sum.open || end.open};
    }
    return cellOf({sum.value / unit_, sum.open}, sign);
  };
  return {bound(-1), bound(1)};
}

Cell Cells::cellOf(const End& end, int sign) const {
  if (end.value.sign() < 0) return zero_;
  if (end.value > 1) return one_;
  const Rational scaled = end.value * unit_;
  const Cell point = 2 * scaled.floor().smallNumerator();
  return scaled.isInteger() ? point - (end.open ? sign : 0) : point + 1;
}

}  // namespace ht::certificate
