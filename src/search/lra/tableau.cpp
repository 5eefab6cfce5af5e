#include "search/lra/tableau.hpp"

#include <algorithm>

#include "search/cdcl/literal.hpp"

namespace ht::search {
namespace {

Row::const_iterator placeOf(const Row& row, Column column) {
  return std::ranges::lower_bound(row, column, {}, &RowEntry::column);
}

}  // namespace

Column Tableau::addColumn() {
  rows_.emplace_back();
  users_.emplace_back();
  return static_cast<Column>(rows_.size() - 1);
}

const Rational& Tableau::coefficient(const Row& row, Column column) { return placeOf(row, column)->coefficient; }

const std::vector<Column>& Tableau::users(Column column) {
  std::vector<Column>& list = users_[column];
  ticks_ += 20 * list.size();
  std::sort(list.begin(), list.end());
  list.erase(std::unique(list.begin(), list.end()), list.end());
  std::erase_if(list, [&](Column user) {
    const auto place = placeOf(rows_[user], column);
    return place == rows_[user].end() || place->column != column;
  });
  return list;
}

Row Tableau::expand(const Row& form) {
  Row expanded;
  std::ranges::copy_if(form, std::back_inserter(expanded),
                       [&](const RowEntry& entry) { return !hasRow(entry.column); });
  for (const RowEntry& entry : form) {
    if (hasRow(entry.column)) addMultiple(expanded, entry.coefficient, rows_[entry.column], kNone, kNone);
  }
  return expanded;
}

void Tableau::pivot(Column leaving, Row leavingRow, Column entering, bool keepRow) {
  const Rational inverse = coefficient(leavingRow, entering).inverse();
  Row solved = std::move(leavingRow);
  solved.erase(placeOf(solved, entering));
  for (RowEntry& entry : solved) entry.coefficient *= -inverse;
  solved.insert(placeOf(solved, leaving), {leaving, inverse});

  rows_[leaving].clear();
  for (const Column user : users(entering)) {
    const Rational factor = coefficient(rows_[user], entering);
    addMultiple(rows_[user], factor, solved, entering, user);
  }
  users_[entering].clear();
  if (!keepRow) return;
  for (const RowEntry& entry : solved) users_[entry.column].push_back(entering);
  rows_[entering] = std::move(solved);
}

void Tableau::addMultiple(Row& target, const Rational& factor, const Row& addend, Column dropped, Column owner) {
  ticks_ += 5 * target.size() + (factor.isSmall() ? 25 : 400) * addend.size();
  merged_.clear();
  auto old = target.begin();
  const auto keepUpTo = [&](Column end) {
    for (; old != target.end() && old->column < end; ++old) {
      if (old->column != dropped) merged_.push_back(std::move(*old));
    }
  };
  for (const RowEntry& entry : addend) {
    keepUpTo(entry.column);
    Rational sum = factor * entry.coefficient;
    if (old != target.end() && old->column == entry.column) {
      sum += (old++)->coefficient;
    } else if (owner != kNone) {
      users_[entry.column].push_back(owner);
    }
    if (!sum.isZero()) merged_.push_back({entry.column, std::move(sum)});
  }
  keepUpTo(kNone);
  target.swap(merged_);
}

}  // namespace ht::search
