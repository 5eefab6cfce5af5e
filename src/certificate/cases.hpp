#pragma once

#include <vector>

#include "certificate/facts.hpp"
#include "support/budget.hpp"

namespace ht::certificate {

/// Whether `facts` contradict what the connective of `node` means, in each of its cases.
bool refutedByCases(const Space& space, const std::vector<Fact>& facts, NodeId node, Budget& budget);

}  // namespace ht::certificate
