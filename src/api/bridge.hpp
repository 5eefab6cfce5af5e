#pragma once

#include <memory>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "api/context.hpp"
#include "formula/evaluate.hpp"
#include "formula/probability.hpp"
#include "formula/quantity.hpp"
#include "halftruth/answer.hpp"
#include "halftruth/error.hpp"

namespace halftruth::detail {

using ContextPtr = std::shared_ptr<Context>;

struct NumberData {
  ht::Real value;
};

struct ModelData {
  ContextPtr context;
  std::shared_ptr<const VariableList> variables;
  ht::Valuation valuation;
  ht::Budget unlimited;
  /// Made on first use, and kept so that formulas that share parts share the work.
  std::optional<ht::Evaluator> evaluator;

  ht::Distribution distribution;
  /// How many terms P(…) the graph had when the valuation last got their values.
  size_t termsWithValues = 0;
  /// In basic logic: the t-norm, and the formulas that were read in it so far.
  ht::OrdinalSum tNorm;
  std::unordered_map<ht::NodeId, ht::NodeId> inTNorm;
};

/// Throws UsageError for a model that was moved from.
ModelData& usable(const std::shared_ptr<ModelData>& data);

/// Between the public handles and what they stand for. The caller holds an Access to any context that it passes.
struct Bridge {
  static Number number(ht::Real value);
  static ht::Real real(const Number& number);
  /// `what` names the number in the UsageError for an irrational one.
  static ht::Rational rational(const Number& number, const char* what);

  static Formula formula(ContextPtr context, ht::NodeId node);
  /// Null for a constant of no solver. Throws UsageError for an empty formula.
  static const ContextPtr& owner(const Formula& formula);
  /// Throws UsageError for an empty formula, or one of another solver.
  static ht::NodeId node(Context& context, const Formula& formula);

  /// The formula as a part of an ordinary sum, where n * a is n times a.
  static ht::Summand summand(Context& context, const Formula& formula);
  static Formula multipleOf(Formula multiple, ht::Summand unclamped);

  static Condition condition(Formula indicator, ht::NodeId subject);
  static ht::NodeId node(Context& context, const Condition& condition) { return node(context, condition.indicator_); }
  static ht::NodeId subject(Context& context, const Condition& condition);

  template <class Handle>
  static std::vector<ht::NodeId> nodes(Context& context, const std::vector<Handle>& handles) {
    std::vector<ht::NodeId> found;
    found.reserve(handles.size());
    for (const Handle& handle : handles) found.push_back(node(context, handle));
    return found;
  }

  static Model model(const ContextPtr& context, ht::Valuation valuation,
                     ht::Distribution distribution = {ht::WeightedWorld{1, {}}},
                     ht::OrdinalSum tNorm = {ht::SumPart()});
  /// Throws UsageError for a model of another solver.
  static const ht::Valuation& valuation(const Context& context, const Model& model);
};

/// Throws UsageError for a quantity or a sum.
void requireTruthValue(const Context& context, ht::NodeId node);
/// "[-20, 60]"
std::string rangeText(const ht::ValueRange& range);
/// The node of a formula that has to be a variable.
ht::NodeId variableNode(Context& context, const Formula& variable);

inline ht::Logic internal(Logic logic) { return static_cast<ht::Logic>(logic); }
inline Logic published(ht::Logic logic) { return static_cast<Logic>(logic); }
}  // namespace halftruth::detail
