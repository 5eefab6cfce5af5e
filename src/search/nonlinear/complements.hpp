#pragma once

#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "search/engine.hpp"

namespace ht::nonlinear {

/// A problem of product logic that has the same solutions as a given one, once some variables x are read as 1 - x.
class ComplementedProblem {
 public:
  /// Null if there is no such reading.
  static std::unique_ptr<ComplementedProblem> of(const Graph& original, std::span<const NodeId> conditions,
                                                 std::optional<Objective> objective, Budget& budget);

  /// Turns a model and an optimum of this problem into those of the given one. Variables that the problem does
  /// not have take their values from `model`.
  void translateBack(Outcome& outcome, Valuation model) const;

  Graph graph;
  /// One for each that was given.
  std::vector<NodeId> conditions;
  std::optional<Objective> objective;

 private:
  friend class ComplementRewriter;

  /// By this graph's variable: the given one, and whether it is read as its complement.
  std::vector<std::pair<VariableId, bool>> variables_;
  bool objectiveIsComplemented_ = false;
};

}  // namespace ht::nonlinear
