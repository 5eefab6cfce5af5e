#pragma once

#include <algorithm>

#include "search/icp/plain_gates.hpp"

/// Each gate's function on upper bounds, and its inverse: the least operand with which it reaches a need.
namespace ht::search {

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
  /// What weights cost beyond the ticks that a tree is charged for each leaf.
  [[nodiscard]] uint64_t ticks() const { return ticks_; }

 private:
  [[nodiscard]] Cell scaled(const Gate& gate, Cell a) const;
  [[nodiscard]] Cell power(uint32_t exponent, Cell base, bool upward) const;
  [[nodiscard]] double estimateOperand(const Gate& gate, bool first, Cell need, Cell other) const;

  int64_t unit_;
  bool logarithmic_;
  std::vector<Factor> factors_;
  mutable uint64_t ticks_ = 0;
};

template <class Sums, bool kOnlySums>
inline PlainGate<Sums, Cell, kOnlySums> plainGate(const Gate& gate) {
  return {static_cast<Cell>(gate.kind), gate.low, gate.high, static_cast<Cell>(gate.parameter)};
}

template <class Sums>
inline Cell applyGate(const Gate& gate, Cell a, Cell b, const Multiplier& multiplier) {
  if (gate.kind == Gate::Kind::Sum) return plainGate<Sums, true>(gate).apply(a, b) + gate.offset;
  return (gate.multiplies() ? multiplier.apply(gate, a, b) : plainGate<Sums, false>(gate).apply(a, b)) + gate.offset;
}

/// The least value of the first or second operand with which the gate reaches `need`.
template <class Sums>
inline Cell leastOperand(const Gate& gate, bool first, Cell need, Cell other, const Multiplier& multiplier) {
  need -= gate.offset;
  if (need > gate.high) return kNoCell;
  if (gate.kind == Gate::Kind::Sum) return plainGate<Sums, true>(gate).leastOperand(first, need, other);
  if (need <= gate.low) return kAnyCell;
  return gate.multiplies() ? multiplier.leastOperand(gate, first, need, other)
                           : plainGate<Sums, false>(gate).leastOperand(first, need, other);
}

}  // namespace ht::search
