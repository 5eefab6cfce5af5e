#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "halftruth/text.hpp"

/// What the formats share below the level of tokens. A `const char*` here points into UTF-8 that ends in a NUL.
namespace ht {

constexpr bool isDigit(char c) { return c >= '0' && c <= '9'; }
constexpr bool isAscii(char c) { return static_cast<unsigned char>(c) < 0x80; }
constexpr bool isAsciiLetter(char c) { return static_cast<unsigned char>((c | ('a' - 'A')) - 'a') <= 'z' - 'a'; }

inline constexpr auto kAsciiNameParts = [] {
  std::array<bool, 256> table{};
  for (char c = '0'; c <= 'z'; ++c) table.at(static_cast<size_t>(c)) = isAsciiLetter(c) || isDigit(c) || c == '_';
  return table;
}();

constexpr bool isAsciiNamePart(char c) { return kAsciiNameParts[static_cast<unsigned char>(c)]; }
constexpr bool isBlank(char c) { return c == ' ' || c == '\t'; }
constexpr bool isLineEnd(char c) { return c == '\n' || c == '\0'; }
constexpr char lowerAscii(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

inline std::string lowerAscii(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = lowerAscii(c);
  return lower;
}

inline std::string_view between(const char* begin, const char* end) {
  return {begin, static_cast<size_t>(end - begin)};
}

/// As one word, with the first byte lowest.
inline uint64_t eightBytesAt(const char* at) {
  uint64_t bytes = 0;
  std::memcpy(&bytes, at, sizeof(bytes));
  return std::endian::native == std::endian::little ? bytes : __builtin_bswap64(bytes);
}

inline const char* skipSpaces(const char* at) {
  while (*at == ' ') ++at;
  return at;
}

inline const char* skipBlanks(const char* at) {
  while (isBlank(*at)) ++at;
  return at;
}

inline const char* skipDigits(const char* at) {
  while (isDigit(*at)) ++at;
  return at;
}

inline bool startsWith(const char* at, std::string_view prefix) {
  for (const char c : prefix) {
    if (*at++ != c) return false;
  }
  return true;
}

inline bool equalsIgnoringCase(std::string_view a, std::string_view b) {
  if (a.size() != b.size()) return false;
  for (size_t at = 0; at < a.size(); ++at) {
    if (a[at] != b[at] && lowerAscii(a[at]) != lowerAscii(b[at])) return false;
  }
  return true;
}

const char* lineEnd(const char* at);
const char* nextLine(const char* at);
std::string_view trimmed(std::string_view text);
using halftruth::detail::characterCount;
using halftruth::detail::isContinuationByte;
using halftruth::detail::utf8Length;
/// Reads one character and moves past it.
char32_t takeCodePoint(const char*& at);
void appendCodePoint(std::string& text, char32_t point);

/// Past the comment that starts here, or `at`. A line comment ends before its line end. Throws SyntaxError.
const char* skipComment(const char* at);
/// Past the comment whose two opening signs stand here. Throws SyntaxError.
const char* skipBlockComment(const char* at, const char* closing);
/// Past white space, line ends and comments. Throws SyntaxError.
const char* skipSpace(const char* at);
const char* skipClauseFillerSlowly(const char* at);

/// As skipSpace(), and past a spreadsheet's quotes, which mean nothing in a clause file.
inline const char* skipClauseFiller(const char* at) {
  const bool mayBeFiller = static_cast<unsigned char>(*at) <= '%' || *at == '/';
  return mayBeFiller ? skipClauseFillerSlowly(at) : at;
}

/// What stands here, for a message: "'x'", "the end of the line".
std::string describeAt(const char* at);
/// In quotes, cut short if it is long, and with U+FFFD for each control character.
std::string inQuotes(std::string_view text);

}  // namespace ht
