#pragma once

#include <optional>
#include <vector>

#include "linear/dual_simplex.hpp"

namespace ht {

/// The dual of a linear program in floating point. Where most rows are soft, it finds the optimal basis much sooner.
class DualProgram {
 public:
  /// Nothing unless the program has more soft rows than other columns. Its rows are equations or bounded from above,
  /// and it must not change while this is in use.
  static std::optional<DualProgram> of(const DualSimplex<double>& primal);

  /// Goes on for about this many ticks, and gives whether it has ended. May throw Stopped.
  bool solve(Budget& budget, uint64_t ticks) { return simplex_.solve(budget, {ticks}) != LpStatus::Unfinished; }
  /// The primal program's basis that is complementary to this one's.
  [[nodiscard]] Basis primalBasis() const;
  [[nodiscard]] uint64_t ticks() const { return simplex_.ticks(); }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  /// A primal row, the column that pays for its excess if it is soft, and its multiplier here.
  struct Row {
    uint32_t primal;
    uint32_t penalty = kNone;
    uint32_t multiplier = kNone;
  };

  /// Any other primal column, and here the multipliers of its two bounds. That of the lower one is a row.
  struct Column {
    uint32_t primal;
    uint32_t ofLow = kNone;
    uint32_t ofHigh = kNone;
  };

  void build(const DualSimplex<double>& primal);

  DualSimplex<double> simplex_;
  std::vector<Row> rows_;
  std::vector<Column> columns_;
  size_t primalSize_ = 0;
};

}  // namespace ht
