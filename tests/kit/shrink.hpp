#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "formula/graph.hpp"

namespace ht::testing {

/// Fewer and smaller conditions for which fails() still holds, as it does for those given. Adds nodes to the graph.
std::vector<NodeId> shrink(Graph& graph, std::vector<NodeId> conditions,
                           const std::function<bool(std::span<const NodeId>)>& fails);

/// One condition a line, with the connectives' capital names: "1/2 <= TW(x0,N(x1)) <= 3/4". For small problems.
std::string describe(const Graph& graph, std::span<const NodeId> conditions);

}  // namespace ht::testing
