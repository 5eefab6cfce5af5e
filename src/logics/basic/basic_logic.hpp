#pragma once

#include <memory>
#include <span>

#include <functional>
#include <unordered_map>
#include "logics/basic/positions.hpp"
#include "queries/models.hpp"
#include "queries/optimize.hpp"
#include "queries/session.hpp"

namespace ht {

/// The conditions of basic logic that sessions on one graph were given, as translations to positions.
struct BasicTranslations {
  explicit BasicTranslations(Graph& graph) : positions(graph, graph), partLength(graph.hiddenVariable()) {}

  Positions positions;
  /// From each condition to its translation, and back to one that has it.
  std::unordered_map<NodeId, NodeId> translationOf;
  std::unordered_map<NodeId, NodeId> sourceOf;
  /// A hidden variable in which a model has the length of its sum's parts.
  NodeId partLength;
};

/// Gives the engine for conditions in an ordinal sum, or with an empty sum for conditions that have none.
using EngineForSum = std::function<Session::EngineMaker(const OrdinalSum&)>;

/// The sum of so many Łukasiewicz parts of equal length.
inline OrdinalSum lukasiewiczParts(int64_t count) { return evenSum(std::vector(count, Logic::Lukasiewicz)); }

/// Hájek's basic logic on one graph. Its formulas have no values until a t-norm is chosen, so a session gets their
/// translations. In its models, the variables have their values in the sum that sumOf() gives.
class BasicLogic {
 public:
  explicit BasicLogic(Graph& graph) : graph_(graph), translations_(graph) {}

  /// Throws Unsupported.
  NodeId translate(NodeId condition);
  /// For a session of translations, which must not outlive this. It is in few_parts.cpp.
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
