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

/// Conditions that hold at all inputs, or at none. Where one of its outputs has no value, a condition does not hold.
struct ControllerGoal {
  std::vector<ht::NodeId> conditions;
  bool always;
};

/// The goal is valid unless there is a counter-model.
Certificate certifyOverInputs(const SolverState& state, const ControllerGoal& goal, const ht::Valuation* counterModel,
                              ht::Budget& budget);
Verification checkOverInputs(const SolverState& state, std::string_view certificate, std::optional<ht::NodeId> goal,
                             ht::Budget& budget);

/// Puts a goal as the user stated it in the place of its translation, in claims that were checked to be about that.
void restate(Verification& report, const ht::Graph& graph, ht::Logic logic, ht::NodeId goal);

}  // namespace halftruth::detail
