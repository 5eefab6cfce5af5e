// Dualisation, as for least absolute deviations (Wagner, 1959; Barrodale and Roberts, 1973).
//
// A soft row has a column of its own that pays for its excess. In the dual program that column is only an upper bound
// on the row's multiplier. So the basis has one member for each other column, however many rows there are, and one long
// step of the ratio test passes all the soft rows that would each take the primal program a pivot.
//
// The result is only a start for the primal program. So a hard row may count as a soft one that is very dear, and a
// penalty's upper bound may be ignored.
#include "linear/dual_program.hpp"

#include <algorithm>

#include "support/tuning.hpp"

namespace ht {

std::optional<DualProgram> DualProgram::of(const DualSimplex<double>& primal) {
  DualProgram dual;
  dual.primalSize_ = primal.basis().size();
  std::vector<bool> taken(dual.primalSize_);
  size_t softRows = 0;
  for (const uint32_t row : primal.rows()) {
    taken[row] = true;
    dual.rows_.push_back({row});
    for (const auto [column, weight] : primal.entriesOfRow(row)) {
      if (weight >= 0 || primal.cost(column) <= 0 || primal.entryCount(column) > 1 || primal.isFixed(row)) continue;
      dual.rows_.back().penalty = column;
      taken[column] = true;
      ++softRows;
      break;
    }
  }
  for (uint32_t column = 0; column < dual.primalSize_; ++column) {
    if (!taken[column]) dual.columns_.push_back({column});
  }
  if (softRows <= dual.columns_.size()) return std::nullopt;
  dual.build(primal);
  return dual;
}

void DualProgram::build(const DualSimplex<double>& primal) {
  std::vector<SparseEntries<double>> entriesOf(primalSize_);
  for (const Column& column : columns_) entriesOf[column.primal].reserve(primal.entryCount(column.primal) + 1);
  for (Row& row : rows_) {
    row.multiplier = simplex_.addColumn();
    double slack = primal.high(row.primal);
    double price = tuning::kLpHardRowPrice;
    for (const auto [column, weight] : primal.entriesOfRow(row.primal)) {
      slack -= weight * primal.low(column);
      if (column == row.penalty) {
        price = std::min(price, primal.cost(column) / -weight);
      } else {
        entriesOf[column].push_back({row.multiplier, weight});
      }
    }
    simplex_.setBounds(row.multiplier, primal.isFixed(row.primal) ? -price : 0, price);
    simplex_.setCost(row.multiplier, slack);
  }
  for (Column& column : columns_) {
    SparseEntries<double>& entries = entriesOf[column.primal];
    // No reduced cost is as large as this.
    double far = std::abs(primal.cost(column.primal)) + 1;
    for (const auto [multiplier, weight] : entries) far += std::abs(weight) * simplex_.high(multiplier);
    column.ofHigh = simplex_.addColumn();
    simplex_.setBounds(column.ofHigh, 0, far);
    simplex_.setCost(column.ofHigh, primal.high(column.primal) - primal.low(column.primal));
    entries.push_back({column.ofHigh, 1});
    column.ofLow = simplex_.addRow(entries);
    simplex_.setBounds(column.ofLow, -primal.cost(column.primal), 2 * far);
  }
}

Basis DualProgram::primalBasis() const {
  using enum BasisStatus;
  const Basis& own = simplex_.basis();
  Basis basis(primalSize_, AtLow);
  for (const Row& row : rows_) {
    basis[row.primal] = AtHigh;
    if (own[row.multiplier] == Basic) continue;
    basis[own[row.multiplier] == AtHigh && row.penalty != kNone ? row.penalty : row.primal] = Basic;
  }
  for (const Column& column : columns_)
    basis[column.primal] = own[column.ofLow] == Basic ? AtLow : own[column.ofHigh] == Basic ? AtHigh : Basic;
  return basis;
}

}  // namespace ht
