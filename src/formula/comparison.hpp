#pragma once

#include <optional>

#include "formula/graph.hpp"

namespace ht {

/// low <= high, or low < high, between the values of two nodes. The default always holds.
struct Comparison {
  NodeId low = Graph::kZero;
  NodeId high = Graph::kOne;
  bool strict = false;

  static Comparison positive(NodeId node) { return {Graph::kZero, node, true}; }
  static Comparison zero(NodeId node) { return {node, Graph::kZero, false}; }
  static Comparison one(NodeId node) { return {Graph::kOne, node, false}; }

  [[nodiscard]] Comparison negated() const { return {high, low, !strict}; }
  [[nodiscard]] Comparison negatedUnless(bool kept) const { return kept ? *this : negated(); }
  friend bool operator==(const Comparison&, const Comparison&) = default;
};

/// The comparison under which a crisp connective is 1. Nothing for other nodes.
inline std::optional<Comparison> comparisonOf(const Graph& graph, NodeId node) {
  const Connective& traits = graph.traits(node);
  if (!traits.isCrisp()) return std::nullopt;
  const NodeId first = graph.operand(node, 0);
  if (traits.isComparison()) return Comparison{first, graph.operand(node, 1), graph.op(node) == Op::Below};
  return traits.firstFalls ? Comparison::zero(first) : Comparison::one(first);
}

/// The comparison under which a condition holds, or fails.
inline Comparison comparisonFor(const Graph& graph, NodeId condition, bool holds) {
  if (const std::optional<Comparison> own = comparisonOf(graph, condition)) return own->negatedUnless(holds);
  return holds ? Comparison::one(condition) : Comparison::zero(condition);
}

inline NodeId conditionOf(Graph& graph, const Comparison& comparison) {
  return graph.make(comparison.strict ? Op::Below : Op::AtMost, {comparison.low, comparison.high});
}

}  // namespace ht
