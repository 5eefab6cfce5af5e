#include "queries/local_reach.hpp"

#include "queries/band.hpp"
#include "queries/linear_piece.hpp"
#include "queries/projection.hpp"

namespace ht {

std::optional<Rational> localReach(const Graph& graph, std::span<const NodeId> conditions, Objective objective,
                                   const Valuation& model, Budget& budget) {
  // Projection takes time that grows with the square of this.
  constexpr uint32_t kMostVariables = 2000;
  if (graph.variableCount() > kMostVariables) return std::nullopt;
  std::optional<LinearPiece> piece = linearPiece(graph, conditions, objective, model, budget);
  if (!piece) return std::nullopt;

  std::vector<bool> kept(piece->point.size());
  kept.back() = true;
  const std::vector<Band> bands = bandsOf(project(std::move(piece->rows), kept, piece->point, budget));
  if (objective.direction == Direction::Maximize) return !bands.empty() && bands[0].high ? bands[0].high->value : 1;
  return !bands.empty() && bands[0].low ? bands[0].low->value : 0;
}

}  // namespace ht
