#include "text.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace halftruth::cli {
namespace {

constexpr std::string_view kWhiteSpace = " \t\r\n\v\f";

}  // namespace

std::string quoted(std::string_view text) { return std::string("'").append(text).append("'"); }

std::string_view trimmed(std::string_view text) {
  const size_t first = text.find_first_not_of(kWhiteSpace);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kWhiteSpace) + 1 - first);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::string joined(std::span<const std::string> parts, std::string_view separator) {
  std::string whole;
  for (const std::string& part : parts) {
    if (&part != parts.data()) whole += separator;
    whole += part;
  }
  return whole;
}

std::string onOneLine(std::string_view text) {
  std::string line;
  for (const char letter : trimmed(text)) {
    if (kWhiteSpace.find(letter) == std::string_view::npos) {
      line += letter;
    } else if (line.back() != ' ') {
      line += ' ';
    }
  }
  return line;
}

std::string padded(std::string text, size_t width) {
  text.append(width - std::min(width, characterCount(text)), ' ');
  return text;
}

std::string shortestDecimal(double value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

std::string fixedDecimal(double value, int places) {
  std::array<char, 64> digits{};
  return {digits.data(),
          std::to_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::fixed, places).ptr};
}

std::string suggestion(std::string_view word, std::span<const std::string> candidates) {
  size_t nearest = std::min<size_t>(word.size() / 3, 2) + 1;
  std::string found;
  for (const std::string& candidate : candidates) {
    if (candidate.size() >= word.size() + nearest || word.size() >= candidate.size() + nearest) continue;
    if (const size_t distance = detail::editDistance(word, candidate); distance < nearest) {
      nearest = distance;
      found = "; did you mean " + quoted(candidate) + "?";
    }
  }
  return found;
}

}  // namespace halftruth::cli
