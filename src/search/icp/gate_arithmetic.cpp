#include "search/icp/gate_arithmetic.hpp"

#include <cmath>

namespace ht::search {
namespace {

/// Far above the rounding error of a few operations on doubles, also after a power of a million.
constexpr double kRelativeMargin = 1e-9;

int64_t pointAbove(int64_t cell) { return (cell + 1) >> 1; }
int64_t pointBelow(int64_t cell) { return cell >> 1; }
bool isOpenCell(int64_t cell) { return (cell & 1) != 0; }

/// The cell of the fraction; where that is a grid point, `nudge` more.
int64_t cellOfFraction(int64_t numerator, int64_t denominator, int nudge) {
  const int64_t whole = numerator / denominator;
  const int64_t rest = numerator % denominator;
  return 2 * whole + (rest > 0 ? 1 : rest < 0 ? -1 : nudge);
}

/// The least cell in [low, high] that reaches(), a rising predicate; searched outward from a guess.
template <class Reaches>
Cell leastReaching(double guess, int64_t low, int64_t high, const Reaches& reaches) {
  int64_t fails = low - 1;
  int64_t holds = high + 1;
  int64_t probe = guess > static_cast<double>(low) ? std::llround(std::min(guess, static_cast<double>(high))) : low;
  for (int64_t stride = 1; holds - fails > 1; stride *= 2) {
    if (probe <= fails || probe >= holds) probe = fails + (holds - fails) / 2;
    if (reaches(static_cast<Cell>(probe))) {
      holds = probe;
      probe -= stride;
    } else {
      fails = probe;
      probe += stride;
    }
    stride = std::min(stride, high - low);
  }
  return holds > high ? kNoCell : holds == low ? kAnyCell : static_cast<Cell>(holds);
}

}  // namespace

Cell Multiplier::apply(const Gate& gate, Cell a, Cell b) const {
  using enum Gate::Kind;
  const auto top = static_cast<Cell>(2 * unit_);
  if (gate.kind == Product) {
    const int64_t product = pointAbove(a) * pointAbove(b);
    return static_cast<Cell>(cellOfFraction(product, unit_, product > 0 && isOpenCell(a | b) ? -1 : 0));
  }
  if (gate.kind == NegProduct) {
    const int nudge = a != 0 && b != 0 && isOpenCell(a | b) ? 1 : 0;
    return static_cast<Cell>(-cellOfFraction(pointBelow(-a) * pointBelow(-b), unit_, nudge));
  }
  if (gate.kind == Quotient) {
    if (ValueSums::add(a, b) >= 0) return top;
    if (b == 0) return 0;
    return static_cast<Cell>(cellOfFraction(pointAbove(b) * unit_, pointBelow(-a), isOpenCell(a | b) ? -1 : 0));
  }
  if (gate.kind == NegQuotient) {
    if (ValueSums::add(a, b) <= 0) return -top;
    const int nudge = b != 0 && isOpenCell(a | b) ? 1 : 0;
    return static_cast<Cell>(-cellOfFraction(pointBelow(-b) * unit_, pointAbove(a), nudge));
  }
  if (gate.kind == Scaled) return scaled(gate, a);
  return gate.kind == Power ? power(gate.parameter, a, true) : -power(gate.parameter, -a, false);
}

Cell Multiplier::scaled(const Gate& gate, Cell a) const {
  ticks_ += 12;
  int64_t low = gate.low;
  int64_t high = gate.high;
  if (logarithmic_) {
    if (a >= LogSums::kUnbounded || a == -LogSums::kInfinite) return std::clamp(a, gate.low, gate.high);
    low = std::max<int64_t>(low, -LogSums::kUnbounded);
    high = std::min<int64_t>(high, LogSums::kUnbounded);
  }
  const Factor& factor = factors_[gate.parameter];
  const int64_t point = pointAbove(a);
  if (point == 0) return static_cast<Cell>(std::clamp<int64_t>(a, low, high));
  if (factor.denominator != 0) {
    const int64_t cell = cellOfFraction(point * factor.numerator, factor.denominator, isOpenCell(a) ? -1 : 0);
    return static_cast<Cell>(std::clamp(cell, low, high));
  }
  const double product = static_cast<double>(point) * factor.estimate;
  const double above = std::floor(product * (point > 0 ? 1 + kRelativeMargin : 1 - kRelativeMargin));
  return static_cast<Cell>(std::clamp(2 * above + 1, static_cast<double>(low), static_cast<double>(high)));
}

Cell Multiplier::power(uint32_t exponent, Cell base, bool upward) const {
  const auto top = static_cast<Cell>(2 * unit_);
  if (base == 0 || base == top) return base;
  const auto unit = static_cast<double>(unit_);
  const auto point = static_cast<double>(upward ? pointAbove(base) : pointBelow(base));
  const double result = std::pow(point / unit, exponent) * unit * (upward ? 1 + kRelativeMargin : 1 - kRelativeMargin);
  return std::min(2 * static_cast<Cell>(result) + 1, top - 1);
}

double Multiplier::estimateOperand(const Gate& gate, bool first, Cell need, Cell other) const {
  using enum Gate::Kind;
  const auto top = static_cast<double>(2 * unit_);
  // A small factor takes many cells into one, and the first of those is wanted.
  if (gate.kind == Scaled) return (need & ~1) / factors_[gate.parameter].estimate;
  if (gate.kind == Product) return need * top / other;
  if (gate.kind == NegProduct) return -need * top / other;
  if (gate.kind == Quotient || gate.kind == NegQuotient) {
    const double sign = gate.kind == Quotient ? -1 : 1;
    return sign * (first ? other * top / need : other * static_cast<double>(need) / top);
  }
  return std::copysign(top * std::pow(std::abs(need) / top, 1.0 / gate.parameter), need);
}

Cell Multiplier::leastOperand(const Gate& gate, bool first, Cell need, Cell other) const {
  using enum Gate::Kind;
  const bool negative =
      gate.kind == NegProduct || gate.kind == NegPower || gate.kind == (first ? Quotient : NegQuotient);
  const int64_t low = gate.kind == Scaled ? -LogSums::kInfinite : negative ? -2 * unit_ : 0;
  const int64_t high = gate.kind == Scaled ? LogSums::kInfinite : low + 2 * unit_;
  return leastReaching(estimateOperand(gate, first, need, other), low, high, [&](Cell operand) {
    return (first ? apply(gate, operand, other) : apply(gate, other, operand)) >= need;
  });
}

}  // namespace ht::search
