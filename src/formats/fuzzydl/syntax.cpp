#include "formats/fuzzydl/syntax.hpp"

#include <algorithm>

#include "formats/text/number_text.hpp"
#include "formats/text/words.hpp"

namespace ht::fuzzydl {
namespace {

constexpr std::string_view kOpeningBrackets = "([{";
constexpr std::string_view kClosingBrackets = ")]}";

bool isAmong(char c, std::string_view set) { return set.find(c) != std::string_view::npos; }

/// Both # and % start a comment.
const char* skipSeparators(const char* at) {
  while (isAmong(*at, " \t\n#%")) at = isAmong(*at, "#%") ? lineEnd(at) : at + 1;
  return at;
}

const char* comparisonSignEnd(const char* at) {
  return *at == '=' ? at + 1 : isAmong(*at, "<>") && at[1] == '=' ? at + 2 : at;
}

/// Names may hold a minus, so that is a sign only where it stands alone.
const char* wordEnd(const char* start, bool opensList) {
  if (*start == '*') {
    const char* star = start + 1;
    while (isAsciiLetter(*star)) ++star;
    const std::string_view word = between(start + 1, star);
    if (*star == '*' && isOneOf(word, {"top", "bottom", "real", "integer", "string", "boolean", "date"}))
      return star + 1;
  }
  // The operators on fuzzy numbers. Elsewhere, f is a name like any other.
  if (opensList && startsWithAny(start, {"f+", "f*"}) && isAmong(start[2], " \t\n(")) return start + 2;
  if (comparisonSignEnd(start) != start) return comparisonSignEnd(start);
  const char* at = numberEnd(start);
  if (at != start && at[-1] == '%') return at - 1;
  if (at == start && isAmong(*at, "*+")) return at + 1;
  while (*at != '\0' && !isAmong(*at, " \t\n,()[]{}\"*+") && comparisonSignEnd(at) == at) ++at;
  return at;
}

}  // namespace

bool Item::isNumber() const { return !isList && !text.empty() && numberEnd(text.data()) >= text.data() + text.size(); }

std::string Item::head() const { return items.empty() || items[0].isList ? std::string() : items[0].keyword(); }

std::span<const Item> Item::arguments(size_t least, size_t most) const {
  const size_t count = items.size() - 1;
  if (count >= least && count <= most) return std::span(items).subspan(1);
  const std::string wanted = least == most        ? std::to_string(least)
                             : most == kAnyNumber ? "at least " + std::to_string(least)
                                                  : std::to_string(least) + " or " + std::to_string(most);
  refuse(inQuotes(items[0].text) + " takes " + wanted + (most == 1 ? " argument" : " arguments") + ", not " +
         std::to_string(count));
}

std::string_view Item::name() const {
  if (isList) refuse("expected a name, found " + inQuotes(text));
  return text;
}

std::optional<Relation> Item::relation() const {
  if (text == "<=") return Relation::LessEqual;
  if (text == ">=") return Relation::GreaterEqual;
  return text == "=" ? std::optional(Relation::Equal) : std::nullopt;
}

Rational Item::number() const {
  if (!isNumber()) refuse("expected a number, found " + inQuotes(text));
  return numberValue(text);
}

Rational Item::degree() const {
  Rational value = number();
  if (value.sign() < 0 || value > 1) refuse(inQuotes(text) + " must lie between 0 and 1");
  return value;
}

std::vector<Item> parseLists(const Source& source, Budget& budget) {
  std::vector<Item> open(1);
  for (const char* at = skipSeparators(source.begin()); *at != '\0'; at = skipSeparators(at)) {
    budget.pollSometimes();
    if (isAmong(*at, kOpeningBrackets)) {
      if (open.size() > kMaxNesting) {
        throw SyntaxError(
            at, "brackets may nest " + std::to_string(kMaxNesting) + " deep; name a part with define-concept");
      }
      open.push_back({{at++, 1}, {}, true});
    } else if (isAmong(*at, kClosingBrackets)) {
      if (open.size() == 1 || kOpeningBrackets[kClosingBrackets.find(*at)] != open.back().text[0]) {
        throw SyntaxError(at, "this bracket closes none of its kind");
      }
      Item list = std::move(open.back());
      open.pop_back();
      list.text = between(list.text.data(), ++at);
      open.back().items.push_back(std::move(list));
    } else if (*at == ',') {
      open.back().hasCommas = true;
      ++at;
    } else if (*at == '"') {
      const char* end = std::find(at + 1, lineEnd(at), '"');
      if (*end != '"') throw SyntaxError(at, "this quotation mark is not closed on its line");
      open.back().items.push_back({between(at + 1, end), {}, false});
      at = end + 1;
    } else {
      const char* end = wordEnd(at, open.back().items.empty());
      open.back().items.push_back({between(at, end), {}, false});
      at = end;
    }
  }
  if (open.size() > 1) open[1].refuse("this bracket is never closed");
  return std::move(open[0].items);
}

}  // namespace ht::fuzzydl
