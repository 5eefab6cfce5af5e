#include "api/context.hpp"

#include <algorithm>

#include "api/bridge.hpp"
#include "halftruth/error.hpp"

namespace halftruth::detail {

std::optional<ht::NodeId> Context::find(std::string_view name) const {
  const std::optional<ht::NodeId> defined = problem.definitions.find(name);
  return defined ? defined : graph.findVariable(name);
}

ht::NodeId Context::findOrMake(std::string_view name) {
  const std::optional<ht::NodeId> defined = problem.definitions.find(name);
  return defined ? *defined : graph.variable(name);
}

void Context::requireRange(std::string_view name, const std::optional<ht::ValueRange>& range) const {
  if (range && graph.truthSteps() != 0) throw UsageError("a quantity needs a logic with all truth values in [0, 1]");
  const std::optional<ht::NodeId> known = range || graph.hasRanges() ? find(name) : std::nullopt;
  if (!known || graph.range(*known) == range) return;
  throw UsageError(
      "'" + std::string(name) + "' already " +
      (graph.hasRange(*known) ? "has the range " + rangeText(ht::rangeOf(graph, *known)) : "is a truth value"));
}

void Context::requireUnused(std::string_view name) const {
  requireName(name);
  refuseEventName(name);
  if (problem.definitions.find(name)) throw UsageError("'" + std::string(name) + "' is already defined");
  if (graph.findVariable(name)) throw UsageError("'" + std::string(name) + "' is already a variable");
}

void Context::requireEventName(std::string_view name) const {
  if (!graph.probabilities().eventOfName.contains(name)) requireUnused(name);
}

void Context::refuseEventName(std::string_view name) const {
  if (!graph.probabilities().eventOfName.contains(name)) return;
  throw UsageError("'" + std::string(name) + "' is an event, which stands only inside P(…)");
}

const std::shared_ptr<const VariableList>& Context::variableList() {
  if (variableList_ && variableList_->graphVariables == graph.variableCount()) return variableList_;
  auto list = std::make_shared<VariableList>();
  list->graphVariables = graph.variableCount();
  list->names.reserve(graph.variableCount());
  list->ids.reserve(graph.variableCount());
  for (ht::VariableId id = 0; id < graph.variableCount(); ++id) {
    if (graph.isHidden(id)) continue;
    if (const auto range = graph.range(graph.variableNode(id))) list->quantities.emplace_back(list->ids.size(), *range);
    list->names.push_back(graph.variableName(id));
    list->ids.push_back(id);
  }
  variableList_ = std::move(list);
  return variableList_;
}

Access::Access(Context& context) : context_(context) {
  if (context.inUse_.exchange(true, std::memory_order_acquire)) {
    throw UsageError("the solver is busy with another call");
  }
}

void requireName(std::string_view name) {
  if (name.empty()) throw UsageError("a name cannot be empty");
  if (std::any_of(name.begin(), name.end(), [](char letter) { return static_cast<unsigned char>(letter) < ' '; })) {
    throw UsageError("a name cannot hold a control character");
  }
}

}  // namespace halftruth::detail
