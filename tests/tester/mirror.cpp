#include "tester/mirror.hpp"

namespace ht::testing {

using halftruth::Condition;
using halftruth::Formula;
using halftruth::Number;

Mirror::Mirror(const Graph& graph, halftruth::Solver& solver) : graph_(graph), solver_(solver) {
  for (VariableId id = 0; id < graph.variableCount(); ++id) solver.variable(graph.variableName(id));
}

Formula Mirror::formula(NodeId node) {
  using enum halftruth::Logic;
  std::vector<Formula> parts;
  for (const NodeId operand : graph_.operands(node)) parts.push_back(formula(operand));
  switch (graph_.op(node)) {
    case Op::Constant: return solver_.constant(Number(graph_.value(node).toString()));
    case Op::Variable: return solver_.variable(graph_.variableName(graph_.variableId(node)));
    case Op::Complement: return ~parts[0];
    case Op::LukAnd: return strongAnd(Lukasiewicz, parts);
    case Op::LukOr: return strongOr(Lukasiewicz, parts);
    case Op::LukImplies: return implies(Lukasiewicz, parts[0], parts[1]);
    case Op::LukPower: return power(Lukasiewicz, parts[0], graph_.times(node));
    case Op::LukMultiple: return multiple(Lukasiewicz, graph_.times(node), parts[0]);
    case Op::Min: return minimum(parts);
    case Op::Max: return maximum(parts);
    case Op::GodelImplies: return implies(Godel, parts[0], parts[1]);
    case Op::GodelNot: return negation(Godel, parts[0]);
    case Op::Delta: return delta(parts[0]);
    case Op::ProductAnd: return strongAnd(Product, parts);
    case Op::ProductOr: return strongOr(Product, parts);
    case Op::ProductImplies: return implies(Product, parts[0], parts[1]);
    case Op::ProductPower: return power(Product, parts[0], graph_.times(node));
    case Op::ProductMultiple: return multiple(Product, graph_.times(node), parts[0]);
    case Op::AtMost: return (parts[0] <= parts[1]).indicator();
    case Op::Below: return (parts[0] < parts[1]).indicator();
    case Op::Linear: break;
  }
  std::vector<std::pair<Number, Formula>> terms;
  for (uint32_t index = 0; index < parts.size(); ++index) {
    terms.emplace_back(Number(graph_.weight(node, index).toString()), parts[index]);
  }
  return linear(Number(graph_.bias(node).toString()), terms);
}

Condition Mirror::condition(NodeId node) {
  const Op op = graph_.op(node);
  const auto at = [&](uint32_t index) { return graph_.operand(node, index); };
  if (op == Op::AtMost) return formula(at(0)) <= formula(at(1));
  if (op == Op::Below) return formula(at(0)) < formula(at(1));
  if (op == Op::Min) return allOf(conditions(graph_.operands(node)));
  if (op == Op::Max) return anyOf(conditions(graph_.operands(node)));
  if (op == Op::GodelNot && graph_.isCondition(at(0))) return !condition(at(0));
  return formula(node);
}

std::vector<Condition> Mirror::conditions(std::span<const NodeId> nodes) {
  std::vector<Condition> made;
  for (const NodeId node : nodes) made.push_back(condition(node));
  return made;
}

Valuation Mirror::valuation(const halftruth::Model& model) const {
  Valuation values;
  for (VariableId id = 0; id < graph_.variableCount(); ++id) values.push_back(exactly(model[graph_.variableName(id)]));
  return values;
}

}  // namespace ht::testing
