#pragma once

#include <memory>

#include "search/derivation.hpp"
#include "search/engine.hpp"
#include "search/settings.hpp"

namespace ht {

/// Our own engine. It is exact, and complete unless sums and products meet in one connected part of a problem.
/// It only reads the graph.
///
/// With `refutation`, an Unsat that needs no assumption leaves there why it holds. That takes one thread.
std::unique_ptr<Engine> makeNativeEngine(const Graph& graph, const Settings& settings,
                                         search::Derivation* refutation = nullptr);

}  // namespace ht
