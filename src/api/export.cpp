#include "api/solver_state.hpp"
#include "external/external.hpp"
#include "formats/write.hpp"

namespace halftruth {

std::string Solver::exportTo(ExportFormat format) {
  return state().limited([&](ht::Budget& budget) {
    ht::Graph& graph = state_->graph();
    const ht::Problem& problem = state_->problem();
    switch (format) {
      case ExportFormat::Fz: return ht::writeFz(graph, problem, budget);
      case ExportFormat::Clauses: return ht::writeClauses(graph, problem, budget);
      case ExportFormat::Lp: return ht::exportLp(graph, problem.conditions(ht::Role::Hard), state_->settings(), budget);
      case ExportFormat::Smt2:
        return ht::exportSmt2(graph, problem.conditions(ht::Role::Hard), state_->settings(), budget);
    }
    throw UsageError("there is no such format");
  });
}

}  // namespace halftruth
