// Sparse LU factors, column by column (Gilbert and Peierls, 1988), with updates in product form (Dantzig and
// Orchard-Hays, 1954).
//
// Most of a basis is triangular once its singleton columns and rows are put first, and that part causes no fill. The
// rest goes shortest column first, each on the shortest row that gives a stable pivot. Every solve visits only the
// steps that its right-hand side reaches, so its cost does not grow with the size of a sparse matrix.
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
void SparseLu<Number>::Lists::transposeOf(const Lists& square) {
  const size_t size = square.starts.size() - 1;
  starts.assign(size + 2, 0);
  for (const auto& entry : square.entries) ++starts[entry.index + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  entries.resize(square.entries.size());
  for (uint32_t list = 0; list < size; ++list) {
    for (const auto& entry : square[list]) entries[starts[entry.index + 1]++] = {list, entry.value};
  }
  starts.pop_back();
}

template <class Number>
auto SparseLu<Number>::factor(std::span<const SparseEntries<Number>> columns, std::span<const uint32_t> chosen,
                              Budget& budget) -> std::vector<Replacement> {
  const size_t size = chosen.size();
  const uint64_t before = work_;
  for (Lists* lists : {&lower_, &upper_, &updates_}) lists->clear();
  rowAt_.clear();
  positionAt_.clear();
  inversePivots_.clear();
  updatePivots_.clear();
  stepOfRow_.assign(size, kNone);
  stepOfPosition_.assign(size, kNone);
  for (UpdateIndex* index : {&replacing_, &touching_}) {
    index->firsts.assign(size < tuning::kLuIndexedSize ? 0 : size, kNone);
    index->links.clear();
  }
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
  for (auto& entry : lower_.entries) entry.index = stepOfRow_[entry.index];
  lowerByRow_.transposeOf(lower_);
  upperByRow_.transposeOf(upper_);
  work_ += 8 * size + 4 * (pattern_.size() + lower_.entries.size() + upper_.entries.size());
  factorWork_ = work_ - before;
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
        lower_.entries.push_back({index, value / pivot->value});
      } else {
        upper_.entries.push_back({stepOfRow_[index], value});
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
    upper_.entries.push_back({step, factor});
    work_ += 2 * lower_[step].size();
    for (const auto& [index, value] : lower_[step]) {
      column_.at(index) -= value * factor;
      if (stepOfRow_[index] != kNone) pending_.insert(stepOfRow_[index]);
    }
  });
  row = choosePivotRow();
  if (row == kNone) {
    upper_.entries.resize(upper_.starts.back());
    return false;
  }
  for (const uint32_t index : column_.indices()) {
    if (index == row || stepOfRow_[index] != kNone || isNegligible(column_[index])) continue;
    lower_.entries.push_back({index, column_[index] / column_[row]});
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
  lower_.endList();
  upper_.endList();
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
    if (isNegligible(solved)) return;
    if constexpr (kDivides) solved *= inversePivots_[step];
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
template <bool kRising, class Apply>
void SparseLu<Number>::applyUpdates(const Vector& vector, const UpdateIndex& index, const Apply& apply) {
  const auto count = static_cast<uint32_t>(updates());
  uint64_t work = 0;
  if (index.firsts.empty() || 4 * vector.indices().size() > count) {
    for (uint32_t done = 0; done < count; ++done) work += 1 + apply(kRising ? done : count - 1 - done);
  } else {
    size_t seen = 0;
    const auto queueAfter = [&](int64_t current) {
      for (; seen < vector.indices().size(); ++seen) {
        for (uint32_t link = index.firsts[vector.indices()[seen]]; link != kNone; link = index.links[link].next) {
          const uint32_t update = index.links[link].update;
          if (kRising ? update > current : update < current) pending_.insert(update);
          work += 2;
        }
      }
    };
    queueAfter(kRising ? -1 : int64_t{count});
    pending_.template drain<kRising>([&](uint32_t update) {
      work += apply(update);
      queueAfter(update);
    });
  }
  updateWork_ += work;
  work_ += work;
}

template <class Number>
void SparseLu<Number>::solve(Vector& vector) {
  load(vector, stepOfRow_);
  substitute<true, false>(lower_, [&](uint32_t step, Number solved) {
    byStep_[step] = std::move(solved);
    finished_.insert(step);
  });
  std::swap(pending_, finished_);
  substitute<false, true>(upper_,
                          [&](uint32_t step, Number solved) { vector.at(positionAt_[step]) = std::move(solved); });
  applyUpdates<true>(vector, replacing_, [&](uint32_t update) -> size_t {
    const auto& [position, inverse] = updatePivots_[update];
    if (isNegligible(vector[position])) return 0;
    const Number solved = vector.at(position) *= inverse;
    for (const auto& [index, value] : updates_[update]) vector.at(index) -= value * solved;
    return updates_[update].size();
  });
}

template <class Number>
void SparseLu<Number>::solveTransposed(Vector& vector) {
  applyUpdates<false>(vector, touching_, [&](uint32_t update) {
    const auto& [position, inverse] = updatePivots_[update];
    Number sum = vector[position];
    for (const auto& [index, value] : updates_[update]) {
      if (std::is_same_v<Number, double> || !isNegligible(vector[index])) sum -= value * vector[index];
    }
    if (!isNegligible(sum) || !isNegligible(vector[position])) vector.at(position) = sum * inverse;
    return updates_[update].size();
  });
  load(vector, stepOfPosition_);
  substitute<true, true>(upperByRow_, [&](uint32_t step, Number solved) {
    byStep_[step] = std::move(solved);
    finished_.insert(step);
  });
  std::swap(pending_, finished_);
  substitute<false, false>(lowerByRow_,
                           [&](uint32_t step, Number solved) { vector.at(rowAt_[step]) = std::move(solved); });
}

template <class Number>
void SparseLu<Number>::replace(uint32_t position, const Vector& solved) {
  const auto update = static_cast<uint32_t>(updates());
  for (const uint32_t index : solved.indices()) {
    if (isNegligible(solved[index])) continue;
    if (index != position) updates_.entries.push_back({index, solved[index]});
    touching_.add(index, update);
  }
  replacing_.add(position, update);
  updates_.endList();
  updatePivots_.push_back({position, Number(1) / solved[position]});
}

template <class Number>
bool SparseLu<Number>::isStale() const {
  return updates() >= rowAt_.size() / 8 + 50 || updateWork_ > tuning::kLuRefactorCost * factorWork_;
}

template class SparseLu<double>;
template class SparseLu<Rational>;

}  // namespace ht
