// The revised dual simplex method (Lemke, 1954).
//
// Every variable has two bounds, so any basis is dual feasible once each nonbasic variable sits at the bound that its
// reduced cost favours. There is therefore no first phase, and one method serves after every kind of change. Each
// pivot takes a variable that is out of bounds from the basis, and the objective never falls.
//
// The same code runs over rationals, from the basis that floating point found (as in QSopt_ex: Applegate, Cook, Dash
// and Espinoza, 2007). That basis is usually optimal, and then the exact run is one factorisation and two solves.
#include "linear/dual_simplex.hpp"

#include <algorithm>
#include <cassert>

#include "linear/lp_noise.hpp"
#include "linear/product_ticks.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

/// The sign of a reduced cost or of an excess, where doubles within the tolerance count as zero.
int clearSign(double value) { return static_cast<int>(value > kLpTolerance) - static_cast<int>(value < -kLpTolerance); }
int clearSign(const Rational& value) { return value.sign(); }
int clearSign(const DeltaRational& value) { return value.real.isZero() ? value.delta.sign() : value.real.sign(); }

bool isClear(double value) { return std::abs(value) > kLpTolerance; }
bool isClear(const DeltaRational& value) { return clearSign(value) != 0; }

double roughValue(double value) { return value; }
double roughValue(const DeltaRational& value) { return value.real.toDouble(); }

}  // namespace

template <class Number>
uint32_t DualSimplex<Number>::addVariable(uint32_t row) {
  columns_.emplace_back();
  for (auto* list : {&lows_, &highs_, &values_}) list->emplace_back();
  for (auto* list : {&costs_, &reducedCosts_}) list->emplace_back();
  rowOf_.push_back(row);
  status_.push_back(row == kNone ? BasisStatus::AtLow : BasisStatus::Basic);
  pricing_.addVariable();
  return static_cast<Variable>(columns_.size() - 1);
}

template <class Number>
uint32_t DualSimplex<Number>::addColumn(const SparseEntries<Number>& entries) {
  const Variable column = addVariable(kNone);
  for (const auto& [row, value] : entries) {
    columns_[column].push_back({rowOf_[row], value});
    rows_[rowOf_[row]].push_back({column, value});
  }
  entryCount_ += entries.size();
  return column;
}

template <class Number>
uint32_t DualSimplex<Number>::addRow(const SparseEntries<Number>& entries) {
  const auto row = static_cast<uint32_t>(rows_.size());
  const Variable variable = addVariable(row);
  rows_.emplace_back().reserve(entries.size() + 1);
  rows_[row].push_back({variable, -1});
  rows_[row].insert(rows_[row].end(), entries.begin(), entries.end());
  for (const auto& [column, value] : rows_[row]) columns_[column].push_back({row, value});
  variableOfRow_.push_back(variable);
  multipliers_.emplace_back();
  basic_.push_back(variable);
  entryCount_ += entries.size();
  factored_ = false;
  return variable;
}

template <class Number>
void DualSimplex<Number>::setBounds(Variable variable, Value low, Value high) {
  assert(low <= high);
  lows_[variable] = std::move(low);
  highs_[variable] = std::move(high);
}

template <class Number>
void DualSimplex<Number>::setCost(Variable column, Number cost) {
  costs_[column] = std::move(cost);
}

template <class Number>
void DualSimplex<Number>::setEntry(Variable row, Variable column, const Number& value) {
  const auto find = [](SparseEntries<Number>& entries, uint32_t index) -> Number& {
    return std::find_if(entries.begin(), entries.end(), [&](const auto& entry) { return entry.index == index; })->value;
  };
  Number& inRow = find(rows_[rowOf_[row]], column);
  if (inRow == value) return;
  inRow = find(columns_[column], rowOf_[row]) = value;
  factored_ = factored_ && status_[column] != BasisStatus::Basic;
}

template <class Number>
void DualSimplex<Number>::setBasis(const Basis& basis) {
  if (basis == status_) return;
  status_ = basis;
  basic_.clear();
  for (Variable variable = 0; variable < status_.size(); ++variable) {
    if (status_[variable] == BasisStatus::Basic) basic_.push_back(variable);
  }
  assert(basic_.size() == rows_.size());
  factored_ = false;
}

