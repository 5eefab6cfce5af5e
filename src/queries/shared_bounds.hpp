#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "queries/optimize.hpp"

namespace ht {

/// The ranges of many formulas. A solution may witness thousands of ends, so each is kept once.
struct SharedBounds {
  struct End {
    /// Without its witness.
    Extreme extreme;
    /// The witness, as an index into `solutions`.
    std::optional<size_t> solution;
  };

  /// The least and then the greatest value of each formula.
  std::vector<End> ends;
  std::vector<Valuation> solutions;
};

/// Finds one extreme, where the session alone does not hold the whole problem.
using Optimizer = std::function<Extreme(Objective)>;

/// What findRange() gives for each formula. A time limit is shared among the formulas that stay open.
/// With an optimizer of its own, nothing else is shared.
SharedBounds findSharedBounds(Session& session, std::span<const NodeId> formulas, std::span<const NodeId> assumptions,
                              Budget& budget, const Optimizer& own = {});

}  // namespace ht
