#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <optional>
#include "presolve/junction_builder.hpp"
#include "presolve/sum_builder.hpp"
#include "presolve/workspace.hpp"
#include "support/index_set.hpp"

namespace ht::presolve {

/// Makes conditions from comparisons of simplified nodes, by applying the comparison rules until none is left.
/// The result is a constant, or minima and maxima over AtMost and Below.
class Comparer {
 public:
  Comparer(Workspace& workspace, Linearization linearization)
      : work_(workspace), linearization_(linearization), junctions_(workspace) {}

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

  /// constant <= node or constant < node. Each rule is written for this form alone; upper bounds are its negations.
  struct LowerBound {
    NodeId constant;
    NodeId node;
    bool strict;

    [[nodiscard]] bool meansOne() const { return constant == Graph::kOne; }
    [[nodiscard]] bool meansPositive() const { return constant == Graph::kZero; }
  };

  NodeId start(Comparison goal);
  NodeId finish();
  [[nodiscard]] NodeId known(Comparison goal) const;

  // The rules, in comparison_rules.cpp.
  /// Its truth, where ranges or identity show it.
  [[nodiscard]] std::optional<bool> decide(Comparison goal) const;
  /// Pushes the parts of an undecided goal, and returns Min if the goal means all of them, Max if it means any.
  /// Returns nothing, and pushes nothing, where no rule applies.
  std::optional<Op> expand(Comparison goal);
  std::optional<Op> expandOrder(NodeId left, NodeId right);
  std::optional<Op> expandBound(LowerBound bound);
  std::optional<Op> expandJunction(LowerBound bound);
  std::optional<Op> expandSum(LowerBound bound);
  std::optional<Op> expandProduct(LowerBound bound);
  std::optional<Op> expandImplication(LowerBound bound);
  std::optional<Op> expandQuotient(LowerBound bound);
  Op boundEachOperand(LowerBound bound, Op junction);
  Op addBound(NodeId node, const Rational& threshold, bool fromBelow, bool strict);
  Op add(Comparison part);

  Workspace& work_;
  Linearization linearization_;
  JunctionBuilder junctions_;
  std::vector<Frame> frames_;
  std::vector<Comparison> goals_;
  std::vector<NodeId> results_;
  std::vector<std::pair<Comparison, NodeId>> finished_;
  IndexSet finishedIndex_;
  LinearForm sum_;
};

}  // namespace ht::presolve