template <class Number>
LpStatus DualSimplex<Number>::solve(Budget& budget, const LpLimits& limits) {
  for (auto* vector : {&inverseRow_, &pivotColumn_, &scratch_}) vector->reserve(rows_.size());
  pivotRow_.reserve(columns_.size());
  shifts_.clear();
  stalled_ = 0;
  if constexpr (kExact) lu_.setBudget(budget);
  LpStatus status{};
  try {
    status = iterate(budget, limits);
  } catch (const ExactLu::Inaccurate&) {
    factored_ = false;
    status = iterate(budget, limits);
  }
  if (status != LpStatus::Infeasible) {
    for (size_t row = 0; row < rows_.size(); ++row) multipliers_[row] = reducedCosts_[variableOfRow_[row]];
  }
  if constexpr (!kExact) {
    if (LpNoise* noise = LpNoise::current()) {
      for (auto* list : {&values_, &multipliers_}) {
        for (double& number : *list) noise->disturb(number);
      }
      noise->disturb(objective_);
      if (noise->strikes()) status = status == LpStatus::Optimal ? LpStatus::Infeasible : LpStatus::Optimal;
    }
  }
  return status;
}

template <class Number>
LpStatus DualSimplex<Number>::iterate(Budget& budget, const LpLimits& limits) {
  refresh(budget, pivots_ > 0);
  const uint64_t firstTicks = ticks();
  const uint64_t mostSteps = kExact ? UINT64_MAX : 1000 + 20 * columns_.size();
  LpNoise* const noise = LpNoise::current();
  [[maybe_unused]] bool mayShift = true;
  for (uint64_t step = 0; step < mostSteps; ++step) {
    if (kExact || step % 16 == 15) budget.poll();
    if (ticks() - firstTicks > limits.ticks) return LpStatus::Unfinished;
    if (!kExact && shifts_.empty() && roughValue(objective_) > limits.cutoff) return LpStatus::CutOff;
    if (!kExact && noise != nullptr && noise->strikes()) return LpStatus::Optimal;
    if constexpr (!kExact) {
      if (stalled_ > tuning::kLpStallPivots && std::exchange(mayShift, false)) shiftCosts(true);
    }
    if (!factored_) refresh(budget);

    const std::optional<uint32_t> position = chooseLeaving();
    if (!position) {
      if (shifts_.empty()) return LpStatus::Optimal;
      if constexpr (!kExact) {
        if (!finishByPrimal(budget)) refresh(budget);
      }
      continue;
    }
    const Value excess = excessAt(*position);
    const bool above = clearSign(excess) > 0;
    computePivotRow(*position);
    const std::optional<Variable> entering = chooseEntering(excess);
    if (!entering) {
      for (uint32_t row = 0; row < rows_.size(); ++row)
        multipliers_[row] = above ? inverseRow_[row] : -inverseRow_[row];
      return LpStatus::Infeasible;
    }
    computePivotColumn(*entering);
    if (pivot(*position, above, *entering, ratioTest_.flips())) continue;
    if constexpr (!kExact) {
      if (lu_.updates() == 0) break;
    }
    factored_ = false;
  }
  return LpStatus::Stuck;
}

template <class Number>
void DualSimplex<Number>::refresh(Budget& budget, [[maybe_unused]] bool shifting) {
  if (!factored_) {
    for (const auto [position, row] : lu_.factor(columns_, basic_, budget)) {
      status_[basic_[position]] = BasisStatus::AtLow;
      basic_[position] = variableOfRow_[row];
    }
    for (const Variable variable : basic_) status_[variable] = BasisStatus::Basic;
    factored_ = true;
  }
  computeReducedCosts();
  if constexpr (kExact) {
    budget.poll();
  } else if (shifting) {
    shiftCosts(false);
  }
  computeValues();
  work_ += entryCount_ + 6 * columns_.size();
}

template <class Number>
void DualSimplex<Number>::computeReducedCosts() {
  reducedCosts_ = costs_;
  for (size_t variable = 0; variable < shifts_.size(); ++variable) reducedCosts_[variable] += shifts_[variable];
  scratch_.clear();
  for (uint32_t position = 0; position < basic_.size(); ++position) {
    if (!isNegligible(reducedCosts_[basic_[position]])) scratch_.at(position) = reducedCosts_[basic_[position]];
  }
  lu_.solveTransposed(scratch_);
  for (const uint32_t row : scratch_.indices()) {
    for (const auto& [variable, value] : rows_[row]) {
      if (!kExact || status_[variable] != BasisStatus::Basic) reducedCosts_[variable] -= scratch_[row] * value;
    }
  }
  for (const Variable variable : basic_) reducedCosts_[variable] = 0;
}

