// Interval derivatives by reverse automatic differentiation (Hansen and Walster, Global Optimization Using Interval
// Analysis). One pass down the tape gives the slopes for all variables. At a kink both one-sided derivatives count,
// and a jump counts as any slope of its sign, so the mean value theorem holds for every formula.
//
// A variable that reaches the result by many paths, some of them negated, has a slope that is a sum of terms of both
// signs. Intervals add up the widths of all those terms, and seldom show the sum's sign. So the adjoints are affine
// forms too, in which the terms' changes cancel as their values do. At the top of a product, all slopes share the
// product as a factor, whose width hides their signs. Its logarithm has the same signs, without that factor.
#include "search/nonlinear/slopes.hpp"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include <array>
#include "support/tuning.hpp"

namespace ht::nonlinear {

TapeIntervals::TapeIntervals(const Tape& tape, const std::vector<Axis>& axes, uint64_t& ticks)
    : tape_(tape),
      axes_(axes),
      ticks_(ticks),
      values_(tape.steps.size()),
      adjoints_(tape.steps.size()),
      due_(tape.steps.size() / 64 + 1) {}

DoubleInterval TapeIntervals::enclose(const Step& step, const Sides& sides) const {
  return step.kind == Step::Kind::Variable ? axes_[step.number].enclose(sides[step.number]) : step.enclose(values_);
}

void TapeIntervals::evaluate(const Sides& sides) {
  dimension_ = 0;
  ticks_ += 50 + 30 * values_.size();
  for (StepId id = 0; id < values_.size(); ++id) values_[id] = enclose(tape_.steps[id], sides);
}

void TapeIntervals::evaluateTightly(const Sides& sides) {
  const auto dimension =
      static_cast<size_t>(std::ranges::count_if(sides, [](DoubleInterval side) { return side.width() != 0; }));
  if (dimension == 0 || dimension * values_.size() > tuning::kMostAffineCoefficients) return evaluate(sides);
  dimension_ = dimension;
  ticks_ += 50 + (60 + 2 * dimension) * values_.size();
  forms_.reset(2 * values_.size(), dimension);
  for (StepId id = 0; id < values_.size(); ++id) {
    const Step& step = tape_.steps[id];
    values_[id] = enclose(step, sides);
    if (step.kind == Step::Kind::Variable && sides[step.number].width() != 0) {
      forms_.setToVariable(id, values_[id]);
    } else {
      addToForm(id, step);
      values_[id] = forms_.close(id, values_[id]);
    }
  }
}

void TapeIntervals::addToForm(StepId id, const Step& step) {
  if (step.kind == Step::Kind::Sum) {
    forms_.addInterval(id, step.weights.back());
    for (size_t index = 0; index < step.form.terms.size(); ++index) {
      forms_.addScaled(id, step.operand(index), step.weights[index]);
    }
  } else if (step.kind == Step::Kind::Product) {
    forms_.addProduct(id, step.operand(0), step.operand(1));
  } else if (const std::optional<StepId> operand = step.plainOperand(values_)) {
    forms_.addScaled(id, *operand, {1, 1});
  } else {
    forms_.addInterval(id, values_[id]);
  }
}

DoubleInterval TapeIntervals::valueOf(std::span<const WeightedStep> sum) const {
  DoubleInterval value;
  for (const auto& [step, weight] : sum) value += DoubleInterval::point(weight) * values_[step];
  return value;
}

void TapeIntervals::add(StepId step, DoubleInterval adjoint) {
  adjoints_[step] += adjoint;
  due_[step / 64] |= uint64_t{1} << (step % 64);
}

const std::vector<Slope>& TapeIntervals::slopes(std::span<const WeightedStep> sum) {
  for (const auto& [step, weight] : sum) {
    add(step, DoubleInterval::point(weight));
    if (dimension_ != 0) forms_.addInterval(adjointSlot(step), DoubleInterval::point(weight));
  }
  return handDownAll();
}

/// Where the step is a linear function of a product of positive factors, their exponents. Those are negated if it falls
/// as the product rises.
std::map<StepId, DoubleInterval> TapeIntervals::positiveFactorsOf(StepId step) const {
  const Step& top = tape_.steps[step];
  const bool isScaled = top.kind == Step::Kind::Sum && top.form.terms.size() == 1;
  const StepId product = isScaled ? top.operand(0) : step;
  if (tape_.steps[product].kind != Step::Kind::Product) return {};
  std::map<StepId, DoubleInterval> factors;
  factors[product] = DoubleInterval::point(isScaled ? top.form.terms[0].coefficient.sign() : 1);
  for (auto entry = factors.end(); entry != factors.begin();) {
    const auto [id, exponent] = *--entry;
    const Step& factor = tape_.steps[id];
    if (values_[id].low <= 0) return {};
    if (factor.kind != Step::Kind::Product) continue;
    for (const size_t index : {0, 1}) factors[factor.operand(index)] += exponent;
    entry = factors.erase(entry);
  }
  return factors;
}

const std::vector<Slope>& TapeIntervals::signsOfSlopes(StepId step) {
  const auto factors = dimension_ != 0 ? positiveFactorsOf(step) : std::map<StepId, DoubleInterval>();
  if (factors.empty()) return slopes(std::array{WeightedStep{step}});
  ticks_ += (1000 + dimension_) * factors.size();
  for (const auto& [factor, exponent] : factors) {
    add(factor, exponent / values_[factor]);
    forms_.addReciprocal(adjointSlot(factor), factor, values_[factor], exponent);
  }
  return handDownAll();
}

const std::vector<Slope>& TapeIntervals::handDownAll() {
  slopes_.clear();
  ticks_ += 50 + due_.size();
  for (size_t word = due_.size(); word-- > 0;) {
    while (due_[word] != 0) {
      const int bit = 63 - std::countl_zero(due_[word]);
      due_[word] ^= uint64_t{1} << bit;
      const auto id = static_cast<StepId>(64 * word + bit);
      DoubleInterval adjoint = std::exchange(adjoints_[id], {});
      if (dimension_ != 0) adjoint = forms_.close(adjointSlot(id), adjoint);
      if (!adjoint.isZero()) handDown(id, adjoint);
      if (dimension_ != 0) forms_.clear(adjointSlot(id));
    }
  }
  return slopes_;
}

void TapeIntervals::handDown(StepId id, DoubleInterval adjoint) {
  ticks_ += dimension_ == 0 ? 50 : 90 + 3 * dimension_;
  const Step& step = tape_.steps[id];
  const auto at = [&](size_t index) { return values_[step.operand(index)]; };
  const auto pass = [&](size_t index, DoubleInterval slope) {
    add(step.operand(index), adjoint * slope);
    if (dimension_ == 0) return;
    const AffineForms::Slot slot = adjointSlot(step.operand(index));
    if (step.kind == Step::Kind::Product) return forms_.addProduct(slot, adjointSlot(id), step.operand(1 - index));
    forms_.addScaled(slot, adjointSlot(id), slope);
  };
  switch (step.kind) {
    case Step::Kind::Variable: slopes_.push_back({step.number, adjoint}); break;
    case Step::Kind::Sum:
      for (size_t index = 0; index < step.form.terms.size(); ++index) pass(index, step.weights[index]);
      break;
    case Step::Kind::Product:
      pass(0, maximumOf(at(1), {}));
      pass(1, maximumOf(at(0), {}));
      break;
    case Step::Kind::Power:
      pass(0, DoubleInterval::point(step.number) * maximumOf(at(0), {}).pow(step.number - 1));
      break;
    case Step::Kind::Min:
    case Step::Kind::Max:
      if (const std::optional<StepId> operand = step.plainOperand(values_)) {
        return pass(*operand == step.operand(0) ? 0 : 1, {1, 1});
      }
      pass(0, {0, 1});
      pass(1, {0, 1});
      break;
    case Step::Kind::Residuum: {
      if (values_[id].low == 1) break;
      DoubleInterval inverse = DoubleInterval::point(1) / maximumOf(at(0), maximumOf(at(1), {}));
      if (at(0).low <= at(1).high) inverse.low = 0;
      pass(0, -values_[id] * inverse);
      pass(1, inverse);
      break;
    }
    case Step::Kind::NonNegative:
    case Step::Kind::Positive:
      if (values_[id].low != values_[id].high) pass(0, {0, DoubleInterval::kInfinity});
  }
}

}  // namespace ht::nonlinear
