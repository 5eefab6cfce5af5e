#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "formats/characters.hpp"

namespace ht {

enum class TokenKind : uint8_t {
  End,
  Newline,
  Name,  // Keywords too: a word is one only where a name could not stand.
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
    return kind == TokenKind::Name && text().size() == word.size() && equalsIgnoringCase(text(), word);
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

/// The same, but past line ends.
inline Token scanTokenPastLines(const char* at) {
  const Token token = scanToken(at);
  return token.kind == TokenKind::Newline ? scanToken(skipSpace(token.end)) : token;
}

/// Of a plain or a quoted name.
std::string nameOf(const Token& token);

/// Throws a SyntaxError: `expected` should have come, and how the token is likely mended.
[[noreturn]] void refuseToken(const Token& token, std::string_view expected);

}  // namespace ht