template <class Number>
void DualSimplex<Number>::computeValues() {
  for (Variable variable = 0; variable < status_.size(); ++variable) {
    BasisStatus& status = status_[variable];
    const int sign = clearSign(reducedCosts_[variable]);
    if (sign != 0) status = sign > 0 ? BasisStatus::AtLow : BasisStatus::AtHigh;
    values_[variable] =
        status == BasisStatus::Basic ? Value() : (status == BasisStatus::AtLow ? lows_ : highs_)[variable];
  }
  followMoves([&](const auto& add) {
    for (Variable variable = 0; variable < status_.size(); ++variable) add(variable, values_[variable]);
  });
  objective_ = Value();
  for (Variable variable = 0; variable < status_.size(); ++variable) {
    if (costs_[variable] != Number(0)) objective_ += values_[variable] * costs_[variable];
  }
  pricing_.clear(basic_.size());
  for (uint32_t position = 0; position < basic_.size(); ++position) noteIfInfeasible(position);
}

template <class Number>
template <class Moves>
void DualSimplex<Number>::followMoves(const Moves& moves) {
  const auto follow = [&](const auto& partOf) {
    scratch_.clear();
    moves([&](Variable variable, const Value& move) {
      const Number& part = partOf(move);
      if (part == Number(0)) return;
      for (const auto& [row, value] : columns_[variable]) scratch_.at(row) += value * part;
    });
    lu_.solve(scratch_);
  };
  if constexpr (kExact) {
    // The moves may be the values themselves, so both parts are solved for before any value changes.
    follow([](const Value& move) -> const Number& { return move.delta; });
    SparseEntries<Number> deltas;
    for (const uint32_t position : scratch_.indices()) deltas.push_back({position, scratch_[position]});
    follow([](const Value& move) -> const Number& { return move.real; });
    for (const uint32_t position : scratch_.indices()) values_[basic_[position]].real -= scratch_[position];
    for (const auto& [position, delta] : deltas) {
      values_[basic_[position]].delta -= delta;
      scratch_.at(position);
    }
  } else {
    follow([](const Value& move) -> const Number& { return move; });
    for (const uint32_t position : scratch_.indices()) values_[basic_[position]] -= scratch_[position];
  }
}

template <class Number>
auto DualSimplex<Number>::excessAt(uint32_t position) const -> Value {
  const Variable variable = basic_[position];
  return values_[variable] - std::min(std::max(values_[variable], lows_[variable]), highs_[variable]);
}

template <class Number>
void DualSimplex<Number>::noteIfInfeasible(uint32_t position) {
  pricing_.note(position, isClear(excessAt(position)));
}

template <class Number>
std::optional<uint32_t> DualSimplex<Number>::chooseLeaving() {
  const bool bland = kExact && stalled_ > tuning::kLpStallPivots;
  const size_t window = bland ? SteepestEdge::kBland : tuning::kLpPricingWindow + pivotColumn_.indices().size();
  return pricing_.choose(basic_, window, [&](uint32_t position) {
    const Value excess = excessAt(position);
    work_ += 3;
    return isClear(excess) ? std::optional(roughValue(excess)) : std::nullopt;
  });
}

template <class Number>
void DualSimplex<Number>::computePivotRow(uint32_t position) {
  inverseRow_.clear();
  inverseRow_.at(position) = 1;
  lu_.solveTransposed(inverseRow_, true);
  pivotRow_.clear();
  for (const uint32_t row : inverseRow_.indices()) {
    const Number factor = inverseRow_[row];
    for (const auto& [variable, value] : rows_[row]) {
      if (status_[variable] != BasisStatus::Basic) pivotRow_.at(variable) += factor * value;
    }
    work_ += rows_[row].size();
  }
}

