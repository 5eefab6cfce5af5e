#include "api/logics.hpp"
#include "api/solver_state.hpp"
#include "external/external.hpp"
#include "formats/write.hpp"

namespace halftruth {
namespace {

/// For the formats that hold only the hard statements, and know no logic but arithmetic.
std::string exportHard(const detail::SolverState& state, decltype(ht::exportLp)& write, ht::Budget& budget) {
  if (state.problem().logic == ht::Logic::Basic) {
    detail::PlainCopy copy(*state.context);
    return write(copy.graph, copy.problem.conditions(ht::Role::Hard), state.settings(), budget);
  }
  ht::Graph& graph = state.graph();
  return write(graph, ht::withCoherence(graph, state.problem().conditions(ht::Role::Hard), budget), state.settings(),
               budget);
}

}  // namespace

std::string Solver::exportTo(ExportFormat format) {
  return state().limited([&](ht::Budget& budget) {
    state_->requireFormulas();
    ht::Graph& graph = state_->graph();
    const ht::Problem& problem = state_->problem();
    switch (format) {
      case ExportFormat::Fz: return ht::writeFz(graph, problem, budget);
      case ExportFormat::Clauses: return ht::writeClauses(graph, problem, budget);
      case ExportFormat::Lp: return exportHard(*state_, ht::exportLp, budget);
      case ExportFormat::Smt2: return exportHard(*state_, ht::exportSmt2, budget);
    }
    throw UsageError("there is no such format");
  });
}

}  // namespace halftruth
