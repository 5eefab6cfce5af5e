#include "presolve/rewriter.hpp"

#include <algorithm>

namespace ht::presolve {
namespace {

constexpr Op kNoChain = Op::Constant;

/// The associative connective that `op` amounts to, or by De Morgan its complement.
constexpr Op chainOf(Op op, bool negated) {
  if (op == Op::LukImplies) op = Op::LukOr;
  const Connective& traits = connective(op);
  if (traits.operandCount != Connective::kAnyCount || traits.weighted) return kNoChain;
  // The dual of a product needs sums as well.
  if (traits.isProduct()) return negated ? kNoChain : op;
  if (!traits.isClampedSum() && !traits.isLattice()) return kNoChain;
  return negated ? traits.dual.value_or(kNoChain) : op;
}

}  // namespace

NodeId Rewriter::rewrite(NodeId formula) {
  if (results_.size() <= formula || !work_.definitions.empty()) results_.resize(work_.graph.size(), kUnseen);
  if (const NodeId result = known(formula); result != kNoNode) return result;
  frames_.clear();
  operands_.clear();
  open(formula);
  while (!frames_.empty()) {
    work_.budget->pollSometimes();
    Frame& frame = frames_.back();
    for (; frame.next < operands_.size(); ++frame.next) {
      const NodeId result = known(operands_[frame.next].node);
      if (result == kNoNode) break;
      operands_[frame.next].node = result;
    }
    if (frame.next < operands_.size()) {
      open(operands_[frame.next].node);
      continue;
    }
    results_[frame.node] = builder_.build(frame.node, std::span(operands_).subspan(frame.first));
    operands_.resize(frame.first);
    frames_.pop_back();
  }
  return results_[formula];
}

NodeId Rewriter::rewrite(Comparison constraint) {
  const NodeId left = rewrite(constraint.low);
  return builder_.comparer().compare({left, rewrite(constraint.high), constraint.strict});
}

void Rewriter::catchUp() {
  if (!results_.empty() && !work_.changed.empty()) {
    const std::vector<uint8_t> affected = affectedNodes();
    results_.resize(work_.graph.size(), kUnseen);
    for (NodeId& result : results_) {
      if (result >= kReadThrough || affected[result] != 0) result = kUnseen;
    }
    // Results are rewritten again later, and the unaffected ones cannot get simpler.
    for (const NodeId result : results_) {
      if (result != kUnseen && results_[result] == kUnseen) results_[result] = result;
    }
    builder_.comparer().forget();
  }
  work_.changed.clear();
}

std::vector<uint8_t> Rewriter::affectedNodes() const {
  const Graph& graph = work_.graph;
  std::vector<uint8_t> affected(graph.size());
  for (const NodeId variable : work_.changed) affected[variable] = 1;
  for (NodeId node = 0; node < graph.size(); ++node) {
    work_.budget->pollSometimes();
    for (const NodeId operand : graph.operands(node)) affected[node] |= affected[operand];
  }
  return affected;
}

NodeId Rewriter::resolveLeaf(NodeId node) {
  const Graph& graph = work_.graph;
  const bool isFree = graph.isVariable(node) && work_.definition(node) == kNoNode;
  if (!isFree && !graph.isConstant(node)) return kNoNode;
  results_[node] = isFree && work_.ranges.isPoint(node) ? work_.constant(work_.ranges.low(node)) : node;
  return results_[node];
}

void Rewriter::open(NodeId node) {
  const Graph& graph = work_.graph;
  const auto first = static_cast<uint32_t>(operands_.size());
  frames_.push_back({node, first, first});
  if (graph.isVariable(node)) {
    operands_.push_back({work_.definition(node)});
  } else if (const Op chain = chainOf(graph.op(node), false); chain != kNoChain) {
    gatherChain(node, chain);
  } else {
    for (const NodeId operand : graph.operands(node)) operands_.push_back({operand});
  }
  work_.effort.earn(operands_.size() - first + 1);
}

void Rewriter::gatherChain(NodeId top, Op chain) {
  const Graph& graph = work_.graph;
  const std::span<const NodeId> direct = graph.operands(top);
  // Most nodes start no chain.
  if (graph.op(top) != Op::LukImplies &&
      std::none_of(direct.begin(), direct.end(), [&](NodeId node) { return continuesChain({node}, chain); })) {
    for (const NodeId node : direct) operands_.push_back({node});
    return;
  }
  links_.clear();
  pushOperands({top});
  while (!links_.empty()) {
    const Literal link = links_.back();
    links_.pop_back();
    if (continuesChain(link, chain)) {
      work_.budget->pollSometimes();
      results_[link.node] = kReadThrough;
      pushOperands(link);
    } else {
      operands_.push_back(link);
    }
  }
}

void Rewriter::pushOperands(Literal link) {
  const Graph& graph = work_.graph;
  for (uint32_t index = graph.operandCount(link.node); index-- > 0;) {
    links_.push_back({graph.operand(link.node, index), link.negated != (graph.slope(link.node, index) < 0)});
  }
}

bool Rewriter::continuesChain(Literal link, Op chain) const {
  const Graph& graph = work_.graph;
  if (results_[link.node] != kUnseen) return false;
  if (graph.op(link.node) != Op::Complement) return chainOf(graph.op(link.node), link.negated) == chain;
  const Op below = graph.op(graph.operand(link.node, 0));
  return below == Op::Complement || chainOf(below, !link.negated) == chain;
}

}  // namespace ht::presolve
