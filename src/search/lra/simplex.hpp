#pragma once

#include <array>
#include <compare>
#include <optional>
#include <vector>

#include "number/log_number.hpp"
#include "search/cdcl/literal.hpp"
#include "search/lra/tableau.hpp"
#include "support/budget.hpp"

namespace ht::search {

/// real + delta · δ for a positive infinitesimal δ, which turns strict bounds into ordinary ones.
struct Value {
  LogNumber real;
  Rational delta;

  void addScaled(const Value& other, const Rational& factor) {
    real.addScaled(other.real, factor);
    if (!other.delta.isZero()) delta += other.delta * factor;
  }
  /// (this - other) / divisor
  [[nodiscard]] Value stepFrom(const Value& other, const Rational& divisor) const {
    return {(real - other.real) * divisor.inverse(), (delta - other.delta) / divisor};
  }
  friend std::strong_ordering operator<=>(const Value& a, const Value& b) {
    const std::strong_ordering byReal = a.real <=> b.real;
    return std::is_eq(byReal) ? a.delta <=> b.delta : byReal;
  }
  friend bool operator==(const Value&, const Value&) = default;
};

/// An exact bounded simplex in the manner of Dutertre and de Moura. Bounds come and go in stack order; the basis and
/// the values stay. Doubles serve only to skip bounds that hold by a wide margin, and to rank those that fail.
class Simplex {
 public:
  enum Side : uint8_t { kLower, kUpper };

  struct Multiple {
    Lit reason;
    Rational multiplier;
  };

  Column addVariable();
  /// A column that equals a combination of variables.
  Column addForm(Row form);
  [[nodiscard]] const Row& form(Column column) const { return columns_[column].form; }

  /// False if it crosses the opposite bound.
  bool assertBound(Column column, Side side, const Value& value, Lit reason);
  [[nodiscard]] size_t boundCount() const { return bounds_.size(); }
  void retractTo(size_t count);

  /// Moves the values into all bounds; false if no values fit.
  bool check(Budget& budget);
  /// After a false: bounds whose weighted sum is a contradiction.
  [[nodiscard]] const std::vector<Multiple>& conflict() const { return conflict_; }

  /// After a true check(): moves the variable as far as it goes towards `side`; false if that is without end.
  bool optimize(Column variable, Side side, Budget& budget);
  [[nodiscard]] const Value& value(Column variable) const { return columns_[variable].value; }
  /// After a true check(): any δ up to this keeps the values within their bounds.
  Rational greatestDelta();

  [[nodiscard]] uint64_t pivots() const { return pivots_; }
  [[nodiscard]] uint64_t ticks() const { return ticks_ + tableau_.ticks(); }

 private:
  struct Bound {
    Value value;
    double estimate;
    Lit reason;
    Column column;
    Side side;
    uint32_t previous;
  };

  struct ColumnState {
    std::array<uint32_t, 2> bounds{kNone, kNone};
    bool basic = false;
    bool suspect = false;
    double estimate = 0;
    /// Stale for a basic form until currentValue() is called.
    Value value;
    /// Empty for a variable.
    Row form;
    std::vector<double> formEstimates;
    std::vector<Column> usedInForms;

    [[nodiscard]] bool isBounded() const { return bounds[kLower] != kNone || bounds[kUpper] != kNone; }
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
    Value step;
  };

  static Side otherSide(Side side) { return side == kLower ? kUpper : kLower; }
  /// Where a column must move so that its multiple moves towards `side`.
  static Side sideFor(Side side, const Rational& coefficient) {
    return coefficient.sign() > 0 ? side : otherSide(side);
  }

  [[nodiscard]] const Bound& bound(Column column, Side side) const { return bounds_[columns_[column].bounds[side]]; }
  [[nodiscard]] bool canMove(Column column, Side side) const;
  const Value& currentValue(Column column);
  Row rowOf(Column column);
  void suspect(Column column);
  void noteChanged(Column column);
  void move(Column nonbasic, const Value& step);
  void pivot(Column leaving, Row row, Column entering);

  std::optional<Violation> violationOf(Column column);
  std::optional<Violation> chooseViolation(bool leastColumn);
  [[nodiscard]] Column chooseEntering(const Row& row, Side towards, bool leastColumn) const;
  void explain(const Violation& violation, const Row& row);
  std::optional<Limit> firstLimit(Column nonbasic, Side towards);

  Tableau tableau_;
  std::vector<ColumnState> columns_;
  std::vector<Bound> bounds_;
  /// Every column that is outside its bounds is among these.
  std::vector<Column> suspects_;
  std::vector<Multiple> conflict_;
  uint64_t pivots_ = 0;
  uint64_t ticks_ = 0;
};

}  // namespace ht::search
