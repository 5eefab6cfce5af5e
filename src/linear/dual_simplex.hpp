#pragma once

#include <limits>
#include <type_traits>
#include <vector>

#include "linear/exact_lu.hpp"
#include "linear/infinitesimal.hpp"
#include "linear/ratio_test.hpp"
#include "linear/steepest_edge.hpp"

namespace ht {

enum class LpStatus : uint8_t {
  Optimal,
  Infeasible,
  /// Only in floating point: the objective has passed the cutoff, or the simplex makes no progress.
  CutOff,
  Stuck,
  /// The ticks ran out. The next call goes on from here.
  Unfinished,
};

enum class BasisStatus : uint8_t { Basic, AtLow, AtHigh };
/// By variable. One from the floating-point simplex suits an exact one that was built in the same order.
using Basis = std::vector<BasisStatus>;

struct LpLimits {
  uint64_t ticks = UINT64_MAX;
  double cutoff = std::numeric_limits<double>::infinity();
};

/// Minimises a linear cost over variables that all have two bounds. A row is a variable too, which equals a sum of
/// columns. Anything may be changed between solves, and each starts from the last one's basis.
///
/// Over doubles its replies are only estimates, and it expects the numbers of each row and of the cost to be at most
/// about 1. Over rationals they are exact, and bounds may be strict.
template <class Number>
class DualSimplex {
 public:
  static constexpr bool kExact = !std::is_same_v<Number, double>;
  using Value = std::conditional_t<kExact, DeltaRational, double>;
  /// Columns and rows are numbered together, in the order they are added.
  using Variable = uint32_t;

  /// Both start with the bounds 0 and 0 and no cost. The entries name rows, and columns, each at most once.
  Variable addColumn(const SparseEntries<Number>& entries = {});
  Variable addRow(const SparseEntries<Number>& entries);
  /// Needs low <= high.
  void setBounds(Variable variable, Value low, Value high);
  void setCost(Variable column, Number cost);
  /// Of an entry that was given, if only as zero.
  void setEntry(Variable row, Variable column, const Number& value);
  [[nodiscard]] const Basis& basis() const { return status_; }
  void setBasis(const Basis& basis);

  /// May throw Stopped, and can be called again after it.
  LpStatus solve(Budget& budget, const LpLimits& limits = {});

  [[nodiscard]] const Value& value(Variable variable) const { return values_[variable]; }
  [[nodiscard]] const Value& low(Variable variable) const { return lows_[variable]; }
  [[nodiscard]] const Value& high(Variable variable) const { return highs_[variable]; }
  [[nodiscard]] bool isFixed(Variable variable) const { return lows_[variable] == highs_[variable]; }
  [[nodiscard]] const Number& cost(Variable variable) const { return costs_[variable]; }
  [[nodiscard]] const std::vector<Variable>& rows() const { return variableOfRow_; }
  [[nodiscard]] std::span<const SparseEntry<Number>> entriesOfRow(Variable row) const {
    return std::span(rows_[rowOf_[row]]).subspan(1);
  }
  [[nodiscard]] size_t entryCount(Variable column) const { return columns_[column].size(); }
  [[nodiscard]] const Value& objective() const { return objective_; }
  /// The row's dual y, which is positive at its lower bound: the cost plus the sum of y · (row - its sum) is least at
  /// the values found. After Infeasible, that sum without the cost is positive all over the bounds.
  [[nodiscard]] const Number& multiplier(Variable row) const { return multipliers_[rowOf_[row]]; }

  [[nodiscard]] uint64_t pivots() const { return pivots_; }
  [[nodiscard]] uint64_t ticks() const { return ticksBefore_ + ticksPerEntry_ * (work_ + lu_.work() - workBefore_); }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  Variable addVariable(uint32_t row);
  LpStatus iterate(Budget& budget, const LpLimits& limits);
  /// Makes the factors, the reduced costs and the values fit the basis. A variable whose reduced cost has the wrong
  /// sign goes to its other bound, or with `shifting` has its cost shifted.
  void refresh(Budget& budget, bool shifting = false);
  void computeReducedCosts();
  void computeValues();
  /// These three are for doubles alone. The last takes the shifts back, and gives whether it reached the optimum.
  void shiftCosts(bool all);
  [[nodiscard]] double gainOf(Variable variable) const;
  bool finishByPrimal(Budget& budget);
  /// By how much the basic variable is above its upper bound, or if negative below its lower one.
  [[nodiscard]] Value excessAt(uint32_t position) const;
  void noteIfInfeasible(uint32_t position);
  std::optional<uint32_t> chooseLeaving();
  void computePivotRow(uint32_t position);
  std::optional<Variable> chooseEntering(const Value& excess);
  void computePivotColumn(Variable entering);
  /// Needs the pivot row and column. False where the factors proved too inaccurate, and then nothing has changed.
  bool pivot(uint32_t position, bool above, Variable entering, std::span<const uint32_t> flips);
  void flip(std::span<const uint32_t> variables);
  /// Moves the basic variables as the nonbasic ones demand, whose columns times their moves sum to what `moves` adds.
  template <class Moves>
  void followMoves(const Moves& moves);

  /// By variable. A row's own variable has the first entry in it, -1, so each row sums to zero.
  std::vector<SparseEntries<Number>> columns_;
  std::vector<Value> lows_;
  std::vector<Value> highs_;
  std::vector<Value> values_;
  std::vector<Number> costs_;
  std::vector<Number> reducedCosts_;
  std::vector<uint32_t> rowOf_;
  Basis status_;
  /// Empty, or what is added to the costs for now.
  std::vector<Number> shifts_;

  /// By row.
  std::vector<SparseEntries<Number>> rows_;
  std::vector<Variable> variableOfRow_;
  std::vector<Number> multipliers_;

  /// By position.
  std::vector<Variable> basic_;

  std::conditional_t<kExact, ExactLu, SparseLu<double>> lu_;
  bool factored_ = false;
  Value objective_{};
  /// A row of the basis's inverse, that row times the matrix, and the entering column in terms of the basis.
  SparseVector<Number> inverseRow_;
  SparseVector<Number> pivotRow_;
  SparseVector<Number> pivotColumn_;
  SparseVector<Number> scratch_;
  SteepestEdge pricing_;
  RatioTest<Number, Value> ratioTest_;
  /// Pivots since the objective last rose.
  uint32_t stalled_ = 0;
  uint64_t entryCount_ = 0;
  uint64_t pivots_ = 0;
  /// Entries that were worked on. What one costs depends on the length of the numbers, and changed after `workBefore_`.
  uint64_t work_ = 0;
  uint64_t ticksPerEntry_ = kExact ? 150 : 4;
  uint64_t workBefore_ = 0;
  uint64_t ticksBefore_ = 0;
};

template <>
void DualSimplex<double>::shiftCosts(bool all);
template <>
double DualSimplex<double>::gainOf(Variable variable) const;
template <>
bool DualSimplex<double>::finishByPrimal(Budget& budget);

extern template class DualSimplex<double>;
extern template class DualSimplex<Rational>;

}  // namespace ht
