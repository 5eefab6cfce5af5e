// Sparse LU factors, column by column (Gilbert and Peierls, 1988), with the updates of Forrest and Tomlin (1972).
//
// Most of a basis is triangular once its singleton columns and rows are put first, and that part causes no fill. The
// rest goes shortest column first, each on the shortest row that gives a stable pivot. Every solve visits only the
// steps that its right-hand side reaches, so its cost does not grow with the size of a sparse matrix. An update adds
// one step to both factors, so the same substitution serves before and after it.
#include "linear/sparse_lu.hpp"

#include <algorithm>
#include <numeric>
#include <type_traits>
#include <utility>

#include "support/tuning.hpp"

namespace ht {
namespace {

constexpr double kLuLeastPivot = 1e-11;

bool isUsablePivot(double value) { return std::abs(value) > kLuLeastPivot; }
bool isUsablePivot(const Rational& value) { return !value.isZero(); }

}  // namespace

template <class Number>
void SparseLu<Number>::Lists::endList() {
  const auto end = static_cast<uint32_t>(entries.size());
  places.push_back({places.empty() ? 0 : places.back().end, end, end});
}

template <class Number>
void SparseLu<Number>::Lists::append(uint32_t list, SparseEntry<Number> entry) {
  Place& place = places[list];
  if (place.end == place.limit) {
    const auto start = static_cast<uint32_t>(entries.size());
    const uint32_t count = place.end - place.start;
    entries.resize(start + 2 * count + 4);
    std::move(entries.begin() + place.start, entries.begin() + place.end, entries.begin() + start);
    place = {start, start + count, static_cast<uint32_t>(entries.size())};
  }
  entries[place.end++] = std::move(entry);
}

template <class Number>
void SparseLu<Number>::Lists::transposeOf(const Lists& square) {
  places.assign(square.places.size(), {});
  for (const auto& entry : square.entries) ++places[entry.index].limit;
  uint32_t start = 0;
  for (Place& place : places) {
    place = {start, start, start + place.limit};
    start = place.limit;
  }
  entries.resize(start);
  for (uint32_t list = 0; list < places.size(); ++list) {
    for (const auto& entry : square[list]) entries[places[entry.index].end++] = {list, entry.value};
  }
}

template <class Number>
auto SparseLu<Number>::factor(std::span<const SparseEntries<Number>> columns, std::span<const uint32_t> chosen,
                              Budget& budget) -> std::vector<Replacement> {
  const size_t size = chosen.size();
  eliminations_ = 0;
  for (Lists* lists : {&lower_.columns, &upper_.columns}) {
    lists->places.clear();
    lists->entries.clear();
  }
  rowAt_.clear();
  positionAt_.clear();
  inversePivots_.clear();
  stepOfRow_.assign(size, kNone);
  stepOfPosition_.assign(size, kNone);
  column_.reserve(size);
  byStep_.resize(size);
  pending_.reserve(size);
  finished_.reserve(size);

  orderColumns(columns, chosen);
  std::vector<Replacement> replacements;
  for (auto [position, row] : order_) {
    // The singletons were found on the assumption that every pivot before them is usable.
    if (!replacements.empty()) row = kNone;
    if (row == kNone && !std::is_same_v<Number, double>) budget.poll();
    if (row == kNone) budget.pollSometimes();
    if (!eliminate(columns[chosen[position]], position, row)) replacements.push_back({position, kNone});
  }
  uint32_t freeRow = 0;
  for (Replacement& replacement : replacements) {
    while (stepOfRow_[freeRow] != kNone) ++freeRow;
    replacement.row = freeRow;
    addStep(replacement.position, freeRow, -1);
  }
  for (auto& entry : lower_.columns.entries) entry.index = stepOfRow_[entry.index];
  for (Triangle* triangle : {&lower_, &upper_}) triangle->rows.transposeOf(triangle->columns);
  entries_ = freshEntries_ = size + lower_.columns.entries.size() + upper_.columns.entries.size();
  factorWork_ = 2 * eliminations_ + 4 * (size + pattern_.size() + entries_);
  work_ += factorWork_;
  workAtUpdate_ = work_;
  updateWork_ = 0;
  return replacements;
}

template <class Number>
void SparseLu<Number>::orderColumns(std::span<const SparseEntries<Number>> columns, std::span<const uint32_t> chosen) {
  const auto size = static_cast<uint32_t>(chosen.size());
  columnCounts_.resize(size);
  rowCounts_.assign(size, 0);
  for (uint32_t position = 0; position < size; ++position) {
    columnCounts_[position] = static_cast<uint32_t>(columns[chosen[position]].size());
    for (const auto& entry : columns[chosen[position]]) ++rowCounts_[entry.index];
  }
  patternStarts_.assign(size + 1, 0);
  std::partial_sum(rowCounts_.begin(), rowCounts_.end(), patternStarts_.begin());
  pattern_.resize(patternStarts_[size] = size == 0 ? 0 : patternStarts_[size - 1]);
  for (uint32_t position = 0; position < size; ++position) {
    for (const auto& entry : columns[chosen[position]]) pattern_[--patternStarts_[entry.index]] = position;
  }
  const auto positionsIn = [&](uint32_t row) {
    return std::span(pattern_).subspan(patternStarts_[row], patternStarts_[row + 1] - patternStarts_[row]);
  };

  // A count of kNone marks what is taken.
  order_.clear();
  std::vector<uint32_t> singles;
  for (uint32_t position = 0; position < size; ++position) {
    for (singles.push_back(position); !singles.empty();) {
      const uint32_t single = singles.back();
      singles.pop_back();
      if (columnCounts_[single] != 1) continue;
      uint32_t row = 0;
      for (const auto& entry : columns[chosen[single]]) row = rowCounts_[entry.index] == kNone ? row : entry.index;
      order_.push_back({single, row});
      columnCounts_[single] = rowCounts_[row] = kNone;
      for (const uint32_t other : positionsIn(row)) {
        if (columnCounts_[other] != kNone && --columnCounts_[other] == 1) singles.push_back(other);
      }
    }
  }
  for (uint32_t row = 0; row < size; ++row) {
    for (singles.push_back(row); !singles.empty();) {
      const uint32_t single = singles.back();
      singles.pop_back();
      if (rowCounts_[single] != 1) continue;
      uint32_t position = 0;
      for (const uint32_t other : positionsIn(single)) position = columnCounts_[other] == kNone ? position : other;
      order_.push_back({position, single});
      columnCounts_[position] = rowCounts_[single] = kNone;
      for (const auto& entry : columns[chosen[position]]) {
        if (rowCounts_[entry.index] != kNone && --rowCounts_[entry.index] == 1) singles.push_back(entry.index);
      }
    }
  }
  const auto triangular = static_cast<std::ptrdiff_t>(order_.size());
  for (uint32_t position = 0; position < size; ++position) {
    if (columnCounts_[position] != kNone) order_.push_back({position, kNone});
  }
  std::sort(order_.begin() + triangular, order_.end(), [&](Replacement a, Replacement b) {
    return std::pair(columnCounts_[a.position], a.position) < std::pair(columnCounts_[b.position], b.position);
  });
}

template <class Number>
bool SparseLu<Number>::eliminate(const SparseEntries<Number>& column, uint32_t position, uint32_t row) {
  if (row != kNone) {
    // No earlier step changes a singleton's column.
    const auto pivot =
        std::find_if(column.begin(), column.end(), [&](const auto& entry) { return entry.index == row; });
    if (!isUsablePivot(pivot->value)) return false;
    for (const auto& [index, value] : column) {
      if (index == row || isNegligible(value)) continue;
      if (stepOfRow_[index] == kNone) {
        lower_.columns.entries.push_back({index, value / pivot->value});
      } else {
        upper_.columns.entries.push_back({stepOfRow_[index], value});
      }
    }
    addStep(position, row, pivot->value);
    return true;
  }

  column_.clear();
  for (const auto& [index, value] : column) {
    column_.at(index) = value;
    if (stepOfRow_[index] != kNone) pending_.insert(stepOfRow_[index]);
    if (rowCounts_[index] != kNone) --rowCounts_[index];
  }
  pending_.template drain<true>([&](uint32_t step) {
    const Number factor = column_[rowAt_[step]];
    if (isNegligible(factor)) return;
    upper_.columns.entries.push_back({step, factor});
    eliminations_ += lower_.columns[step].size();
    for (const auto& [index, value] : lower_.columns[step]) {
      column_.at(index) -= value * factor;
      if (stepOfRow_[index] != kNone) pending_.insert(stepOfRow_[index]);
    }
  });
  row = choosePivotRow();
  if (row == kNone) {
    upper_.columns.entries.resize(upper_.columns.places.empty() ? 0 : upper_.columns.places.back().end);
    return false;
  }
  for (const uint32_t index : column_.indices()) {
    if (index == row || stepOfRow_[index] != kNone || isNegligible(column_[index])) continue;
    lower_.columns.entries.push_back({index, column_[index] / column_[row]});
    // A row of the lower factor passes fill on, as an entry of the matrix would.
    if (rowCounts_[index] != kNone) ++rowCounts_[index];
  }
  addStep(position, row, column_[row]);
  return true;
}

template <class Number>
uint32_t SparseLu<Number>::choosePivotRow() const {
  Number least = 0;
  if constexpr (std::is_same_v<Number, double>) {
    for (const uint32_t row : column_.indices()) {
      if (stepOfRow_[row] == kNone) least = std::max(least, tuning::kLuPivotThreshold * std::abs(column_[row]));
    }
  }
  uint32_t best = kNone;
  for (const uint32_t row : column_.indices()) {
    if (stepOfRow_[row] != kNone || !isUsablePivot(column_[row]) || magnitudeOf(column_[row]) < least) continue;
    if (best == kNone || rowCounts_[row] < rowCounts_[best]) best = row;
  }
  return best;
}

template <class Number>
void SparseLu<Number>::addStep(uint32_t position, uint32_t row, const Number& pivot) {
  stepOfRow_[row] = stepOfPosition_[position] = static_cast<uint32_t>(rowAt_.size());
  rowAt_.push_back(row);
  positionAt_.push_back(position);
  inversePivots_.push_back(Number(1) / pivot);
  lower_.columns.endList();
  upper_.columns.endList();
}

template <class Number>
void SparseLu<Number>::load(Vector& vector, const std::vector<uint32_t>& steps) {
  for (const uint32_t index : vector.indices()) {
    byStep_[steps[index]] = vector[index];
    pending_.insert(steps[index]);
  }
  vector.clear();
}

template <class Number>
template <bool kRising, bool kDivides, class Finish>
void SparseLu<Number>::substitute(const Lists& triangle, const Finish& finish) {
  uint64_t work = 0;
  pending_.template drain<kRising>([&](uint32_t step) {
    Number solved = std::exchange(byStep_[step], 0);
    if constexpr (kDivides) solved *= inversePivots_[step];
    if (isNegligible(solved)) return;
    for (const auto& [index, value] : triangle[step]) {
      byStep_[index] -= value * solved;
      pending_.insert(index);
    }
    work += 4 + triangle[step].size();
    finish(step, std::move(solved));
  });
  work_ += work;
}

template <class Number>
template <bool kDivides>
void SparseLu<Number>::substituteUp(const Lists& triangle, SparseEntries<Number>* kept) {
  if (kept != nullptr) kept->clear();
  substitute<true, kDivides>(triangle, [&](uint32_t step, Number solved) {
    if (kept != nullptr) kept->push_back({step, solved});
    byStep_[step] = std::move(solved);
    finished_.insert(step);
  });
  std::swap(pending_, finished_);
}

template <class Number>
void SparseLu<Number>::solve(Vector& vector, bool entering) {
  load(vector, stepOfRow_);
  substituteUp<false>(lower_.columns, entering ? &spike_ : nullptr);
  substitute<false, true>(upper_.columns,
                          [&](uint32_t step, Number solved) { vector.at(positionAt_[step]) = std::move(solved); });
}

template <class Number>
void SparseLu<Number>::solveTransposed(Vector& vector, bool leaving) {
  load(vector, stepOfPosition_);
  substituteUp<true>(upper_.rows, leaving ? &leavingRow_ : nullptr);
  substitute<false, false>(lower_.rows, [&](uint32_t step, Number solved) {
    if (step < rowAt_.size()) vector.at(rowAt_[step]) = std::move(solved);
  });
}

/// The new step's column of the upper factor is the spike. Its row of the lower one is the sum of the upper one's rows
/// that is zero in all columns that stay.
template <class Number>
void SparseLu<Number>::replace(uint32_t position, const Number& pivot) {
  updateWork_ += (work_ - workAtUpdate_) * (entries_ - freshEntries_) / entries_;
  const auto step = static_cast<uint32_t>(positionAt_.size());
  const Number inverse = std::exchange(inversePivots_[std::exchange(stepOfPosition_[position], step)], 0);
  positionAt_.push_back(position);
  inversePivots_.push_back(inverse / pivot);
  byStep_.emplace_back();
  for (OrderedSet* set : {&pending_, &finished_}) set->reserve(step + 1);
  for (Lists* lists : {&lower_.columns, &lower_.rows, &upper_.columns, &upper_.rows}) lists->places.emplace_back();
  const auto add = [&](Triangle& triangle, uint32_t row, uint32_t column, const Number& value) {
    triangle.columns.append(column, {row, value});
    triangle.rows.append(row, {column, value});
    ++entries_;
    work_ += 4;
  };
  for (const auto& [other, value] : leavingRow_) add(lower_, step, other, -value / inverse);
  for (const auto& [other, value] : spike_) {
    if (inversePivots_[other] != Number(0)) add(upper_, other, step, value);
  }
  workAtUpdate_ = work_;
}

template <class Number>
bool SparseLu<Number>::isStale() const {
  return updates() >= rowAt_.size() / 8 + 50 || updateWork_ > tuning::kLuRefactorCost * factorWork_;
}

template class SparseLu<double>;
template class SparseLu<Rational>;

}  // namespace ht
