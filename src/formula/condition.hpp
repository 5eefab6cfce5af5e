#pragma once

#include <span>

#include "formula/graph.hpp"

/// The one way each kind of statement becomes a condition. Writers and `repair --relax` recognise these shapes, and
/// certificates name statements by them, so they are part of the certificate format.
namespace ht {

enum class Relation : uint8_t { Less, LessEqual, Equal, NotEqual, GreaterEqual, Greater };

/// low <= formula <= high
inline NodeId within(Graph& graph, NodeId low, NodeId formula, NodeId high) {
  return graph.make(Op::Min, {graph.make(Op::AtMost, {low, formula}), graph.make(Op::AtMost, {formula, high})});
}

inline NodeId compare(Graph& graph, NodeId a, Relation relation, NodeId b) {
  switch (relation) {
    case Relation::Less: return graph.make(Op::Below, {a, b});
    case Relation::LessEqual: return graph.make(Op::AtMost, {a, b});
    case Relation::Equal: return within(graph, b, a, b);
    case Relation::NotEqual: return graph.make(Op::Max, {graph.make(Op::Below, {a, b}), graph.make(Op::Below, {b, a})});
    case Relation::GreaterEqual: return graph.make(Op::AtMost, {b, a});
    case Relation::Greater: return graph.make(Op::Below, {b, a});
  }
  return kNoNode;
}

inline NodeId isTrue(Graph& graph, NodeId formula) { return graph.make(Op::AtMost, {Graph::kOne, formula}); }

inline NodeId negate(Graph& graph, NodeId condition) { return graph.make(Op::GodelNot, {condition}); }

inline NodeId allOf(Graph& graph, std::span<const NodeId> conditions) {
  if (conditions.empty()) return Graph::kOne;
  return conditions.size() == 1 ? conditions[0] : graph.make(Op::Min, conditions);
}

inline NodeId anyOf(Graph& graph, std::span<const NodeId> conditions) {
  if (conditions.empty()) return Graph::kZero;
  return conditions.size() == 1 ? conditions[0] : graph.make(Op::Max, conditions);
}

}  // namespace ht
