#include "formula/logic.hpp"

#include <vector>

#include "formula/ordinal_sum.hpp"

namespace ht {

NodeId strongAnd(Graph& graph, Logic logic, std::span<const NodeId> operands) {
  if (operands.size() < 2) return operands.empty() ? Graph::kOne : operands[0];
  if (!hasParts(logic)) return graph.make(strongAndOf(logic), operands);
  return makeInSum(graph, graph.ordinalSum(), {SumConnective::Kind::And, {operands.begin(), operands.end()}});
}

NodeId strongOr(Graph& graph, Logic logic, std::span<const NodeId> operands) {
  if (operands.size() < 2) return operands.empty() ? Graph::kZero : operands[0];
  if (!hasParts(logic)) return graph.make(strongOrOf(logic), operands);
  std::vector<NodeId> complements;
  for (const NodeId operand : operands) complements.push_back(graph.make(Op::Complement, {operand}));
  return graph.make(Op::Complement, {strongAnd(graph, logic, complements)});
}

NodeId implication(Graph& graph, Logic logic, NodeId a, NodeId b) {
  if (!hasParts(logic)) return graph.make(implicationOf(logic), {a, b});
  return makeInSum(graph, graph.ordinalSum(), {SumConnective::Kind::Implies, {a, b}});
}

NodeId negation(Graph& graph, Logic logic, NodeId x) {
  return hasParts(logic) ? implication(graph, logic, x, Graph::kZero) : graph.make(negationOf(logic), {x});
}

NodeId equivalence(Graph& graph, Logic logic, NodeId a, NodeId b) {
  return graph.make(Op::Min, {implication(graph, logic, a, b), implication(graph, logic, b, a)});
}

NodeId power(Graph& graph, Logic logic, NodeId x, uint32_t times) {
  if (times == 0) return Graph::kOne;
  if (times == 1 || logic == Logic::Godel) return x;
  if (!hasParts(logic)) return graph.repeat(powerOf(logic), x, times);
  return makeInSum(graph, graph.ordinalSum(), {SumConnective::Kind::Power, {x}, times});
}

NodeId multiple(Graph& graph, Logic logic, NodeId x, uint32_t times) {
  if (times == 0) return Graph::kZero;
  if (times == 1 || logic == Logic::Godel) return x;
  if (!hasParts(logic)) return graph.repeat(multipleOf(logic), x, times);
  return graph.make(Op::Complement, {power(graph, logic, graph.make(Op::Complement, {x}), times)});
}

}  // namespace ht
