#pragma once

#include <algorithm>
#include <array>
#include <initializer_list>
#include <string_view>
#include <vector>

#include "formats/text/characters.hpp"

/// Lists and tables of keywords. Letter case is ignored, except by startsWithAny().
namespace ht {

template <class Words = std::initializer_list<std::string_view>>
bool isOneOf(std::string_view word, const Words& words) {
  return std::any_of(words.begin(), words.end(),
                     [&](std::string_view other) { return equalsIgnoringCase(word, other); });
}

inline bool startsWithAny(const char* at, std::initializer_list<std::string_view> prefixes) {
  return std::any_of(prefixes.begin(), prefixes.end(), [&](std::string_view prefix) { return startsWith(at, prefix); });
}

template <class Meaning>
struct Named {
  std::string_view name;
  Meaning meaning{};
};

/// Null where the table lacks the name.
template <class Meaning, size_t kCount>
const Meaning* lookUp(const std::array<Named<Meaning>, kCount>& table, std::string_view name) {
  for (const Named<Meaning>& entry : table) {
    if (equalsIgnoringCase(entry.name, name)) return &entry.meaning;
  }
  return nullptr;
}

template <class Table>
std::vector<std::string_view> namesIn(const Table& table) {
  std::vector<std::string_view> names;
  for (const auto& entry : table) names.push_back(entry.name);
  return names;
}

}  // namespace ht
