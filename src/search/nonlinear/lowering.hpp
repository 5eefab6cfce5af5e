#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "search/engine.hpp"
#include "search/nonlinear/tape.hpp"

namespace ht::nonlinear {

struct LoweredProblem {
  /// Bounds on single variables are its domains. The score is the objective, negated where that is to be minimised.
  Tape tape;
  /// By the tape's variable: the graph's, and the inverse of its step, or 0 where it has all the values of its domain.
  std::vector<VariableId> variables;
  std::vector<uint64_t> truthSteps;
};

/// Throws Stopped for a connective that has neither linear pieces nor a rule here.
LoweredProblem lower(const Graph& graph, std::span<const NodeId> conditions, std::optional<Objective> objective,
                     Budget& budget);

}  // namespace ht::nonlinear
