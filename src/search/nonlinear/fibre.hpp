#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "number/algebraic_point.hpp"
#include "search/nonlinear/factor_table.hpp"

namespace ht::nonlinear {

/// The line of one variable's values above a point, with the samples and the roots that are marked on it so far, and
/// the cells that are ruled out. Every call needs the point to have just the coordinates before that variable.
class Fibre {
 public:
  using Mark = uint32_t;
  /// The ends of the domain.
  static constexpr Mark kFirst = 0;
  static constexpr Mark kLast = 1;

  struct End {
    Mark mark;
    /// It has a root there.
    FactorId factor;
    bool closed;
  };

  /// A root (a section), or the interval between two (a sector), on which all of a reason keeps its signs.
  struct Cell {
    [[nodiscard]] bool isSection() const { return low.mark == high.mark; }

    End low;
    End high;
    /// The reason's factors that have this variable, those of them whose roots must be followed, and all others.
    std::vector<FactorId> own;
    std::vector<FactorId> followed;
    Reason earlier;
  };

  Fibre(const RationalInterval& domain, AlgebraicPoint& point, FactorTable& table, Effort& effort);

  Coordinate& operator[](Mark mark) { return coordinates_[mark]; }
  [[nodiscard]] bool precedes(Mark a, Mark b) const { return ranks_[a] < ranks_[b]; }
  /// A simple rational strictly between two marks, in their order.
  Mark sampleBetween(Mark a, Mark b) { return mark(Coordinate::rational(point_.between((*this)[a], (*this)[b]))); }
  /// A value in no excluded cell, rational if possible.
  std::optional<Mark> uncovered();

  /// With `signsOnly` the reason has no resultants, whose orders of vanishing would have to be kept as well.
  Cell cellAround(Mark sample, const Reason& reason, bool signsOnly);
  void exclude(Cell cell) { excluded_.push_back(std::move(cell)); }
  void addDomain(Reason& reason) const { reason.insert({first_.factor, last_.factor}); }

  /// Add the factors in the earlier variables under which the cell persists, or the excluded cells still cover all.
  void project(const Cell& cell, Reason& reason);
  void projectCover(Reason& reason);

 private:
  Mark mark(Coordinate coordinate);
  const std::optional<std::vector<Mark>>& rootsOf(FactorId id);
  void sortFactors(const Reason& reason, bool signsOnly, Cell& cell);
  /// Marks have the even places, and the gaps between them the odd ones.
  [[nodiscard]] uint32_t firstPlace(const Cell& cell) const { return 2 * ranks_[cell.low.mark] + !cell.low.closed; }
  [[nodiscard]] uint32_t lastPlace(const Cell& cell) const { return 2 * ranks_[cell.high.mark] - !cell.high.closed; }

  const RationalInterval& domain_;
  AlgebraicPoint& point_;
  FactorTable& table_;
  Effort& effort_;
  int variable_;
  End first_;
  End last_;
  /// By mark.
  std::vector<Coordinate> coordinates_;
  std::vector<uint32_t> ranks_{0, 1};
  std::vector<Mark> order_{kFirst, kLast};
  /// Nothing for a factor that vanishes on the whole line.
  std::map<FactorId, std::optional<std::vector<Mark>>> roots_;
  std::vector<Cell> excluded_;
};

}  // namespace ht::nonlinear
