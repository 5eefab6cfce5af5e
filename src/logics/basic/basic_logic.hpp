#pragma once

#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "logics/basic/positions.hpp"
#include "queries/models.hpp"
#include "queries/optimize.hpp"
#include "queries/session.hpp"

namespace ht {

/// Hájek's basic logic on one graph. Its formulas have no values until a t-norm is chosen, so a session gets their
/// translations. In its models, the variables have their values in the sum that sumOf() gives.
class BasicLogic {
 public:
  explicit BasicLogic(Graph& graph) : graph_(graph), positions_(graph, graph), partLength_(graph.hiddenVariable()) {}

  /// Throws NotBasicLogic.
  NodeId translate(NodeId condition);
  /// For a session of translations. `inner` is for one that takes them as they are. It must not outlive this.
  std::unique_ptr<Engine> makeEngine(const Settings& settings, Session::EngineMaker inner);
  /// Of a model of such a session. It also checks that there each condition holds exactly if its translation does.
  OrdinalSum sumOf(const Valuation& model, Budget& budget);

  /// As their namesakes, for such a session and without terms P(…). The assumptions are translations already.
  Extreme optimize(Session& session, Objective objective, std::span<const NodeId> assumptions, Budget& budget);
  ModelSet findModels(Session& session, size_t count, std::span<const NodeId> variables, Budget& budget);

 private:
  class FewParts;

  /// The same solution in a sum with more parts on top, which moves every value between 0 and 1.
  [[nodiscard]] Valuation withMoreParts(Valuation model, int64_t more) const;

  Graph& graph_;
  Positions positions_;
  /// A hidden variable in which a model has the length of its sum's parts.
  NodeId partLength_;
  std::unordered_map<NodeId, NodeId> translations_;
};

}  // namespace ht
