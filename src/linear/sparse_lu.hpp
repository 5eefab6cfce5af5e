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
  /// From a right-hand side by row to the solution by position.
  void solve(Vector& vector);
  /// The same with the transposed matrix, from positions to rows.
  void solveTransposed(Vector& vector);
  /// Puts a new column at `position`. `solved` is what solve() made of that column.
  void replace(uint32_t position, const Vector& solved);

  [[nodiscard]] size_t updates() const { return updatePivots_.size(); }
  /// Whether the updates have by now cost more than new factors would.
  [[nodiscard]] bool isStale() const;
  /// The entries that it has worked on.
  [[nodiscard]] uint64_t work() const { return work_; }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  /// Lists of entries, stored one after another.
  struct Lists {
    std::vector<uint32_t> starts{0};
    SparseEntries<Number> entries;

    std::span<const SparseEntry<Number>> operator[](uint32_t list) const {
      return {entries.data() + starts[list], entries.data() + starts[list + 1]};
    }
    void endList() { starts.push_back(static_cast<uint32_t>(entries.size())); }
    void clear() {
      starts.assign(1, 0);
      entries.clear();
    }
    void transposeOf(const Lists& square);
  };

  /// For each position a list of updates, the latest first. A small matrix keeps none.
  struct UpdateIndex {
    struct Link {
      uint32_t update;
      uint32_t next;
    };
    std::vector<uint32_t> firsts;
    std::vector<Link> links;

    void add(uint32_t position, uint32_t update) {
      if (firsts.empty()) return;
      links.push_back({update, firsts[position]});
      firsts[position] = static_cast<uint32_t>(links.size() - 1);
    }
  };

  void orderColumns(std::span<const SparseEntries<Number>> columns, std::span<const uint32_t> chosen);
  /// False if the column depends on those before it.
  bool eliminate(const SparseEntries<Number>& column, uint32_t position, uint32_t row);
  [[nodiscard]] uint32_t choosePivotRow() const;
  void addStep(uint32_t position, uint32_t row, const Number& pivot);
  void load(Vector& vector, const std::vector<uint32_t>& steps);
  template <bool kRising, bool kDivides, class Finish>
  void substitute(const Lists& triangle, const Finish& finish);
  /// Applies in order the updates that the index lists for the vector's entries, which may grow meanwhile.
  template <bool kRising, class Apply>
  void applyUpdates(const Vector& vector, const UpdateIndex& index, const Apply& apply);

  /// Elimination step k pivots on the row rowAt_[k] of the column at positionAt_[k]. The factors are indexed by step.
  std::vector<uint32_t> rowAt_;
  std::vector<uint32_t> positionAt_;
  std::vector<uint32_t> stepOfRow_;
  std::vector<uint32_t> stepOfPosition_;
  Lists lower_;
  Lists upper_;
  Lists lowerByRow_;
  Lists upperByRow_;
  std::vector<Number> inversePivots_;

  /// For each update its solved column, and apart from that its position and the inverse of its entry there.
  Lists updates_;
  SparseEntries<Number> updatePivots_;
  /// The updates that replace a position, and those that have any entry there.
  UpdateIndex replacing_;
  UpdateIndex touching_;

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
  uint64_t factorWork_ = 0;
  uint64_t updateWork_ = 0;
};

extern template class SparseLu<double>;
extern template class SparseLu<Rational>;

}  // namespace ht
