#include "formula/soft_constraint.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "formula/condition.hpp"
#include "formula/quantity.hpp"

namespace ht {
namespace {

/// A condition, and whether it must hold or fail.
using ConditionLiteral = std::pair<NodeId, bool>;

/// The literals that `whole` joins by and (`junction` is Min) or by or (Max), in the order they were written.
std::vector<ConditionLiteral> partsOf(const Graph& graph, ConditionLiteral whole, Op junction, Budget& budget) {
  std::vector<ConditionLiteral> parts;
  std::vector<ConditionLiteral> waiting{whole};
  std::set<ConditionLiteral> seen;
  while (!waiting.empty()) {
    budget.pollSometimes();
    const auto [node, holds] = waiting.back();
    waiting.pop_back();
    if (!seen.emplace(node, holds).second) continue;
    const std::span<const NodeId> operands = graph.operands(node);
    if (graph.op(node) == Op::GodelNot && graph.isCondition(operands[0])) {
      waiting.emplace_back(operands[0], !holds);
    } else if (graph.op(node) == (holds ? junction : connective(junction).dual)) {
      for (size_t index = operands.size(); index-- > 0;) waiting.emplace_back(operands[index], holds);
    } else {
      parts.emplace_back(node, holds);
    }
  }
  return parts;
}

NodeId excessOf(Graph& graph, const Comparison& comparison) {
  if (comparison.low == Graph::kZero || comparison.high == Graph::kOne) return Graph::kZero;
  return graph.linear(0, std::array<Rational, 2>{1, -1}, std::array{comparison.low, comparison.high});
}

/// The sum of the parts, over a scale that is at least the sum of theirs.
NodeId sumOver(Graph& graph, std::span<const ScaledFormula> parts, const Rational& scale) {
  if (parts.empty()) return Graph::kZero;
  if (parts.size() == 1 && parts[0].scale == scale) return parts[0].formula;
  std::vector<Rational> weights;
  std::vector<NodeId> operands;
  for (const ScaledFormula& part : parts) {
    weights.push_back(part.scale / scale);
    operands.push_back(part.formula);
  }
  return graph.linear(0, weights, operands);
}

ScaledFormula shortfall(Graph& graph, const ComparisonChoice& choice) {
  const auto widthOf = [&](const Comparison& comparison) {
    return widthOfSides(graph, comparison.low, comparison.high);
  };
  Rational scale;
  for (const ComparisonGroup& group : choice) {
    Rational widths;
    for (const Comparison& comparison : group) widths += widthOf(comparison);
    scale = std::max(scale, widths);
  }
  std::vector<NodeId> options;
  for (const ComparisonGroup& group : choice) {
    std::vector<ScaledFormula> parts;
    for (const Comparison& comparison : group) parts.push_back({excessOf(graph, comparison), widthOf(comparison)});
    options.push_back(sumOver(graph, parts, scale));
  }
  return {options.size() == 1 ? options[0] : graph.make(Op::Min, options), scale};
}

}  // namespace

std::vector<ComparisonChoice> comparisonsOf(const Graph& graph, NodeId condition, Budget& budget) {
  std::vector<ComparisonChoice> choices;
  for (const ConditionLiteral& needed : partsOf(graph, {condition, true}, Op::Min, budget)) {
    ComparisonChoice& choice = choices.emplace_back();
    for (const ConditionLiteral& option : partsOf(graph, needed, Op::Max, budget)) {
      ComparisonGroup& group = choice.emplace_back();
      for (const auto& [node, holds] : partsOf(graph, option, Op::Min, budget))
        group.push_back(comparisonFor(graph, node, holds));
    }
  }
  return choices;
}

ScaledFormula repairCost(Graph& graph, std::span<const SoftConstraint> softs, bool widening, Budget& budget) {
  std::vector<ScaledFormula> parts;
  for (const auto& [condition, weight] : softs) {
    budget.pollSometimes();
    if (!widening) {
      parts.push_back({negate(graph, condition), weight});
      continue;
    }
    for (const ComparisonChoice& choice : comparisonsOf(graph, condition, budget))
      parts.emplace_back(shortfall(graph, choice)).scale *= weight;
  }
  std::erase_if(parts, [](const ScaledFormula& part) { return part.formula == Graph::kZero || part.scale.isZero(); });
  if (parts.empty()) return {};
  Rational scale;
  for (const ScaledFormula& part : parts) scale += part.scale;
  return {sumOver(graph, parts, scale), scale};
}

}  // namespace ht
