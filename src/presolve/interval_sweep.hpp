#pragma once

#include <span>

#include "formula/graph.hpp"
#include "support/budget.hpp"

namespace ht {

/// Whether a few passes of intervals, up and down the conditions as written, show that they have no model.
/// The box search finds all that this does, but only after presolve, local search and its own set-up.
bool intervalsRefute(const Graph& graph, std::span<const NodeId> conditions, Budget& budget);

}  // namespace ht
