// Model-based projection.
// A variable goes by substitution where an equation has it, and by Fourier-Motzkin elimination where that adds few
// rows; both are exact. Otherwise it is set to the lower bound that is greatest at the point (Loos and Weispfenning's
// elimination, guided by a model), which adds no row but keeps only the part where that bound is the greatest.

#include <algorithm>
#include <iterator>

#include "linear/polyhedron.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

using RowKind = LinearRow::Kind;

/// The one whose elimination adds the fewest rows.
std::optional<VariableId> cheapestVariable(const Polyhedron& rows, const std::vector<bool>& kept) {
  struct Uses {
    int64_t lower = 0;
    int64_t upper = 0;
    int64_t equations = 0;
  };
  std::vector<Uses> uses(kept.size());
  for (const LinearRow& row : rows) {
    for (const LinearTerm& term : row.form.terms) {
      Uses& use = uses[term.variable];
      int64_t& side = term.coefficient.sign() < 0 ? use.lower : use.upper;
      ++(row.kind == RowKind::Equal ? use.equations : side);
    }
  }
  std::optional<VariableId> cheapest;
  int64_t leastGrowth = INT64_MAX;
  for (VariableId variable = 0; variable < kept.size(); ++variable) {
    const Uses& use = uses[variable];
    if (kept[variable] || use.lower + use.upper + use.equations == 0) continue;
    const int64_t growth = use.equations > 0 ? -1 : use.lower * use.upper;
    if (growth < leastGrowth) {
      leastGrowth = growth;
      cheapest = variable;
    }
  }
  return cheapest;
}

/// `row` with the variable replaced by the value at which `pivot` is zero.
LinearRow substituted(const LinearRow& row, const LinearRow& pivot, VariableId variable, RowKind kind) {
  LinearRow result{row.form, kind};
  result.form.addScaled(pivot.form, -row.form.coefficientOf(variable) / pivot.form.coefficientOf(variable));
  return result;
}

RowKind strictIf(bool strict) { return strict ? RowKind::Below : RowKind::AtMost; }

/// Of equal bounds, a strict one is the tighter.
const LinearRow& tightestAt(const Polyhedron& bounds, VariableId variable, std::span<const Rational> point) {
  return *std::ranges::max_element(bounds, {}, [&](const LinearRow& row) {
    return std::pair(row.form.at(point) / row.form.coefficientOf(variable).abs(), row.isStrict());
  });
}

/// Every row has the variable.
Polyhedron eliminated(Polyhedron rows, VariableId variable, std::span<const Rational> point, bool mayGrow) {
  rows.push_back({{{{variable, -1}}, 0}, RowKind::AtMost});
  rows.push_back({{{{variable, 1}}, -1}, RowKind::AtMost});
  Polyhedron result;
  if (const auto equation = std::ranges::find(rows, RowKind::Equal, &LinearRow::kind); equation != rows.end()) {
    for (const LinearRow& row : rows) result.push_back(substituted(row, *equation, variable, row.kind));
    return result;
  }

  Polyhedron lower;
  Polyhedron upper;
  for (LinearRow& row : rows) (row.form.coefficientOf(variable).sign() < 0 ? lower : upper).push_back(std::move(row));
  if (lower.size() * upper.size() > (mayGrow ? tuning::kMostEliminationPairs : rows.size())) {
    const LinearRow tightest = tightestAt(lower, variable, point);
    for (const LinearRow& row : lower) {
      result.push_back(substituted(row, tightest, variable, strictIf(row.isStrict() && !tightest.isStrict())));
    }
    lower.assign(1, tightest);
  }
  for (const LinearRow& below : lower) {
    for (const LinearRow& above : upper) {
      result.push_back(substituted(above, below, variable, strictIf(above.isStrict() || below.isStrict())));
    }
  }
  return result;
}

}  // namespace

Polyhedron project(Polyhedron rows, const std::vector<bool>& kept, std::span<const Rational> point, Budget& budget) {
  rows = mergeParallelRows(rows);
  const size_t mostRows = rows.size() + tuning::kSpareProjectionRows;
  while (const std::optional<VariableId> variable = cheapestVariable(rows, kept)) {
    budget.poll();
    const bool mayGrow = rows.size() < mostRows;
    Polyhedron with;
    Polyhedron without;
    for (LinearRow& row : rows) (row.form.coefficientOf(*variable).isZero() ? without : with).push_back(std::move(row));
    rows = std::move(without);
    Polyhedron added = mergeParallelRows(eliminated(mergeParallelRows(with), *variable, point, mayGrow));
    std::ranges::move(added, std::back_inserter(rows));
  }
  return mergeParallelRows(rows);
}

}  // namespace ht
