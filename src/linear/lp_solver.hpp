#pragma once

#include <span>
#include <vector>

#include "linear/dual_program.hpp"
#include "linear/linear_program.hpp"

namespace ht {

/// What floating point makes of a linear program. Only `safeBound` can be relied on.
struct LpEstimate {
  bool feasible = false;
  /// False where the ticks ran out. The next call goes on from there.
  bool finished = true;
  /// Proved: the objective is at least this wherever the rows hold. It is infinite if they hold nowhere.
  double safeBound = 0;
  /// As in LpSolution.
  std::vector<double> point;
  std::vector<double> multipliers;
};

/// A lower bound on the program's objective from any multipliers at all, one for each row, or minus infinity. Without
/// `withObjective` the objective counts as zero, so a positive bound shows that the program is infeasible.
double safeBound(const LinearProgram& program, std::span<const double> multipliers, bool withObjective = true);

/// Solves a sparse linear program of any size, and again after changes, each time from the last basis.
/// Both kinds of solve may throw Stopped, and can be called again after it.
class LpSolver {
 public:
  explicit LpSolver(LinearProgram program);

  [[nodiscard]] const LinearProgram& program() const { return program_; }
  /// Each entry names a row in the place of a variable, and gives the new variable's coefficient there.
  uint32_t addVariable(LinearProgram::Bounds bounds, const Rational& cost = 0, const LinearTerms& entries = {});
  uint32_t addRow(LinearRow row);
  void setBounds(uint32_t variable, LinearProgram::Bounds bounds);
  void setObjective(LinearForm objective);

  /// It may end early once the objective has passed the cutoff.
  LpEstimate estimate(Budget& budget, LpLimits limits = {});
  [[nodiscard]] const Basis& basis() const { return rough_.basis(); }
  /// One that it had earlier, with no variable added since.
  void setBasis(Basis basis);
  LpSolution solve(Budget& budget);

  [[nodiscard]] uint64_t pivots() const { return rough_.pivots(); }
  /// Those that floating point's basis still needed.
  [[nodiscard]] uint64_t exactPivots() const { return exactPivots_; }
  [[nodiscard]] uint64_t ticks() const { return rough_.ticks() + otherTicks_; }

 private:
  void loadRow(const LinearRow& row);
  void loadBounds(uint32_t variable);
  LpStatus solveRoughly(Budget& budget, LpLimits limits = {});

  LinearProgram program_;
  DualSimplex<double> rough_;
  /// Only until it has given `rough_` its first basis.
  std::optional<DualProgram> dual_;
  bool begun_ = false;
  /// The simplex's names for the variables and the rows.
  std::vector<uint32_t> columns_;
  std::vector<uint32_t> rows_;
  /// What each row and the objective are multiplied by in floating point.
  std::vector<double> rowScales_;
  double costScale_ = 1;
  /// The greatest magnitude that any variable's bounds have had.
  double reach_ = 1;
  bool rowsAreCurrent_ = false;
  bool costsAreCurrent_ = false;
  uint64_t exactPivots_ = 0;
  /// Of the dual program and of exact solves.
  uint64_t otherTicks_ = 0;
};

}  // namespace ht