template <class Number>
std::optional<uint32_t> DualSimplex<Number>::chooseEntering(const Value& excess) {
  const bool above = clearSign(excess) > 0;
  ratioTest_.start(above ? excess : -excess);
  for (const Variable variable : pivotRow_.indices()) {
    const Number side = 1 - 2 * static_cast<int>(status_[variable] != BasisStatus::AtLow);
    const Number room = reducedCosts_[variable] * side;
    const Number pivot = pivotRow_[variable] * side * (above ? 1 : -1);
    if (ratioTest_.mayReach(room, pivot) && !isFixed(variable))
      ratioTest_.add(variable, room, pivot, highs_[variable] - lows_[variable]);
  }
  work_ += 4 * pivotRow_.indices().size();
  return ratioTest_.choose(!kExact || stalled_ <= tuning::kLpStallPivots);
}

template <class Number>
void DualSimplex<Number>::computePivotColumn(Variable entering) {
  pivotColumn_.clear();
  for (const auto& [row, value] : columns_[entering]) pivotColumn_.at(row) = value;
  lu_.solve(pivotColumn_, true);
}

template <class Number>
bool DualSimplex<Number>::pivot(uint32_t position, bool above, Variable entering, std::span<const uint32_t> flips) {
  const Number pivot = pivotColumn_[position];
  if constexpr (!kExact) {
    constexpr double kAgreement = 1e-6;
    if (!(std::abs(pivot - pivotRow_[entering]) < kAgreement * std::abs(pivot))) return false;
    double weight = 0;
    scratch_.clear();
    for (const uint32_t row : inverseRow_.indices()) {
      weight += inverseRow_[row] * inverseRow_[row];
      scratch_.at(row) = inverseRow_[row];
    }
    lu_.solve(scratch_);
    pricing_.update(basic_, position, entering, pivotColumn_, weight, scratch_);
  } else {
    ticksBefore_ = ticks();
    workBefore_ = work_ + lu_.work();
    ticksPerEntry_ = 125 + ticksOfProduct(pivot) / 2;
  }
  flip(flips);

  const Variable leaving = basic_[position];
  const Value& bound = above ? highs_[leaving] : lows_[leaving];
  const Value move = (values_[leaving] - bound) * (Number(1) / pivot);
  objective_ += move * reducedCosts_[entering];
  values_[entering] += move;
  for (const uint32_t other : pivotColumn_.indices()) values_[basic_[other]] -= move * pivotColumn_[other];
  values_[leaving] = bound;

  Number step = reducedCosts_[entering] / pivot;
  // A reduced cost with the wrong sign, within the tolerance, must not take the objective back.
  if ((step > Number(0)) != above) step = 0;
  stalled_ = clearSign(step) == 0 ? stalled_ + 1 : 0;
  for (const Variable variable : pivotRow_.indices()) reducedCosts_[variable] -= step * pivotRow_[variable];
  reducedCosts_[entering] = 0;
  reducedCosts_[leaving] = -step;

  status_[leaving] = above ? BasisStatus::AtHigh : BasisStatus::AtLow;
  status_[entering] = BasisStatus::Basic;
  basic_[position] = entering;
  lu_.replace(position, pivot);
  factored_ = !lu_.isStale();
  for (const uint32_t other : pivotColumn_.indices()) noteIfInfeasible(other);
  work_ += 50 + 8 * pivotColumn_.indices().size();
  ++pivots_;
  return true;
}

template <class Number>
void DualSimplex<Number>::flip(std::span<const uint32_t> variables) {
  if (variables.empty()) return;
  const auto target = [&](Variable variable) -> const Value& {
    return status_[variable] == BasisStatus::AtLow ? highs_[variable] : lows_[variable];
  };
  followMoves([&](const auto& add) {
    for (const Variable variable : variables) add(variable, target(variable) - values_[variable]);
  });
  for (const uint32_t position : scratch_.indices()) noteIfInfeasible(position);
  for (const Variable variable : variables) {
    objective_ += (target(variable) - values_[variable]) * reducedCosts_[variable];
    values_[variable] = target(variable);
    status_[variable] = status_[variable] == BasisStatus::AtLow ? BasisStatus::AtHigh : BasisStatus::AtLow;
    work_ += 8 + columns_[variable].size();
  }
}

template class DualSimplex<double>;
template class DualSimplex<Rational>;

}  // namespace ht
