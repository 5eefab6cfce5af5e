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
  Open,
  Close,
  OpenSquare,
  CloseSquare,
  OpenCurly,
  CloseCurly,
  Comma,
  Colon,
  Caret,
  Star,
  Not,
  Complement,
  Delta,
  // The infix operators, from here to Greater.
  And,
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

  [[nodiscard]] std::string_view text() const { return between(begin, end); }
  [[nodiscard]] bool isWord(std::string_view word) const {
    return kind == TokenKind::Name && equalsIgnoringCase(text(), word);
  }
  [[nodiscard]] bool isName() const { return kind == TokenKind::Name || kind == TokenKind::QuotedName; }
  [[nodiscard]] bool endsLine() const { return kind == TokenKind::End || kind == TokenKind::Newline; }
  [[nodiscard]] bool startsFormula() const {
    return isName() || kind == TokenKind::Number || kind == TokenKind::Open || kind == TokenKind::Not ||
           kind == TokenKind::Complement || kind == TokenKind::Delta;
  }
};

/// The next token of the halftruth language from `at` on. Throws SyntaxError.
Token scanToken(const char* at);

/// The signs that are a token by themselves unless &, | or = follows; End for any other character.
inline constexpr auto kShortSigns = [] {
  std::array<TokenKind, 256> kinds{};
  kinds['('] = TokenKind::Open;
  kinds[')'] = TokenKind::Close;
  kinds[','] = TokenKind::Comma;
  kinds['!'] = TokenKind::Not;
  kinds['~'] = TokenKind::Complement;
  kinds['&'] = TokenKind::And;
  kinds['|'] = TokenKind::Or;
  kinds['\n'] = TokenKind::Newline;
  return kinds;
}();

/// Moves `token` on to the next, with a short way for the commonest.
inline void stepToken(Token& token) {
  const char* at = token.end + (*token.end == ' ' ? 1 : 0);
  const TokenKind kind = kShortSigns[static_cast<unsigned char>(*at)];
  if (kind != TokenKind::End && at[1] != '&' && at[1] != '|' && at[1] != '=') {
    token = {kind, at, at + 1};
  } else if (isAsciiLetter(*at)) {
    token = {TokenKind::Name, at, nameEnd(at)};
  } else {
    const Token next = scanToken(at);
    token = {next.kind, next.begin, next.end};
  }
}

/// The next token that is no line end.
inline Token scanTokenPastLines(const char* at) {
  const Token token = scanToken(at);
  return token.kind == TokenKind::Newline ? scanToken(skipSpace(token.end)) : token;
}

/// Of a plain or a quoted name.
std::string nameOf(const Token& token);

/// Throws a SyntaxError: `expected` should have come, and how the token is likely mended.
[[noreturn]] void refuseToken(const Token& token, std::string_view expected);

}  // namespace ht
