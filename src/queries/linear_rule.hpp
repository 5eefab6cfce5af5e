#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "formula/graph.hpp"

namespace ht {

/// constant + the sum of nodes times weights.
struct NodeSum {
  Rational constant;
  std::vector<std::pair<NodeId, Rational>> terms;
};

/// sum <= 0, or sum < 0.
struct NodeGuard {
  NodeSum sum;
  bool strict = false;
};

/// Bounds sign·node by its operands: wherever the guards hold, it is at most the greatest of the pieces. At the
/// valuation it was made for, the guards hold and the two are equal.
struct LinearRule {
  std::vector<NodeSum> pieces;
  std::vector<NodeGuard> guards;
};

/// `node` is no variable, `sign` is 1 or -1, and `valueOf` gives nodes' values at the valuation.
LinearRule linearRule(const Graph& graph, NodeId node, int sign, const std::function<Rational(NodeId)>& valueOf);

}  // namespace ht
