#include "certificate/rule.hpp"

#include "certificate/reader.hpp"
#include "formula/walk.hpp"

namespace ht::certificate {
namespace {

uint32_t variableOfLeaf(const Rule::Leaves& leaves, NodeId node) {
  const auto leaf = leaves.find(node);
  require(leaf != leaves.end(), "the rule lacks a variable that it needs");
  return leaf->second;
}

}  // namespace

Rule Rule::holding(const Graph& graph, const Cells& cells, NodeId node, const Leaves& leaves) {
  Rule rule;
  rule.compile(graph, cells, node, leaves, false);
  return rule;
}

Rule Rule::defining(const Graph& graph, const Cells& cells, NodeId node, const Leaves& leaves) {
  Rule rule;
  rule.defined_ = variableOfLeaf(leaves, node);
  rule.compile(graph, cells, node, leaves, true);
  return rule;
}

Rule Rule::stating(const Space& space, const Cells& cells, Fact fact, const Leaves& leaves, uint32_t guard, Cell when) {
  require(!space.logarithmic || fact.given.empty(), "among logarithms a negated Boolean states no inequality");
  Rule rule;
  fact.merge();
  for (Term& term : fact.terms) term.node = variableOfLeaf(leaves, term.node);
  fact.constant = fact.constant * cells.unit();
  rule.sum_ = std::move(fact);
  rule.guard_ = guard;
  rule.when_ = when;
  rule.logarithmic_ = space.logarithmic;
  return rule;
}

void Rule::compile(const Graph& graph, const Cells& cells, NodeId root, const Leaves& leaves, bool expandRoot) {
  std::unordered_map<NodeId, uint32_t> slots;
  const auto addSlot = [&](NodeId node) {
    values_.push_back(graph.isConstant(node) ? cells.ofConstant(graph.value(node)) : cells.whole());
    return static_cast<uint32_t>(values_.size() - 1);
  };
  for (const auto& [node, variable] : leaves) {
    if (node != root) loads_.emplace_back(slots[node] = addSlot(node), variable);
  }
  if (!expandRoot && leaves.contains(root)) loads_.emplace_back(slots[root] = addSlot(root), leaves.at(root));
  mapUp(graph, root, slots, [&](NodeId node) {
    const uint32_t slot = addSlot(node);
    for (const NodeId operand : graph.operands(node)) operands_.push_back(slots.at(operand));
    if (!graph.isConstant(node)) steps_.push_back({node, slot, graph.operandCount(node)});
    gathered_.resize(std::max<size_t>(gathered_.size(), graph.operandCount(node)));
    return slot;
  });
}

bool Rule::failsWithin(const Cells& cells, std::span<const Interval> bounds) {
  if (guard_ != kNoVariable) return sumFailsWithin(bounds);
  for (const auto& [slot, variable] : loads_) values_[slot] = bounds[variable];
  auto operand = operands_.begin();
  for (const Step& step : steps_) {
    for (uint32_t index = 0; index < step.operandCount; ++index) gathered_[index] = values_[*operand++];
    values_[step.slot] = cells.apply(step.node, {gathered_.data(), step.operandCount});
  }
  const Interval root = values_.back();
  if (defined_ == kNoVariable) return root.high < cells.whole().high;
  return root.high < bounds[defined_].low || root.low > bounds[defined_].high;
}

bool Rule::sumFailsWithin(std::span<const Interval> bounds) const {
  if (bounds[guard_].low != when_ || bounds[guard_].high != when_) return false;
  Fact greatest{{}, sum_.constant, sum_.strict, {}};
  bool unbounded = false;
  for (const auto& [variable, coefficient] : sum_.terms) {
    const Interval interval = bounds[variable];
    if (logarithmic_ && interval.high == kZeroCell) return true;
    unbounded = unbounded || (logarithmic_ && coefficient.sign() < 0 && interval.low <= kDeepCell);
    const End end = endOf(interval, coefficient.sign());
    greatest.constant += coefficient * end.value;
    greatest.strict = greatest.strict || end.open;
  }
  return !unbounded && greatest.constantFails();
}

}  // namespace ht::certificate
