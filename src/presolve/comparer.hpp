#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "presolve/comparison_rules.hpp"
#include "presolve/junction_builder.hpp"
#include "presolve/workspace.hpp"
#include "support/index_set.hpp"

namespace ht::presolve {

/// Makes conditions from comparisons of simplified nodes, by applying the comparison rules until none is left.
/// The result is a constant, or minima and maxima over AtMost and Below.
class Comparer {
 public:
  Comparer(Workspace& workspace, Lowering lowering)
      : work_(workspace), rules_(workspace, lowering), junctions_(workspace) {}

  NodeId compare(Comparison goal);

  /// Lets narrower ranges take effect.
  void forget();

 private:
  /// A goal that waits for its parts.
  struct Frame {
    Comparison goal;
    Op junction;
    size_t firstGoal;
    size_t firstResult;
  };

  NodeId start(Comparison goal);
  NodeId finish();
  [[nodiscard]] NodeId known(Comparison goal) const;

  Workspace& work_;
  ComparisonRules rules_;
  JunctionBuilder junctions_;
  std::vector<Frame> frames_;
  std::vector<Comparison> goals_;
  std::vector<NodeId> results_;
  std::vector<std::pair<Comparison, NodeId>> finished_;
  IndexSet finishedIndex_;
};

}  // namespace ht::presolve
