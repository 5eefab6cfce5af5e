#pragma once

#include <optional>
#include <span>
#include <vector>

#include "linear/linear_program.hpp"
#include "linear/polyhedron.hpp"
#include "search/engine.hpp"

namespace ht {

struct LinearPiece {
  Polyhedron rows;
  /// The model, which lies in it.
  std::vector<Rational> point;
  /// To be minimised: the last variable, negated where the objective is to be maximised. Zero without an objective.
  LinearForm objective;

  [[nodiscard]] LinearProgram program() const {
    return {std::vector<LinearProgram::Bounds>(point.size()), mergeParallelRows(rows), objective};
  }
};

/// A polyhedron around `model` in all of which the conditions hold. Without products, all models together give only
/// finitely many. With an objective it has one more variable, after the graph's: a value that the objective matches
/// or betters. Nothing where the model is irrational or no solution.
std::optional<LinearPiece> linearPiece(const Graph& graph, std::span<const NodeId> conditions,
                                       std::optional<Objective> objective, const Valuation& model, Budget& budget);

}  // namespace ht
