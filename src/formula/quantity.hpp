#pragma once

#include <optional>
#include <span>

#include "formula/condition.hpp"
#include "formula/graph.hpp"
#include "number/real.hpp"

/// Quantities, ordinary arithmetic and membership functions, as translations into linear nodes, minima and comparisons.
///
/// Every node has a value in [0, 1], and the engines know nothing else. A node with a ValueRange stands for that value
/// mapped onto the range. All here take and give numbers in those units, and a node with no range stands for itself.
namespace ht {

struct Summand {
  Rational weight;
  NodeId node;
};

/// [0, 1] for a truth value.
ValueRange rangeOf(const Graph& graph, NodeId node);
/// What a value of the node stands for, and the reverse.
Real inUnits(const ValueRange& range, const Real& value);
Real inUnits(const Graph& graph, NodeId node, const Real& value);
Real fromUnits(const Graph& graph, NodeId node, const Real& value);

/// Any rational: a constant where it lies in [0, 1], and otherwise a sum with no summands.
NodeId numberNode(Graph& graph, const Rational& value);
/// The number that a constant, or a sum with no summands, stands for.
std::optional<Rational> numberOf(const Graph& graph, NodeId node);

/// bias + weight·node + ..., with a range that holds every value it can take, so that it is never clamped.
NodeId weightedSum(Graph& graph, const Rational& bias, std::span<const Summand> summands);
/// The same sum clamped to [0, 1], which is a truth value.
NodeId clampedSum(Graph& graph, const Rational& bias, std::span<const Summand> summands);

/// As clampedSum(), but a sum of truth values alone is kept as it is written.
NodeId linearInUnits(Graph& graph, const Rational& bias, std::span<const Rational> weights,
                     std::span<const NodeId> operands);
/// The numbers of a linear node as one would write them, in its own and its operands' units.
Rational biasInUnits(const Graph& graph, NodeId node);
Rational weightInUnits(const Graph& graph, NodeId node, uint32_t index);

/// Replaces the sides of a comparison by equal ones that share a range, on which numbers become plain constants.
/// Then compare() and within() apply to them. Sides that are all truth values stay as they are.
void alignRanges(Graph& graph, std::span<NodeId> sides);
/// The range that all the sides but the constants have, if they have the same.
std::optional<ValueRange> sharedRange(const Graph& graph, std::span<const NodeId> sides);
/// How much a comparison's sides differ, in their units, where their own values differ by 1.
Rational widthOfSides(const Graph& graph, NodeId a, NodeId b);
NodeId compareValues(Graph& graph, NodeId a, Relation relation, NodeId b);

/// 0 up to `from` and 1 from `to` on. It falls if `from` is the greater. If they are equal, it is x >= from.
NodeId ramp(Graph& graph, NodeId x, const Rational& from, const Rational& to);
/// For a <= b <= c <= d. A vertical side belongs to the top.
NodeId trapezoid(Graph& graph, NodeId x, const Rational& a, const Rational& b, const Rational& c, const Rational& d);
inline NodeId triangle(Graph& graph, NodeId x, const Rational& a, const Rational& b, const Rational& c) {
  return trapezoid(graph, x, a, b, b, c);
}

/// A quantity that stands for a quotient, as a controller's output does. It has a value where denominator > 0.
struct Ratio {
  NodeId quantity;
  NodeId numerator;
  NodeId denominator;
};

/// The condition with the quantity multiplied out of its comparisons: q >= c becomes denominator > 0 and
/// numerator - c·denominator >= 0. Nothing where the quantity stands anywhere but in a side of a comparison.
std::optional<NodeId> clearDenominator(Graph& graph, NodeId condition, const Ratio& ratio);

}  // namespace ht
