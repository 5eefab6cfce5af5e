#pragma once

#include <vector>

#include "presolve/equalities.hpp"
#include "presolve/interval_propagator.hpp"
#include "presolve/sum_builder.hpp"
#include "presolve/workspace.hpp"

namespace ht::presolve {

/// An equality with its idle clamps opened. It says the same as sum = 0 together with each premise >= 0.
/// Terms are variables, and nodes that could not be opened.
struct Row {
  LinearForm sum;
  /// That the clamps which probing showed idle are so.
  std::vector<LinearForm> premises;
};

class RowMaker {
 public:
  explicit RowMaker(Workspace& work) : work_(work), intervals_(work.graph) {}

  /// The equality's sides are simplified, and neither is the constant 0 or 1.
  Row make(Equality equality);

 private:
  void choosePart();
  bool showsIdle(NodeId clamp, bool above, Row& row);

  Workspace& work_;
  IntervalPropagator intervals_;
  Equality equality_{};
  /// The nodes that probing propagates through; empty until the first probe.
  std::vector<NodeId> probed_;
  LinearForm inner_;
};

}  // namespace ht::presolve
