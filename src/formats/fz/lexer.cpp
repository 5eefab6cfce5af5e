#include "formats/fz/lexer.hpp"

#include <array>

#include "formats/text/names.hpp"
#include "formats/text/number_text.hpp"
#include "formats/text/source.hpp"
#include "formats/text/words.hpp"

namespace ht {
namespace {

struct WideSign {
  char32_t point;
  TokenKind kind;
};

constexpr std::array<WideSign, 22> kWideSigns{{
    {U'⊗', TokenKind::And},          {U'⊙', TokenKind::And},       {U'⊕', TokenKind::Or},
    {U'∧', TokenKind::Min},          {U'∨', TokenKind::Max},       {U'→', TokenKind::Implies},
    {U'⟶', TokenKind::Implies},      {U'⇒', TokenKind::Implies},   {U'↔', TokenKind::Iff},
    {U'⟷', TokenKind::Iff},          {U'⇔', TokenKind::Iff},       {U'¬', TokenKind::Not},
    {U'∼', TokenKind::Complement},   {U'∆', TokenKind::Delta},     {U'△', TokenKind::Delta},
    {U'≤', TokenKind::LessEqual},    {U'⩽', TokenKind::LessEqual}, {U'≥', TokenKind::GreaterEqual},
    {U'⩾', TokenKind::GreaterEqual}, {U'≠', TokenKind::NotEqual},  {U'∈', TokenKind::In},
    {U'∪', TokenKind::Union},
}};

/// Δφ is the operator and a letter, but Δύναμη is a word.
bool continuesGreekWord(const char* at) {
  for (int count = 0; count < 2; ++count) {
    const char32_t point = takeCodePoint(at);
    if (point < 0x370 || point > 0x3FF || point == U'Δ') return false;
  }
  return true;
}

[[gnu::noinline]] Token scanWide(const char* at) {
  const char* end = at;
  const char32_t point = takeCodePoint(end);
  if (point == U'Δ' && !continuesGreekWord(end)) return {TokenKind::Delta, at, end};
  if (startsName(at)) return {TokenKind::Name, at, nameEnd(at)};
  for (const WideSign sign : kWideSigns) {
    if (sign.point == point) return {sign.kind, at, end};
  }
  return {TokenKind::Unknown, at, end};
}

Token scanSign(const char* at) {
  const auto sign = [at](TokenKind kind, int length = 1) { return Token{kind, at, at + length}; };
  const ShortSign& alone = kShortSigns[static_cast<unsigned char>(*at)];
  if (alone.kind != TokenKind::End) {
    return at[1] != alone.longer ? sign(alone.kind) : sign(*at == '!' ? TokenKind::NotEqual : TokenKind::Unknown, 2);
  }
  switch (*at) {
    case '\0': return sign(TokenKind::End, 0);
    case '/': return at[1] == '\\' ? sign(TokenKind::Min, 2) : sign(TokenKind::Slash);
    case '\\': return at[1] == '/' ? sign(TokenKind::Max, 2) : sign(TokenKind::Unknown);
    case '-': return at[1] == '>' ? sign(TokenKind::Implies, 2) : sign(TokenKind::Minus);
    case '+': return sign(TokenKind::Plus);
    case '>': return at[1] == '=' ? sign(TokenKind::GreaterEqual, 2) : sign(TokenKind::Greater);
    case '=':
      if (at[1] == '>' || at[1] == '<') return sign(TokenKind::Unknown, 2);
      return sign(TokenKind::Equal, at[1] == '=' ? 2 : 1);
    case '<':
      if (at[1] == '=') return at[2] == '>' ? sign(TokenKind::Unknown, 3) : sign(TokenKind::LessEqual, 2);
      if (at[1] == '-' && at[2] == '>') return sign(TokenKind::Iff, 3);
      return at[1] == '>' ? sign(TokenKind::Unknown, 2) : sign(TokenKind::Less);
    case '`': return {TokenKind::QuotedName, at, quotedNameEnd(at)};
    default: return isAscii(*at) ? sign(TokenKind::Unknown) : scanWide(at);
  }
}

/// Common slips, and how each is mended.
constexpr std::array<Named<std::string_view>, 20> kSlips{{
    {"&&", "did you mean & ?"},
    {"||", "did you mean | ?"},
    {"=>", "did you mean -> or >= ?"},
    {"=<", "did you mean <= ?"},
    {"<=>", "did you mean <-> ?"},
    {"<>", "did you mean != ?"},
    {"and", "did you mean & or /\\ ?"},
    {"or", "did you mean | or \\/ ?"},
    {"implies", "did you mean -> ?"},
    {"then", "did you mean -> ?"},
    {"iff", "did you mean <-> ?"},
    {"is", "did you mean = ?"},
    {"*", "a weight must be a number, and the product is TP(x, y)"},
    {"/", "the quotient is IP(y, x), and the minimum is x /\\ y"},
    {";", "a statement ends with its line"},
    {"\"", "a quoted name stands in backquotes"},
    {"'", "a quoted name stands in backquotes"},
    {"²", "did you mean ^2 ?"},
    {"³", "did you mean ^3 ?"},
    {"–", "this is a dash, not a minus sign"},
}};

std::string mendFor(const Token& token) {
  constexpr std::array<std::string_view, 8> kWords{"land", "lor", "limplies", "pand", "por", "pimplies", "min", "max"};
  const std::string_view written = token.text();
  if (const std::string_view* mend = lookUp(kSlips, written)) return "; " + std::string(*mend);
  if (token.kind == TokenKind::Comma && isDigit(*token.end)) return "; write decimals with a point";
  return token.kind == TokenKind::Name && written.size() > 2 ? didYouMean(written, kWords) : std::string();
}

}  // namespace

Token scanToken(const char* at) {
  while (true) {
    at = skipBlanks(at);
    if (isAsciiLetter(*at) || *at == '_') return {TokenKind::Name, at, nameEnd(at)};
    if (isDigit(*at) || *at == '.' || *at == '-' || *at == '+') {
      const char* end = numberEnd(at);
      if (end != at) return {TokenKind::Number, at, end};
    }
    const char* after = *at == '#' || *at == '%' || *at == '/' ? skipComment(at) : at;
    if (after == at) return scanSign(at);
    at = after;
  }
}

std::string nameOf(const Token& token) {
  return token.kind == TokenKind::QuotedName ? unquoteName(token.text()) : std::string(token.text());
}

void refuseToken(const Token& token, std::string_view expected) {
  const bool single = token.endsLine() || (token.kind == TokenKind::Unknown && characterCount(token.text()) == 1);
  throw SyntaxError(token.begin, "expected " + std::string(expected) + ", found " +
                                     (single ? describeAt(token.begin) : inQuotes(token.text())) + mendFor(token));
}

}  // namespace ht
