#include "search/model_checker.hpp"

#include <algorithm>

#include "formula/walk.hpp"

namespace ht {

bool ModelChecker::accepts(const Valuation& valuation, std::span<const NodeId> lasting, std::span<const NodeId> passing,
                           Budget& budget) {
  index(lasting.first(passed_), budget);
  Evaluator evaluator(graph_, valuation, budget);
  if (!isAdmissible(graph_, valuation) || !evaluator.holdsAll(passing) ||
      !evaluator.holdsAll(conditionsAffectedBy(valuation)) || !evaluator.holdsAll(lasting.subspan(passed_))) {
    return false;
  }
  accepted_ = valuation;
  passed_ = lasting.size();
  return true;
}

void ModelChecker::index(std::span<const NodeId> conditions, Budget& budget) {
  std::vector<NodeId> stack;
  for (; indexed_ < conditions.size(); ++indexed_) {
    budget.pollSometimes();
    const NodeId condition = conditions[indexed_];
    if (condition >= nodes_.size()) nodes_.resize(graph_.size());
    walkUp(
        graph_, condition, stack, [&](NodeId node) { return nodes_[node].indexed; },
        [&](NodeId node) {
          for (const NodeId below : graph_.operands(node)) {
            uses_.push_back({node, nodes_[below].firstUse});
            nodes_[below].firstUse = static_cast<uint32_t>(uses_.size() - 1);
          }
          nodes_[node].indexed = true;
        });
    nodes_[condition].isCondition = true;
  }
}

std::vector<NodeId> ModelChecker::conditionsAffectedBy(const Valuation& valuation) {
  std::vector<NodeId> affected;
  for (VariableId id = 0; id < accepted_.size(); ++id) {
    const bool same = id < valuation.size() && valuation[id].isRational() && accepted_[id].isRational() &&
                      valuation[id].rational() == accepted_[id].rational();
    if (!same && graph_.variableNode(id) < nodes_.size()) affected.push_back(graph_.variableNode(id));
  }
  for (size_t next = 0; next < affected.size(); ++next) {
    for (uint32_t use = nodes_[affected[next]].firstUse; use != UINT32_MAX; use = uses_[use].next) {
      if (!std::exchange(nodes_[uses_[use].user].affected, true)) affected.push_back(uses_[use].user);
    }
  }
  for (const NodeId node : affected) nodes_[node].affected = false;
  std::erase_if(affected, [&](NodeId node) { return !nodes_[node].isCondition; });
  return affected;
}

}  // namespace ht
