#pragma once

#include <vector>

#include "linear/polyhedron.hpp"
#include "support/budget.hpp"

/// Both work on the variables and truth values of `graph`, but leave it untouched.
namespace ht {

/// The same polyhedron, which is not empty, with no row that the others imply.
Polyhedron withoutRedundantRows(const Graph& graph, const Polyhedron& polyhedron, Budget& budget);

/// Widens each region as far as their union allows, and drops those that the others then cover. The union stays the
/// same, also when this throws Stopped.
void mergeRegions(const Graph& graph, std::vector<Polyhedron>& regions, Budget& budget);

}  // namespace ht
