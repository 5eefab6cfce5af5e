#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <map>
#include "search/nonlinear/affine.hpp"
#include "search/nonlinear/axis.hpp"
#include "search/nonlinear/tape.hpp"

namespace ht::nonlinear {

struct Slope {
  uint32_t variable;
  DoubleInterval value;
};

struct WeightedStep {
  StepId step;
  double weight = 1;
};

/// A tape's values over one box, and how they change within it.
class TapeIntervals {
 public:
  /// Keeps references to all three, and counts its work in `ticks`.
  TapeIntervals(const Tape& tape, const std::vector<Axis>& axes, uint64_t& ticks);

  void evaluate(const Sides& sides);
  /// Slower, but the values and the slopes are narrower where subformulas share variables.
  void evaluateTightly(const Sides& sides);
  DoubleInterval operator[](StepId step) const { return values_[step]; }
  [[nodiscard]] DoubleInterval valueOf(std::span<const WeightedStep> sum) const;

  /// For f the weighted sum of steps, and any two points x and y of the box, f(x) - f(y) is the sum of s·(x - y) over
  /// the variables, with each s in that variable's slope. A slope is unbounded where f may jump. Those left out are
  /// zero. The result is valid until the next call.
  const std::vector<Slope>& slopes(std::span<const WeightedStep> sum);
  /// Slopes with the signs of the step's own, which they show more often. For a product they are its logarithm's.
  const std::vector<Slope>& signsOfSlopes(StepId step);

 private:
  [[nodiscard]] DoubleInterval enclose(const Step& step, const Sides& sides) const;
  [[nodiscard]] std::map<StepId, DoubleInterval> positiveFactorsOf(StepId step) const;
  void addToForm(StepId id, const Step& step);
  [[nodiscard]] AffineForms::Slot adjointSlot(StepId step) const { return static_cast<StepId>(values_.size()) + step; }
  void add(StepId step, DoubleInterval adjoint);
  const std::vector<Slope>& handDownAll();
  void handDown(StepId id, DoubleInterval adjoint);

  const Tape& tape_;
  const std::vector<Axis>& axes_;
  uint64_t& ticks_;
  std::vector<DoubleInterval> values_;
  /// Of the steps, and then of their adjoints. They are in use unless `dimension_` is zero.
  AffineForms forms_;
  size_t dimension_ = 0;
  std::vector<DoubleInterval> adjoints_;
  /// A bit for each step that has an adjoint.
  std::vector<uint64_t> due_;
  std::vector<Slope> slopes_;
};

}  // namespace ht::nonlinear
