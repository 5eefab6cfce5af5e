#include "formats/fz/formula_parser.hpp"

#include <algorithm>
#include <array>

#include "formats/text/names.hpp"

namespace ht {
namespace {

static_assert(static_cast<int>(TokenKind::Greater) - static_cast<int>(TokenKind::Less) ==
              static_cast<int>(Relation::Greater));

Relation relationOf(TokenKind kind) {
  return static_cast<Relation>(static_cast<int>(kind) - static_cast<int>(TokenKind::Less));
}

/// Whether two comparisons may stand in one chain.
bool mayFollow(Relation earlier, Relation later) {
  if (earlier == Relation::NotEqual || later == Relation::NotEqual) return false;
  return earlier == Relation::Equal || later == Relation::Equal ||
         (earlier < Relation::Equal) == (later < Relation::Equal);
}

/// The operators that are one sign, by logic and by kind of token. Looking one up takes no branch.
constexpr auto kOperators = [] {
  std::array<std::array<Operator, static_cast<size_t>(TokenKind::Unknown) + 1>, kLogicNames.size()> tables{};
  for (size_t index = 0; index < tables.size(); ++index) {
    const auto logic = static_cast<Logic>(index);
    const auto sign = [&](TokenKind kind) -> Operator& { return tables.at(index).at(static_cast<size_t>(kind)); };
    sign(TokenKind::And) = {Level::And, calleeInLogic(strongAndOf, logic)};
    sign(TokenKind::Or) = {Level::Or, calleeInLogic(strongOrOf, logic)};
    sign(TokenKind::Implies) = {Level::Implies, calleeInLogic(implicationOf, logic)};
    sign(TokenKind::Min) = {Level::Min, {Op::Min}};
    sign(TokenKind::Max) = {Level::Max, {Op::Max}};
    sign(TokenKind::Plus) = {Level::Sum, {Op::Linear}};
    sign(TokenKind::Iff) = {Level::Iff, {Op::Min}};
    for (const TokenKind kind : {TokenKind::Less, TokenKind::LessEqual, TokenKind::Equal, TokenKind::NotEqual,
                                 TokenKind::GreaterEqual, TokenKind::Greater}) {
      sign(kind) = {Level::Comparison, {Op::AtMost}};
    }
    sign(TokenKind::Not) = {Level::Prefix, calleeInLogic(negationOf, logic)};
    sign(TokenKind::Complement) = {Level::Prefix, {Op::Complement}};
    sign(TokenKind::Minus) = {Level::Prefix, {Op::Constant}};
    sign(TokenKind::Open) = {Level::Bracket, {Op::Constant}};
  }
  return tables;
}();

[[gnu::always_inline]] inline const Operator& operatorOf(TokenKind kind, Logic logic) {
  return kOperators[static_cast<size_t>(logic)][static_cast<size_t>(kind)];
}

}  // namespace

[[gnu::always_inline]] inline const Operator& FormulaParser::infixOf(const Token& token, Logic logic) {
  if (token.kind >= TokenKind::And) return operatorOf(token.kind, logic);
  if (token.startsWithSign()) return operatorOf(TokenKind::Plus, logic);
  return token.kind == TokenKind::Name ? infixOfWord(token.copy()) : kNoOperator;
}

bool FormulaParser::joinsFormulas(const Token& token) { return infixOf(token, Logic::Lukasiewicz).level > Level::Sum; }

// The steps that every token takes are inlined into parse(), which keeps the token in registers. GCC does not do that
// for a token that is const, or whose address is passed on.

[[gnu::always_inline]] inline Token FormulaParser::peek(bool beforeOperand) {
  Token token = scanTokenQuickly(end_);
  return token.kind > TokenKind::Quote ? token.copy() : skipBreak(token.copy(), beforeOperand || depth_ > 0).copy();
}

[[gnu::always_inline]] inline void FormulaParser::open(const Token& token, Level level, Callee callee) {
  pending_.push({token.begin, operands_.size(), level, callee});
  depth_ += static_cast<uint32_t>(level == Level::Bracket);
  if (callsOnly_ && (level != Level::Bracket || callee.op == Op::Constant)) metOperator_ = true;
  end_ = token.end;
}

[[gnu::always_inline]] inline NodeId FormulaParser::readName(Token name) {
  if (name.kind == TokenKind::Delta && callsOnly_ && startsName(name.begin)) {
    name = {TokenKind::Name, name.begin, nameEnd(name.begin)};
  }
  if (name.text().size() == 4 && isNegationWord(name.copy())) {
    open(name, Level::Prefix, {name.isWord("lnot") ? Op::Complement : Op::GodelNot});
    return kNoNode;
  }
  if (const char* next = callsOnly_ ? skipClauseFiller(name.end) : skipBlanks(name.end); *next == '(') {
    const bool isP = name.text().size() == 1 && *name.begin == 'P';
    const Callee callee = name.kind == TokenKind::Delta ? Callee{Op::Delta}
                          : isP                         ? openProbability(name.begin)
                                                        : calleeNamed(name.text());
    open({name.kind, name.begin, next + 1}, Level::Bracket, callee);
    return kNoNode;
  }
  if (name.kind == TokenKind::Delta) {
    open(name, Level::Prefix, {Op::Delta});
    return kNoNode;
  }
  end_ = name.end;
  if (name.isWord("not") && !callsOnly_) {
    const Token next = peek(false);
    if (next.startsFormula() && infixOf(next, builder_.logic()).level == Level::Bracket && !next.isWord("in")) {
      throw SyntaxError(name.begin, "'not' is no operator; did you mean ! or ~ ?");
    }
  }
  return arithmetic_.named(name.text(), name.begin);
}

Callee FormulaParser::openProbability(const char* at) {
  // SATFuL's syntax has no events.
  metOperator_ = callsOnly_;
  builder_.openProbability(at);
  return {Op::Delta, Callee::Form::Probability};
}

NodeId FormulaParser::readNumber(const Token& number) {
  end_ = number.end;
  const char after = *skipBlanks(number.end);
  const bool mayBeWeight = after == '*' || (depth_ > 0 && after != ',' && after != ')');
  if (Token next = mayBeWeight ? peek(false) : number; next.kind == TokenKind::Star) {
    open({number.kind, number.begin, next.end}, Level::Prefix, {Op::Constant});
    return kNoNode;
  }
  if (!callsOnly_) return builder_.admitted(arithmetic_.number(number.text()), number.begin);
  if (*number.end == ',') checkDecimalComma(number);
  return builder_.constant(number.text());
}

[[gnu::noinline]] NodeId FormulaParser::readQuotedName(const Token& token) {
  if (token.kind != TokenKind::QuotedName) {
    if (callsOnly_) throw SyntaxError(token.begin, "expected a formula, found " + describeAt(token.begin));
    refuseToken(token, "a formula");
  }
  end_ = token.end;
  return arithmetic_.named(unquoteName(token.text()), token.begin);
}

[[gnu::always_inline]] inline NodeId FormulaParser::readOperand() {
  NodeId leaf = kNoNode;
  for (; leaf == kNoNode && !metOperator_; budget_.pollSometimes()) {
    Token token = peek(true);
    if (const Pending& top = pending_.top(); top.callee.takesNumberAt(operands_.size() - top.first)) {
      end_ = operands_.pushNumber(top.callee, token.begin, top.at);
      break;
    }
    if (token.kind == TokenKind::Name || token.kind == TokenKind::Delta) {
      leaf = readName(token);
    } else if (token.opensOperand()) {
      const Operator& prefix = operatorOf(token.kind, builder_.logic());
      open(token, prefix.level, prefix.callee);
    } else {
      leaf = token.kind == TokenKind::Number ? readNumber(token.copy()) : readQuotedName(token.copy());
    }
  }
  return leaf;
}

[[gnu::always_inline]] inline void FormulaParser::pushOperand(NodeId node, Level level) {
  operands_.push(level > Level::Sum    ? arithmetic_.truthValue(node)
                 : level == Level::Sum ? arithmetic_.summand(node)
                                       : arithmetic_.anyValue(node));
}

[[gnu::always_inline]] inline void FormulaParser::pushArgument(NodeId node) {
  if (node != kNoNode) pushOperand(node, pending_.top().callee.takesQuantities() ? Level::Comparison : Level::Atom);
}

[[gnu::always_inline]] inline NodeId FormulaParser::reduce(NodeId node, Level level) {
  for (; pending_.top().level > level; pending_.pop()) {
    const Pending& top = pending_.top();
    if (top.level != Level::Prefix) {
      pushOperand(node, top.level);
      node = top.level > Level::Iff ? operands_.make(top.callee, operands_.from(top.first), top.at) : applyInfix(top);
      operands_.dropFrom(top.first);
    } else if (top.callee.op == Op::Constant) {
      node = arithmetic_.times(node, top.at);
    } else {
      node = operands_.make(top.callee, std::array{arithmetic_.truthValue(node)}, top.at);
    }
    budget_.pollSometimes();
  }
  return node;
}

[[gnu::always_inline]] inline void FormulaParser::pushInfix(NodeId left, const Operator& infix, const Token& sign) {
  const bool toTheLeft = infix.level > Level::Sum && infix.level <= Level::Iff;
  left = reduce(left, toTheLeft ? static_cast<Level>(static_cast<int>(infix.level) - 1) : infix.level);
  const bool extendsChain = pending_.top().level == infix.level && infix.level != Level::Implies;
  if (!extendsChain) open(sign, infix.level, infix.callee);
  pushOperand(left, infix.level);
  end_ = sign.end;
  if (infix.level == Level::Comparison) {
    const Relation relation = relationOf(sign.kind);
    if (extendsChain && !mayFollow(relations_.back(), relation)) {
      throw SyntaxError(sign.begin, "comparisons in a chain must all point one way, and != cannot be chained");
    }
    relations_.push_back(relation);
  } else if (infix.level == Level::Sum) {
    subtracted_.push_back(*sign.begin == '-');
    // In x-1, the lexer has taken the sign for a part of the number.
    end_ = sign.begin + 1;
  }
}

FormulaParser::Parsed FormulaParser::read(const Token& first, bool bracketed) {
  callsOnly_ = false;
  return parse(first.begin, bracketed);
}

FormulaParser::Parsed FormulaParser::readCell(const char* at) {
  callsOnly_ = true;
  Parsed parsed = parse(at, false);
  if (metOperator_) parsed = read(scanToken(at));
  arithmetic_.truthValue(parsed.node);
  return parsed;
}

FormulaParser::Parsed FormulaParser::parse(const char* at, bool bracketed) {
  arithmetic_.restart();
  builder_.leaveProbability();
  operands_.clear();
  pending_.dropFrom(0);
  pending_.push({at, 0, Level::Bracket, {Op::Constant}});
  relations_.clear();
  subtracted_.clear();
  end_ = at;
  depth_ = bracketed ? 1 : 0;
  metOperator_ = false;
  lastChain_ = kNoNode;
  while (true) {
    // Each round of this loop takes one token after the operand, until a token asks for the next operand.
    for (NodeId node = readOperand();; budget_.pollSometimes()) {
      if (metOperator_) return {};
      Token token = peek(false);
      if (token.kind != TokenKind::Close && token.kind != TokenKind::Comma && node != kNoNode) {
        const Operator& infix = infixOf(token, builder_.logic());
        if (callsOnly_) {
          metOperator_ = token.kind == TokenKind::Caret || infix.level > Level::Sum;
          if (metOperator_) return {};
        } else if (infix.level != Level::Bracket) {
          pushInfix(node, infix, token);
          break;
        } else if (token.kind >= TokenKind::Caret && token.kind <= TokenKind::Slash) {
          node = applyPostfix(node, token.copy());
          continue;
        }
      }
      node = reduce(node, Level::Bracket);
      if (pending_.size() == 1) {
        node = arithmetic_.anyValue(node);
        return {node, node == lastChain_ ? lastSubject_ : kNoNode, end_, token.copy()};
      }
      const Pending& bracket = pending_.top();
      const bool goesOn = token.kind == TokenKind::Comma && bracket.isCall();
      if (!goesOn && token.kind != TokenKind::Close) refuseInBrackets(token.copy());
      end_ = token.end;
      if (bracket.isCall()) {
        pushArgument(node);
        if (goesOn) break;
        node = operands_.apply(bracket.callee, bracket.first, bracket.at);
      }
      pending_.pop();
      --depth_;
    }
  }
}

NodeId FormulaParser::applyPostfix(NodeId node, const Token& sign) {
  end_ = sign.end;
  const Token number = peek(true);
  if (number.kind != TokenKind::Number) {
    if (sign.kind == TokenKind::Caret) refuseToken(number, "a whole number after '^'");
    refuseToken(sign, depth_ > 0 ? "an operator or ')'" : "an operator or the end of the line");
  }
  end_ = number.end;
  if (sign.kind == TokenKind::Caret) {
    return power(graph_, builder_.logic(), arithmetic_.truthValue(node), ProblemBuilder::repeatCount(number.text()));
  }
  node = reduce(node, Level::And);
  return sign.kind == TokenKind::Star ? arithmetic_.times(node, number.begin) : arithmetic_.over(node, number.text());
}

NodeId FormulaParser::applyInfix(const Pending& pending) {
  const std::span<NodeId> operands = operands_.from(pending.first);
  if (pending.level == Level::Iff) return equivalence(graph_, builder_.logic(), operands[0], operands[1]);
  if (pending.level > Level::Sum) return operands_.make(pending.callee, operands, pending.at);
  if (pending.level == Level::Comparison) return lastChain_ = applyComparisons(operands, pending.at);
  std::vector<Summand> summands(operands.size(), {1, operands[0]});
  for (size_t index = operands.size() - 1; index > 0; --index, subtracted_.pop_back()) {
    summands[index] = {subtracted_.back() ? -1 : 1, operands[index]};
  }
  return arithmetic_.sum(summands, pending.at);
}

NodeId FormulaParser::applyComparisons(std::span<NodeId> terms, const char* at) {
  arithmetic_.alignSides(terms);
  const std::span<const Relation> signs = std::span(relations_).last(terms.size() - 1);
  if (terms.size() == 3 && signs[0] != Relation::Equal) {
    const bool rising = signs[0] < Relation::Equal;
    builder_.checkBounds(terms[rising ? 0 : 2], terms[rising ? 2 : 0], at);
  }
  lastSubject_ = terms[terms.size() == 3 ? 1 : 0];
  if (graph_.isConstant(lastSubject_)) {
    const auto varying = std::ranges::find_if(terms, [&](NodeId term) { return !graph_.isConstant(term); });
    if (varying != terms.end()) lastSubject_ = *varying;
  }
  for (size_t index = 0; index < signs.size(); ++index, budget_.pollSometimes()) {
    terms[index] = compare(graph_, terms[index], signs[index], terms[index + 1]);
  }
  relations_.resize(relations_.size() - signs.size());
  return allOf(graph_, terms.first(signs.size()));
}

void FormulaParser::refuseInBrackets(const Token& token) const {
  if (callsOnly_) refuseInCall(token.begin);
  const Pending& bracket = pending_.top();
  if (token.kind == TokenKind::End || (token.begin > lineEnd(end_) && token.startsFormula())) {
    const char* open = bracket.at + between(bracket.at, end_).find('(');
    const uint32_t line = builder_.source().lineOf(open);
    throw SyntaxError(end_, "expected ')' to close the '(' on line " + std::to_string(line) + ", column " +
                                std::to_string(builder_.source().columnOf(open)));
  }
  refuseToken(token, bracket.isCall() ? "an operator, ',' or ')'" : "an operator or ')'");
}

}  // namespace ht
