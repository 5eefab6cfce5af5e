#include "presolve/splitter.hpp"

namespace ht::presolve {
namespace {

/// The form of every clause, which is worth a short cut.
bool isPairOfBounds(const Graph& graph, NodeId condition) {
  return graph.op(condition) == Op::Min && graph.operandCount(condition) == 2 &&
         graph.op(graph.operand(condition, 0)) == Op::AtMost && graph.op(graph.operand(condition, 1)) == Op::AtMost;
}

}  // namespace

void Splitter::split(NodeId condition, std::vector<Comparison>& claims) {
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
    const Comparison claim = pending_.back();
    const auto [left, right, strict] = claim;
    pending_.pop_back();
    if (!strict && (left == Graph::kZero || right == Graph::kOne)) continue;
    if (!strict && (left == Graph::kOne || right == Graph::kZero)) {
      const bool isOne = left == Graph::kOne;
      const NodeId node = isOne ? right : left;
      if (isNew(node, isOne) && !splitExtreme(node, isOne)) claims.push_back(claim);
    } else if (graph.isConstant(left) && graph.op(right) == Op::Complement) {
      claims.push_back({graph.operand(right, 0), work_.complement(left), strict});
    } else if (graph.isConstant(right) && graph.op(left) == Op::Complement) {
      claims.push_back({work_.complement(right), graph.operand(left, 0), strict});
    } else {
      claims.push_back(claim);
    }
  }
}

/// Pushes what it takes for the node to be 1, or 0, where that is a conjunction.
bool Splitter::splitExtreme(NodeId node, bool isOne) {
  const Graph& graph = work_.graph;
  const Op op = graph.op(node);
  bool passesDown = false;
  switch (op) {
    case Op::Constant:
    case Op::Variable:
    case Op::Linear:
    case Op::GodelImplies:
    case Op::ProductImplies: return false;
    case Op::Complement: pushExtreme(graph.operand(node, 0), !isOne); return true;
    case Op::LukImplies:
      if (isOne) return false;
      pushExtreme(graph.operand(node, 1), false);
      pushExtreme(graph.operand(node, 0), true);
      return true;
    case Op::GodelNot:
    case Op::Delta:
    case Op::AtMost:
    case Op::Below: {
      Comparison meaning{graph.operand(node, 0), Graph::kZero, op == Op::Below};
      if (op == Op::Delta) meaning = {Graph::kOne, graph.operand(node, 0)};
      if (graph.operandCount(node) == 2) meaning.right = graph.operand(node, 1);
      pending_.push_back(isOne ? meaning : meaning.negated());
      return true;
    }
    case Op::LukAnd:
    case Op::LukPower:
    case Op::Min:
    case Op::ProductAnd: passesDown = isOne; break;
    case Op::LukOr:
    case Op::LukMultiple:
    case Op::Max:
    case Op::ProductOr: passesDown = !isOne; break;
    case Op::ProductPower:
    case Op::ProductMultiple: passesDown = true; break;
  }
  if (!passesDown) return false;
  for (uint32_t index = graph.operandCount(node); index-- > 0;) pushExtreme(graph.operand(node, index), isOne);
  return true;
}

bool Splitter::isNew(NodeId node, bool isOne) {
  if (node >= claimed_.size()) claimed_.resize(work_.graph.size());
  const uint8_t bit = isOne ? 2 : 1;
  const bool known = (claimed_[node] & bit) != 0;
  claimed_[node] |= bit;
  return !known;
}

void Splitter::pushExtreme(NodeId node, bool isOne) {
  pending_.push_back(isOne ? Comparison{Graph::kOne, node} : Comparison{node, Graph::kZero});
}

}  // namespace ht::presolve
