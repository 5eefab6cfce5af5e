#include "linear/simplex.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <utility>

#include "linear/product_ticks.hpp"

namespace ht {

Column Simplex::addVariable() {
  columns_.emplace_back();
  return tableau_.addColumn();
}

Column Simplex::addForm(LinearTerms form) {
  assert(!form.empty());
  const Column column = addVariable();
  ColumnState& state = columns_[column];
  state.basic = true;
  for (const LinearTerm& entry : form) {
    assert(columns_[entry.variable].form.empty() && !entry.coefficient.isZero());
    state.formEstimates.push_back(entry.coefficient.toDouble());
    columns_[entry.variable].usedInForms.push_back(column);
  }
  state.form = std::move(form);
  return column;
}

bool Simplex::assertBound(Column column, Side side, const DeltaNumber& value, Reason reason) {
  ticks_ += 80;
  ColumnState& state = columns_[column];
  const auto isBeyond = [&](Side of) {
    return side == kLower ? value > bound(column, of).value : value < bound(column, of).value;
  };
  if (state.bounds[side] != kNoBound && !isBeyond(side)) return true;
  if (state.bounds[otherSide(side)] != kNoBound && isBeyond(otherSide(side))) {
    conflict_ = {{reason, 1}, {bound(column, otherSide(side)).reason, 1}};
    return false;
  }
  bounds_.push_back({value, value.real.toDouble(), reason, column, side, state.bounds[side]});
  state.bounds[side] = static_cast<uint32_t>(bounds_.size() - 1);
  suspect(column);
  return true;
}

void Simplex::retractTo(size_t count) {
  for (; bounds_.size() > count; bounds_.pop_back()) {
    columns_[bounds_.back().column].bounds[bounds_.back().side] = bounds_.back().previous;
  }
}

bool Simplex::check(Budget& budget, uint64_t ticks) {
  const uint64_t first = this->ticks();
  const uint64_t firstPivots = pivots_;
  // Taking the least column each time (Bland's rule) is slow, but cannot cycle.
  const uint64_t stalledAt = isPaused() ? std::exchange(stalledAt_, 0) : pivots_ + 50 + bounds_.size();
  while (const std::optional<Violation> violation = chooseViolation(pivots_ > stalledAt)) {
    if (this->ticks() - first > ticks && pivots_ > firstPivots) {
      stalledAt_ = stalledAt;
      break;
    }
    const auto [column, side, size] = *violation;
    LinearTerms row = rowOf(column);
    const Column entering = chooseEntering(row, otherSide(side), pivots_ > stalledAt);
    if (entering == kNoColumn) {
      explain(*violation, row);
      return false;
    }
    move(entering, (bound(column, side).value - currentValue(column)) * Tableau::coefficient(row, entering).inverse());
    pivot(column, std::move(row), entering);
    budget.poll();
  }
  return true;
}

std::optional<Simplex::Violation> Simplex::chooseViolation(bool leastColumn) {
  // New bounds on nonbasic columns are met by moving them, which only makes basic columns suspect.
  for (size_t index = 0; index < suspects_.size(); ++index) {
    const Column column = suspects_[index];
    const std::optional<Violation> violation = columns_[column].basic ? std::nullopt : violationOf(column);
    if (violation) move(column, bound(column, violation->side).value - columns_[column].value);
  }
  std::optional<Violation> chosen;
  std::erase_if(suspects_, [&](Column column) {
    const std::optional<Violation> violation = columns_[column].basic ? violationOf(column) : std::nullopt;
    if (violation && (!chosen || (leastColumn ? column < chosen->column : violation->size > chosen->size))) {
      chosen = violation;
    }
    columns_[column].suspect = violation.has_value();
    return !violation;
  });
  return chosen;
}

std::optional<Simplex::Violation> Simplex::violationOf(Column column) {
  const ColumnState& state = columns_[column];
  ticks_ += 20 + 3 * state.form.size();
  double estimate = state.form.empty() ? state.estimate : 0;
  double magnitude = 1 + std::abs(estimate);
  for (size_t index = 0; index < state.form.size(); ++index) {
    const double variable = columns_[state.form[index].variable].estimate;
    estimate += state.formEstimates[index] * variable;
    magnitude += std::abs(state.formEstimates[index]) * (1 + std::abs(variable));
  }
  for (const Side side : {kLower, kUpper}) {
    if (state.bounds[side] == kNoBound) continue;
    const Bound& limit = bound(column, side);
    const double excess = side == kLower ? limit.estimate - estimate : estimate - limit.estimate;
    // Many orders above the rounding error. An overflow fails both tests, and so is decided exactly.
    const double margin = 1e-7 * (magnitude + std::abs(limit.estimate));
    if (excess < -margin) continue;
    if (excess > margin) return Violation{column, side, excess};
    const DeltaNumber& exact = currentValue(column);
    if (side == kLower ? exact < limit.value : exact > limit.value) return Violation{column, side, 0};
  }
  return std::nullopt;
}

Column Simplex::chooseEntering(const LinearTerms& row, Side towards, bool leastColumn) const {
  Column best = kNoColumn;
  const auto cost = [&](Column column) {
    return std::pair(columns_[column].isBounded(), tableau_.userEstimate(column));
  };
  for (const LinearTerm& entry : row) {
    if (!canMove(entry.variable, sideFor(towards, entry.coefficient))) continue;
    if (leastColumn) return entry.variable;
    if (best == kNoColumn || cost(entry.variable) < cost(best)) best = entry.variable;
  }
  return best;
}

void Simplex::explain(const Violation& violation, const LinearTerms& row) {
  conflict_.assign(1, {bound(violation.column, violation.side).reason, 1});
  for (const LinearTerm& entry : row) {
    const Side blocked = sideFor(otherSide(violation.side), entry.coefficient);
    conflict_.push_back({bound(entry.variable, blocked).reason, entry.coefficient.abs()});
  }
}

bool Simplex::canMove(Column column, Side side) const {
  return columns_[column].bounds[side] == kNoBound || columns_[column].value != bound(column, side).value;
}

const DeltaNumber& Simplex::currentValue(Column column) {
  ColumnState& state = columns_[column];
  if (state.basic && !state.form.empty()) {
    state.value = {};
    for (const LinearTerm& entry : state.form) state.value += columns_[entry.variable].value * entry.coefficient;
    ticks_ += (15 + ticksOfProduct(state.value.real.rationalPart())) * state.form.size();
  }
  return state.value;
}

LinearTerms Simplex::rowOf(Column column) {
  if (!columns_[column].basic) return {{column, 1}};
  return columns_[column].form.empty() ? tableau_.row(column) : tableau_.expand(columns_[column].form);
}

void Simplex::suspect(Column column) {
  if (!std::exchange(columns_[column].suspect, true)) suspects_.push_back(column);
}

void Simplex::noteChanged(Column column) {
  ColumnState& state = columns_[column];
  state.estimate = state.value.real.toDouble();
  ticks_ += 35 + ticksOfProduct(state.value.real.rationalPart()) + 3 * state.usedInForms.size();
  suspect(column);
  for (const Column form : state.usedInForms) {
    if (columns_[form].basic && columns_[form].isBounded()) suspect(form);
  }
}

void Simplex::move(Column nonbasic, const DeltaNumber& step) {
  columns_[nonbasic].value += step;
  noteChanged(nonbasic);
  for (const Column user : tableau_.users(nonbasic)) {
    columns_[user].value += step * Tableau::coefficient(tableau_.row(user), nonbasic);
    noteChanged(user);
  }
}

void Simplex::pivot(Column leaving, LinearTerms row, Column entering) {
  assert(columns_[leaving].basic && !columns_[entering].basic);
  currentValue(leaving);
  tableau_.pivot(leaving, std::move(row), entering, columns_[entering].form.empty());
  columns_[leaving].basic = false;
  columns_[entering].basic = true;
  ++pivots_;
  // The check reads the whole tableau, so it runs ever more rarely.
  assert(!std::has_single_bit(pivots_) || isConsistent());
}

bool Simplex::isConsistent() const {
  for (Column column = 0; column < columns_.size(); ++column) {
    const ColumnState& state = columns_[column];
    const bool isVariable = state.form.empty();
    if (tableau_.hasRow(column) != (state.basic && isVariable)) return false;
    DeltaNumber value = isVariable && !state.basic ? state.value : DeltaNumber{};
    for (const LinearTerm& term : isVariable ? tableau_.row(column) : state.form) {
      if (isVariable && columns_[term.variable].basic) return false;
      value += columns_[term.variable].value * term.coefficient;
    }
    if ((isVariable || !state.basic) && value != state.value) return false;
    const bool low = state.bounds[kLower] != kNoBound && value < bound(column, kLower).value;
    const bool high = state.bounds[kUpper] != kNoBound && value > bound(column, kUpper).value;
    if ((low || high) && !state.suspect) return false;
  }
  return true;
}

}  // namespace ht
