#pragma once

#include <span>
#include <vector>

#include "formula/comparison.hpp"
#include "support/budget.hpp"

namespace ht {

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

/// The sum of the parts, over a scale that is at least the sum of theirs.
NodeId sumOver(Graph& graph, std::span<const ScaledFormula> parts, const Rational& scale);

/// How far the nearest group is from holding: the sum of max(0, low - high) over its comparisons, in their units.
ScaledFormula shortfall(Graph& graph, const ComparisonChoice& choice);

}  // namespace ht
