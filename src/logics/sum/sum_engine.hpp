#pragma once

#include <memory>

#include "queries/session.hpp"

namespace ht {

/// Decides conditions with the connectives of this ordinal sum.
std::unique_ptr<Engine> makeSumEngine(Graph& graph, const OrdinalSum& sum, const Settings& settings);

}  // namespace ht
