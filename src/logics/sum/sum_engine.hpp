#pragma once

#include <memory>

#include "queries/session.hpp"

namespace ht {

/// Decides conditions with the connectives of this ordinal sum.
std::unique_ptr<Engine> makeSumEngine(Graph& graph, const OrdinalSum& sum, const Settings& settings);

/// Decides, with linear arithmetic alone, conditions in which products and sums meet only through other conditions.
/// It passes all others on as they are.
std::unique_ptr<Engine> makeProductBendersEngine(Graph& graph, const Settings& settings);

}  // namespace ht
