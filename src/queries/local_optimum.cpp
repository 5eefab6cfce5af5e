#include "queries/local_optimum.hpp"

#include <algorithm>

#include "queries/band.hpp"
#include "queries/linear_piece.hpp"
#include "queries/oracle.hpp"

namespace ht {

std::optional<LocalOptimum> localOptimum(const Graph& graph, std::span<const NodeId> conditions, Objective objective,
                                         const Valuation& model, Budget& budget) {
  const std::optional<LinearPiece> piece = linearPiece(graph, conditions, objective, model, budget);
  if (!piece) return std::nullopt;

  Graph program;
  NodeId level = kNoNode;
  while (program.variableCount() < piece->point.size()) level = program.hiddenVariable();
  Session session(program, {});
  for (const LinearRow& row : mergeParallelRows(piece->rows)) session.add(conditionOf(program, row));
  Outcome outcome = Oracle(session, budget).attempt({{}, Objective{level, objective.direction}});
  if (outcome.verdict != Verdict::Sat) return std::nullopt;
  const Rational reach = (outcome.optimum ? outcome.optimum->value : outcome.model.back()).rational();

  outcome.model.pop_back();
  Evaluator evaluator(graph, outcome.model, budget);
  if (!std::ranges::all_of(conditions, [&](NodeId condition) { return evaluator.holds(condition); }))
    return std::nullopt;
  const auto [low, high] = std::minmax(reach, piece->point.back());
  return LocalOptimum{objective.direction == Direction::Maximize ? high : low, std::move(outcome.model)};
}

}  // namespace ht
