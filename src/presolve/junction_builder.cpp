#include "presolve/junction_builder.hpp"

#include <algorithm>

namespace ht::presolve {

NodeId JunctionBuilder::connect(Op op, std::span<const NodeId> operands) {
  collect(op, operands);
  if (kept_.empty()) return op == Op::Min ? Graph::kOne : Graph::kZero;
  if (hasOpposites()) return op == Op::Min ? Graph::kZero : Graph::kOne;
  if (std::all_of(kept_.begin(), kept_.end(), [&](NodeId node) { return work_.ranges.isFull(node); })) {
    return write(op);
  }
  dropDominated(op);
  return kept_.size() == 1 ? kept_[0] : work_.withRange(write(op));
}

/// A new node gets its operands in order, so that equal sets of them meet in one node. So does an old one that joins
/// shared subformulas. Others seldom have a twin, and ordering them would copy half of a large problem.
NodeId JunctionBuilder::write(Op op) {
  if (kept_.size() == 1) return kept_[0];
  const auto isShared = [&](NodeId node) { return node + 1 != work_.original && !work_.graph.traits(node).isLeaf(); };
  if (work_.isOriginal(op, kept_) && !std::ranges::all_of(kept_, isShared)) return work_.original;
  std::sort(kept_.begin(), kept_.end());
  return work_.graph.make(op, kept_);
}

/// Drops repeats. A short list keeps its order, so an unchanged formula stays the same node. An operand with the same
/// connective is not merged in: if it is shared, it is a wire that learned clauses should be able to speak of.
void JunctionBuilder::collect(Op op, std::span<const NodeId> operands) {
  const NodeId neutral = op == Op::Min ? Graph::kOne : Graph::kZero;
  kept_.clear();
  for (const NodeId operand : operands) {
    const bool isRepeat = kept_.size() <= kFewOperands && std::ranges::find(kept_, operand) != kept_.end();
    if (operand != neutral && !isRepeat) kept_.push_back(operand);
  }
  if (kept_.size() <= kFewOperands) return;
  std::sort(kept_.begin(), kept_.end());
  kept_.erase(std::unique(kept_.begin(), kept_.end()), kept_.end());
}

/// Drops each operand that is never below the one with the least upper end (for Max, the reverse).
void JunctionBuilder::dropDominated(Op op) {
  const Ranges& ranges = work_.ranges;
  const bool isMin = op == Op::Min;
  const auto before = [&](const Rational& a, const Rational& b) { return isMin ? a < b : b < a; };
  const auto best = [&](NodeId node) -> const Rational& { return isMin ? ranges.low(node) : ranges.high(node); };
  const auto worst = [&](NodeId node) -> const Rational& { return isMin ? ranges.high(node) : ranges.low(node); };
  NodeId limiting = kept_[0];
  for (const NodeId node : kept_) {
    // On a tie a constant is the one to drop.
    if (before(worst(node), worst(limiting)) || (work_.graph.isConstant(limiting) && worst(node) == worst(limiting))) {
      limiting = node;
    }
  }
  std::erase_if(kept_, [&](NodeId node) { return node != limiting && !before(best(node), worst(limiting)); });
}

/// Whether a <= b and b < a are both among few operands.
bool JunctionBuilder::hasOpposites() const {
  const Graph& graph = work_.graph;
  if (kept_.size() > kFewOperands) return false;
  for (const NodeId strict : kept_) {
    if (graph.op(strict) != Op::Below) continue;
    const auto isOpposite = [&](NodeId node) {
      return graph.op(node) == Op::AtMost && graph.operand(node, 0) == graph.operand(strict, 1) &&
             graph.operand(node, 1) == graph.operand(strict, 0);
    };
    if (std::any_of(kept_.begin(), kept_.end(), isOpposite)) return true;
  }
  return false;
}

}  // namespace ht::presolve
