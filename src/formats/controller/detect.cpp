#include "formats/controller/fcl_words.hpp"
#include "formats/readers.hpp"
#include "formats/text/names.hpp"

namespace ht {
namespace {

/// Past the comments of all three formats.
const char* skipControllerComments(const char* at) {
  for (at = control::skipFclSpace(at); *at == '%';) at = control::skipFclSpace(lineEnd(at));
  return at;
}

/// "Engine: x" alone is also a labelled statement of the halftruth language, so a line must follow that is not.
bool hasFllTermLine(const char* at) {
  constexpr int kLinesLookedAt = 60;
  for (int count = 0; count < kLinesLookedAt && *at != '\0'; ++count, at = skipControllerComments(lineEnd(at))) {
    const std::vector<std::string_view> words = control::splitWords(between(at, lineEnd(at)), "", ":");
    if (words.size() < 4 || words[1] != ":") continue;
    if (equalsIgnoringCase(words[0], "range") &&
        (control::isNumberWord(words[3]) || isOneOf(words[3], {"inf", "+inf"})))
      return true;
    if (equalsIgnoringCase(words[0], "term") && startsName(words[3].data()) && words.size() > 4 && words[3] != "in")
      return true;
  }
  return false;
}

/// A name on the same line, or a block or a declaration on a later one.
bool goesOnAsFcl(const char* at) {
  const char* next = control::skipFclSpace(at);
  const char* after = control::skipFclSpace(nameEnd(next));
  const auto opensBlock = [](const char* word) {
    return isOneOf(wordAt(word), {"VAR_INPUT", "VAR_OUTPUT", "FUZZIFY", "DEFUZZIFY", "REAL"});
  };
  return startsName(at) || opensBlock(next) || opensBlock(*after == ':' ? control::skipFclSpace(after + 1) : after);
}

}  // namespace

std::optional<Format> detectController(const char* text) try {
  const char* first = skipControllerComments(text);
  const char* word = *first == '[' ? skipBlanks(first + 1) : first;
  const std::string_view name = wordAt(word);
  const char* after = skipBlanks(nameEnd(word));
  if (*first == '[') return equalsIgnoringCase(name, "System") ? std::optional(Format::Fis) : std::nullopt;
  if (isOneOf(name, {"FUNCTION_BLOCK", "VAR_INPUT"}) && goesOnAsFcl(after)) return Format::Fcl;
  const bool opensFll = *after == ':' && isOneOf(name, {"Engine", "InputVariable", "OutputVariable"});
  return opensFll && hasFllTermLine(first) ? std::optional(Format::Fll) : std::nullopt;
} catch (const SyntaxError&) {
  // What would be an unclosed comment here may be fine in another format.
  return std::nullopt;
}

}  // namespace ht
