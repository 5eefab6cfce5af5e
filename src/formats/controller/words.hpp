#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "formats/text/source.hpp"
#include "formats/text/words.hpp"
#include "number/rational.hpp"

/// What the three controller formats share at the level of words. Every view points into the source.
namespace ht::control {

using Words = std::span<const std::string_view>;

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
