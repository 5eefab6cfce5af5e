#include "presolve/comparer.hpp"

#include <algorithm>

#include "support/random.hpp"

namespace ht::presolve {
namespace {

uint64_t hashComparison(Comparison goal) {
  return mixBits(uint64_t{goal.low} << 33U | uint64_t{goal.high} << 1U | static_cast<uint64_t>(goal.strict));
}

}  // namespace

NodeId Comparer::compare(Comparison goal) {
  frames_.clear();
  results_.clear();
  goals_.clear();
  goals_.push_back(goal);
  work_.effort.earn(1);
  while (true) {
    work_.budget->pollSometimes();
    NodeId result = kNoNode;
    if (!frames_.empty() && goals_.size() == frames_.back().firstGoal) {
      result = finish();
    } else {
      const Comparison next = goals_.back();
      goals_.pop_back();
      result = start(next);
    }
    if (result == kNoNode) continue;
    if (frames_.empty()) return result;
    results_.push_back(result);
  }
}

void Comparer::forget() {
  finished_.clear();
  finishedIndex_ = {};
}

/// The goal's condition, or kNoNode after pushing the goals that it depends on.
NodeId Comparer::start(Comparison goal) {
  const Graph& graph = work_.graph;
  if (const NodeId result = known(goal); result != kNoNode) return result;
  const size_t first = goals_.size();
  const bool affordable = work_.effort.spend(graph.isConstant(goal.low) || graph.isConstant(goal.high)
                                                 ? graph.operandCount(goal.low) + graph.operandCount(goal.high)
                                                 : 1);
  const std::optional<Op> junction = affordable ? expand(goal) : std::nullopt;
  if (!junction) return work_.make(goal.strict ? Op::Below : Op::AtMost, {goal.low, goal.high});
  if (goals_.size() != first + 1) {
    std::reverse(goals_.begin() + static_cast<ptrdiff_t>(first), goals_.end());
    frames_.push_back({goal, *junction, first, results_.size()});
  }
  return kNoNode;
}

NodeId Comparer::finish() {
  const Frame frame = frames_.back();
  frames_.pop_back();
  const NodeId result = junctions_.connect(frame.junction, std::span(results_).subspan(frame.firstResult));
  results_.resize(frame.firstResult);
  finished_.emplace_back(frame.goal, result);
  finishedIndex_.insert(hashComparison(frame.goal), static_cast<uint32_t>(finished_.size() - 1));
  return result;
}

NodeId Comparer::known(Comparison goal) const {
  const Graph& graph = work_.graph;
  if (const std::optional<bool> truth = decide(goal)) return *truth ? Graph::kOne : Graph::kZero;
  if (graph.isConstant(goal.low) && graph.isCondition(goal.high)) return goal.high;
  if (graph.operandCount(goal.low) + graph.operandCount(goal.high) < 2) return kNoNode;
  const uint32_t index =
      finishedIndex_.find(hashComparison(goal), [&](uint32_t other) { return finished_[other].first == goal; });
  return index == IndexSet::kAbsent ? kNoNode : finished_[index].second;
}

}  // namespace ht::presolve
