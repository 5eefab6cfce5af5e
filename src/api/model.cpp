#include "api/logics.hpp"
#include "halftruth/answer.hpp"

namespace halftruth {
namespace {

using detail::Access;
using detail::Bridge;
using detail::usable;

Number valueOfNode(detail::ModelData& model, ht::NodeId formula) {
  const ht::NodeId node = detail::nodeToEvaluate(model, formula);
  const ht::Graph& graph = model.context->graph;
  if (graph.isVariable(node)) {
    const ht::VariableId id = graph.variableId(node);
    return Bridge::number(ht::inUnits(graph, node, id < model.valuation.size() ? model.valuation[id] : ht::Real()));
  }
  if (!model.evaluator) model.evaluator.emplace(graph, model.valuation, model.unlimited);
  return Bridge::number(ht::inUnits(graph, node, model.evaluator->value(node).simplified()));
}

}  // namespace

const std::vector<std::string>& Model::names() const { return usable(data_).variables->names; }

std::vector<Number> Model::values() const {
  const detail::ModelData& model = usable(data_);
  std::vector<Number> found;
  found.reserve(model.variables->ids.size());
  for (const ht::VariableId id : model.variables->ids) found.push_back(Bridge::number(model.valuation[id]));
  for (const auto& [place, range] : model.variables->quantities) {
    found[place] = Bridge::number(range.low) + Bridge::number(range.width()) * found[place];
  }
  return found;
}

Number Model::operator[](const Formula& formula) const {
  detail::ModelData& model = usable(data_);
  const Access access(*model.context);
  return valueOfNode(model, Bridge::node(*model.context, formula));
}

Number Model::operator[](std::string_view name) const {
  detail::ModelData& model = usable(data_);
  const Access access(*model.context);
  const std::optional<ht::NodeId> node = model.context->find(name);
  if (!node) throw UsageError("there is no variable or definition '" + std::string(name) + "'");
  return valueOfNode(model, *node);
}

bool Model::holds(const Condition& condition) const { return (*this)[condition.indicator()] != Number(); }

const Model& ModelAnswer::model() const {
  if (!witness) throw UsageError(std::string("there is no model: the answer is ") + toString(status));
  return *witness;
}

}  // namespace halftruth
