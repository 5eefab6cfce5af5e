#include "formats/lookalikes.hpp"

#include <algorithm>
#include <string>
#include <unordered_map>

#include "formats/limits.hpp"
#include "formats/names.hpp"

namespace ht {
namespace {

bool isOwnFold(const PlacedName& placed) {
  return std::ranges::all_of(placed.name, [](char c) { return isAscii(c) && lowerAscii(c) == c; });
}

void warnOfPair(const PlacedName& a, const PlacedName& b, Source& source) {
  const PlacedName& earlier = a.firstUse < b.firstUse ? a : b;
  const PlacedName& later = a.firstUse < b.firstUse ? b : a;
  const std::string difference = a.name.size() == b.name.size() ? "case" : "case or in how accents are encoded";
  source.warn(later.firstUse, inQuotes(later.name) + " and " + inQuotes(earlier.name) + " (line " +
                                  std::to_string(source.lineOf(earlier.firstUse)) + ") differ only in " + difference +
                                  "; they are two different names");
}

}  // namespace

void warnOfLookalikes(std::span<const PlacedName> names, Source& source, Budget& budget) {
  if (std::ranges::all_of(names, isOwnFold)) return;
  constexpr std::string_view kDelta = "δ";
  std::unordered_map<std::string, const PlacedName*> byFold;
  byFold.reserve(names.size());
  size_t warnings = 0;
  for (const PlacedName& placed : names) {
    const auto [entry, isNew] = byFold.emplace(foldedName(placed.name), &placed);
    if (!isNew && warnings++ <= kMaxMessages) warnOfPair(*entry->second, placed, source);
    budget.pollSometimes();
  }
  for (const PlacedName& placed : names) {
    if (!startsWith(placed.firstUse, "Δ") || !byFold.contains(foldedName(placed.name.substr(kDelta.size())))) continue;
    source.warn(placed.firstUse, inQuotes(placed.name) + " is read as one name; for the operator, write Δ(…)");
  }
}

}  // namespace ht
