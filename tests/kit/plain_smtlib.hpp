#pragma once

#include <span>
#include <string>

#include "formula/graph.hpp"

namespace ht::testing {

/// The conditions as SMT-LIB declarations and assertions, each connective by its plain definition.
std::string plainSmtLib(const Graph& graph, std::span<const NodeId> conditions);

}  // namespace ht::testing
