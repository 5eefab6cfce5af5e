#pragma once

#include <array>
#include <optional>
#include <vector>

#include "linear/infinitesimal.hpp"
#include "linear/tableau.hpp"
#include "number/log_number.hpp"
#include "support/budget.hpp"

namespace ht {

using DeltaNumber = WithDelta<LogNumber>;

/// The exact general simplex of Dutertre and de Moura ("A Fast Linear-Arithmetic Solver for DPLL(T)", 2006).
///
/// Every constraint is a bound on a column, and the values always satisfy the tableau's equations. So taking a bound
/// back needs no pivot: bounds come and go in stack order, while the basis and the values stay. A basic column outside
/// its bounds is pivoted with one that can move. If none can, its row is a Farkas certificate.
/// It serves the search, whose bounds may be logarithms. A whole linear program goes to LpSolver.
/// Doubles serve only to skip bounds that hold by a wide margin, and to rank those that fail.
class Simplex {
 public:
  enum Side : uint8_t { kLower, kUpper };
  /// The caller's name for a bound, which conflicts give back.
  using Reason = uint64_t;

  struct Multiple {
    Reason reason;
    Rational multiplier;
  };

  Column addVariable();
  /// A column that equals a sum of variables. The terms are normal, and there is at least one.
  Column addForm(LinearTerms form);
  [[nodiscard]] const LinearTerms& form(Column column) const { return columns_[column].form; }

  /// False if it crosses the opposite bound.
  bool assertBound(Column column, Side side, const DeltaNumber& value, Reason reason);
  [[nodiscard]] size_t boundCount() const { return bounds_.size(); }
  void retractTo(size_t count);

  /// Moves the values into all bounds; false if no values fit. After about `ticks` it pauses, and gives true.
  bool check(Budget& budget, uint64_t ticks = UINT64_MAX);
  /// If so, nothing that needs a true check() may be called yet.
  [[nodiscard]] bool isPaused() const { return stalledAt_ != 0; }
  /// After a false: bounds whose weighted sum is a contradiction.
  [[nodiscard]] const std::vector<Multiple>& conflict() const { return conflict_; }

  /// After a true check(): moves the variable as far as it goes towards `side`; false if that is without end.
  bool optimize(Column variable, Side side, Budget& budget);
  [[nodiscard]] const DeltaNumber& value(Column variable) const { return columns_[variable].value; }
  /// The column in terms of the nonbasic ones.
  LinearTerms rowOf(Column column);
  /// After a true check(): any δ up to this keeps the values within their bounds.
  Rational greatestDelta();

  /// The invariants, for assertions and tests. Rows hold only nonbasic columns, and agree with the values. A column
  /// that is outside its bounds is a suspect.
  [[nodiscard]] bool isConsistent() const;

  [[nodiscard]] uint64_t pivots() const { return pivots_; }
  [[nodiscard]] uint64_t ticks() const { return ticks_ + tableau_.ticks(); }

 private:
  static constexpr uint32_t kNoBound = UINT32_MAX;

  struct Bound {
    DeltaNumber value;
    double estimate;
    Reason reason;
    Column column;
    Side side;
    uint32_t previous;
  };

  struct ColumnState {
    std::array<uint32_t, 2> bounds{kNoBound, kNoBound};
    bool basic = false;
    bool suspect = false;
    double estimate = 0;
    /// Stale for a basic form until currentValue() is called.
    DeltaNumber value;
    /// Empty for a variable.
    LinearTerms form;
    std::vector<double> formEstimates;
    std::vector<Column> usedInForms;

    [[nodiscard]] bool isBounded() const { return bounds[kLower] != kNoBound || bounds[kUpper] != kNoBound; }
  };

  struct Violation {
    Column column;
    Side side;
    double size;
  };

  /// How far a nonbasic column can move before `column` meets its bound on `side`.
  struct Limit {
    Column column;
    Side side;
    DeltaNumber step;
  };

  static Side otherSide(Side side) { return side == kLower ? kUpper : kLower; }
  /// Where a column must move so that its multiple moves towards `side`.
  static Side sideFor(Side side, const Rational& coefficient) {
    return coefficient.sign() > 0 ? side : otherSide(side);
  }

  [[nodiscard]] const Bound& bound(Column column, Side side) const { return bounds_[columns_[column].bounds[side]]; }
  [[nodiscard]] bool canMove(Column column, Side side) const;
  const DeltaNumber& currentValue(Column column);
  void suspect(Column column);
  void noteChanged(Column column);
  void move(Column nonbasic, const DeltaNumber& step);
  void pivot(Column leaving, LinearTerms row, Column entering);

  std::optional<Violation> violationOf(Column column);
  std::optional<Violation> chooseViolation(bool leastColumn);
  [[nodiscard]] Column chooseEntering(const LinearTerms& row, Side towards, bool leastColumn) const;
  void explain(const Violation& violation, const LinearTerms& row);
  std::optional<Limit> firstLimit(Column nonbasic, Side towards);

  Tableau tableau_;
  std::vector<ColumnState> columns_;
  std::vector<Bound> bounds_;
  /// Every column that is outside its bounds is among these.
  std::vector<Column> suspects_;
  std::vector<Multiple> conflict_;
  uint64_t pivots_ = 0;
  /// The pivot from which the current check follows Bland's rule; 0 between checks.
  uint64_t stalledAt_ = 0;
  uint64_t ticks_ = 0;
};

}  // namespace ht
