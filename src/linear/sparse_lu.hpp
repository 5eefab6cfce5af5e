#pragma once

#include <span>
#include <vector>

#include "linear/ordered_set.hpp"
#include "linear/sparse_vector.hpp"
#include "support/budget.hpp"

namespace ht {

/// Solves systems with a sparse square matrix whose columns are replaced one at a time: a simplex basis. The numbers
/// are doubles or rationals. The matrix's columns are known by their *position*.
template <class Number>
class SparseLu {
 public:
  using Vector = SparseVector<Number>;

  /// A dependent column, whose position the factors give to minus the unit vector of `row`.
  struct Replacement {
    uint32_t position;
    uint32_t row;
  };

  /// Of the matrix whose column at position p is columns[chosen[p]]. After Stopped it must be factored anew.
  std::vector<Replacement> factor(std::span<const SparseEntries<Number>> columns, std::span<const uint32_t> chosen,
                                  Budget& budget);
  /// From a right-hand side by row to the solution by position. It is `entering` if it may become a column.
  void solve(Vector& vector, bool entering = false);
  /// The same with the transposed matrix, from positions to rows. It is `leaving` if it is the unit vector of a
  /// position that may get a new column.
  void solveTransposed(Vector& vector, bool leaving = false);
  /// Puts the last entering column at the last leaving position. `pivot` is what solve() gave there.
  void replace(uint32_t position, const Number& pivot);

  [[nodiscard]] size_t updates() const { return positionAt_.size() - rowAt_.size(); }
  /// Whether the updates have by now cost more than new factors would.
  [[nodiscard]] bool isStale() const;
  /// The products that the last factorisation subtracted. A triangular matrix needs none.
  [[nodiscard]] uint64_t eliminations() const { return eliminations_; }
  /// The entries that it has worked on.
  [[nodiscard]] uint64_t work() const { return work_; }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  /// Lists of entries in one array. A list that outgrows its place moves to the end.
  struct Lists {
    struct Place {
      uint32_t start = 0;
      uint32_t end = 0;
      uint32_t limit = 0;
    };
    std::vector<Place> places;
    SparseEntries<Number> entries;

    std::span<const SparseEntry<Number>> operator[](uint32_t list) const {
      return {entries.data() + places[list].start, entries.data() + places[list].end};
    }
    /// Makes a list of the entries that were added after the last one. No list may have moved.
    void endList();
    void append(uint32_t list, SparseEntry<Number> entry);
    void transposeOf(const Lists& square);
  };

  /// A triangular matrix without its diagonal, whose rows and columns are steps.
  struct Triangle {
    Lists columns;
    Lists rows;
  };

  void orderColumns(std::span<const SparseEntries<Number>> columns, std::span<const uint32_t> chosen);
  /// False if the column depends on those before it.
  bool eliminate(const SparseEntries<Number>& column, uint32_t position, uint32_t row);
  [[nodiscard]] uint32_t choosePivotRow() const;
  void addStep(uint32_t position, uint32_t row, const Number& pivot);
  void load(Vector& vector, const std::vector<uint32_t>& steps);
  template <bool kRising, bool kDivides, class Finish>
  void substitute(const Lists& triangle, const Finish& finish);
  /// The solve's first half, which leaves its result for the second. `kept` gets a copy unless it is null.
  template <bool kDivides>
  void substituteUp(const Lists& triangle, SparseEntries<Number>* kept);

  /// Elimination step k pivots on the row rowAt_[k] of the column at positionAt_[k]. Each update adds a step that has
  /// no row, and sets the inverse pivot of the step that it replaces to zero.
  std::vector<uint32_t> rowAt_;
  std::vector<uint32_t> positionAt_;
  std::vector<uint32_t> stepOfRow_;
  std::vector<uint32_t> stepOfPosition_;
  Triangle lower_;
  Triangle upper_;
  std::vector<Number> inversePivots_;
  /// The entering column after the lower factor, and the leaving row after the upper one.
  SparseEntries<Number> spike_;
  SparseEntries<Number> leavingRow_;

  /// The columns in the order of elimination; a singleton names its row.
  std::vector<Replacement> order_;
  /// Of the rows and columns that are not yet eliminated, how many entries they share.
  std::vector<uint32_t> rowCounts_;
  std::vector<uint32_t> columnCounts_;
  std::vector<uint32_t> patternStarts_;
  std::vector<uint32_t> pattern_;
  Vector column_;
  /// All zero between calls.
  std::vector<Number> byStep_;
  OrderedSet pending_;
  OrderedSet finished_;

  uint64_t work_ = 0;
  uint64_t eliminations_ = 0;
  uint64_t factorWork_ = 0;
  /// The entries of the factors when they were new and now, and about how much work those of the updates have caused.
  uint64_t freshEntries_ = 0;
  uint64_t entries_ = 0;
  uint64_t updateWork_ = 0;
  uint64_t workAtUpdate_ = 0;
};

extern template class SparseLu<double>;
extern template class SparseLu<Rational>;

}  // namespace ht
