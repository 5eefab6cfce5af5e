#pragma once

#include <optional>
#include <span>

#include "search/engine.hpp"

namespace ht {

struct LocalOptimum {
  /// No worse than the value in the model it started from. Solutions attain it, pass it or come arbitrarily close.
  Rational value;
  /// A solution, checked exactly, that is no worse than `value` unless that is only approached.
  Valuation model;
};

/// Optimises over a polyhedron of solutions around `model`, which is one linear program. Nothing where the model is
/// irrational or no solution. The graph has all of [0, 1] as truth values.
std::optional<LocalOptimum> localOptimum(const Graph& graph, std::span<const NodeId> conditions, Objective objective,
                                         const Valuation& model, Budget& budget);

}  // namespace ht
