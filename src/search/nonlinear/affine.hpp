#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "number/double_interval.hpp"

namespace ht::nonlinear {

/// A table of affine forms over one box. Each is a linear function of the variables that some quantity stays near.
/// A form is built by adding to it, and must be closed before it is used as an operand.
class AffineForms {
 public:
  using Slot = uint32_t;

  /// Makes all forms zero, for a box with this many sides that are not points.
  void reset(size_t slots, size_t dimension);
  void clear(Slot slot) { forms_[slot] = {}; }

  /// Makes the form, which is zero, the next variable, and closes it.
  void setToVariable(Slot slot, DoubleInterval range);
  void addInterval(Slot slot, DoubleInterval range);
  /// Adds factor · operand, for any factor in the interval.
  void addScaled(Slot slot, Slot operand, DoubleInterval factor);
  void addProduct(Slot slot, Slot a, Slot b);
  /// Adds factor / operand, where the operand lies in `range`, which is positive and finite.
  void addReciprocal(Slot slot, Slot operand, DoubleInterval range, DoubleInterval factor);
  /// Takes an enclosure of the quantity, and returns one that may be narrower.
  DoubleInterval close(Slot slot, DoubleInterval range);

 private:
  /// centre + the sum of coefficient · u, give or take `error`, where each variable is a u in [-1, 1].
  struct Form {
    double centre = 0;
    double error = 0;
    /// Once it is closed: at least the sum of the coefficients' magnitudes and the error.
    double radius = 0;
    /// The magnitudes of all that was added, and the number of additions, which bound the rounding errors.
    double mass = 0;
    uint32_t additions = 0;
    /// If not, the coefficients are zero, whatever their memory holds.
    bool hasCoefficients = false;
  };

  std::span<double> coefficientsOf(Slot slot) { return {coefficients_.data() + slot * dimension_, dimension_}; }
  std::span<double> writableCoefficientsOf(Slot slot);
  void addDeviation(Slot slot, Slot operand, double factor);

  size_t dimension_ = 0;
  size_t variables_ = 0;
  std::vector<Form> forms_;
  std::vector<double> coefficients_;
};

}  // namespace ht::nonlinear
