#pragma once

#include <functional>
#include <memory>
#include <unordered_map>

#include "logics/basic/positions.hpp"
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

/// Decides conditions over the translations. In its models, the variables of basic logic have their values in the sum
/// of Łukasiewicz parts that `partLength` tells.
std::unique_ptr<Engine> makeFewPartsEngine(Graph& graph, const Settings& settings, BasicTranslations& translations,
                                           const EngineForSum& engineForSum);

/// The sum of so many Łukasiewicz parts of equal length.
OrdinalSum lukasiewiczParts(int64_t count);

}  // namespace ht
