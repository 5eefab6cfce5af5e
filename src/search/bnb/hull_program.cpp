// The convex hull of a clamp or a step over its range; for one breakpoint this is Ehlers's triangle (2017).
//
// A clamp's sum is output - under + over, where `under` is how far the sum is below 0 and `over` how far above 1. A
// step's sum is over - under. In truth `under` is positive only where the output is 0, and `over` only where it is 1.
// The hull says that with one line for each. So a neuron's weights stand in one row that never changes, and a new range
// changes only bounds and two rows of two entries. Each row and its excesses are measured in the neuron's scale.
#include "search/bnb/hull_program.hpp"

#include <algorithm>

namespace ht::bnb {
namespace {

double realPart(double value) { return value; }
const Rational& realPart(const DeltaRational& value) { return value.real; }

template <class Number>
Number numberOf(double value) {
  if constexpr (std::is_same_v<Number, double>) {
    return value;
  } else {
    return Rational::fromDouble(value);
  }
}

}  // namespace

template <class Number>
Number HullProgram<Number>::scaleOf(uint32_t neuron) const {
  return numberOf<Number>(network_[neuron].scale);
}

template <class Number>
Number HullProgram<Number>::biasOf(uint32_t neuron) const {
  if constexpr (std::is_same_v<Number, double>) {
    return network_[neuron].bias.low;
  } else {
    return network_[neuron].sum.constant;
  }
}

/// Visits the columns of the sum with their weights, in the neuron's scale. An input is its own sum.
template <class Number>
template <class Visit>
void HullProgram<Number>::forEachTerm(uint32_t neuron, const Visit& visit) const {
  const Number inverse = Number(1) / scaleOf(neuron);
  if (network_[neuron].kind == Neuron::Kind::Input) visit(slots_[neuron].output, inverse);
  if constexpr (std::is_same_v<Number, double>) {
    for (const auto [operand, weight] : network_[neuron].weights) visit(slots_[operand].output, weight * inverse);
  } else {
    for (const auto& [operand, weight] : network_[neuron].sum.terms) visit(slots_[operand].output, weight * inverse);
  }
}

template <class Number>
HullProgram<Number>::HullProgram(const Network& network, const Ranges& widest)
    : network_(network), slots_(network.size()) {
  std::vector<bool> used(network.size());
  std::vector<bool> needsRow(network.size());
  for (uint32_t neuron = network.size(); neuron-- > 0;) {
    const bool varies = network[neuron].outputs(widest[neuron]).width() > 0;
    needsRow[neuron] = network[neuron].required || (used[neuron] && varies);
    if (!needsRow[neuron]) continue;
    for (const auto& entry : network[neuron].weights) used[entry.index] = true;
  }
  for (uint32_t neuron = 0; neuron < network.size(); ++neuron) {
    const bool isInput = network[neuron].kind == Neuron::Kind::Input;
    addNeuron(neuron, widest[neuron], used[neuron] || isInput, needsRow[neuron] && !isInput);
  }
}

template <class Number>
void HullProgram<Number>::addNeuron(uint32_t neuron, DoubleInterval widest, bool used, bool needsRow) {
  Slots& slots = slots_[neuron];
  const Neuron& own = network_[neuron];
  const bool isClamp = own.kind == Neuron::Kind::Clamp;
  if (used) slots.output = simplex_.addColumn();
  if (!needsRow) return;
  SparseEntries<Number> entries;
  forEachTerm(neuron, [&](uint32_t column, Number weight) { entries.push_back({column, std::move(weight)}); });
  if (used && isClamp) entries.push_back({slots.output, Number(-1) / scaleOf(neuron)});
  if (used && widest.low < 0) entries.push_back({slots.under = simplex_.addColumn(), 1});
  if (used && widest.high > (isClamp ? 1 : 0)) entries.push_back({slots.over = simplex_.addColumn(), -1});
  slots.row = simplex_.addRow(entries);
  if (!used) return;
  const Number constant = -biasOf(neuron) / scaleOf(neuron);
  simplex_.setBounds(slots.row, constant, constant);
  if (!own.isUnstable(widest)) return;
  // No hull's coefficient is above 1, so these bounds leave a row free.
  const Number far = numberOf<Number>(std::ceil(widest.magnitude() / own.scale) + 2);
  for (const auto& [row, excess] : {std::pair(&slots.underHull, slots.under), std::pair(&slots.overHull, slots.over)}) {
    if (excess == kNone) continue;
    *row = simplex_.addRow({{excess, 1}, {slots.output, 1}});
    simplex_.setBounds(*row, -far, far);
  }
}

template <class Number>
void HullProgram<Number>::setRange(uint32_t neuron, const Value& low, const Value& high) {
  const Slots& slots = slots_[neuron];
  const Neuron& own = network_[neuron];
  if (slots.output != kNone) simplex_.setBounds(slots.output, own.output(low), own.output(high));
  if (slots.row == kNone) return;
  const Number inverse = Number(1) / scaleOf(neuron);
  if (slots.output == kNone) {
    simplex_.setBounds(slots.row, (low - biasOf(neuron)) * inverse, (high - biasOf(neuron)) * inverse);
    return;
  }
  const auto excess = [&](const Value& amount) { return amount > Value(0) ? amount * inverse : Value(0); };
  const bool isStep = own.kind == Neuron::Kind::Step;
  const Value top(isStep ? 0 : 1);
  if (slots.under != kNone) simplex_.setBounds(slots.under, excess(-high), excess(-low));
  if (slots.over != kNone) simplex_.setBounds(slots.over, excess(low - top), excess(high - top));

  const bool atZero = own.breaksAtZero(low, high);
  for (const uint32_t row : {slots.underHull, slots.overHull}) {
    if (row == kNone) continue;
    if (row == slots.underHull && atZero) {
      const Number depth = realPart(excess(-low));
      const Number height = realPart(own.output(high));
      setHull(row, slots.under, slots.output, height, depth, depth * height);
    } else if (row == slots.overHull && (isStep ? atZero : own.breaksAtOne(low, high))) {
      const Number reach = realPart(excess(high - top));
      const Number base = realPart(own.output(low));
      setHull(row, slots.over, slots.output, Number(1) - base, -reach, -reach * base);
    } else {
      simplex_.setBounds(row, simplex_.low(row), -simplex_.low(row));
    }
  }
}

template <class Number>
void HullProgram<Number>::setHull(uint32_t row, uint32_t excess, uint32_t output, const Number& ofExcess,
                                  const Number& ofOutput, const Number& limit) {
  const Number inverse = Number(1) / std::max(ofExcess, magnitudeOf(ofOutput));
  simplex_.setEntry(row, excess, ofExcess * inverse);
  simplex_.setEntry(row, output, ofOutput * inverse);
  simplex_.setBounds(row, simplex_.low(row), limit * inverse);
}

template <class Number>
void HullProgram<Number>::maximize(Target target) {
  if (target_.neuron != kNoNeuron)
    forEachTerm(target_.neuron, [&](uint32_t column, const Number& /*weight*/) { simplex_.setCost(column, 0); });
  target_ = target;
  forEachTerm(target.neuron, [&](uint32_t column, const Number& weight) {
    simplex_.setCost(column, target.sign > 0 ? -weight : weight);
  });
}

template <class Number>
LpStatus HullProgram<Number>::solve(Budget& budget, uint64_t ticks, double cutoff) {
  const Neuron& neuron = network_[target_.neuron];
  ++solves_;
  return simplex_.solve(budget, {ticks, (target_.sign * neuron.bias.low - cutoff) / neuron.scale});
}

template <class Number>
auto HullProgram<Number>::sum(uint32_t neuron) const -> Value {
  const Slots& slots = slots_[neuron];
  if (slots.row == kNone) return output(neuron);
  Value excess(0);
  if (slots.over != kNone) excess += simplex_.value(slots.over);
  if (slots.under != kNone) excess -= simplex_.value(slots.under);
  return excess * scaleOf(neuron) + (network_[neuron].kind == Neuron::Kind::Clamp ? output(neuron) : Value(0));
}

template <class Number>
auto HullProgram<Number>::reached() const -> Value {
  const Value bias = biasOf(target_.neuron);
  return (target_.sign > 0 ? bias : -bias) - simplex_.objective() * scaleOf(target_.neuron);
}

template <class Number>
const SparseEntries<Number>& HullProgram<Number>::multipliers(LpStatus status) {
  multipliers_.clear();
  const Number factor = status == LpStatus::Infeasible ? Number(1) : scaleOf(target_.neuron);
  for (uint32_t neuron = 0; neuron < slots_.size(); ++neuron) {
    const uint32_t row = slots_[neuron].row;
    if (row != kNone && !isNegligible(simplex_.multiplier(row)))
      multipliers_.push_back({neuron, simplex_.multiplier(row) * factor / scaleOf(neuron)});
  }
  return multipliers_;
}

template class HullProgram<double>;
template class HullProgram<Rational>;

}  // namespace ht::bnb
