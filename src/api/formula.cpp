// The handles Formula and Condition themselves. What combines them is in connectives.cpp.
#include "halftruth/formula.hpp"

#include <array>

#include "api/bridge.hpp"
#include "api/transfer.hpp"
#include "formats/write.hpp"

namespace halftruth {
namespace {

using detail::Access;
using detail::Bridge;

/// The replacement for a variable, moved to the variable's range.
ht::NodeId inRangeOf(ht::Graph& graph, ht::NodeId variable, ht::NodeId replacement) {
  std::array sides{variable, replacement};
  ht::alignRanges(graph, sides);
  if (sides[0] != variable) {
    throw UsageError("the replacement for '" + graph.variableName(graph.variableId(variable)) + "' must stay within " +
                     detail::rangeText(ht::rangeOf(graph, variable)));
  }
  if (!graph.hasRange(variable) || !graph.isConstant(sides[1])) return sides[1];
  return graph.linear(graph.value(sides[1]), {}, {}, graph.range(variable));
}

detail::Transfer substituter(detail::Context& context, const Substitution& substitution) {
  detail::Transfer transfer(context.graph, context.graph);
  for (const auto& [variable, replacement] : substitution) {
    const ht::NodeId node = detail::variableNode(context, variable);
    if (!transfer.replace(node, inRangeOf(context.graph, node, Bridge::node(context, replacement)))) {
      throw UsageError("'" + context.graph.variableName(context.graph.variableId(node)) + "' is replaced twice");
    }
  }
  return transfer;
}

const Formula& asTruthValue(const Formula& formula) {
  if (const detail::ContextPtr& context = Bridge::owner(formula)) {
    const Access access(*context);
    detail::requireTruthValue(*context, Bridge::node(*context, formula));
  }
  return formula;
}

}  // namespace

Formula::Formula(const Number& constant) {
  ht::Rational value = Bridge::rational(constant, "a constant");
  if (value.sign() < 0 || value > 1) throw UsageError("the constant " + value.toString() + " is outside [0, 1]");
  constant_ = std::make_shared<const detail::NumberData>(detail::NumberData{std::move(value)});
}

std::string Formula::toString(size_t maxLength) const {
  if (!Bridge::owner(*this)) return constant_->value.toString();
  const Access access(*context_);
  return ht::describeFormula(context_->graph, context_->problem.logic, node_, maxLength);
}

std::optional<std::string> Formula::variableName() const {
  if (!Bridge::owner(*this)) return std::nullopt;
  const Access access(*context_);
  if (!context_->graph.isVariable(node_) || ht::isProbability(context_->graph, node_)) return std::nullopt;
  return context_->graph.variableName(context_->graph.variableId(node_));
}

std::optional<std::pair<Number, Number>> Formula::range() const {
  if (!Bridge::owner(*this)) return std::nullopt;
  const Access access(*context_);
  const std::optional<ht::ValueRange> found = context_->graph.range(node_);
  if (!found) return std::nullopt;
  return std::pair(Bridge::number(found->low), Bridge::number(found->high));
}

std::vector<Formula> Formula::variables() const {
  if (!Bridge::owner(*this)) return {};
  const Access access(*context_);
  std::vector<Formula> found;
  for (const ht::NodeId node : detail::variablesBelow(context_->graph, {node_})) {
    if (!context_->graph.isHidden(context_->graph.variableId(node))) found.push_back(Bridge::formula(context_, node));
  }
  return found;
}

bool Formula::isSameAs(const Formula& other) const {
  if (Bridge::owner(*this) != Bridge::owner(other)) return false;
  return context_ ? node_ == other.node_ : constant_->value == other.constant_->value;
}

size_t Formula::hash() const {
  if (!Bridge::owner(*this)) return constant_->value.rational().hash();
  return std::hash<detail::ContextPtr>{}(context_) + node_;
}

Condition::Condition(const Formula& formula) : Condition(asTruthValue(formula) >= 1) {}

std::string Condition::toString(size_t maxLength) const {
  const detail::ContextPtr& context = Bridge::owner(indicator_);
  if (!context) return indicator_.toString();
  const Access access(*context);
  return ht::describeCondition(context->graph, context->problem.logic, Bridge::node(*context, *this), maxLength);
}

Logic logicOf(const Formula& formula) {
  const detail::ContextPtr& context = Bridge::owner(formula);
  if (!context) throw UsageError("a plain number has no logic; name one, or use Solver::constant");
  const Access access(*context);
  return detail::published(context->problem.logic);
}

Formula substitute(const Formula& formula, const Substitution& substitution) {
  const detail::ContextPtr& context = Bridge::owner(formula);
  if (!context) return formula;
  const Access access(*context);
  return Bridge::formula(context, substituter(*context, substitution).imageOf(Bridge::node(*context, formula)));
}

Condition substitute(const Condition& condition, const Substitution& substitution) {
  const detail::ContextPtr& context = Bridge::owner(condition.indicator());
  if (!context) return condition;
  const Access access(*context);
  detail::Transfer transfer = substituter(*context, substitution);
  const Formula indicator = Bridge::formula(context, transfer.imageOf(Bridge::node(*context, condition)));
  return Bridge::condition(indicator, transfer.imageOf(Bridge::subject(*context, condition)));
}

}  // namespace halftruth
