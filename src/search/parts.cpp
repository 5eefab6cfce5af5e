#include "search/parts.hpp"

#include "formula/walk.hpp"

namespace ht::search {

std::vector<NodeId> partsOf(const Graph& graph, std::span<const NodeId> conditions) {
  const std::vector<NodeId> leaders =
      componentsOf(graph, reachable(graph, conditions), [&](NodeId node) { return !graph.isConstant(node); });
  std::vector<NodeId> parts;
  parts.reserve(conditions.size());
  for (const NodeId condition : conditions) parts.push_back(leaders[condition]);
  return parts;
}

std::vector<Arithmetic> arithmeticOfParts(const Graph& graph, std::span<const NodeId> conditions) {
  const std::vector<NodeId> parts = partsOf(graph, conditions);
  std::vector<uint8_t> byPart(graph.size());
  for (size_t index = 0; index < parts.size(); ++index) byPart[parts[index]] |= graph.arithmetic(conditions[index]);
  std::vector<Arithmetic> result;
  result.reserve(parts.size());
  for (const NodeId part : parts) result.push_back(static_cast<Arithmetic>(byPart[part]));
  return result;
}

}  // namespace ht::search
