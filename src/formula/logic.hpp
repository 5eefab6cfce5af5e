#pragma once

#include <cstdint>

#include "formula/graph.hpp"

namespace ht {

constexpr Op strongAndOf(Logic logic) {
  return logic == Logic::Lukasiewicz ? Op::LukAnd : logic == Logic::Godel ? Op::Min : Op::ProductAnd;
}
constexpr Op strongOrOf(Logic logic) {
  return logic == Logic::Lukasiewicz ? Op::LukOr : logic == Logic::Godel ? Op::Max : Op::ProductOr;
}
constexpr Op implicationOf(Logic logic) {
  return logic == Logic::Lukasiewicz ? Op::LukImplies : logic == Logic::Godel ? Op::GodelImplies : Op::ProductImplies;
}
constexpr Op negationOf(Logic logic) { return logic == Logic::Lukasiewicz ? Op::Complement : Op::GodelNot; }

inline NodeId equivalence(Graph& graph, Logic logic, NodeId a, NodeId b) {
  return graph.make(Op::Min, {graph.make(implicationOf(logic), {a, b}), graph.make(implicationOf(logic), {b, a})});
}

/// x & ... & x, with times <= kMaxRepeats.
inline NodeId power(Graph& graph, Logic logic, NodeId x, uint32_t times) {
  if (times == 0) return Graph::kOne;
  if (times == 1 || logic == Logic::Godel) return x;
  return graph.repeat(logic == Logic::Lukasiewicz ? Op::LukPower : Op::ProductPower, x, times);
}

/// x | ... | x, with times <= kMaxRepeats.
inline NodeId multiple(Graph& graph, Logic logic, NodeId x, uint32_t times) {
  if (times == 0) return Graph::kZero;
  if (times == 1 || logic == Logic::Godel) return x;
  return graph.repeat(logic == Logic::Lukasiewicz ? Op::LukMultiple : Op::ProductMultiple, x, times);
}

}  // namespace ht
