#pragma once

#include <cstdint>
#include <span>

#include "formula/graph.hpp"

/// Interval arithmetic (Moore) for the connectives. Each is monotone in each operand, so its least and its greatest
/// value over a box lie at two corners.
namespace ht::presolve {

/// In the order of a node's operands.
using OperandRanges = std::span<const ValueRange* const>;

/// Whether a derived number is short enough to keep. Dropping longer ones keeps the cost of a chain linear.
bool isShortEnough(const Rational& value);
inline bool isWorkable(const Rational& value) { return value.isSmall() || isShortEnough(value); }

/// total += weight·[low, high]
void addScaled(ValueRange& total, const Rational& weight, const Rational& low, const Rational& high);

/// The values that a node, which is no leaf, can take. All ranges are scaled so that `one` stands for 1.
ValueRange enclose(const Graph& graph, NodeId node, OperandRanges operands, const Rational& one);
/// The same for the sum under a clamped sum.
ValueRange encloseSum(const Graph& graph, NodeId node, OperandRanges operands, const Rational& one);

}  // namespace ht::presolve
