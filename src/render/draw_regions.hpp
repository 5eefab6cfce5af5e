#pragma once

#include <vector>

#include "linear/polyhedron.hpp"
#include "render/figure.hpp"
#include "support/budget.hpp"

namespace ht {

/// Adds the union of regions over the variable `across` and one other to the figure, with its border. The areas are
/// drawn even when it throws Stopped.
void drawRegions(const std::vector<Polyhedron>& regions, VariableId across, Figure& figure, Budget& budget);

}  // namespace ht
