#pragma once

#include <cstdint>
#include <vector>

#include "presolve/equalities.hpp"
#include "presolve/sum.hpp"
#include "presolve/workspace.hpp"

namespace ht::presolve {

/// Asks whether a clamp inside an equality can cut anything off, by assuming that it saturates and propagating
/// intervals through the equality. In x = max(0, 1 - 3x), saturation gives x = 0 and so 1 - 3x = 1: it cannot.
class ClampProbe {
 public:
  /// Looks at a bounded number of clamps, from the top.
  ClampProbe(const Workspace& work, Equality equality);

  /// Whether the equality keeps the sum under `clamp` from going above 1, or else below 0.
  bool rulesOut(NodeId clamp, bool above);

  /// By cell, for Sum::range.
  [[nodiscard]] const Rational& low(uint32_t cell) const { return ranges_[cell].low; }
  [[nodiscard]] const Rational& high(uint32_t cell) const { return ranges_[cell].high; }

 private:
  /// A node, and unless it is taken as given, the sum of cells that it clamps.
  struct Cell {
    NodeId node;
    Sum sum;
  };

  void renameToCells(Sum& sum);
  bool propagate();
  bool narrowCell(uint32_t cell, const Range& range);
  bool narrowTerms(const Sum& sum, const Range& allowed);

  const Workspace& work_;
  std::vector<Cell> cells_;
  std::vector<Range> ranges_;
  /// Left minus right.
  Sum difference_;
};

}  // namespace ht::presolve
