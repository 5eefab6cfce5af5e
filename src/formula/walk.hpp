#pragma once

#include <span>
#include <vector>

#include <numeric>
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

/// The root's entry in a map by node. Each node from it down that has none gets compute(node), operands first.
template <class Map, class Compute>
typename Map::mapped_type& mapUp(const Graph& graph, NodeId root, Map& map, const Compute& compute) {
  std::vector<NodeId> stack;
  const auto done = [&](NodeId node) { return map.contains(node); };
  walkUp(graph, root, stack, done, [&](NodeId node) { map.emplace(node, compute(node)); });
  return map.at(root);
}

/// The entries of the node's operands.
template <class Map>
auto mappedOperands(const Graph& graph, NodeId node, const Map& map) {
  std::vector<typename Map::mapped_type> entries;
  for (const NodeId operand : graph.operands(node)) entries.push_back(map.at(operand));
  return entries;
}

/// The roots and all below them, each once, operands first. The walk turns back before a node that is skipped.
template <class Skips>
std::vector<NodeId> reachable(const Graph& graph, std::span<const NodeId> roots, const Skips& skips) {
  std::vector<NodeId> order;
  std::vector<NodeId> stack;
  std::vector<bool> seen(graph.size());
  const auto done = [&](NodeId node) { return seen[node] || skips(node); };
  for (const NodeId root : roots) {
    walkUp(graph, root, stack, done, [&](NodeId node) { seen[order.emplace_back(node)] = true; });
  }
  return order;
}
inline std::vector<NodeId> reachable(const Graph& graph, std::span<const NodeId> roots) {
  return reachable(graph, roots, [](NodeId /*node*/) { return false; });
}

/// By node, one that stands for its connected component, found by union-find. Each of `nodes` is joined to those of its
/// operands that pass connects(operand).
template <class Connects>
std::vector<NodeId> componentsOf(const Graph& graph, std::span<const NodeId> nodes, const Connects& connects) {
  std::vector<NodeId> leaders(graph.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leaderOf = [&](NodeId node) {
    while (leaders[node] != node) node = leaders[node] = leaders[leaders[node]];
    return node;
  };
  for (const NodeId node : nodes) {
    for (const NodeId operand : graph.operands(node)) {
      if (connects(operand)) leaders[leaderOf(node)] = leaderOf(operand);
    }
  }
  for (const NodeId node : nodes) leaders[node] = leaderOf(node);
  return leaders;
}

}  // namespace ht
