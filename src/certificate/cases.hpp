#pragma once

#include <optional>
#include <vector>

#include "certificate/facts.hpp"
#include "support/budget.hpp"

namespace ht::certificate {

/// The sum that the node clamps to [0, 1]. Nothing for other connectives.
std::optional<Sum> clampedSumOf(const Graph& graph, NodeId node);

/// Whether `facts` contradict what the connective of `node` means, in each of its cases.
bool refutedByCases(const Space& space, const std::vector<Fact>& facts, NodeId node, Budget& budget);

}  // namespace ht::certificate
