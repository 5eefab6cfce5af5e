#include "queries/comparisons.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace ht {
namespace {

/// A condition, and whether it must hold or fail.
using Claim = std::pair<NodeId, bool>;

/// The claims that `whole` joins by and (`junction` is Min) or by or (Max), in the order they were written.
std::vector<Claim> partsOf(const Graph& graph, Claim whole, Op junction, Budget& budget) {
  const Op dual = junction == Op::Min ? Op::Max : Op::Min;
  std::vector<Claim> parts;
  std::vector<Claim> waiting{whole};
  std::set<Claim> seen;
  while (!waiting.empty()) {
    budget.pollSometimes();
    const auto [node, holds] = waiting.back();
    waiting.pop_back();
    if (!seen.emplace(node, holds).second) continue;
    const std::span<const NodeId> operands = graph.operands(node);
    if (graph.op(node) == Op::GodelNot && graph.isCondition(operands[0])) {
      waiting.emplace_back(operands[0], !holds);
    } else if (graph.op(node) == (holds ? junction : dual)) {
      for (size_t index = operands.size(); index-- > 0;) waiting.emplace_back(operands[index], holds);
    } else {
      parts.emplace_back(node, holds);
    }
  }
  return parts;
}

StatedComparison comparisonOf(const Graph& graph, Claim claim) {
  const auto [node, holds] = claim;
  const Op op = graph.op(node);
  StatedComparison comparison{Graph::kOne, node, false};
  if (op == Op::AtMost || op == Op::Below) {
    comparison = {graph.operand(node, 0), graph.operand(node, 1), op == Op::Below};
  } else if (op == Op::GodelNot) {
    comparison = {graph.operand(node, 0), Graph::kZero, false};
  } else if (op == Op::Delta) {
    comparison = {Graph::kOne, graph.operand(node, 0), false};
  } else if (!holds) {
    return {node, Graph::kZero, false};
  }
  return holds ? comparison : StatedComparison{comparison.upper, comparison.lower, !comparison.strict};
}

NodeId excessOf(Graph& graph, const StatedComparison& comparison) {
  if (comparison.lower == Graph::kZero || comparison.upper == Graph::kOne) return Graph::kZero;
  return graph.linear(0, std::array<Rational, 2>{1, -1}, std::array{comparison.lower, comparison.upper});
}

}  // namespace

std::vector<ComparisonChoice> comparisonsOf(const Graph& graph, NodeId condition, Budget& budget) {
  std::vector<ComparisonChoice> choices;
  for (const Claim& needed : partsOf(graph, {condition, true}, Op::Min, budget)) {
    ComparisonChoice& choice = choices.emplace_back();
    for (const Claim& option : partsOf(graph, needed, Op::Max, budget)) {
      ComparisonGroup& group = choice.emplace_back();
      for (const Claim& part : partsOf(graph, option, Op::Min, budget)) group.push_back(comparisonOf(graph, part));
    }
  }
  return choices;
}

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
  const auto scale = static_cast<int64_t>(std::ranges::max_element(choice, {}, &ComparisonGroup::size)->size());
  std::vector<NodeId> options;
  for (const ComparisonGroup& group : choice) {
    std::vector<ScaledFormula> parts;
    for (const StatedComparison& comparison : group) parts.push_back({excessOf(graph, comparison), 1});
    options.push_back(sumOver(graph, parts, scale));
  }
  return {options.size() == 1 ? options[0] : graph.make(Op::Min, options), scale};
}

}  // namespace ht
