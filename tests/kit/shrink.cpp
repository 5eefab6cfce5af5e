#include "kit/shrink.hpp"

#include <algorithm>
#include <map>

#include "formula/walk.hpp"

namespace ht::testing {
namespace {

using Conditions = std::vector<NodeId>;

/// Each is strictly smaller than the node, so shrinking ends.
std::vector<NodeId> smallerThan(Graph& graph, NodeId node) {
  if (node == Graph::kZero || node == Graph::kOne) return {};
  const std::vector<NodeId> operands(graph.operands(node).begin(), graph.operands(node).end());
  std::vector<NodeId> smaller = operands;
  smaller.insert(smaller.end(), {Graph::kZero, Graph::kOne});
  if (graph.isConstant(node)) {
    for (const int steps : {2, 4, 10}) {
      const Rational rounded = (graph.value(node) * steps + Rational(1, 2)).floor() / steps;
      if (rounded.bitSize() < graph.value(node).bitSize()) smaller.push_back(graph.constant(rounded));
    }
  }
  if (!operands.empty() && graph.variableCount() > 0) smaller.push_back(graph.variableNode(0));
  if (operands.size() > 2 && graph.op(node) != Op::Linear) {
    for (size_t left = 0; left < operands.size(); ++left) {
      std::vector<NodeId> rest = operands;
      rest.erase(rest.begin() + static_cast<ptrdiff_t>(left));
      smaller.push_back(graph.make(graph.op(node), rest));
    }
  }
  return smaller;
}

Conditions replaceNode(Graph& graph, Conditions conditions, NodeId old, NodeId replacement) {
  std::map<NodeId, NodeId> image;
  for (const NodeId node : reachable(graph, conditions)) {
    std::vector<NodeId> operands;
    for (const NodeId operand : graph.operands(node)) operands.push_back(image[operand]);
    image[node] = node == old ? replacement : graph.withOperands(node, operands);
  }
  for (NodeId& condition : conditions) condition = image[condition];
  return conditions;
}

bool shrinkOnce(Graph& graph, Conditions& conditions, const std::function<bool(std::span<const NodeId>)>& fails) {
  const auto adopt = [&](const Conditions& candidate) {
    const auto isCondition = [&](NodeId node) { return graph.isCondition(node); };
    if (!std::all_of(candidate.begin(), candidate.end(), isCondition) || !fails(candidate)) return false;
    conditions = candidate;
    return true;
  };
  for (size_t left = 0; left < conditions.size(); ++left) {
    Conditions rest = conditions;
    rest.erase(rest.begin() + static_cast<ptrdiff_t>(left));
    if (adopt(rest)) return true;
  }
  const std::vector<NodeId> nodes = reachable(graph, conditions);
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    for (const NodeId smaller : smallerThan(graph, *node)) {
      if (adopt(replaceNode(graph, conditions, *node, smaller))) return true;
    }
  }
  return false;
}

std::string describeFormula(const Graph& graph, NodeId node) {
  if (graph.isConstant(node)) return graph.value(node).toString();
  if (graph.isVariable(node)) {
    const VariableId id = graph.variableId(node);
    return graph.isHidden(id) ? "_" + std::to_string(id) : graph.variableName(id);
  }
  const bool linear = graph.op(node) == Op::Linear;
  std::string text = std::string(connective(graph.op(node)).name) + "(" + (linear ? graph.bias(node).toString() : "");
  for (uint32_t index = 0; index < graph.operandCount(node); ++index) {
    if (index > 0 || linear) text += ",";
    if (linear) text += graph.weight(node, index).toString() + "*";
    text += describeFormula(graph, graph.operand(node, index));
  }
  if (connective(graph.op(node)).repeated) text += "," + std::to_string(graph.times(node));
  return text + ")";
}

std::string describeCondition(const Graph& graph, NodeId node) {
  const auto isComparison = [&](NodeId each) { return graph.op(each) == Op::AtMost || graph.op(each) == Op::Below; };
  const auto rightSide = [&](NodeId comparison) {
    return (graph.op(comparison) == Op::AtMost ? " <= " : " < ") + describeFormula(graph, graph.operand(comparison, 1));
  };
  if (isComparison(node)) return describeFormula(graph, graph.operand(node, 0)) + rightSide(node);
  if (graph.op(node) == Op::Min && graph.operandCount(node) == 2) {
    const NodeId first = graph.operand(node, 0);
    const NodeId second = graph.operand(node, 1);
    if (isComparison(first) && isComparison(second) && graph.operand(first, 1) == graph.operand(second, 0)) {
      return describeCondition(graph, first) + rightSide(second);
    }
  }
  return describeFormula(graph, node);
}

}  // namespace

std::vector<NodeId> shrink(Graph& graph, std::vector<NodeId> conditions,
                           const std::function<bool(std::span<const NodeId>)>& fails) {
  while (shrinkOnce(graph, conditions, fails)) {
  }
  return conditions;
}

std::string describe(const Graph& graph, std::span<const NodeId> conditions) {
  std::string text;
  if (graph.truthSteps() != 0) text = "logic lukasiewicz(" + std::to_string(graph.truthSteps() + 1) + ")\n";
  for (const NodeId condition : conditions) text += describeCondition(graph, condition) + "\n";
  return text;
}

}  // namespace ht::testing
