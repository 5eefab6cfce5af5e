#pragma once

#include <optional>
#include <span>

#include "engines/engine.hpp"

namespace ht {

/// A value of the objective, no worse than the one in `model`, that solutions of the conditions attain, pass or come
/// arbitrarily close to. Nothing where the model is irrational or the problem too large for this to be quick.
std::optional<Rational> localReach(const Graph& graph, std::span<const NodeId> conditions, Objective objective,
                                   const Valuation& model, Budget& budget);

}  // namespace ht
