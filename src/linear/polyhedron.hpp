#pragma once

#include <string>
#include <vector>

#include "formula/graph.hpp"
#include "linear/linear_form.hpp"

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

}  // namespace ht
