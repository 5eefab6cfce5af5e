#include "presolve/examples.hpp"

#include <algorithm>
#include <map>

#include "formats/read.hpp"
#include "formula/walk.hpp"

namespace ht::testing {
namespace {

std::string joinedShapes(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) text.append(text.empty() ? "" : separator).append(part);
  return text;
}

std::string shapeOfNode(const Graph& graph, NodeId node, const std::map<NodeId, std::string>& shapes) {
  if (graph.isConstant(node)) return graph.value(node).toString();
  if (graph.isVariable(node)) return graph.variableName(graph.variableId(node));
  const Connective kind = connective(graph.op(node));
  const bool isLinear = graph.op(node) == Op::Linear;
  std::vector<std::string> parts;
  for (uint32_t index = 0; index < graph.operandCount(node); ++index) {
    parts.push_back(shapes.at(graph.operand(node, index)) +
                    (isLinear ? "*" + graph.weight(node, index).toString() : ""));
  }
  if (kind.operandCount == Connective::kAnyCount) std::sort(parts.begin(), parts.end());
  if (kind.repeated) parts.push_back(std::to_string(graph.times(node)));
  if (isLinear) parts.push_back(graph.bias(node).toString());
  return std::string(kind.name) + "(" + joinedShapes(parts, ",") + ")";
}

std::string shapeOf(const Graph& graph, NodeId root) {
  std::map<NodeId, std::string> shapes;
  for (const NodeId node : reachable(graph, std::span(&root, 1))) shapes[node] = shapeOfNode(graph, node, shapes);
  return shapes[root];
}

}  // namespace

PresolvedText::PresolvedText(std::string_view text) {
  Budget budget;
  ReadOptions options;
  options.format = Format::Fz;
  problem_ = readBytes(graph, std::string(text), "example", options, budget).problem;
  conditions_ = simplifier.presolve(problem_.conditions(Role::Hard), budget);
}

std::string PresolvedText::conditions() const {
  std::vector<std::string> shapes;
  shapes.reserve(conditions_.size());
  for (const NodeId condition : conditions_) shapes.push_back(shapeOf(graph, condition));
  std::sort(shapes.begin(), shapes.end());
  return joinedShapes(shapes, "; ");
}

Arithmetic PresolvedText::arithmetic() const {
  unsigned needed = kOrderOnly;
  for (const NodeId condition : conditions_) needed |= graph.arithmetic(condition);
  return static_cast<Arithmetic>(needed);
}

std::string PresolvedText::rewritten(std::string_view formula) {
  Budget budget;
  return shapeOf(graph, simplifier.rewrite(readFormula(graph, problem_, formula, "formula"), budget));
}

}  // namespace ht::testing
