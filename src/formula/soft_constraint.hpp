#pragma once

#include <span>
#include <vector>

#include "formula/comparison.hpp"
#include "support/budget.hpp"

namespace ht {

/// A condition that may be given up at a price.
struct SoftConstraint {
  NodeId condition = Graph::kOne;
  /// Not negative.
  Rational weight = 1;
};

/// All of them hold: an interval, say.
using ComparisonGroup = std::vector<Comparison>;
/// One of them holds: a union of intervals, say.
using ComparisonChoice = std::vector<ComparisonGroup>;

/// A condition as choices that must all be met. Every statement of the language has this shape. A part that nests
/// deeper, or is no comparison, becomes the comparison of its truth with 1 or 0.
std::vector<ComparisonChoice> comparisonsOf(const Graph& graph, NodeId condition, Budget& budget);

/// The amount scale · formula, since formulas cannot pass 1.
struct ScaledFormula {
  NodeId formula = Graph::kZero;
  Rational scale = 1;
};

/// What a solution costs in a repair. With `widening` that is the weighted sum of how far each choice's nearest group
/// is from holding: the sum of max(0, low - high) over its comparisons, in their units. Otherwise it is the sum of the
/// weights of the constraints that fail.
ScaledFormula repairCost(Graph& graph, std::span<const SoftConstraint> softs, bool widening, Budget& budget);

}  // namespace ht
