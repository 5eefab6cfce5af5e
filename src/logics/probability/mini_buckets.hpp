#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "support/budget.hpp"

namespace ht {

/// A function of a few Boolean variables. Bit i of an index is the truth of scope[i].
struct Factor {
  std::vector<uint32_t> scope;
  std::vector<int64_t> table;
};

/// Gets an assignment by variable, and gives the sum to beat from now on, or nothing to end the search.
using AssignmentSink = std::function<std::optional<int64_t>(const std::vector<bool>&)>;

/// Passes on each assignment at which the factors' sum beats `floor`, or what the sink has raised that to. Variables
/// that no factor has stay false. No sum of entries may overflow. False where it gave up, as the work was too much.
bool searchAssignments(std::vector<Factor> factors, uint32_t variableCount, int64_t floor, const AssignmentSink& sink,
                       Budget& budget);

}  // namespace ht
