#pragma once

#include <optional>
#include <span>
#include <vector>

#include "formula/probability.hpp"
#include "linear/linear_program.hpp"
#include "search/engine.hpp"
#include "search/settings.hpp"

namespace ht {

struct CoherentSolution {
  /// Of the program as it was given. It has no multipliers.
  LpSolution solution;
  /// If feasible: one that gives the terms their values in the solution, with at most one world more than there are
  /// terms.
  Distribution distribution;
  /// An inequality over the terms that every distribution satisfies. If the program is infeasible, it fails at the
  /// point that was given. If not, there is one where there is an objective, and it shows that the optimum is one.
  std::optional<LinearRow> cut;
  /// False where it rests on floating point, which only an external engine brings in.
  bool exact = true;
};

/// Solves linear programs in which some variables must be the probabilities of their formulas. It keeps worlds from one
/// program for the next.
class ColumnGeneration {
 public:
  ColumnGeneration(const Graph& graph, const Settings& settings) : graph_(graph), settings_(settings) {}

  /// The program's first variables are the graph's, and `point` satisfies its rows.
  CoherentSolution solve(LinearProgram program, std::span<const NodeId> terms, std::span<const Rational> point,
                         Budget& budget);
  [[nodiscard]] const Statistics& statistics() const { return statistics_; }

 private:
  const Graph& graph_;
  Settings settings_;
  std::vector<World> kept_;
  Statistics statistics_;
};

}  // namespace ht
