#include "queries/local_reach.hpp"

#include <algorithm>

#include "queries/band.hpp"
#include "queries/inquiry.hpp"
#include "queries/linear_piece.hpp"

namespace ht {

std::optional<LocalOptimum> localReach(const Graph& graph, std::span<const NodeId> conditions, Objective objective,
                                       const Valuation& model, Budget& budget) {
  const std::optional<LinearPiece> piece = linearPiece(graph, conditions, objective, model, budget);
  if (!piece) return std::nullopt;

  Graph program;
  NodeId level = kNoNode;
  while (program.variableCount() < piece->point.size()) level = program.hiddenVariable();
  Session session(program, {});
  for (const LinearRow& row : mergeParallelRows(piece->rows)) session.add(conditionOf(program, row));
  Outcome outcome = Inquiry(session, budget).attempt({{}, Objective{level, objective.direction}});
  if (outcome.verdict != Verdict::Sat) return std::nullopt;
  const Rational reach = (outcome.reach ? outcome.reach->value : outcome.model.back()).rational();

  outcome.model.pop_back();
  Evaluator evaluator(graph, outcome.model, budget);
  if (!std::ranges::all_of(conditions, [&](NodeId condition) { return evaluator.holds(condition); }))
    return std::nullopt;
  const auto [low, high] = std::minmax(reach, piece->point.back());
  return LocalOptimum{objective.direction == Direction::Maximize ? high : low, std::move(outcome.model)};
}

}  // namespace ht
