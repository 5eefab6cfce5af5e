#pragma once

#include "linear/dual_simplex.hpp"
#include "search/bnb/lagrangian.hpp"

namespace ht::bnb {

/// The linear program that puts its convex hull in the place of each neuron, over doubles or over rationals. The two
/// have the same shape, so a basis of one suits the other.
template <class Number>
class HullProgram {
 public:
  using Value = typename DualSimplex<Number>::Value;

  /// `widest` holds all later ranges, and follows from the neurons' exact ranges by forward reasoning alone.
  HullProgram(const Network& network, const Ranges& widest);

  void setRange(uint32_t neuron, const Value& low, const Value& high);
  /// For doubles alone.
  void setRanges([[maybe_unused]] const Ranges& ranges) {
    if constexpr (std::is_same_v<Number, double>) {
      for (uint32_t neuron = 0; neuron < ranges.size(); ++neuron)
        setRange(neuron, ranges[neuron].low, ranges[neuron].high);
    }
  }
  void maximize(Target target);
  /// It ends with CutOff once the target cannot reach `cutoff`.
  LpStatus solve(Budget& budget, uint64_t ticks = UINT64_MAX, double cutoff = -DoubleInterval::kInfinity);

  [[nodiscard]] uint64_t solves() const { return solves_; }

  /// Whether the neuron has a hull here. The others are inputs, rows or constants, or nothing depends on them.
  [[nodiscard]] bool hasHull(uint32_t neuron) const {
    return slots_[neuron].row != kNone && slots_[neuron].output != kNone;
  }
  /// Of an input, or of a neuron with a hull.
  [[nodiscard]] const Value& output(uint32_t neuron) const { return simplex_.value(slots_[neuron].output); }
  [[nodiscard]] Value sum(uint32_t neuron) const;
  /// The target's value.
  [[nodiscard]] Value reached() const;
  /// For the Lagrangian. After Infeasible they suit it with no target.
  [[nodiscard]] const SparseEntries<Number>& multipliers(LpStatus status);

  [[nodiscard]] DualSimplex<Number>& simplex() { return simplex_; }
  [[nodiscard]] const DualSimplex<Number>& simplex() const { return simplex_; }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  /// A neuron's columns and rows in the simplex.
  struct Slots {
    uint32_t output = kNone;
    uint32_t under = kNone;
    uint32_t over = kNone;
    uint32_t row = kNone;
    uint32_t underHull = kNone;
    uint32_t overHull = kNone;
  };

  void addNeuron(uint32_t neuron, DoubleInterval widest, bool used, bool needsRow);
  void setHull(uint32_t row, uint32_t excess, uint32_t output, const Number& ofExcess, const Number& ofOutput,
               const Number& limit);
  [[nodiscard]] Number scaleOf(uint32_t neuron) const;
  [[nodiscard]] Number biasOf(uint32_t neuron) const;
  template <class Visit>
  void forEachTerm(uint32_t neuron, const Visit& visit) const;

  const Network& network_;
  DualSimplex<Number> simplex_;
  std::vector<Slots> slots_;
  Target target_;
  uint64_t solves_ = 0;
  SparseEntries<Number> multipliers_;
};

extern template class HullProgram<double>;
extern template class HullProgram<Rational>;

}  // namespace ht::bnb
