#pragma once

#include <unordered_map>
#include <vector>

#include "formula/graph.hpp"

namespace halftruth::detail {

/// Rebuilds formulas of one graph in another, or in the same, with chosen formulas in place of variables.
class Transfer {
 public:
  /// Keeps references to both.
  Transfer(const ht::Graph& from, ht::Graph& to) : from_(from), to_(to) {}

  /// Returns false if the variable has a replacement already. Within one graph, a variable with none stays.
  bool replace(ht::NodeId variable, ht::NodeId replacement) { return images_.emplace(variable, replacement).second; }
  ht::NodeId imageOf(ht::NodeId formula);

 private:
  ht::NodeId rebuild(ht::NodeId node);

  const ht::Graph& from_;
  ht::Graph& to_;
  std::unordered_map<ht::NodeId, ht::NodeId> images_;
};

/// The variables that the formulas depend on, in the order they were made. They include the terms P(…), each after
/// its events.
std::vector<ht::NodeId> variablesBelow(const ht::Graph& graph, const std::vector<ht::NodeId>& formulas);

}  // namespace halftruth::detail
