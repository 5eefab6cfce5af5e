#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <set>
#include "formula/graph.hpp"

/// The connectives of an ordinal sum of t-norms (Mostert and Shields), written with those that the graph has.
///
/// A value x has a *place* in each part: 0 up to the part's lower border, 1 from its upper border, and linear between.
/// So x is the sum of its places times the parts' lengths. The places of x & y are each part's own t-norm of the places
/// of x and y. The same holds for x -> y, up to the first part in which the result is below 1; above that they are 0.
///
/// These nodes mean just what the connectives do, so any code may treat them as it does other nodes. Code that can do
/// better finds the connective again with sumConnectiveOf().
namespace ht {

/// The sum of parts of equal length.
OrdinalSum evenSum(std::span<const Logic> logics);

/// The sum that the formulas of basic logic are stored in. There, only their form counts.
OrdinalSum basicLogicStandIn();

struct SumConnective {
  enum class Kind : uint8_t { And, Implies, Power };

  Kind kind = Kind::And;
  /// An And has two or more.
  std::vector<NodeId> operands;
  /// Of a Power; 2 or more.
  uint32_t times = 0;
};

NodeId placeIn(Graph& graph, const SumPart& part, NodeId formula);
NodeId valueOfPlaces(Graph& graph, const OrdinalSum& sum, std::span<const NodeId> places);
/// The places of the connective's result. placeOf(operand, index of a part) gives those of its operands.
std::vector<NodeId> placesOfConnective(Graph& graph, const OrdinalSum& sum, const SumConnective& connective,
                                       const std::function<NodeId(NodeId, size_t)>& placeOf);

NodeId makeInSum(Graph& graph, const OrdinalSum& sum, const SumConnective& connective);
/// What makeInSum() made the node of, if it did so in this sum, or in the graph's own.
std::optional<SumConnective> sumConnectiveOf(const Graph& graph, const OrdinalSum& sum, NodeId node);
inline std::optional<SumConnective> sumConnectiveOf(const Graph& graph, NodeId node) {
  return sumConnectiveOf(graph, graph.ordinalSum(), node);
}

/// Why the node's own connective means nothing in basic logic, for the user. Empty where it is the stand-in's, or
/// depends on order alone.
std::string whyNotBasic(const Graph& graph, NodeId node);

/// As mapUp(), but a sum's connective counts as one node.
template <class Map, class Compute>
typename Map::mapped_type& mapUpInSum(const Graph& graph, const OrdinalSum& sum, NodeId root, Map& map,
                                      const Compute& compute) {
  std::set<NodeId> missing;
  for (std::vector<NodeId> waiting{root}; !waiting.empty();) {
    const NodeId node = waiting.back();
    waiting.pop_back();
    if (map.contains(node) || !missing.insert(node).second) continue;
    const std::optional<SumConnective> connective = sumConnectiveOf(graph, sum, node);
    const std::span<const NodeId> operands = connective ? std::span(connective->operands) : graph.operands(node);
    waiting.insert(waiting.end(), operands.begin(), operands.end());
  }
  for (const NodeId node : missing) map.emplace(node, compute(node));
  return map.at(root);
}

}  // namespace ht
