#pragma once

#include <memory>

#include "queries/session.hpp"

namespace ht {

/// Decides conditions with the connectives of the graph's ordinal sum.
std::unique_ptr<Engine> makeSumEngine(Graph& graph, const Settings& settings);

}  // namespace ht
