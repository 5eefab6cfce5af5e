#pragma once

#include <functional>
#include <vector>

#include "formula/logic.hpp"
#include "formula/ordinal_sum.hpp"
#include "support/random.hpp"

namespace ht::testing {

/// One formula twice: as the solver builds it, and in another graph by the textbook's cases.
struct TwoWays {
  NodeId own;
  NodeId plain;
};

/// Seeded random conditions of an ordinal sum or of basic logic, over the variables x0, x1, ...
class SumProblem {
 public:
  /// For basic logic, `sum` is the one that the plain formulas are in.
  SumProblem(Logic logic, OrdinalSum sum, uint32_t variables, uint64_t seed);

  TwoWays formula(uint32_t depth);
  TwoWays condition();

  Graph own;
  Graph plain;
  /// Whether formulas may have 1 - x and the strong or, which mix the parts.
  bool mixesParts = false;

 private:
  TwoWays inBoth(const std::function<NodeId(Graph&, NodeId, NodeId)>& make, TwoWays a, TwoWays b);
  NodeId plainConnective(bool implies, NodeId x, NodeId y);
  TwoWays leaf();

  Logic logic_;
  OrdinalSum sum_;
  uint32_t variables_;
  Random random_;
};

}  // namespace ht::testing
