#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>

#include "formula/graph.hpp"

namespace ht {

/// Whether the logic's connectives are those of the graph's ordinal sum, each of which is several nodes.
constexpr bool hasParts(Logic logic) { return logic == Logic::Sum || logic == Logic::Basic; }

/// The one of three connectives that belongs to a logic without parts.
constexpr Op opOfLogic(Logic logic, Op lukasiewicz, Op godel, Op product) {
  if (hasParts(logic)) throw std::logic_error("this logic's connectives are not single nodes");
  return logic == Logic::Lukasiewicz ? lukasiewicz : logic == Logic::Godel ? godel : product;
}

constexpr Op strongAndOf(Logic logic) { return opOfLogic(logic, Op::LukAnd, Op::Min, Op::ProductAnd); }
constexpr Op strongOrOf(Logic logic) { return opOfLogic(logic, Op::LukOr, Op::Max, Op::ProductOr); }
constexpr Op implicationOf(Logic logic) {
  return opOfLogic(logic, Op::LukImplies, Op::GodelImplies, Op::ProductImplies);
}
constexpr Op negationOf(Logic logic) { return opOfLogic(logic, Op::Complement, Op::GodelNot, Op::GodelNot); }
/// Gödel's take no n, as they change nothing.
constexpr Op powerOf(Logic logic) { return opOfLogic(logic, Op::LukPower, Op::Min, Op::ProductPower); }
constexpr Op multipleOf(Logic logic) { return opOfLogic(logic, Op::LukMultiple, Op::Max, Op::ProductMultiple); }

/// The connectives of any logic. The first two take any number of operands, which must not point into the graph.
NodeId strongAnd(Graph& graph, Logic logic, std::span<const NodeId> operands);
NodeId strongOr(Graph& graph, Logic logic, std::span<const NodeId> operands);
NodeId implication(Graph& graph, Logic logic, NodeId a, NodeId b);
NodeId negation(Graph& graph, Logic logic, NodeId x);
NodeId equivalence(Graph& graph, Logic logic, NodeId a, NodeId b);
/// x & ... & x and x | ... | x, with times <= kMaxRepeats.
NodeId power(Graph& graph, Logic logic, NodeId x, uint32_t times);
NodeId multiple(Graph& graph, Logic logic, NodeId x, uint32_t times);

}  // namespace ht
