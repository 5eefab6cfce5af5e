#pragma once

#include <optional>

#include "formula/condition.hpp"
#include "number/real.hpp"

namespace ht {

/// The condition `formula relation value`, for a value in [0, 1]. The graph's constants are rational, so against a
/// product of powers both sides are raised to a power. Other irrational values give nothing.
std::optional<NodeId> compareWithValue(Graph& graph, NodeId formula, Relation relation, const Real& value);

}  // namespace ht
