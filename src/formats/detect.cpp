#include <algorithm>

#include "formats/clauses/rows.hpp"
#include "formats/fuzzydl/knowledge_base.hpp"
#include "formats/readers.hpp"
#include "formats/text/names.hpp"
#include "formats/text/number_text.hpp"
#include "formats/text/words.hpp"

// Each test looks for something that the halftruth language would refuse, so no file in that language is misread.
namespace ht {
namespace {

const char* skipUnitComments(const char* at) {
  for (at = skipSpace(at); isUnitComment(at);) at = skipSpace(lineEnd(at));
  return at;
}

bool startsUnit(const char* at) {
  if (!equalsIgnoringCase(wordAt(at), "Unit")) return false;
  return startsWith(skipBlanks(skipDigits(skipBlanks(at + 4))), "::");
}

bool startsLukasolBlock(const char* at) {
  return isOneOf(wordAt(at), {"f", "c"}) && at[1] == ':' && startsUnit(skipUnitComments(at + 2));
}

bool isLukasol(const char* text) {
  const char* first = skipUnitComments(text);
  const char* second = skipUnitComments(lineEnd(first));
  if (startsLukasolBlock(first) || startsLukasolBlock(second)) return true;
  if (!isOneOf(wordAt(first), {"Sat", "Cons"}) || skipSpace(nameEnd(first)) < lineEnd(first)) return false;
  return startsUnit(second) || (isOneOf(wordAt(second), {"f", "c"}) && second[1] == ':' && isLineEnd(second[2]));
}

bool isMniblos(const char* first) {
  if (*first == ':') return true;
  if (*first != '(') return false;
  const char* word = skipSpace(first + 1);
  const char* operand = skipSpace(nameEnd(word));
  return isOneOf(wordAt(word), {"leq", "geq"}) && numberEnd(operand) != operand;
}

bool isTptp(const char* first) {
  return isOneOf(wordAt(first), {"fof", "cnf", "tff", "thf", "tcf", "include"}) && *skipSpace(nameEnd(first)) == '(';
}

const char* skipCellPadding(const char* at) {
  while (*at == ' ' || *at == '"') ++at;
  return at;
}

/// Two numbers, each followed by the same comma or tab, after any empty cells.
bool startsWithTwoCells(const char* at) {
  while (isBlank(*at) || *at == '"' || *at == ',') ++at;
  for (const char separator : {',', '\t'}) {
    const auto nextCell = [separator](const char* cell) -> const char* {
      for (const char mark : {'.', ','}) {
        const char* end = numberEnd(cell, mark);
        if (end != cell && *skipCellPadding(end) == separator) return skipCellPadding(skipCellPadding(end) + 1);
      }
      return nullptr;
    };
    const char* second = nextCell(at);
    if (second != nullptr && nextCell(second) != nullptr) return true;
  }
  return false;
}

struct LineShape {
  int semicolons = 0;
  int openBrackets = 0;
  bool endsInSemicolon = false;
};

LineShape shapeOfLine(const char* at) {
  constexpr int kLongestLook = 4096;
  LineShape shape;
  bool quoted = false;
  for (int seen = 0; seen < kLongestLook && !isLineEnd(*at); ++seen, ++at) {
    if (quoted && *at == '\\' && !isLineEnd(at[1])) {
      ++at;
      continue;
    }
    if (*at == '`') quoted = !quoted;
    if (quoted || isBlank(*at)) continue;
    if (*at == '#' || startsWith(at, "//") || startsWith(at, "/*") || (*at == '%' && !isDigit(at[-1]))) break;
    shape.endsInSemicolon = *at == ';';
    shape.semicolons += *at == ';' ? 1 : 0;
    if (*at == '(' || *at == '[' || *at == '{') ++shape.openBrackets;
    if (*at == ')' || *at == ']' || *at == '}') --shape.openBrackets;
  }
  return shape;
}

/// Three cells between semicolons, or a header.
bool hasClauseColumns(std::string_view line, const LineShape& shape, bool insideBrackets) {
  if (shape.semicolons >= 2) return !shape.endsInSemicolon || classifyRow(line) != RowKind::Content;
  const bool onlyWords = line.find_first_of("&|=\\:!~(") == std::string_view::npos;
  return !insideBrackets && onlyWords && classifyRow(line) == RowKind::Header;
}

bool isClauseFile(const char* first) {
  constexpr int kLinesLookedAt = 30;
  int openBrackets = 0;
  const char* line = first;
  for (int count = 0; count < kLinesLookedAt && *line != '\0'; ++count, line = skipSpace(lineEnd(line))) {
    const char* cell = skipCellPadding(line);
    const char* number = std::max(numberEnd(cell), numberEnd(cell, ','));
    if (number != cell && *skipSpace(skipCellPadding(number)) == ';') return true;
    if (count == 0 && (wordAt(line) == "logic" || wordAt(line) == "let") && isBlank(*nameEnd(line))) return false;
    if (openBrackets <= 0 && startsWithTwoCells(line)) return true;
    const LineShape shape = shapeOfLine(line);
    if (hasClauseColumns(between(line, lineEnd(line)), shape, openBrackets > 0)) return true;
    openBrackets += shape.openBrackets;
  }
  return false;
}

}  // namespace

Format detectFormat(const char* text) {
  if (const std::optional<Format> format = detectController(text)) return *format;
  const char* first = skipSpace(text);
  if (startsWith(first, "-=") || startsUnit(first)) return Format::Pwl2limodsat;
  if (isLukasol(first)) return Format::Lukasol;
  if (isTptp(first)) return Format::Tptp;
  if (fuzzydl::isKnowledgeBase(first)) return Format::Fuzzydl;
  if (isMniblos(first)) return Format::Mniblos;
  return isClauseFile(first) ? Format::Clauses : Format::Fz;
}

}  // namespace ht
