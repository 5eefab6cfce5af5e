#pragma once

#include <optional>
#include <span>

#include "search/engine.hpp"

namespace ht::bnb {

/// The share of time that branch and bound deserves on this problem, where the other methods together have about 1.
/// It is 0 where relaxations do not apply or are unlikely to help.
double suitability(const Graph& graph, std::span<const NodeId> conditions, const std::optional<Objective>& objective);

}  // namespace ht::bnb
