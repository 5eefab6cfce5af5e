#pragma once

#include <span>
#include <string_view>

#include "formats/text/source.hpp"
#include "support/budget.hpp"

namespace ht {

struct PlacedName {
  std::string_view name;
  const char* firstUse;
};

/// Whether foldedName() surely leaves the name as it is. If that holds for all names, none is a lookalike.
bool isOwnFold(std::string_view name);

/// Warns of distinct names that were probably meant as one.
void warnOfLookalikes(std::span<const PlacedName> names, Source& source, Budget& budget);

}  // namespace ht
