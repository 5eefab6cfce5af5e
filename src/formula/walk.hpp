#pragma once

#include <span>
#include <vector>

#include "formula/graph.hpp"

namespace ht {

/// Calls visit(node) for each node from `root` down that is not yet done(node), operands first and without recursion.
/// visit must make its node done, and may add nodes to the graph. `stack` is scratch space.
template <class Done, class Visit>
void walkUp(const Graph& graph, NodeId root, std::vector<NodeId>& stack, const Done& done, const Visit& visit) {
  constexpr NodeId kOperandsPushed = 1U << 31U;
  if (done(root)) return;
  stack.assign(1, root);
  while (!stack.empty()) {
    const NodeId node = stack.back() & ~kOperandsPushed;
    if ((stack.back() & kOperandsPushed) != 0) {
      stack.pop_back();
      visit(node);
    } else if (done(node)) {
      stack.pop_back();
    } else {
      stack.back() |= kOperandsPushed;
      for (uint32_t index = graph.operandCount(node); index-- > 0;) {
        if (!done(graph.operand(node, index))) stack.push_back(graph.operand(node, index));
      }
    }
  }
}

/// The roots and all below them, each once, operands first.
inline std::vector<NodeId> reachable(const Graph& graph, std::span<const NodeId> roots) {
  std::vector<NodeId> order;
  std::vector<NodeId> stack;
  std::vector<bool> seen(graph.size());
  for (const NodeId root : roots) {
    walkUp(
        graph, root, stack, [&](NodeId node) -> bool { return seen[node]; },
        [&](NodeId node) {
          seen[node] = true;
          order.push_back(node);
        });
  }
  return order;
}

}  // namespace ht
