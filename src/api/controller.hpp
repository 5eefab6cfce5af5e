#pragma once

#include <memory>
#include <string>
#include <vector>

#include "api/solver_state.hpp"
#include "controller/constraint.hpp"

namespace halftruth::detail {

/// The controller that a solver holds. If it has a translation into formulas, those are the solver's first statements,
/// which the general queries read. Bounds and proofs use src/controller instead, with the later statements as premises.
struct LoadedController {
  ht::control::Embedding embedding;
  size_t statements = 0;
  /// If not empty, why it has no translation.
  std::string whyNoTranslation = {};
};

/// The solver holds nothing yet.
void adoptController(SolverState& state, std::shared_ptr<const ht::control::Controller> controller, ht::Budget& budget);

/// The solver's own hard statements and the assumptions, as one condition. Throws Unsupported as the next one does.
ht::NodeId premiseOf(const SolverState& state, std::vector<ht::NodeId> assumptions = {});
/// Throws Unsupported where the formula has an output that cannot be bounded.
void requireBoundedOutputs(const SolverState& state, ht::NodeId formula);

/// A session of the inputs' values and the premise, with the outputs multiplied out. Throws NoTranslation.
std::unique_ptr<ht::Session> sessionOverInputs(const SolverState& state, ht::NodeId premise, ht::Budget& budget);

}  // namespace halftruth::detail
