#include "formats/fz/formula_parser.hpp"

#include "formats/text/names.hpp"
#include "formats/text/number_text.hpp"

namespace ht {
namespace {

static_assert(static_cast<int>(TokenKind::Greater) - static_cast<int>(TokenKind::Less) ==
              static_cast<int>(Relation::Greater));

Relation relationOf(TokenKind kind) {
  return static_cast<Relation>(static_cast<int>(kind) - static_cast<int>(TokenKind::Less));
}

}  // namespace

inline Infix FormulaParser::infixOf(const Token& token, Logic logic) {
  if (token.kind == TokenKind::Name) return infixOfWord(token);
  if (token.kind < TokenKind::And || token.kind > TokenKind::Greater) return {Level::Bracket, Op::Constant};
  if (token.kind == TokenKind::And) return {Level::And, strongAndOf(logic)};
  if (token.kind >= TokenKind::Less) return {Level::Comparison, Op::AtMost};
  if (token.kind == TokenKind::Or) return {Level::Or, strongOrOf(logic)};
  if (token.kind == TokenKind::Implies) return {Level::Implies, implicationOf(logic)};
  if (token.kind == TokenKind::Min) return {Level::Min, Op::Min};
  return token.kind == TokenKind::Max ? Infix{Level::Max, Op::Max} : Infix{Level::Iff, Op::Min};
}

Infix FormulaParser::infixOfWord(const Token& word) {
  if (word.isWord("land")) return {Level::WordAnd, Op::LukAnd};
  if (word.isWord("pand")) return {Level::WordAnd, Op::ProductAnd};
  if (word.isWord("min")) return {Level::WordAnd, Op::Min};
  if (word.isWord("lor")) return {Level::WordOr, Op::LukOr};
  if (word.isWord("por")) return {Level::WordOr, Op::ProductOr};
  if (word.isWord("max")) return {Level::WordOr, Op::Max};
  if (word.isWord("limplies")) return {Level::WordImplies, Op::LukImplies};
  if (word.isWord("pimplies")) return {Level::WordImplies, Op::ProductImplies};
  return {Level::Bracket, Op::Constant};
}

bool FormulaParser::joinsFormulas(const Token& token) {
  return infixOf(token, Logic::Lukasiewicz).level > Level::Comparison;
}

bool FormulaParser::isNegationWord(const Token& token) {
  if (lowerAscii(token.begin[1]) != 'n') return false;
  return (token.isWord("lnot") || token.isWord("pnot")) && scanToken(token.end).startsFormula();
}

inline void FormulaParser::advance() {
  previousEnd_ = token_.end;
  stepToken(token_);
  if (token_.kind <= TokenKind::Quote) skipBreak();
}

void FormulaParser::skipBreak() {
  if (callsOnly_) {
    if (depth_ > 0) token_ = scanToken(skipClauseFiller(token_.begin));
    return;
  }
  if (token_.kind != TokenKind::Newline) return;
  if (depth_ > 0) {
    token_ = scanTokenPastLines(token_.begin);
    return;
  }
  // SATFuL lets a line break stand before a word. No statement starts with one of those and then a formula.
  const char* next = skipBlanks(token_.end);
  const char initial = lowerAscii(*next);
  if (initial != 'l' && initial != 'p' && initial != 'm') return;
  const Token word{TokenKind::Name, next, nameEnd(next)};
  if (!joinsFormulas(word)) return;
  const Token operand = scanToken(word.end);
  const bool isCall = initial == 'm' && operand.kind == TokenKind::Open;
  if (operand.startsFormula() && !isCall && !operand.isWord("in") && !joinsFormulas(operand)) token_ = word;
}

inline void FormulaParser::advancePastLines() {
  ++depth_;
  advance();
  --depth_;
}

inline void FormulaParser::open(Level level, Op op, uint32_t first) {
  pending_.emplace_back() = {token_.begin, first, level, op};
  if (level == Level::Bracket) ++depth_;
  metOperator_ = metOperator_ || (callsOnly_ && (level != Level::Bracket || op == Op::Constant));
  advancePastLines();
}

FormulaParser::Parsed FormulaParser::read(const Token& first, bool bracketed) {
  callsOnly_ = false;
  return parse(first, bracketed);
}

FormulaParser::Parsed FormulaParser::readCell(const char* at) {
  Token first{TokenKind::End, at, at};
  stepToken(first);
  callsOnly_ = true;
  const Parsed parsed = parse(first, false);
  return metOperator_ ? read(first) : parsed;
}

FormulaParser::Parsed FormulaParser::parse(const Token& first, bool bracketed) {
  metOperator_ = false;
  operands_.clear();
  pending_.clear();
  relations_.clear();
  token_ = first;
  previousEnd_ = first.begin;
  depth_ = bracketed ? 1 : 0;
  lastChain_.condition = kNoNode;
  for (NodeId node = readLeaf(); !metOperator_;) {
    builder_.budget().pollSometimes();
    if (node != kNoNode) {
      if (token_.kind != TokenKind::Comma && token_.kind != TokenKind::Close) {
        metOperator_ = callsOnly_ && (token_.kind == TokenKind::Caret || joinsFormulas(token_));
        if (metOperator_) break;
        node = readPowers(node);
        if (const Infix infix = infixOf(token_, builder_.logic()); infix.level != Level::Bracket && !callsOnly_) {
          pushInfix(node, infix);
          node = readLeaf();
          continue;
        }
      }
      if (!callsOnly_) node = reduce(node, Level::Bracket);
    }
    if (pending_.empty())
      return {node, node == lastChain_.condition ? lastChain_.subject : kNoNode, previousEnd_, token_};
    if (token_.kind == TokenKind::Comma && pending_.back().op != Op::Constant) {
      if (node != kNoNode) operands_.push(node);
      advancePastLines();
      node = readLeaf();
    } else {
      node = closeBracket(node);
    }
  }
  return {};
}

NodeId FormulaParser::readLeaf() {
  while (!metOperator_) {
    builder_.budget().pollSometimes();
    if (!pending_.empty() && pending_.back().level == Level::Bracket &&
        takesNumberAt(pending_.back().op, operands_.size() - pending_.back().first)) {
      operands_.pushNumber(pending_.back().op, token_.begin);
      advance();
      return kNoNode;
    }
    switch (token_.kind) {
      case TokenKind::Not: open(Level::Prefix, negationOf(builder_.logic()), 0); break;
      case TokenKind::Complement: open(Level::Prefix, Op::Complement, 0); break;
      case TokenKind::Open: open(Level::Bracket, Op::Constant, operands_.size()); break;
      case TokenKind::Delta:
      case TokenKind::Name:
      case TokenKind::QuotedName:
        if (const NodeId leaf = readName(); leaf != kNoNode) return leaf;
        break;
      case TokenKind::Number:
        if (const NodeId leaf = readNumber(); leaf != kNoNode) return leaf;
        break;
      default:
        if (callsOnly_) throw SyntaxError(token_.begin, "expected a formula, found " + describeAt(token_.begin));
        refuseToken(token_, "a formula");
    }
  }
  return kNoNode;
}

NodeId FormulaParser::readNumber() {
  const Token number = token_;
  advance();
  if (token_.kind == TokenKind::Star) {
    open(Level::Prefix, Op::Constant, ProblemBuilder::repeatCount(number.text()));
    return kNoNode;
  }
  if (callsOnly_ && !pending_.empty()) checkDecimalComma(number);
  return builder_.constant(number.text());
}

void FormulaParser::checkDecimalComma(const Token& number) const {
  const char* comma = number.end;
  if (*comma != ',' || !isDigit(comma[1]) || number.text().size() != 1 || takesNumbers(pending_.back().op)) return;
  if (numberEnd(comma + 1) != skipDigits(comma + 1)) return;
  const std::string_view joined = between(number.begin, skipDigits(comma + 1));
  if (joined.size() > 3 || comma[1] > '1') {
    throw SyntaxError(number.begin, "inside a formula a comma separates operands; write " + inQuotes(joined) +
                                        " with a decimal point");
  }
  if (!decimalCommas_) return;
  builder_.source().warn(number.begin,
                         inQuotes(joined) + " is read as two operands; decimal commas are for bounds only");
}

inline const char* FormulaParser::callBracket(const Token& name) const {
  if (name.kind == TokenKind::QuotedName) return nullptr;
  const char* next = callsOnly_ ? skipClauseFiller(name.end) : skipBlanks(name.end);
  return *next == '(' ? next : nullptr;
}

NodeId FormulaParser::readName() {
  if (token_.kind == TokenKind::Delta && callsOnly_ && startsName(token_.begin)) {
    token_ = {TokenKind::Name, token_.begin, nameEnd(token_.begin)};
  }
  const Token name{token_.kind, token_.begin, token_.end};
  if (isNegationWord(name)) {
    open(Level::Prefix, name.isWord("lnot") ? Op::Complement : Op::GodelNot, 0);
    return kNoNode;
  }
  if (const char* bracket = callBracket(name)) {
    const Op op = name.kind == TokenKind::Delta ? Op::Delta : connectiveCalled(name.text());
    token_.end = bracket + 1;
    open(Level::Bracket, op, operands_.size());
    return kNoNode;
  }
  if (name.kind == TokenKind::Delta) {
    open(Level::Prefix, Op::Delta, 0);
    return kNoNode;
  }
  advance();
  if (name.isWord("not") && !callsOnly_ && token_.startsFormula() && !joinsFormulas(token_) && !token_.isWord("in")) {
    throw SyntaxError(name.begin, "'not' is no operator; did you mean ! or ~ ?");
  }
  if (name.kind == TokenKind::QuotedName) return builder_.named(nameOf(name), name.begin);
  return builder_.named(name.text(), name.begin);
}

NodeId FormulaParser::readPowers(NodeId node) {
  while (token_.kind == TokenKind::Caret) {
    advancePastLines();
    if (token_.kind != TokenKind::Number) refuseToken(token_, "a whole number after '^'");
    node = power(graph_, builder_.logic(), node, ProblemBuilder::repeatCount(token_.text()));
    advance();
    builder_.budget().pollSometimes();
  }
  return node;
}

void FormulaParser::pushInfix(NodeId left, Infix infix) {
  const bool toTheLeft = infix.level > Level::Comparison && infix.level <= Level::Iff;
  left = reduce(left, toTheLeft ? static_cast<Level>(static_cast<int>(infix.level) - 1) : infix.level);
  const bool extendsChain = !pending_.empty() && pending_.back().level == infix.level && infix.level != Level::Implies;
  if (infix.level == Level::Comparison) {
    const Relation relation = relationOf(token_.kind);
    if (extendsChain && !mayFollow(relations_.back(), relation)) {
      throw SyntaxError(token_.begin, "comparisons in a chain must all point one way, and != cannot be chained");
    }
    relations_.push_back(relation);
  }
  operands_.push(left);
  if (extendsChain) {
    advancePastLines();
  } else {
    open(infix.level, infix.op, operands_.size() - 1);
  }
}

NodeId FormulaParser::reduce(NodeId node, Level level) {
  for (; !pending_.empty() && pending_.back().level > level; pending_.pop_back()) {
    const Pending& top = pending_.back();
    if (top.level != Level::Prefix) {
      operands_.push(node);
      node = applyInfix(top);
      operands_.dropFrom(top.first);
    } else if (top.op == Op::Constant) {
      node = multiple(graph_, builder_.logic(), node, top.first);
    } else {
      node = builder_.makeUnary(top.op, node);
    }
    builder_.budget().pollSometimes();
  }
  return node;
}

NodeId FormulaParser::applyInfix(const Pending& pending) {
  if (pending.level == Level::Comparison) return applyComparisons(pending);
  const std::span<const NodeId> operands = operands_.from(pending.first);
  if (pending.level == Level::Iff) return equivalence(graph_, builder_.logic(), operands[0], operands[1]);
  return graph_.make(pending.op, operands);
}

NodeId FormulaParser::applyComparisons(const Pending& pending) {
  const std::span<const NodeId> terms = operands_.from(pending.first);
  const std::span<const Relation> relations = std::span(relations_).last(terms.size() - 1);
  lastChain_ = chains_.build(terms, relations, pending.at);
  relations_.resize(relations_.size() - relations.size());
  return lastChain_.condition;
}

NodeId FormulaParser::closeBracket(NodeId node) {
  if (token_.kind != TokenKind::Close) refuseInBrackets();
  const Pending bracket = pending_.back();
  pending_.pop_back();
  --depth_;
  if (bracket.op != Op::Constant) {
    if (node != kNoNode) operands_.push(node);
    node = operands_.apply(bracket.op, bracket.first, bracket.at);
  }
  advance();
  return node;
}

void FormulaParser::refuseInBrackets() const {
  const Pending& bracket = pending_.back();
  if (callsOnly_) {
    const std::string call(between(bracket.at, nameEnd(bracket.at)));
    const char* found = token_.begin;
    if (*found == '\0' || found > lineEnd(previousEnd_))
      throw SyntaxError(previousEnd_, "expected ')' to close " + call + "(");
    const std::string advice = *found == ';' && !isLineEnd(*skipBlanks(found + 1)) ? "; commas separate operands" : "";
    throw SyntaxError(found, "expected ',' or ')' in " + call + "(…), found " + describeAt(found) + advice);
  }
  if (token_.kind == TokenKind::End || (token_.begin > lineEnd(previousEnd_) && token_.startsFormula())) {
    const char* open = bracket.at + between(bracket.at, previousEnd_).find('(');
    const uint32_t line = builder_.source().lineOf(open);
    throw SyntaxError(previousEnd_, "expected ')' to close the '(' on line " + std::to_string(line) + ", column " +
                                        std::to_string(builder_.source().columnOf(open)));
  }
  refuseToken(token_, bracket.op == Op::Constant ? "an operator or ')'" : "an operator, ',' or ')'");
}

}  // namespace ht
