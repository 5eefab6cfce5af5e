// Probing, as in mixed-integer presolve (Savelsbergh): assume that a clamp saturates, and propagate intervals through
// the equality. If that fails, the clamp never cuts anything off. In x = max(0, 1 - 3x), saturation gives x = 0 and so
// 1 = 0.
#include "presolve/row.hpp"

#include <algorithm>

#include "support/tuning.hpp"

namespace ht::presolve {

Row RowMaker::make(Equality equality) {
  const Graph& graph = work_.graph;
  const bool hasConstantSide = graph.isConstant(equality.left) || graph.isConstant(equality.right);
  equality_ = equality;
  probed_.clear();
  Row row;
  addOperand(row.sum, graph, equality.left, 1);
  addOperand(row.sum, graph, equality.right, -1);
  uint32_t tried = 0;
  for (size_t index = 0; index < row.sum.terms.size() && tried < tuning::kMostProbedNodes; ++index) {
    const auto [node, weight] = row.sum.terms[index];
    if (!graph.traits(node).isClampedSum() || !work_.effort.spend(graph.operandCount(node))) continue;
    ++tried;
    readSum(inner_, graph, node);
    // A clamp that equals a number strictly between 0 and 1 cuts nothing off.
    if (!(hasConstantSide && index == 0)) {
      const ValueRange enclosure = encloseForm(work_, inner_);
      const bool idleBelow = enclosure.low.sign() >= 0 || showsIdle(node, false, row);
      const bool idleAbove = enclosure.high <= 1 || showsIdle(node, true, row);
      if (!idleBelow || !idleAbove) continue;
    }
    row.sum.terms[index].coefficient = 0;
    row.sum.append(inner_, weight);
  }
  combineTerms(row.sum);
  return row;
}

/// The equality, and a bounded number of the clamps below it, from the top.
void RowMaker::choosePart() {
  Graph& graph = work_.graph;
  probed_ = {conditionOf(graph, {equality_.left, equality_.right}),
             conditionOf(graph, {equality_.right, equality_.left})};
  size_t size = 0;
  for (size_t index = 1; index < probed_.size(); ++index) {
    for (const NodeId node : graph.operands(probed_[index])) {
      if (!graph.traits(node).isClampedSum() || size + graph.operandCount(node) > tuning::kMostProbedNodes) continue;
      if (std::ranges::find(probed_, node) != probed_.end()) continue;
      size += graph.operandCount(node);
      probed_.push_back(node);
    }
  }
  std::ranges::sort(probed_);
}

/// Whether the sum under `clamp`, which is `inner_`, never passes 1, or else 0. If so, the row gets that as a premise.
bool RowMaker::showsIdle(NodeId clamp, bool above, Row& row) {
  const Graph& graph = work_.graph;
  if (probed_.empty()) choosePart();
  if (!std::ranges::binary_search(probed_, clamp)) return false;
  intervals_.load(probed_);
  for (const NodeId node : probed_) {
    if (graph.traits(node).isComparison()) intervals_.assume(node);
    for (const NodeId operand : graph.operands(node)) {
      if (!work_.ranges.isFull(operand)) intervals_.narrow(operand, work_.ranges.of(operand));
    }
  }
  const Rational limit = above ? 1 : 0;
  intervals_.narrow(clamp, {limit, limit});
  intervals_.allowVisits(tuning::kProbeVisits);
  if (intervals_.propagate(*work_.budget)) {
    // A sum that only touches the limit loses nothing there.
    const ValueRange enclosure = intervals_.rangeOfSum(clamp);
    if (above ? enclosure.high > limit : enclosure.low < limit) return false;
  }
  row.premises.push_back({{}, limit});
  row.premises.back().append(inner_, above ? -1 : 1);
  return true;
}

}  // namespace ht::presolve
