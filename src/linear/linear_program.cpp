#include "linear/linear_program.hpp"

#include "linear/simplex.hpp"

namespace ht {
namespace {

/// The reason of a row's bound is twice the row's index, plus the side. The box needs no multipliers.
constexpr Simplex::Reason kBoxReason = UINT64_MAX;

/// Adds the row's column and its bounds. Without terms it has no column.
Column addRowTo(Simplex& simplex, const LinearRow& row, size_t index) {
  if (row.form.terms.empty()) return kNoColumn;
  const Column column = simplex.addForm(row.form.terms);
  const DeltaNumber limit{-row.form.constant, row.isStrict() ? -1 : 0};
  simplex.assertBound(column, Simplex::kUpper, limit, 2 * index + Simplex::kUpper);
  if (row.isEquation()) simplex.assertBound(column, Simplex::kLower, limit, 2 * index + Simplex::kLower);
  return column;
}

}  // namespace

LpSolution solveExactly(const LinearProgram& program, Budget& budget) {
  LpSolution solution;
  solution.multipliers.resize(program.rows.size());
  Simplex simplex;
  for (const LinearProgram::Bounds& bounds : program.bounds) {
    const Column variable = simplex.addVariable();
    simplex.assertBound(variable, Simplex::kLower, {bounds.low, 0}, kBoxReason);
    simplex.assertBound(variable, Simplex::kUpper, {bounds.high, 0}, kBoxReason);
  }
  std::vector<size_t> rowOfForm;
  for (size_t index = 0; index < program.rows.size(); ++index) {
    budget.pollSometimes();
    const LinearRow& row = program.rows[index];
    if (addRowTo(simplex, row, index) != kNoColumn) {
      rowOfForm.push_back(index);
    } else if (!row.admits(row.form.constant)) {
      solution.multipliers[index] = row.form.constant.sign() < 0 ? -1 : 1;
      return solution;
    }
  }
  if (!simplex.check(budget)) {
    for (const auto& [reason, multiplier] : simplex.conflict()) {
      if (reason != kBoxReason)
        solution.multipliers[reason / 2] = reason % 2 == Simplex::kUpper ? multiplier : -multiplier;
    }
    return solution;
  }

  DeltaNumber least{program.objective.constant, 0};
  if (!program.objective.terms.empty()) {
    const Column objective = simplex.addForm(program.objective.terms);
    simplex.optimize(objective, Simplex::kLower, budget);
    for (const LinearTerm& term : program.objective.terms)
      least.addScaled(simplex.value(term.variable), term.coefficient);
    for (const auto& [column, cost] : simplex.rowOf(objective)) {
      if (column >= program.bounds.size()) solution.multipliers[rowOfForm[column - program.bounds.size()]] = -cost;
    }
  }
  solution.feasible = true;
  solution.value = least.real.rationalPart();
  solution.attained = least.delta.isZero();
  const Rational delta = (2 / simplex.greatestDelta()).ceil().inverse();
  for (Column variable = 0; variable < program.bounds.size(); ++variable) {
    const DeltaNumber& value = simplex.value(variable);
    solution.point.push_back(value.real.rationalPart() + value.delta * delta);
  }
  return solution;
}

}  // namespace ht
