#pragma once

#include <span>
#include <vector>

#include "formula/graph.hpp"

namespace ht::search {

/// For each condition, a node that stands for all those that it is connected with through shared variables.
std::vector<NodeId> partsOf(const Graph& graph, std::span<const NodeId> conditions);

/// For each condition, the arithmetic of all those that it is connected with through shared variables.
std::vector<Arithmetic> arithmeticOfParts(const Graph& graph, std::span<const NodeId> conditions);

}  // namespace ht::search
