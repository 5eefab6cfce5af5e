#pragma once

#include <optional>
#include <vector>

#include "presolve/sum.hpp"
#include "presolve/workspace.hpp"

namespace ht::presolve {

/// Replaces a comparison of simplified nodes by comparisons of their operands, where that needs less arithmetic.
class ComparisonRules {
 public:
  ComparisonRules(Workspace& workspace, Lowering lowering) : work_(workspace), lowering_(lowering) {}

  /// Its truth, where ranges or identity show it.
  [[nodiscard]] std::optional<bool> decide(Comparison goal) const;

  /// For an undecided goal: appends comparisons and returns Min if the goal means all of them, Max if it means any.
  /// Returns nothing, and appends nothing, where no rule applies.
  std::optional<Op> expand(Comparison goal, std::vector<Comparison>& parts);

 private:
  /// constant <= node or constant < node. Each rule is written for this form alone; upper bounds are its negations.
  struct LowerBound {
    NodeId constant;
    NodeId node;
    bool strict;

    [[nodiscard]] bool meansOne() const { return constant == Graph::kOne; }
    [[nodiscard]] bool meansPositive() const { return constant == Graph::kZero; }
  };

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
  Lowering lowering_;
  std::vector<Comparison>* parts_ = nullptr;
  LinearForm sum_;
};

}  // namespace ht::presolve
