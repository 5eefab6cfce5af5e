#pragma once

#include "api/bridge.hpp"
#include "formats/logic_name.hpp"
#include "halftruth/options.hpp"
#include "logics/basic/positions.hpp"

namespace halftruth::detail {

/// Throws UsageError for a logic that there is not.
ht::LogicChoice internal(const Semantics& semantics);
Semantics published(const ht::LogicChoice& choice);
ht::LogicChoice logicChoiceOf(const Context& context);

/// The node whose value under the model's valuation is the formula's. It also gives new terms P(…) their values.
ht::NodeId nodeToEvaluate(ModelData& model, ht::NodeId formula);

/// A problem of basic logic as one of Łukasiewicz logic with named variables, for certificates and exports.
/// It throws Unsupported where the problem has terms P(…).
class PlainCopy {
 public:
  explicit PlainCopy(const Context& context);

  ht::NodeId translate(ht::NodeId condition) { return positions_.translate(condition); }

  ht::Graph graph;
  ht::Problem problem;

 private:
  ht::Positions positions_;
};

/// Both throw Unsupported, with `what` as the subject of its message.
void refuseInBasicLogic(const Context& context, const char* what);
void refuseWithProbabilities(const Context& context, const char* what);

}  // namespace halftruth::detail
