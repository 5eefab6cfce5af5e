// Affine arithmetic (Comba and Stolfi, 1993).
//
// Intervals forget that two operands depend on the same variable, and in a deep formula with shared parts that loss
// grows with each layer. An affine form keeps the linear part of the dependence, so it loses only terms of second
// order.
#include "search/nonlinear/affine.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace ht::nonlinear {

void AffineForms::reset(size_t steps, size_t dimension) {
  dimension_ = dimension;
  variables_ = 0;
  forms_.assign(steps, {});
  coefficients_.assign(steps * dimension, 0);
}

void AffineForms::setToInterval(StepId id, DoubleInterval range) {
  const double radius = (range - DoubleInterval::point(range.middle())).magnitude();
  forms_[id] = {range.middle(), radius, radius};
  std::ranges::fill(coefficientsOf(id), 0.0);
}

void AffineForms::addVariable(StepId id, DoubleInterval range) {
  setToInterval(id, range);
  std::swap(coefficientsOf(id)[variables_++], forms_[id].error);
}

/// Adds all of factor · operand but its centre. Returns a bound on the magnitude of factor · operand.
double AffineForms::addScaled(StepId id, StepId operand, double factor) {
  const std::span<double> own = coefficientsOf(id);
  const std::span<const double> theirs = coefficientsOf(operand);
  for (size_t index = 0; index < dimension_; ++index) own[index] += factor * theirs[index];
  forms_[id].error += std::abs(factor) * forms_[operand].error;
  return std::abs(factor) * (std::abs(forms_[operand].centre) + forms_[operand].radius);
}

DoubleInterval AffineForms::add(StepId id, const Step& step, DoubleInterval range,
                                std::span<const DoubleInterval> earlier) {
  Form& form = forms_[id];
  // The magnitudes of all that is summed, which bound the rounding errors.
  double size = 0;
  if (step.kind == Step::Kind::Sum) {
    form.centre = step.weights.back().middle();
    size = std::abs(form.centre);
    for (size_t index = 0; index < step.form.terms.size(); ++index) {
      form.centre += step.weights[index].middle() * forms_[step.operand(index)].centre;
      size += addScaled(id, step.operand(index), step.weights[index].middle());
    }
  } else if (step.kind == Step::Kind::Product) {
    const Form& a = forms_[step.operand(0)];
    const Form& b = forms_[step.operand(1)];
    form = {a.centre * b.centre, a.radius * b.radius};
    size = form.error;
    size += addScaled(id, step.operand(0), b.centre);
    size += addScaled(id, step.operand(1), a.centre);
  } else if (const std::optional<StepId> operand = step.plainOperand(earlier)) {
    form.centre = forms_[*operand].centre;
    size = addScaled(id, *operand, 1);
  } else {
    setToInterval(id, range);
    return range;
  }
  // Each rounding, that of a weight included, is off by at most 2^-52 of the size. This allows four for each term and
  // each coefficient. The constant covers underflow.
  const double rounding = size * 0x1p-50 * static_cast<double>(step.form.terms.size() + dimension_ + 4) + 0x1p-900;
  form.error += rounding;
  form.radius = form.error + rounding;
  for (const double coefficient : coefficientsOf(id)) form.radius += std::abs(coefficient);
  // This also catches an overflow.
  if (!(form.error < range.width() / 2 && form.radius < DoubleInterval::kInfinity)) {
    setToInterval(id, range);
    return range;
  }
  const DoubleInterval own = DoubleInterval::point(form.centre) + DoubleInterval{-form.radius, form.radius};
  return {std::max(range.low, own.low), std::min(range.high, own.high)};
}

}  // namespace ht::nonlinear
