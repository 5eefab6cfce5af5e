#pragma once

#include <vector>

#include "controller/locator.hpp"

namespace ht::control {

/// Inputs at which no rule fires for an output.
struct Gap {
  Box box;
  Point witness;
  /// Otherwise it holds no whole box of inputs, but only breakpoints or the ends of ranges.
  bool isRegion = false;
  /// Whether it is only part of the box, as the slanted edge of Łukasiewicz's `and` makes it.
  bool isPart = false;
};

struct GapList {
  /// Regions first, and the largest of them first. Each box is as large as it can be, so they may overlap.
  std::vector<Gap> gaps;
  /// Whether there are more than were listed.
  bool isCut = false;
  /// Whether some inputs were left undecided.
  bool doubt = false;
};

/// An output that no rule mentions is unused, and is not said to have gaps.
bool isConcluded(const Controller& controller, uint32_t output);
GapList findGaps(Locator& locator, uint32_t output);

}  // namespace ht::control
