#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "generate/family.hpp"
#include "generate/random_formula.hpp"
#include "support/random.hpp"

namespace ht {

/// In steps of the family's grid.
struct GridBounds {
  uint32_t low = 0;
  uint32_t high = 0;
};

/// Finds bounds that admit neither few nor nearly all valuations. Clauses of even strength leave no easy start for a
/// search, which is what makes random 3-SAT hard.
class EvenStrength {
 public:
  EvenStrength(const Family& family, Random& random);

  /// Draws bounds, and gives them if they fit the formula.
  std::optional<GridBounds> tryBounds(const RandomFormula& formula, Random& random);

 private:
  const Family& family_;
  /// Random grid values. A variable's samples are a window into them, which costs one draw instead of one a sample.
  std::vector<float> pool_;
  std::vector<float> stack_;
};

}  // namespace ht
