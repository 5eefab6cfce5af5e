#include "queries/local_optimum.hpp"

#include "linear/lp_solver.hpp"
#include "queries/linear_piece.hpp"

namespace ht {

std::optional<LocalOptimum> localOptimum(const Graph& graph, std::span<const NodeId> conditions, Objective objective,
                                         const Valuation& model, Budget& budget) {
  const std::optional<LinearPiece> piece = linearPiece(graph, conditions, objective, model, budget);
  if (!piece) return std::nullopt;
  const LpSolution best = LpSolver(piece->program()).solve(budget);
  if (!best.feasible) return std::nullopt;
  Valuation improved(best.point.begin(), best.point.end() - 1);
  if (!Evaluator(graph, improved, budget).holdsAll(conditions)) return std::nullopt;
  return LocalOptimum{objective.direction == Direction::Maximize ? -best.value : best.value, std::move(improved)};
}

}  // namespace ht
