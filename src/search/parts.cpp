#include "search/parts.hpp"

#include <numeric>

#include "formula/walk.hpp"

namespace ht::search {

std::vector<Arithmetic> arithmeticOfParts(const Graph& graph, std::span<const NodeId> conditions) {
  std::vector<NodeId> leaders(graph.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leaderOf = [&](NodeId node) {
    while (leaders[node] != node) node = leaders[node] = leaders[leaders[node]];
    return node;
  };
  for (const NodeId node : reachable(graph, conditions)) {
    for (const NodeId below : graph.operands(node)) {
      if (!graph.isConstant(below)) leaders[leaderOf(node)] = leaderOf(below);
    }
  }
  std::vector<uint8_t> byLeader(graph.size());
  for (const NodeId condition : conditions) byLeader[leaderOf(condition)] |= graph.arithmetic(condition);
  std::vector<Arithmetic> result;
  result.reserve(conditions.size());
  for (const NodeId condition : conditions) result.push_back(static_cast<Arithmetic>(byLeader[leaderOf(condition)]));
  return result;
}

}  // namespace ht::search
