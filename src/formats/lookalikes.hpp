#pragma once

#include <span>
#include <string_view>

#include "formats/source.hpp"

namespace ht {

struct PlacedName {
  std::string_view name;
  const char* firstUse;
};

/// Warns of distinct names that were probably meant as one.
void warnOfLookalikes(std::span<const PlacedName> names, Source& source, Budget& budget);

}  // namespace ht
