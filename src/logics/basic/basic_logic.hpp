#pragma once

#include <memory>
#include <span>

#include "logics/basic/few_parts.hpp"
#include "queries/models.hpp"
#include "queries/optimize.hpp"
#include "queries/session.hpp"

namespace ht {

/// Hájek's basic logic on one graph. Its formulas have no values until a t-norm is chosen, so a session gets their
/// translations. In its models, the variables have their values in the sum that sumOf() gives.
class BasicLogic {
 public:
  explicit BasicLogic(Graph& graph) : graph_(graph), translations_(graph) {}

  /// Throws Unsupported.
  NodeId translate(NodeId condition);
  /// For a session of translations, which must not outlive this.
  std::unique_ptr<Engine> makeEngine(const Settings& settings, const EngineForSum& engineForSum);
  /// Of a model of such a session. It also checks that there each condition holds exactly if its translation does.
  OrdinalSum sumOf(const Valuation& model, Budget& budget);

  /// As their namesakes, for such a session and without terms P(…). The assumptions are translations already.
  Extreme optimize(Session& session, Objective objective, std::span<const NodeId> assumptions, Budget& budget);
  ModelSet findModels(Session& session, size_t count, std::span<const NodeId> variables, Budget& budget);

 private:
  /// The same solution in a sum with more parts on top, which moves every value between 0 and 1.
  [[nodiscard]] Valuation withMoreParts(Valuation model, int64_t more) const;

  Graph& graph_;
  BasicTranslations translations_;
};

}  // namespace ht
