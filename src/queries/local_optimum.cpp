#include "queries/local_optimum.hpp"

#include <algorithm>

#include "linear/band.hpp"
#include "linear/lp_solver.hpp"
#include "queries/linear_piece.hpp"

namespace ht {

std::optional<LocalOptimum> localOptimum(const Graph& graph, std::span<const NodeId> conditions, Objective objective,
                                         const Valuation& model, Budget& budget) {
  const std::optional<LinearPiece> piece = linearPiece(graph, conditions, objective, model, budget);
  if (!piece) return std::nullopt;

  // The last variable is a value that the objective matches or betters.
  const int sign = objective.direction == Direction::Maximize ? -1 : 1;
  const auto level = static_cast<uint32_t>(piece->point.size() - 1);
  LinearProgram program{std::vector<LinearProgram::Bounds>(level + 1), mergeParallelRows(piece->rows),
                        LinearForm::of(level, sign)};
  const LpSolution best = LpSolver(std::move(program)).solve(budget);
  if (!best.feasible) return std::nullopt;

  Valuation improved(best.point.begin(), best.point.end() - 1);
  Evaluator evaluator(graph, improved, budget);
  if (!std::ranges::all_of(conditions, [&](NodeId condition) { return evaluator.holds(condition); })) {
    return std::nullopt;
  }
  return LocalOptimum{best.value * sign, std::move(improved)};
}

}  // namespace ht
