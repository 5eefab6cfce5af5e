#pragma once

#include <span>

#include "formula/graph.hpp"
#include "support/budget.hpp"

namespace ht {

/// The condition that at least `count` of the conditions hold, with 1 <= count <= conditions.size().
///
/// It is a totalizer (Bailleux and Boufkhad) of min and max. A sum would be shorter, but would make a product problem
/// nonlinear. Calls that differ only in `count` share their nodes.
NodeId atLeast(Graph& graph, std::span<const NodeId> conditions, size_t count, Budget& budget);

}  // namespace ht
