#pragma once

#include <vector>

#include "controller/locator.hpp"

namespace ht::control {

/// Two rules that both fire above 1/2 at the witness, with conclusions about one output that do not overlap.
struct Conflict {
  uint32_t output;
  Feed first;
  Feed second;
  Point witness;
};

struct ConflictList {
  std::vector<Conflict> conflicts;
  /// Whether there are more than were listed.
  bool isCut = false;
};

ConflictList findConflicts(Grid& grid, Locator& locator, uint32_t output, Budget& budget);

}  // namespace ht::control
