#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "search/nonlinear/tape.hpp"

namespace ht::nonlinear {

/// For each step of a tape, a linear function of a box's variables that it stays near.
class AffineForms {
 public:
  /// Starts on a box that has this many sides that are not points.
  void reset(size_t steps, size_t dimension);

  /// These two are called for the steps in their order, with an enclosure of the step. The first is for a variable
  /// whose side is not a point. The second takes the enclosures of the earlier steps, and may narrow its own.
  void addVariable(StepId id, DoubleInterval range);
  DoubleInterval add(StepId id, const Step& step, DoubleInterval range, std::span<const DoubleInterval> earlier);

 private:
  /// centre + the sum of coefficient · u, give or take `error`, where each variable is a u in [-1, 1].
  struct Form {
    double centre = 0;
    double error = 0;
    /// At least the sum of the coefficients' magnitudes and the error.
    double radius = 0;
  };

  std::span<double> coefficientsOf(StepId id) { return {coefficients_.data() + id * dimension_, dimension_}; }
  void setToInterval(StepId id, DoubleInterval range);
  double addScaled(StepId id, StepId operand, double factor);

  size_t dimension_ = 0;
  size_t variables_ = 0;
  std::vector<Form> forms_;
  std::vector<double> coefficients_;
};

}  // namespace ht::nonlinear
