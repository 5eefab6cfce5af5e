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
  Slash,
  Plus,
  Minus,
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

  /// Field by field, which lets the original stay in registers.
  [[nodiscard, gnu::always_inline]] Token copy() const { return {kind, begin, end}; }
  [[nodiscard]] std::string_view text() const { return between(begin, end); }
  [[nodiscard, gnu::always_inline]] bool isWord(std::string_view word) const {
    return kind == TokenKind::Name && equalsIgnoringCase(text(), word);
  }
  [[nodiscard]] bool isName() const { return kind == TokenKind::Name || kind == TokenKind::QuotedName; }
  [[nodiscard]] bool isMembershipSign() const { return kind == TokenKind::In || isWord("in"); }
  [[nodiscard]] bool endsLine() const { return kind == TokenKind::End || kind == TokenKind::Newline; }
  [[nodiscard]] bool startsFormula() const {
    return isName() || kind == TokenKind::Number || kind == TokenKind::Open || kind == TokenKind::Not ||
           kind == TokenKind::Complement || kind == TokenKind::Delta || kind == TokenKind::Minus;
  }
  /// After an operand, such a token goes on with a sum.
  [[nodiscard, gnu::always_inline]] bool startsWithSign() const {
    return kind == TokenKind::Plus || kind == TokenKind::Minus ||
           (kind == TokenKind::Number && (*begin == '-' || *begin == '+'));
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

/// As scanToken(), with a short way for the commonest tokens.
[[gnu::always_inline]] inline Token scanTokenQuickly(const char* at) {
  at += *at == ' ' ? 1 : 0;
  const TokenKind kind = kShortSigns[static_cast<unsigned char>(*at)];
  if (kind != TokenKind::End && at[1] != '&' && at[1] != '|' && at[1] != '=') return {kind, at, at + 1};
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
