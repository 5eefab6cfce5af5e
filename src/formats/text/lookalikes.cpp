#include "formats/text/lookalikes.hpp"

#include <algorithm>
#include <string>

#include "formats/text/limits.hpp"
#include "formats/text/names.hpp"
#include "support/index_set.hpp"

namespace ht {
namespace {

void warnOfPair(const PlacedName& a, const PlacedName& b, Source& source) {
  const PlacedName& earlier = a.firstUse < b.firstUse ? a : b;
  const PlacedName& later = a.firstUse < b.firstUse ? b : a;
  const std::string difference = a.name.size() == b.name.size() ? "case" : "case or in how accents are encoded";
  source.warn(later.firstUse, inQuotes(later.name) + " and " + inQuotes(earlier.name) + " (line " +
                                  std::to_string(source.lineOf(earlier.firstUse)) + ") differ only in " + difference +
                                  "; they are two different names");
}

}  // namespace

bool isOwnFold(std::string_view name) {
  return std::ranges::none_of(name, [](char c) { return !isAscii(c) || (c >= 'A' && c <= 'Z'); });
}

void warnOfLookalikes(std::span<const PlacedName> names, Source& source, Budget& budget) {
  constexpr std::string_view kDelta = "δ";
  // The first name with each folded spelling.
  IndexSet firsts;
  const std::hash<std::string> hash;
  const auto foldsTo = [&](const std::string& fold) {
    return [&names, &fold](uint32_t other) { return foldedName(names[other].name) == fold; };
  };
  size_t warnings = 0;
  for (uint32_t index = 0; index < names.size(); ++index) {
    const std::string fold = foldedName(names[index].name);
    const uint32_t first = firsts.findOrInsert(hash(fold), foldsTo(fold), [&] { return index; });
    if (first != index && warnings++ <= kMaxMessages) warnOfPair(names[first], names[index], source);
    budget.pollSometimes();
  }
  for (const PlacedName& placed : names) {
    if (!startsWith(placed.firstUse, "Δ")) continue;
    const std::string fold = foldedName(placed.name.substr(kDelta.size()));
    if (firsts.find(hash(fold), foldsTo(fold)) == IndexSet::kAbsent) continue;
    source.warn(placed.firstUse, inQuotes(placed.name) + " is read as one name; for the operator, write Δ(…)");
  }
}

}  // namespace ht
