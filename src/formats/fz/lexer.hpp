#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "formats/text/names.hpp"

namespace ht {

enum class TokenKind : uint8_t {
  End,
  Newline,
  Quote,  // A double quote, which only a spreadsheet writes.
  Name,   // Keywords too: a word is one only where a name could not stand.
  QuotedName,
  Number,
  Close,
  OpenSquare,
  CloseSquare,
  OpenCurly,
  CloseCurly,
  Comma,
  Colon,
  Caret,
  Star,
  Slash,
  Plus,
  Minus,
  Open,
  Not,
  Complement,
  Delta,
  And,  // The infix signs start here.
  Or,
  Min,
  Max,
  Implies,
  Iff,
  Less,
  LessEqual,
  Equal,
  NotEqual,
  GreaterEqual,
  Greater,
  In,
  Union,
  Unknown,
};

struct Token {
  TokenKind kind;
  const char* begin;
  const char* end;

  /// Field by field, which lets the original stay in registers.
  [[nodiscard, gnu::always_inline]] Token copy() const { return {kind, begin, end}; }
  [[nodiscard]] std::string_view text() const { return between(begin, end); }
  [[nodiscard, gnu::always_inline]] bool isWord(std::string_view word) const {
    return kind == TokenKind::Name && text().size() == word.size() && equalsIgnoringCase(text(), word);
  }
  [[nodiscard]] bool isName() const { return kind == TokenKind::Name || kind == TokenKind::QuotedName; }
  [[nodiscard]] bool isMembershipSign() const { return kind == TokenKind::In || isWord("in"); }
  [[nodiscard]] bool endsLine() const { return kind == TokenKind::End || kind == TokenKind::Newline; }
  /// An opening bracket or a prefix sign.
  [[nodiscard, gnu::always_inline]] bool opensOperand() const {
    return kind >= TokenKind::Minus && kind <= TokenKind::Delta;
  }
  [[nodiscard]] bool startsFormula() const { return isName() || kind == TokenKind::Number || opensOperand(); }
  /// After an operand, such a token goes on with a sum.
  [[nodiscard, gnu::always_inline]] bool startsWithSign() const {
    return kind == TokenKind::Plus || kind == TokenKind::Minus ||
           (kind == TokenKind::Number && (*begin == '-' || *begin == '+'));
  }
};

/// The next token of the halftruth language from `at` on. Throws SyntaxError.
Token scanToken(const char* at);

/// A character that is a token by itself, unless `longer` follows it.
struct ShortSign {
  /// End for any other character.
  TokenKind kind = TokenKind::End;
  /// No decoded text has a carriage return.
  char longer = '\r';
};

inline constexpr auto kShortSigns = [] {
  std::array<ShortSign, 256> signs{};
  signs['\n'] = {TokenKind::Newline};
  signs['"'] = {TokenKind::Quote};
  signs['('] = {TokenKind::Open};
  signs[')'] = {TokenKind::Close};
  signs['['] = {TokenKind::OpenSquare};
  signs[']'] = {TokenKind::CloseSquare};
  signs['{'] = {TokenKind::OpenCurly};
  signs['}'] = {TokenKind::CloseCurly};
  signs[','] = {TokenKind::Comma};
  signs[':'] = {TokenKind::Colon};
  signs['^'] = {TokenKind::Caret};
  signs['*'] = {TokenKind::Star};
  signs['~'] = {TokenKind::Complement};
  signs['!'] = {TokenKind::Not, '='};
  signs['&'] = {TokenKind::And, '&'};
  signs['|'] = {TokenKind::Or, '|'};
  return signs;
}();

/// As scanToken(), but inlined for the commonest tokens.
[[gnu::always_inline]] inline Token scanTokenQuickly(const char* at) {
  at = skipSpaces(at);
  const ShortSign& sign = kShortSigns[static_cast<unsigned char>(*at)];
  if (sign.kind != TokenKind::End && at[1] != sign.longer) return {sign.kind, at, at + 1};
  if (isAsciiLetter(*at)) return {TokenKind::Name, at, nameEnd(at)};
  return scanToken(at).copy();
}

/// The next token that is no line end.
inline Token scanTokenPastLines(const char* at) {
  const Token token = scanToken(at);
  return token.kind == TokenKind::Newline ? scanToken(skipSpace(token.end)) : token;
}

/// The name that a plain or a quoted name token stands for.
std::string nameOf(const Token& token);

/// Throws a SyntaxError: `expected` should have come, and how the token is likely mended.
[[noreturn]] void refuseToken(const Token& token, std::string_view expected);

}  // namespace ht
