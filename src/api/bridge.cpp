#include "api/bridge.hpp"

#include "formats/write.hpp"

namespace halftruth::detail {
namespace {

[[noreturn]] void refuseFormula(const Context& context, ht::NodeId node, const char* fault) {
  constexpr size_t kShown = 80;
  throw UsageError("'" + ht::describeFormula(context.graph, context.problem.logic, node, kShown) + "' " + fault);
}

}  // namespace

static_assert(static_cast<int>(Logic::Godel) == static_cast<int>(ht::Logic::Godel));
static_assert(static_cast<int>(Logic::Product) == static_cast<int>(ht::Logic::Product));
static_assert(static_cast<int>(Logic::Basic) == static_cast<int>(ht::Logic::Basic));

Number Bridge::number(ht::Real value) {
  Number number;
  number.data_ = std::make_shared<const NumberData>(NumberData{std::move(value)});
  return number;
}

ht::Real Bridge::real(const Number& number) { return number.data_ ? number.data_->value : ht::Real(); }

ht::Rational Bridge::rational(const Number& number, const char* what) {
  if (!number.isRational()) throw UsageError(std::string(what) + " must be rational, but is " + number.toString());
  return number.data_ ? number.data_->value.rational() : ht::Rational();
}

Formula Bridge::formula(ContextPtr context, ht::NodeId node) {
  Formula formula;
  formula.context_ = std::move(context);
  formula.node_ = node;
  return formula;
}

const ContextPtr& Bridge::owner(const Formula& formula) {
  if (!formula.context_ && !formula.constant_) throw UsageError("the formula is empty, or was moved from");
  return formula.context_;
}

ht::NodeId Bridge::node(Context& context, const Formula& formula) {
  if (!owner(formula)) return context.graph.constant(formula.constant_->value.rational());
  if (formula.context_.get() != &context) throw UsageError("the formula belongs to another solver");
  return formula.node_;
}

ht::Summand Bridge::summand(Context& context, const Formula& formula) {
  const ht::NodeId whole = node(context, formula);
  return formula.context_ && formula.constant_ ? ht::Summand{formula.constant_->value.rational(), formula.base_}
                                               : ht::Summand{1, whole};
}

Formula Bridge::multipleOf(Formula multiple, ht::Summand unclamped) {
  multiple.base_ = unclamped.node;
  multiple.constant_ = std::make_shared<const NumberData>(NumberData{std::move(unclamped.weight)});
  return multiple;
}

Condition Bridge::condition(Formula indicator, ht::NodeId subject) {
  Condition condition;
  condition.indicator_ = std::move(indicator);
  condition.subject_ = subject;
  return condition;
}

ht::NodeId Bridge::subject(Context& context, const Condition& condition) {
  const ht::NodeId indicator = node(context, condition);
  return condition.indicator_.context_ ? condition.subject_ : indicator;
}

Model Bridge::model(const ContextPtr& context, ht::Valuation valuation, ht::Distribution distribution,
                    ht::OrdinalSum tNorm) {
  Model model;
  model.data_ = std::make_shared<ModelData>();
  model.data_->context = context;
  model.data_->variables = context->variableList();
  model.data_->valuation = std::move(valuation);
  model.data_->valuation.resize(context->graph.variableCount());
  model.data_->distribution = std::move(distribution);
  model.data_->tNorm = std::move(tNorm);
  return model;
}

ModelData& usable(const std::shared_ptr<ModelData>& data) {
  if (!data) throw UsageError("the model was moved from");
  return *data;
}

const ht::Valuation& Bridge::valuation(const Context& context, const Model& model) {
  if (!model.data_ || model.data_->context.get() != &context) throw UsageError("the model is not this solver's");
  return model.data_->valuation;
}

void requireTruthValue(const Context& context, ht::NodeId node) {
  if (!context.graph.hasRange(node)) return;
  refuseFormula(context, node, "is not a truth value; compare it, or grade it with ramp, triangle or trapezoid");
}

std::string rangeText(const ht::ValueRange& range) {
  return "[" + range.low.toString() + ", " + range.high.toString() + "]";
}

ht::NodeId variableNode(Context& context, const Formula& variable) {
  const ht::NodeId node = Bridge::node(context, variable);
  if (context.graph.isVariable(node) && !ht::isProbability(context.graph, node)) return node;
  refuseFormula(context, node, "is not a variable");
}

}  // namespace halftruth::detail
