#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "halftruth/text.hpp"

/// Small helpers for text. None depends on the locale.
namespace halftruth::cli {

std::string quoted(std::string_view text);
std::string_view trimmed(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
std::string joined(std::span<const std::string> parts, std::string_view separator);
/// With each run of white space, line ends included, as one space.
std::string onOneLine(std::string_view text);
/// Counted in characters.
std::string padded(std::string text, size_t width);
using detail::characterCount;

/// The shortest digits that read back as `value`.
std::string shortestDecimal(double value);
std::string fixedDecimal(double value, int places);

/// "; did you mean 'x'?" for the candidate that `word` is most likely a slip for, or nothing.
std::string suggestion(std::string_view word, std::span<const std::string> candidates);

}  // namespace halftruth::cli
