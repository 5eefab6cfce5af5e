#pragma once

#include <cstdint>
#include <vector>

#include "linear/linear_form.hpp"

namespace ht {

using Column = uint32_t;
constexpr Column kNoColumn = UINT32_MAX;

/// The simplex tableau: each basic variable as normal terms over the nonbasic columns.
///
/// Inequalities far outnumber variables, and few are ever tight. So a column that stands for an inequality's left
/// side has no row while it is basic: expand() gives one when it is needed, and a pivot never touches it.
class Tableau {
 public:
  /// The new column has no row.
  Column addColumn();

  [[nodiscard]] bool hasRow(Column column) const { return !rows_[column].empty(); }
  [[nodiscard]] const LinearTerms& row(Column column) const { return rows_[column]; }
  /// The columns whose rows hold this one.
  const std::vector<Column>& users(Column column);
  /// At least as many as users() has.
  [[nodiscard]] size_t userEstimate(Column column) const { return users_[column].size(); }
  /// `column` is in the row.
  static const Rational& coefficient(const LinearTerms& row, Column column);

  /// A combination of variables, in terms of the nonbasic columns.
  LinearTerms expand(const LinearTerms& form);
  /// `leaving`, which equals `leavingRow`, turns nonbasic in place of `entering`, which keeps a row only if asked.
  void pivot(Column leaving, LinearTerms leavingRow, Column entering, bool keepRow);

  [[nodiscard]] uint64_t ticks() const { return ticks_; }

 private:
  /// target += factor · addend, leaving out `dropped`; new entries are noted as used by `owner`, if it is a column.
  void addMultiple(LinearTerms& target, const Rational& factor, const LinearTerms& addend, Column dropped,
                   Column owner);

  std::vector<LinearTerms> rows_;
  /// May hold columns twice, and ones that no longer use it.
  std::vector<std::vector<Column>> users_;
  LinearTerms merged_;
  uint64_t ticks_ = 0;
};

}  // namespace ht
