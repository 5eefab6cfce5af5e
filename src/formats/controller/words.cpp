#include "formats/controller/words.hpp"

#include <algorithm>
#include <string>

#include "formats/text/limits.hpp"
#include "formats/text/number_text.hpp"

namespace ht::control {

const char* decimalNumberEnd(const char* at) {
  const std::string_view number = between(at, numberEnd(at));
  return at + std::min(number.size(), number.find_first_of(" \t/%"));
}

bool isNumberWord(std::string_view word) {
  return !word.empty() && word != "-" && word != "+" && decimalNumberEnd(word.data()) >= word.data() + word.size();
}

Rational numberIn(std::string_view word) {
  if (!isNumberWord(word)) {
    throw SyntaxError(word.data(),
                      "expected a number, not " + (word.empty() ? describeAt(word.data()) : inQuotes(word)));
  }
  Rational value = numberValue(word);
  if (value.abs().toDouble() > kMaxControllerNumber) {
    throw SyntaxError(word.data(), "this number is beyond the limit of ±1e100 for controllers");
  }
  return value;
}

Parameter parameterIn(std::string_view word) {
  if (isOneOf(word, {"inf", "+inf", "infinity", "+infinity"})) return {0, 1};
  if (isOneOf(word, {"-inf", "-infinity"})) return {0, -1};
  return {numberIn(word), 0};
}

std::vector<Parameter> parametersIn(Words words) {
  std::vector<Parameter> parameters;
  for (const std::string_view word : words) parameters.push_back(parameterIn(word));
  return parameters;
}

std::vector<std::string_view> splitWords(std::string_view text, std::string_view separators, std::string_view symbols) {
  std::vector<std::string_view> words;
  size_t start = 0;
  for (size_t at = 0; at <= text.size(); ++at) {
    const char c = at < text.size() ? text[at] : ' ';
    const bool isSymbol = symbols.find(c) != std::string_view::npos;
    if (!isSymbol && !isBlank(c) && c != '\n' && separators.find(c) == std::string_view::npos) continue;
    if (start < at) words.push_back(text.substr(start, at - start));
    if (isSymbol) words.push_back(text.substr(at, 1));
    start = at + 1;
  }
  return words;
}

std::string_view textOf(Words words) {
  return between(words.front().data(), words.back().data() + words.back().size());
}

SyntaxError nestedTooDeeply(const char* at) {
  return {at, "this is nested too deeply; the limit is " + std::to_string(kMaxControllerNesting) + " levels"};
}

}  // namespace ht::control
