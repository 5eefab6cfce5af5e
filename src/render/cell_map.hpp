#pragma once

#include <string>
#include <vector>

#include "queries/oracle.hpp"

namespace ht {

/// Which cells of a grid over two variables hold a solution.
struct CellMap {
  enum class State : uint8_t { Undecided, Empty, Solved };

  /// Rising from 0. Along each axis, cell i has the values from starts[i] up to but without starts[i + 1]; the last
  /// one has all the rest.
  std::vector<Rational> starts;
  /// Row by row, from the bottom.
  std::vector<State> states;
  /// Why some are undecided.
  std::string reason;

  [[nodiscard]] State at(size_t column, size_t row) const { return states[row * starts.size() + column]; }
};

CellMap mapCells(Oracle& oracle, NodeId across, NodeId up, std::vector<Rational> starts);

}  // namespace ht
