#include "formats/text/characters.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>

#include "formats/text/names.hpp"
#include "formats/text/number_text.hpp"
#include "formats/text/source.hpp"

namespace ht {
namespace {

/// A row like #DIV/0!;1;x or #N/A,0.5,x has lost its first cell, and must not pass for a comment.
void refuseErrorCell(const char* at) {
  const char* end = at;
  while (*end == '#' || *end == '/' || *end == '0' || (*end >= 'A' && *end <= 'Z') || !isAscii(*end)) ++end;
  const bool marked = end > at + 2 && (*end == '!' || *end == '?');
  const std::string_view cell = between(at, marked ? end + 1 : end);
  if (!marked && cell != "#N/A" && cell != "#NV" && cell != "#N/D" && !cell.ends_with("###")) return;
  const char* next = cell.data() + cell.size();
  next += *next == '"' ? 1 : 0;
  if (*next != ';' && *next != ',' && *next != '\t') return;
  if (!isDigit(next[1]) && next[1] != '#' && next[1] != '"') return;
  throw SyntaxError(at, inQuotes(cell) + " is a spreadsheet's error value; a number belongs in this cell");
}

}  // namespace

const char* lineEnd(const char* at) { return at + std::strcspn(at, "\n"); }

const char* nextLine(const char* at) {
  const char* end = lineEnd(at);
  return *end == '\0' ? end : end + 1;
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && (isBlank(text.front()) || text.front() == '\n')) text.remove_prefix(1);
  while (!text.empty() && (isBlank(text.back()) || text.back() == '\n')) text.remove_suffix(1);
  return text;
}

char32_t takeCodePoint(const char*& at) {
  char32_t point = static_cast<unsigned char>(*at++);
  if (point < 0x80) return point;
  unsigned following = point < 0xE0 ? 1 : point < 0xF0 ? 2 : 3;
  point &= 0x3FU >> following;
  for (; following > 0 && isContinuationByte(*at); --following) {
    point = (point << 6U) | (static_cast<unsigned char>(*at++) & 0x3FU);
  }
  return point;
}

void appendCodePoint(std::string& text, char32_t point) {
  constexpr std::array<unsigned, 4> kLeads{0x00, 0xC0, 0xE0, 0xF0};
  unsigned following = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  text += static_cast<char>(kLeads[following] | (point >> (6 * following)));
  while (following-- > 0) text += static_cast<char>(0x80U | ((point >> (6 * following)) & 0x3FU));
}

const char* skipComment(const char* at) {
  if (*at == '#') refuseErrorCell(at);
  if (*at == '#' || *at == '%' || startsWith(at, "//")) return lineEnd(at);
  return startsWith(at, "/*") ? skipBlockComment(at, "*/") : at;
}

const char* skipBlockComment(const char* at, const char* closing) {
  const char* end = std::strstr(at + 2, closing);
  if (end == nullptr) throw SyntaxError(at, std::string("this comment is never closed; end it with ") + closing);
  return end + 2;
}

const char* skipSpace(const char* at) {
  while (true) {
    while (isBlank(*at) || *at == '\n') ++at;
    const char* after = skipComment(at);
    if (after == at) return at;
    at = after;
  }
}

const char* skipClauseFillerSlowly(const char* at) {
  at = skipSpace(at);
  while (*at == '"') at = skipSpace(at + 1);
  return at;
}

std::string describeAt(const char* at) {
  if (*at == '\0') return "the end of the input";
  if (*at == '\n') return "the end of the line";
  if (*at == '\t') return "a tab";
  const char* end = std::max(nameEnd(at), numberEnd(at));
  if (end != at) return inQuotes(between(at, end));
  const char32_t point = takeCodePoint(end);
  if (point >= ' ' && point < 0x7F) return inQuotes(between(at, end));
  std::array<char, 16> code{};
  std::snprintf(code.data(), code.size(), "U+%04X", static_cast<unsigned>(point));
  if (point < 0xA0) return std::string("the control character ") + code.data();
  return inQuotes(between(at, end)) + " (" + code.data() + ")";
}

std::string inQuotes(std::string_view text) {
  size_t shown = std::min<size_t>(text.size(), 48);
  while (shown > 0 && shown < text.size() && isContinuationByte(text[shown])) --shown;
  std::string quoted = "'";
  // A terminal would obey a control character, and not show it.
  for (const char c : text.substr(0, shown)) {
    const bool isControl = (static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t') || c == '\x7F';
    quoted += isControl ? "\uFFFD" : std::string(1, c);
  }
  return quoted + (shown < text.size() ? "…'" : "'");
}

}  // namespace ht
