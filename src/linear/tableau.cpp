#include "linear/tableau.hpp"

#include <algorithm>
#include <cassert>
#include <iterator>

#include "linear/product_ticks.hpp"

namespace ht {

Column Tableau::addColumn() {
  rows_.emplace_back();
  users_.emplace_back();
  return static_cast<Column>(rows_.size() - 1);
}

const Rational& Tableau::coefficient(const LinearTerms& row, Column column) {
  const auto term = findTerm(row, column);
  assert(term != row.end() && term->variable == column);
  return term->coefficient;
}

const std::vector<Column>& Tableau::users(Column column) {
  std::vector<Column>& list = users_[column];
  ticks_ += 20 * list.size();
  std::sort(list.begin(), list.end());
  list.erase(std::unique(list.begin(), list.end()), list.end());
  std::erase_if(list, [&](Column user) {
    const auto place = findTerm(rows_[user], column);
    return place == rows_[user].end() || place->variable != column;
  });
  return list;
}

LinearTerms Tableau::expand(const LinearTerms& form) {
  LinearTerms expanded;
  std::ranges::copy_if(form, std::back_inserter(expanded),
                       [&](const LinearTerm& entry) { return !hasRow(entry.variable); });
  for (const LinearTerm& entry : form) {
    if (hasRow(entry.variable)) addMultiple(expanded, entry.coefficient, rows_[entry.variable], kNoColumn, kNoColumn);
  }
  return expanded;
}

void Tableau::pivot(Column leaving, LinearTerms leavingRow, Column entering, bool keepRow) {
  const Rational inverse = coefficient(leavingRow, entering).inverse();
  LinearTerms solved = std::move(leavingRow);
  solved.erase(findTerm(solved, entering));
  for (LinearTerm& entry : solved) entry.coefficient *= -inverse;
  solved.insert(findTerm(solved, leaving), {leaving, inverse});

  rows_[leaving].clear();
  for (const Column user : users(entering)) {
    const Rational factor = coefficient(rows_[user], entering);
    addMultiple(rows_[user], factor, solved, entering, user);
  }
  users_[entering].clear();
  if (!keepRow) return;
  for (const LinearTerm& entry : solved) users_[entry.variable].push_back(entering);
  rows_[entering] = std::move(solved);
}

void Tableau::addMultiple(LinearTerms& target, const Rational& factor, const LinearTerms& addend, Column dropped,
                          Column owner) {
  ticks_ += 5 * target.size();
  merged_.clear();
  auto old = target.begin();
  const auto keepUpTo = [&](Column end) {
    for (; old != target.end() && old->variable < end; ++old) {
      if (old->variable != dropped) merged_.push_back(std::move(*old));
    }
  };
  for (const LinearTerm& entry : addend) {
    keepUpTo(entry.variable);
    Rational sum = factor * entry.coefficient;
    if (old != target.end() && old->variable == entry.variable) {
      sum += (old++)->coefficient;
    } else if (owner != kNoColumn) {
      users_[entry.variable].push_back(owner);
    }
    ticks_ += ticksOfProduct(sum);
    if (!sum.isZero()) merged_.push_back({entry.variable, std::move(sum)});
  }
  keepUpTo(kNoColumn);
  target.swap(merged_);
}

}  // namespace ht
