#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "formula/graph.hpp"
#include "number/real.hpp"

/// What the writer and the checker of certificates must agree on.
namespace ht::certificate {

constexpr std::string_view kHeading = "halftruth certificate";
/// Each version only adds steps, so the checker reads all up to this one alike.
constexpr uint32_t kVersion = 2;

/// Cell 2k is the coordinate k / unit, and cell 2k + 1 all that lies between it and the next.
using Cell = int64_t;
/// Among logarithms, the cell of the truth value 0, and the one above it, which reaches down without end.
constexpr Cell kZeroCell = -(Cell{1} << 28U) - 2;
constexpr Cell kDeepCell = kZeroCell + 1;

/// A variable's name as one word: `%`, spaces and control characters become `%` and two hexadecimal digits.
std::string escapeName(std::string_view name);
std::optional<std::string> unescapeName(std::string_view word);

/// The condition that `formula` is above `value`, or below it; without `strictly`, or equal to it. Both sides are
/// raised to the least power that makes the value rational. Nothing where there is none, or it is outside [0, 1].
std::optional<NodeId> beyond(Graph& graph, NodeId formula, const Real& value, bool above, bool strictly);

}  // namespace ht::certificate
