#pragma once

#include <memory>
#include <string>
#include <vector>

#include "api/solver_state.hpp"
#include "controller/embedding.hpp"

namespace halftruth::detail {

/// The controller that a solver holds. Where it has a translation, that is the solver's first statements, and the
/// general queries read them. Bounds and proofs go their own way, with the statements after those as premises.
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

/// These stand in for the general queries where the solver holds a controller.
Extreme controllerExtreme(SolverState& state, const Formula& formula, ht::Direction direction,
                          const std::vector<Condition>& assumptions);
std::vector<Range> controllerBounds(SolverState& state, const std::vector<Formula>& formulas,
                                    const std::vector<Condition>& assumptions);
Proof proveAboutController(SolverState& state, ht::NodeId goal, const std::vector<ht::NodeId>& assumptions,
                           ht::Budget& budget);
Certificate certifyControllerProof(SolverState& state, ht::NodeId goal, const Proof& proof, ht::Budget& budget);
Certificate certifyControllerBounds(SolverState& state, const std::vector<std::pair<Formula, Range>>& ranges,
                                    ht::Budget& budget);
Verification checkAboutController(SolverState& state, std::string_view certificate, std::optional<ht::NodeId> goal,
                                  ht::Budget& budget);

}  // namespace halftruth::detail
