#pragma once

#include <array>
#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "formats/text/characters.hpp"
#include "formats/text/source.hpp"
#include "number/rational.hpp"

/// What the three controller formats share at the level of words. Every view points into the source.
namespace ht::control {

using Words = std::span<const std::string_view>;

template <class Meaning>
struct Named {
  std::string_view name;
  Meaning meaning;
};

/// Letter case is ignored.
template <class Meaning, size_t kCount>
std::optional<Meaning> lookUp(const std::array<Named<Meaning>, kCount>& table, std::string_view name) {
  for (const Named<Meaning>& entry : table) {
    if (equalsIgnoringCase(entry.name, name)) return entry.meaning;
  }
  return std::nullopt;
}

bool isOneOf(std::string_view word, std::initializer_list<std::string_view> words);

/// A number that may be infinite.
struct Parameter {
  Rational value = 0;
  /// -1, 0 or 1.
  int infinity = 0;
};

/// Past the decimal that starts here, or `at`. Unlike numberEnd(), it takes no fraction and no percent sign.
const char* decimalNumberEnd(const char* at);
bool isNumberWord(std::string_view word);
/// These throw SyntaxError.
Rational numberIn(std::string_view word);
Parameter parameterIn(std::string_view word);
std::vector<Parameter> parametersIn(Words words);

/// The pieces between white space and `separators`. Each of `symbols` is a word of its own.
std::vector<std::string_view> splitWords(std::string_view text, std::string_view separators,
                                         std::string_view symbols = {});
/// From the first word to the last, as the source has them. Needs a word.
std::string_view textOf(Words words);

SyntaxError nestedTooDeeply(const char* at);

}  // namespace ht::control
