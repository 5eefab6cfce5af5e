#pragma once

#include <string>
#include <vector>

#include <optional>
#include <span>
#include "formula/graph.hpp"
#include "linear/linear_form.hpp"
#include "support/budget.hpp"

namespace ht {

/// The points of the unit cube at which all its rows hold. The rows are normal, and over a graph's variables.
using Polyhedron = std::vector<LinearRow>;

/// The same points, with two rows for each equation.
Polyhedron asInequalities(const Polyhedron& polyhedron);

/// The same form over the variables in their own units.
LinearForm formInUnits(const Graph& graph, LinearForm form);
NodeId conditionOf(Graph& graph, const LinearRow& row);
NodeId conditionOf(Graph& graph, const Polyhedron& polyhedron);

/// For people: "x + 2*y <= 3/2", "x < y", "z = 1".
std::string describeRow(const Graph& graph, const LinearRow& row);
/// One line for each row, except that two bounds on one sum share a line: "1/4 < x <= 1/2". None for the whole cube.
std::vector<std::string> describePolyhedron(const Graph& graph, const Polyhedron& polyhedron);

/// The bounds that a polyhedron's rows put on one sum.
struct Band {
  struct End {
    Rational value;
    bool strict = false;
  };

  /// With no constant. The coefficients are coprime integers, the first of them positive.
  LinearForm sum;
  /// Absent where the unit cube implies them.
  std::optional<End> low;
  std::optional<End> high;

  [[nodiscard]] bool isEquation() const { return low && high && low->value == high->value; }
};

/// Of a polyhedron that is not empty; short sums first.
std::vector<Band> bandsOf(const Polyhedron& polyhedron);

/// A polyhedron that is not empty, with parallel rows merged, and without those that the unit cube implies.
Polyhedron mergeParallelRows(const Polyhedron& polyhedron);

/// A part of the projection of `rows` onto the kept variables that holds that of `point`, which lies in `rows`.
/// All points together give only finitely many parts. `kept` is by VariableId.
Polyhedron project(Polyhedron rows, const std::vector<bool>& kept, std::span<const Rational> point, Budget& budget);

}  // namespace ht
