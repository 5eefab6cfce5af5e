#include "presolve/splitter.hpp"

namespace ht::presolve {
namespace {

/// The form of every clause, which gets a fast path.
bool isPairOfBounds(const Graph& graph, NodeId condition) {
  return graph.op(condition) == Op::Min && graph.operandCount(condition) == 2 &&
         graph.op(graph.operand(condition, 0)) == Op::AtMost && graph.op(graph.operand(condition, 1)) == Op::AtMost;
}

}  // namespace

void Splitter::split(NodeId condition, std::vector<Comparison>& constraints) {
  const Graph& graph = work_.graph;
  pending_.clear();
  if (isPairOfBounds(graph, condition)) {
    for (const NodeId side : {graph.operand(condition, 1), graph.operand(condition, 0)}) {
      pending_.push_back({graph.operand(side, 0), graph.operand(side, 1)});
    }
  } else {
    pending_.push_back({Graph::kOne, condition});
  }
  while (!pending_.empty()) {
    work_.budget->pollSometimes();
    const Comparison constraint = pending_.back();
    const auto [left, right, strict] = constraint;
    pending_.pop_back();
    if (!strict && (left == Graph::kZero || right == Graph::kOne)) continue;
    if (!strict && (left == Graph::kOne || right == Graph::kZero)) {
      const bool isOne = left == Graph::kOne;
      const NodeId node = isOne ? right : left;
      if (isNew(node, isOne) && !splitExtreme(node, isOne)) constraints.push_back(constraint);
    } else if (graph.isConstant(left) && graph.op(right) == Op::Complement) {
      constraints.push_back({graph.operand(right, 0), work_.complement(left), strict});
    } else if (graph.isConstant(right) && graph.op(left) == Op::Complement) {
      constraints.push_back({work_.complement(right), graph.operand(left, 0), strict});
    } else {
      constraints.push_back(constraint);
    }
  }
}

/// Pushes what it takes for the node to be 1, or 0, where that is a conjunction.
bool Splitter::splitExtreme(NodeId node, bool isOne) {
  const Graph& graph = work_.graph;
  const Connective& traits = graph.traits(node);
  if (const std::optional<Comparison> meaning = comparisonOf(graph, node)) {
    pending_.push_back(meaning->negatedUnless(isOne));
    return true;
  }
  const bool passesBoth = graph.op(node) == Op::Complement || (traits.repeated && !traits.zeroDivisors);
  if (!passesBoth && !(isOne ? traits.isAnd() : traits.isOr() || graph.op(node) == Op::LukImplies)) return false;
  for (uint32_t index = graph.operandCount(node); index-- > 0;) {
    const NodeId operand = graph.operand(node, index);
    pending_.push_back(isOne == (graph.slope(node, index) > 0) ? Comparison::one(operand) : Comparison::zero(operand));
  }
  return true;
}

bool Splitter::isNew(NodeId node, bool isOne) {
  if (node >= split_.size()) split_.resize(work_.graph.size());
  const uint8_t bit = isOne ? 2 : 1;
  const bool known = (split_[node] & bit) != 0;
  split_[node] |= bit;
  return !known;
}

}  // namespace ht::presolve
