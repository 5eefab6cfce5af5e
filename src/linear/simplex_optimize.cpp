// What the simplex does once its values are feasible: optimising, and making the infinitesimal a number.
#include <map>

#include "linear/simplex.hpp"

namespace ht {
namespace {

/// A positive rational that is at most this positive number.
Rational positiveBelow(const LogNumber& number) {
  if (number.terms().empty()) return number.rationalPart();
  for (uint32_t bits = 16;; bits *= 2) {
    Rational low = number.enclose(bits).first;
    if (low.sign() > 0) return low;
  }
}

}  // namespace

bool Simplex::optimize(Column variable, Side side, Budget& budget) {
  while (true) {
    budget.poll();
    const LinearTerms objective = rowOf(variable);
    const Column entering = chooseEntering(objective, side, true);
    if (entering == kNoColumn) return true;
    const std::optional<Limit> limit = firstLimit(entering, sideFor(side, Tableau::coefficient(objective, entering)));
    if (!limit) return false;
    move(entering, limit->step);
    if (limit->column != entering) pivot(limit->column, rowOf(limit->column), entering);
  }
}

std::optional<Simplex::Limit> Simplex::firstLimit(Column nonbasic, Side towards) {
  // Ordered, so that ties go to the least column and no cycle arises.
  std::map<Column, Rational> rates;
  const auto addRate = [&](Column column, const Rational& rate) {
    rates[column] = rate;
    for (const Column form : columns_[column].usedInForms) {
      const ColumnState& state = columns_[form];
      if (state.basic && state.isBounded()) rates[form] += rate * Tableau::coefficient(state.form, column);
    }
  };
  addRate(nonbasic, 1);
  for (const Column user : tableau_.users(nonbasic)) addRate(user, Tableau::coefficient(tableau_.row(user), nonbasic));

  std::optional<Limit> first;
  for (const auto& [column, rate] : rates) {
    const Side side = sideFor(towards, rate);
    if (rate.isZero() || columns_[column].bounds[side] == kNoBound) continue;
    DeltaNumber step = (bound(column, side).value - currentValue(column)) * rate.inverse();
    if (!first || (towards == kUpper ? step < first->step : step > first->step))
      first = {column, side, std::move(step)};
  }
  ticks_ += 200 * rates.size();
  return first;
}

Rational Simplex::greatestDelta() {
  Rational greatest(1, 2);
  for (const Bound& limit : bounds_) {
    const DeltaNumber room = (currentValue(limit.column) - limit.value) * (limit.side == kLower ? 1 : -1);
    if (room.delta.sign() < 0) greatest = std::min(greatest, positiveBelow(room.real) / -room.delta);
  }
  return greatest;
}

}  // namespace ht
