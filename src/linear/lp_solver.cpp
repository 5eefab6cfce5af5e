// Floating point guides, and exact arithmetic decides.
//
// A safe bound needs no exact pivot (Neumaier and Shcherbina, 2004): the objective plus any multiples of the rows is a
// linear form, its least value in the box is a lower bound, and the rounding in that one sum is easy to bound.
#include "linear/lp_solver.hpp"

#include <algorithm>

#include "linear/rounding_error.hpp"

namespace ht {
namespace {

constexpr double kLpInfinity = std::numeric_limits<double>::infinity();

/// Numbers beyond the range of doubles only make the estimate a bad one.
double tamed(const Rational& value) { return std::clamp(value.toDouble(), -kLargestSafeFactor, kLargestSafeFactor); }

double scaleOfTerms(const LinearTerms& terms) {
  double largest = 0;
  for (const LinearTerm& term : terms) largest = std::max(largest, std::abs(tamed(term.coefficient)));
  return largest < 1 / kLargestSafeFactor ? 1 : std::ldexp(1, -std::ilogb(largest));
}

/// An inequality gets a lower bound that no point of the box reaches, since the simplex wants two.
void setExactRowBounds(DualSimplex<Rational>& simplex, uint32_t name, const LinearRow& row, const Rational& reach) {
  const DeltaRational high(-row.form.constant, row.isStrict() ? -1 : 0);
  Rational mass = 0;
  if (!row.isEquation()) {
    for (const LinearTerm& term : row.form.terms) mass += term.coefficient.abs().ceil();
  }
  simplex.setBounds(name, row.isEquation() ? high : std::min(-mass * reach, high.real.floor()) - 1, high);
}

}  // namespace

double safeBound(const LinearProgram& program, std::span<const double> multipliers, bool withObjective) {
  std::vector<double> coefficients(program.bounds.size());
  std::vector<double> masses(program.bounds.size());
  double bound = 0;
  double mass = 0;
  double largest = 0;
  const auto checked = [&](double factor) {
    largest = std::max(largest, std::abs(factor));
    return factor;
  };
  const auto add = [&](const LinearForm& form, double factor) {
    const double constant = checked(factor) * checked(form.constant.toDouble());
    bound += constant;
    mass += std::abs(constant);
    for (const LinearTerm& term : form.terms) {
      const double product = factor * checked(term.coefficient.toDouble());
      coefficients[term.variable] += product;
      masses[term.variable] += std::abs(product);
    }
  };
  if (withObjective) add(program.objective, 1);
  for (size_t row = 0; row < program.rows.size(); ++row) {
    if (multipliers[row] > 0 || (multipliers[row] < 0 && program.rows[row].isEquation()))
      add(program.rows[row].form, multipliers[row]);
  }
  for (size_t variable = 0; variable < coefficients.size(); ++variable) {
    if (masses[variable] == 0) continue;
    const double low = checked(program.bounds[variable].low.toDouble());
    const double high = checked(program.bounds[variable].high.toDouble());
    bound += std::min(coefficients[variable] * low, coefficients[variable] * high);
    mass += masses[variable] * std::max(-low, high);
  }
  if (largest > kLargestSafeFactor) return -kLpInfinity;
  return bound - roundingError(mass, program.rows.size() + coefficients.size());
}

LpSolver::LpSolver(LinearProgram program) : program_(std::move(program)) {
  for (uint32_t variable = 0; variable < program_.bounds.size(); ++variable) {
    columns_.push_back(rough_.addColumn());
    loadBounds(variable);
  }
  for (const LinearRow& row : program_.rows) loadRow(row);
}

uint32_t LpSolver::addVariable(LinearProgram::Bounds bounds, const Rational& cost, const LinearTerms& entries) {
  const uint32_t variable = program_.addVariable(std::move(bounds.low), std::move(bounds.high));
  SparseEntries<double> scaled;
  for (const auto& [row, coefficient] : entries) {
    if (coefficient.isZero()) continue;
    program_.rows[row].form.terms.push_back({variable, coefficient});
    scaled.push_back({rows_[row], tamed(coefficient) * rowScales_[row]});
  }
  if (!cost.isZero()) program_.objective.terms.push_back({variable, cost});
  columns_.push_back(rough_.addColumn(scaled));
  loadBounds(variable);
  rowsAreCurrent_ = costsAreCurrent_ = false;
  return variable;
}

uint32_t LpSolver::addRow(LinearRow row) {
  loadRow(program_.rows.emplace_back(std::move(row)));
  return static_cast<uint32_t>(rows_.size() - 1);
}

void LpSolver::setBounds(uint32_t variable, LinearProgram::Bounds bounds) {
  program_.bounds[variable] = std::move(bounds);
  loadBounds(variable);
}

void LpSolver::setObjective(LinearForm objective) {
  program_.objective = std::move(objective);
  costsAreCurrent_ = false;
}

void LpSolver::setBasis(Basis basis) {
  basis.resize(rough_.basis().size(), BasisStatus::Basic);
  rough_.setBasis(basis);
}

void LpSolver::loadRow(const LinearRow& row) {
  const double scale = rowScales_.emplace_back(scaleOfTerms(row.form.terms));
  SparseEntries<double> entries;
  entries.reserve(row.form.terms.size());
  for (const LinearTerm& term : row.form.terms)
    entries.push_back({columns_[term.variable], tamed(term.coefficient) * scale});
  rows_.push_back(rough_.addRow(entries));
  rowsAreCurrent_ = false;
}

void LpSolver::loadBounds(uint32_t variable) {
  const double low = tamed(program_.bounds[variable].low);
  const double high = std::max(low, tamed(program_.bounds[variable].high));
  rough_.setBounds(columns_[variable], low, high);
  rowsAreCurrent_ = rowsAreCurrent_ && std::max(-low, high) <= reach_;
  reach_ = std::max({reach_, -low, high});
}

LpStatus LpSolver::solveRoughly(Budget& budget, LpLimits limits) {
  for (size_t index = 0; index < rows_.size() && !rowsAreCurrent_; ++index) {
    const LinearRow& row = program_.rows[index];
    double mass = 0;
    for (const LinearTerm& term : row.form.terms) mass += std::abs(tamed(term.coefficient));
    const double high = -tamed(row.form.constant) * rowScales_[index];
    rough_.setBounds(rows_[index], row.isEquation() ? high : std::min(-mass * reach_ * rowScales_[index], high) - 1,
                     high);
  }
  if (!costsAreCurrent_) {
    costScale_ = scaleOfTerms(program_.objective.terms);
    for (const uint32_t column : columns_) rough_.setCost(column, 0);
    for (const LinearTerm& term : program_.objective.terms)
      rough_.setCost(columns_[term.variable], tamed(term.coefficient) * costScale_);
  }
  if (!rowsAreCurrent_ || !costsAreCurrent_)
    dual_ = std::exchange(begun_, true) ? std::nullopt : DualProgram::of(rough_);
  rowsAreCurrent_ = costsAreCurrent_ = true;
  limits.cutoff = (limits.cutoff - tamed(program_.objective.constant)) * costScale_;
  if (!dual_) return rough_.solve(budget, limits);
  const uint64_t before = dual_->ticks();
  const bool finished = dual_->solve(budget, limits.ticks);
  otherTicks_ += dual_->ticks() - before;
  if (!finished) {
    // The dual program gives no useful bound until its end, and its factors may fill in. So the two take turns.
    const LpStatus status = rough_.solve(budget, {limits.ticks});
    if (status != LpStatus::Unfinished) dual_.reset();
    return status;
  }
  rough_.setBasis(dual_->primalBasis());
  dual_.reset();
  return rough_.solve(budget, limits);
}

LpEstimate LpSolver::estimate(Budget& budget, LpLimits limits) {
  LpEstimate found;
  const LpStatus status = solveRoughly(budget, limits);
  found.feasible = status != LpStatus::Infeasible;
  found.finished = status != LpStatus::Unfinished;
  for (const uint32_t column : columns_) found.point.push_back(rough_.value(column));
  for (size_t row = 0; row < rows_.size(); ++row)
    found.multipliers.push_back(-rough_.multiplier(rows_[row]) * rowScales_[row] / (found.feasible ? costScale_ : 1));
  const bool refuted = !found.feasible && safeBound(program_, found.multipliers, false) > 0;
  found.safeBound = refuted ? kLpInfinity : safeBound(program_, found.multipliers);
  return found;
}

LpSolution LpSolver::solve(Budget& budget) {
  solveRoughly(budget);
  // Its columns come first, and then its rows.
  DualSimplex<Rational> exact;
  const auto firstRow = static_cast<uint32_t>(columns_.size());
  Rational reach = 1;
  for (const auto& [low, high] : program_.bounds) {
    exact.setBounds(exact.addColumn(), low, high);
    if (-low > reach || high > reach) reach = std::max(-low, high).ceil();
  }
  SparseEntries<Rational> entries;
  for (const LinearRow& row : program_.rows) {
    budget.pollSometimes();
    entries.clear();
    for (const LinearTerm& term : row.form.terms) entries.push_back({term.variable, term.coefficient});
    setExactRowBounds(exact, exact.addRow(entries), row, reach);
  }
  for (const LinearTerm& term : program_.objective.terms) exact.setCost(term.variable, term.coefficient);
  Basis basis;
  for (const auto* names : {&columns_, &rows_}) {
    for (const uint32_t name : *names) basis.push_back(rough_.basis()[name]);
  }
  exact.setBasis(basis);

  LpSolution solution;
  solution.feasible = exact.solve(budget) == LpStatus::Optimal;
  exactPivots_ += exact.pivots();
  otherTicks_ += exact.ticks();
  for (uint32_t row = 0; row < rows_.size(); ++row) {
    // A Farkas sum only gains by leaving out the lower bounds that were made up.
    const Rational multiplier = -exact.multiplier(firstRow + row);
    solution.multipliers.push_back(multiplier.sign() > 0 || program_.rows[row].isEquation() ? multiplier : 0);
  }
  if (!solution.feasible) return solution;
  solution.value = exact.objective().real + program_.objective.constant;
  solution.attained = exact.objective().delta.isZero();
  Rational small = 1;
  for (uint32_t name = 0; name < basis.size(); ++name) {
    keepOrdered(exact.low(name), exact.value(name), small);
    keepOrdered(exact.value(name), exact.high(name), small);
  }
  for (uint32_t variable = 0; variable < firstRow; ++variable)
    solution.point.push_back(exact.value(variable).at(small));
  return solution;
}

}  // namespace ht
