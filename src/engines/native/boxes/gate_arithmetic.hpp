#pragma once

#include <algorithm>

#include "engines/native/boxes/sums.hpp"
#include "engines/native/boxes/tree.hpp"

/// Each gate's function on upper bounds, and its inverse: the least operand with which it reaches a need.
namespace ht::native {

/// The gates that multiply, without their offset.
class Multiplier {
 public:
  explicit Multiplier(const Scale& scale) : unit_(scale.unit()), logarithmic_(scale.logarithmic()) {}

  uint32_t addFactor(const Factor& factor) {
    factors_.push_back(factor);
    return static_cast<uint32_t>(factors_.size() - 1);
  }

  [[nodiscard]] Cell apply(const Gate& gate, Cell a, Cell b) const;
  [[nodiscard]] Cell leastOperand(const Gate& gate, bool first, Cell need, Cell other) const;

 private:
  [[nodiscard]] Cell scaled(const Gate& gate, Cell a) const;
  [[nodiscard]] Cell power(uint32_t exponent, Cell base, bool upward) const;
  [[nodiscard]] double estimateOperand(const Gate& gate, bool first, Cell need, Cell other) const;

  int64_t unit_;
  bool logarithmic_;
  std::vector<Factor> factors_;
};

template <class Sums>
inline Cell applyGate(const Gate& gate, Cell a, Cell b, const Multiplier& multiplier) {
  using enum Gate::Kind;
  if (gate.kind == Sum) return std::min(std::max(Sums::add(a, b), gate.low), gate.high) + gate.offset;
  if (gate.kind > NegGodel) return multiplier.apply(gate, a, b) + gate.offset;
  const Cell sum = Sums::add(a, b);
  const Cell results[] = {0,
                          std::min(a, b),
                          std::max(a, b),
                          sum >= static_cast<Cell>(gate.parameter) ? gate.high : gate.low,
                          sum >= 0 ? gate.high : b,
                          sum > 0 ? b : gate.low};
  return results[static_cast<int>(gate.kind)] + gate.offset;
}

/// The least value of the first or second operand with which the gate reaches `need`.
template <class Sums>
inline Cell leastOperand(const Gate& gate, bool first, Cell need, Cell other, const Multiplier& multiplier) {
  using enum Gate::Kind;
  need -= gate.offset;
  if (gate.kind == Sum)
    return need <= gate.low ? kAnyCell : need > gate.high ? kNoCell : Sums::leastAddend(need, other);
  if (gate.kind > NegGodel) return multiplier.leastOperand(gate, first, need, other);
  if (need <= gate.low) return kAnyCell;
  if (need > gate.high) return kNoCell;
  if (gate.kind == Min) return other >= need ? need : kNoCell;
  if (gate.kind == Max) return other >= need ? kAnyCell : need;
  if (gate.kind == Test) return Sums::leastAddend(static_cast<Cell>(gate.parameter), other);
  if (gate.kind == Godel) {
    const Cell opening = Sums::leastAddend(0, other);
    return first ? (other >= need ? kAnyCell : opening) : std::min(need, opening);
  }
  const Cell opening = Sums::leastAddend(1, other);
  return first ? (other >= need ? opening : kNoCell) : std::max(need, opening);
}

}  // namespace ht::native
