#include "formats/clauses/formula.hpp"

#include "formats/text/names.hpp"
#include "formats/text/number_text.hpp"

namespace ht {
namespace {

bool startsInfix(const char* at) {
  const Token token = scanToken(at);
  return token.kind == TokenKind::Number ? *skipBlanks(token.end) == '*' : token.startsFormula();
}

bool continuesInfix(const char* at) {
  const Token token = scanToken(at);
  return token.kind == TokenKind::Caret || FormulaParser::joinsFormulas(token);
}

}  // namespace

const char* skipClauseFillerSlowly(const char* at) {
  at = skipSpace(at);
  while (*at == '"') at = skipSpace(at + 1);
  return at;
}

NodeId ClauseFormulaReader::read(const char*& at) {
  const char* start = at;
  const NodeId formula = readCalls(at);
  if (formula != kNoNode) return formula;
  const FormulaParser::Parsed parsed = infix_.read(scanToken(start));
  at = parsed.end;
  return parsed.node;
}

NodeId ClauseFormulaReader::readCalls(const char*& at) {
  calls_.clear();
  arguments_.clear();
  while (true) {
    builder_.budget().pollSometimes();
    const Operand operand = readOperand(at);
    if (operand == Operand::Infix) return kNoNode;
    if (operand == Operand::Call) continue;
    for (NodeId node = leaf_;;) {
      if (*at != ',' && *at != ')' && *at != '\n' && continuesInfix(at)) return kNoNode;
      if (calls_.empty()) return node;
      if (node != kNoNode) arguments_.push(node);
      const char* next = skipClauseFiller(at);
      if (*next != ',' && *next != ')') refuseAfterOperand(at, next);
      at = next + 1;
      if (*next == ',') break;
      node = arguments_.apply(calls_.back().op, calls_.back().firstArgument, calls_.back().name);
      calls_.pop_back();
      builder_.budget().pollSometimes();
    }
  }
}

ClauseFormulaReader::Operand ClauseFormulaReader::readOperand(const char*& at) {
  const char* start = skipClauseFiller(at);
  if (!calls_.empty() && takesNumberAt(calls_.back().op, arguments_.size() - calls_.back().firstArgument)) {
    at = arguments_.pushNumber(calls_.back().op, start);
    leaf_ = kNoNode;
    return Operand::Leaf;
  }
  at = nameEnd(start);
  if (at != start) {
    if (FormulaParser::isNegationWord({TokenKind::Name, start, at})) return Operand::Infix;
    const char* next = skipClauseFiller(at);
    if (*next == '(') {
      calls_.emplace_back() = {start, arguments_.size(), connectiveCalled(between(start, at))};
      at = next + 1;
      return Operand::Call;
    }
    leaf_ = builder_.named(between(start, at), start);
  } else if (*start == '`') {
    at = quotedNameEnd(start);
    leaf_ = builder_.named(unquoteName(between(start, at)), start);
  } else if (startsInfix(start)) {
    return Operand::Infix;
  } else {
    leaf_ = readConstant(at);
  }
  return Operand::Leaf;
}

NodeId ClauseFormulaReader::readConstant(const char*& at) {
  const char* start = at;
  at = numberEnd(start);
  if (at == start) throw SyntaxError(start, "expected a formula, found " + describeAt(start));
  if (!calls_.empty() && calls_.back().op != Op::Linear && *at == ',' && isDigit(at[1]) && at == start + 1 &&
      numberEnd(at + 1) == skipDigits(at + 1) && !takesNumbers(calls_.back().op)) {
    const std::string_view joined = between(start, skipDigits(at + 1));
    if (joined.size() > 3 || at[1] > '1') {
      throw SyntaxError(
          start, "inside a formula a comma separates operands; write " + inQuotes(joined) + " with a decimal point");
    }
    if (decimalCommas_) {
      builder_.source().warn(start, inQuotes(joined) + " is read as two operands; decimal commas are for bounds only");
    }
  }
  return builder_.constant(between(start, at));
}

void ClauseFormulaReader::refuseAfterOperand(const char* end, const char* found) const {
  const char* name = calls_.back().name;
  const std::string call(between(name, nameEnd(name)));
  if (*found == '\0' || found > lineEnd(end)) throw SyntaxError(end, "expected ')' to close " + call + "(");
  const std::string advice = *found == ';' && !isLineEnd(*skipBlanks(found + 1)) ? "; commas separate operands" : "";
  throw SyntaxError(found, "expected ',' or ')' in " + call + "(…), found " + describeAt(found) + advice);
}

}  // namespace ht
