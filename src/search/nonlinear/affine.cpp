// Affine arithmetic (Comba and Stolfi, 1993).
//
// Intervals forget that two operands depend on the same variable, and in a deep formula with shared parts that loss
// grows with each layer. An affine form keeps the linear part of the dependence, so it loses only terms of second
// order.
#include "search/nonlinear/affine.hpp"

#include <algorithm>
#include <cmath>

namespace ht::nonlinear {
namespace {

double radiusOf(DoubleInterval range) {
  if (!(range.width() < DoubleInterval::kInfinity)) return DoubleInterval::kInfinity;
  return range.low == range.high ? 0 : (range - DoubleInterval::point(range.middle())).magnitude();
}

}  // namespace

void AffineForms::reset(size_t slots, size_t dimension) {
  dimension_ = dimension;
  variables_ = 0;
  forms_.assign(slots, {});
  if (coefficients_.size() < slots * dimension) coefficients_.resize(slots * dimension);
}

std::span<double> AffineForms::writableCoefficientsOf(Slot slot) {
  if (!forms_[slot].hasCoefficients) std::ranges::fill(coefficientsOf(slot), 0.0);
  forms_[slot].hasCoefficients = true;
  return coefficientsOf(slot);
}

void AffineForms::setToVariable(Slot slot, DoubleInterval range) {
  forms_[slot] = {range.middle(), 0, radiusOf(range)};
  writableCoefficientsOf(slot)[variables_++] = forms_[slot].radius;
}

void AffineForms::addInterval(Slot slot, DoubleInterval range) {
  Form& form = forms_[slot];
  form.centre += range.middle();
  form.error += radiusOf(range);
  form.mass += range.magnitude();
  ++form.additions;
}

/// Adds all of factor · operand but its centre, which counts in the mass all the same.
void AffineForms::addDeviation(Slot slot, Slot operand, double factor) {
  const Form& other = forms_[operand];
  Form& form = forms_[slot];
  form.error += std::abs(factor) * other.error;
  form.mass += std::abs(factor) * (std::abs(other.centre) + other.radius);
  ++form.additions;
  if (!other.hasCoefficients) return;
  const std::span<double> own = writableCoefficientsOf(slot);
  const std::span<const double> theirs = coefficientsOf(operand);
  for (size_t index = 0; index < own.size(); ++index) own[index] += factor * theirs[index];
}

void AffineForms::addScaled(Slot slot, Slot operand, DoubleInterval factor) {
  const double spread = radiusOf(factor) * (std::abs(forms_[operand].centre) + forms_[operand].radius);
  Form& form = forms_[slot];
  form.centre += factor.middle() * forms_[operand].centre;
  form.error += spread;
  form.mass += spread;
  addDeviation(slot, operand, factor.middle());
}

void AffineForms::addProduct(Slot slot, Slot a, Slot b) {
  const double spread = forms_[a].radius * forms_[b].radius;
  Form& form = forms_[slot];
  form.centre += forms_[a].centre * forms_[b].centre;
  form.error += spread;
  form.mass += spread;
  addDeviation(slot, a, forms_[b].centre);
  addDeviation(slot, b, forms_[a].centre);
}

// Chebyshev's approximation: for the slope -k of the chord, 1 / x + k·x is greatest at an end, and at least 2·√k.
void AffineForms::addReciprocal(Slot slot, Slot operand, DoubleInterval range, DoubleInterval factor) {
  const DoubleInterval one = DoubleInterval::point(1);
  const DoubleInterval low = DoubleInterval::point(range.low);
  const DoubleInterval high = DoubleInterval::point(range.high);
  const DoubleInterval k = DoubleInterval::point((one / low / high).low);
  addScaled(slot, operand, -factor * k);
  addInterval(slot, factor * hullOf(hullOf(one / low + k * low, one / high + k * high), (one + one) * k.sqrt()));
}

DoubleInterval AffineForms::close(Slot slot, DoubleInterval range) {
  Form& form = forms_[slot];
  // Each rounding is off by at most 2^-53 of the mass. This allows eight for each addition and each coefficient. The
  // constant covers underflow.
  const double rounding = form.mass * 0x1p-50 * static_cast<double>(form.additions + dimension_ + 4) + 0x1p-900;
  form.error += rounding;
  form.radius = form.error + rounding;
  for (size_t index = 0; index < dimension_ && form.hasCoefficients; ++index) {
    form.radius += std::abs(coefficientsOf(slot)[index]);
  }
  // The interval takes the place of a form that is no better. This also catches an overflow or a NaN.
  if (!(form.error < range.width() / 2 && form.radius + std::abs(form.centre) < DoubleInterval::kInfinity)) {
    form = {range.middle(), radiusOf(range), radiusOf(range)};
    return range;
  }
  const DoubleInterval own = DoubleInterval::point(form.centre) + DoubleInterval{-form.radius, form.radius};
  return {std::max(range.low, own.low), std::min(range.high, own.high)};
}

}  // namespace ht::nonlinear
