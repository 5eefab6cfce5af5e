// What the formula parser does for SATFuL's sake: its infix words, its line breaks, and cells as spreadsheets save
// them.
#include "formats/fz/formula_parser.hpp"
#include "formats/text/names.hpp"
#include "formats/text/number_text.hpp"
#include "formats/text/words.hpp"

namespace ht {

const Operator& FormulaParser::infixOfWord(const Token& word) {
  static constexpr std::array<Named<Operator>, 8> kWords{{
      {"land", {Level::WordAnd, {Op::LukAnd}}},
      {"pand", {Level::WordAnd, {Op::ProductAnd}}},
      {"min", {Level::WordAnd, {Op::Min}}},
      {"lor", {Level::WordOr, {Op::LukOr}}},
      {"por", {Level::WordOr, {Op::ProductOr}}},
      {"max", {Level::WordOr, {Op::Max}}},
      {"limplies", {Level::WordImplies, {Op::LukImplies}}},
      {"pimplies", {Level::WordImplies, {Op::ProductImplies}}},
  }};
  const Operator* found = lookUp(kWords, word.text());
  return found != nullptr ? *found : kNoOperator;
}

bool FormulaParser::isNegationWord(const Token& token) {
  return (token.isWord("lnot") || token.isWord("pnot")) && scanToken(token.end).startsFormula();
}

Token FormulaParser::skipBreak(const Token& token, bool mustGoOn) const {
  if (callsOnly_) return mustGoOn ? scanToken(skipClauseFiller(token.begin)) : token;
  if (token.kind != TokenKind::Newline) return token;
  if (mustGoOn) return scanTokenPastLines(token.begin);
  // SATFuL lets a line break stand before a word. No statement starts with one of those and then a formula.
  const char* next = skipBlanks(token.end);
  const char initial = lowerAscii(*next);
  if (initial != 'l' && initial != 'p' && initial != 'm') return token;
  const Token word{TokenKind::Name, next, nameEnd(next)};
  if (!joinsFormulas(word)) return token;
  const Token operand = scanToken(word.end);
  const bool isCall = initial == 'm' && operand.kind == TokenKind::Open;
  const bool isVariable = operand.isWord("in") || joinsFormulas(operand) || operand.kind == TokenKind::Minus;
  return operand.startsFormula() && !isCall && !isVariable ? word : token;
}

void FormulaParser::checkDecimalComma(const Token& number) const {
  const char* digits = number.end + 1;
  const Pending& call = pending_.top();
  if (number.text().size() != 1 || !isDigit(*digits) || !call.isCall() || call.callee.takesNumberAt(1)) return;
  if (numberEnd(digits) != skipDigits(digits)) return;
  const std::string_view joined = between(number.begin, skipDigits(digits));
  if (joined.size() > 3 || *digits > '1') {
    throw SyntaxError(number.begin, "inside a formula a comma separates operands; write " + inQuotes(joined) +
                                        " with a decimal point");
  }
  if (!decimalCommas_) return;
  builder_.source().warn(number.begin,
                         inQuotes(joined) + " is read as two operands; decimal commas are for bounds only");
}

void FormulaParser::refuseInCall(const char* found) const {
  const std::string call(wordAt(pending_.top().at));
  if (*found == '\0' || found > lineEnd(end_)) throw SyntaxError(end_, "expected ')' to close " + call + "(");
  const std::string advice = *found == ';' && !isLineEnd(*skipBlanks(found + 1)) ? "; commas separate operands" : "";
  throw SyntaxError(found, "expected ',' or ')' in " + call + "(…), found " + describeAt(found) + advice);
}

}  // namespace ht
