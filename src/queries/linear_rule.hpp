#pragma once

#include <functional>
#include <vector>

#include "formula/graph.hpp"
#include "linear/linear_form.hpp"

namespace ht {

/// Bounds sign·node by its operands: wherever the guards hold, it is at most the greatest of the pieces. At the
/// valuation it was made for, the guards hold and the two are equal. Both are over nodes, with no zero coefficient.
struct LinearRule {
  std::vector<LinearForm> pieces;
  std::vector<LinearRow> guards;
};

/// `node` is no variable, `sign` is 1 or -1, and `valueOf` gives nodes' values at the valuation.
LinearRule linearRule(const Graph& graph, NodeId node, int sign, const std::function<Rational(NodeId)>& valueOf);

}  // namespace ht
