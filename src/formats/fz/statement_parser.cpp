#include "formats/fz/statement_parser.hpp"

#include <array>

#include "formats/text/names.hpp"
#include "formats/text/number_text.hpp"

namespace ht {
namespace {

bool opensSet(const Token& token) {
  return token.kind == TokenKind::OpenCurly || token.kind == TokenKind::OpenSquare || token.kind == TokenKind::Open;
}

}  // namespace

FormulaParser::Parsed StatementParser::readFormula(Token first, bool bracketed) {
  const FormulaParser::Parsed parsed = formulas_.read(first, bracketed);
  token_ = parsed.next.copy();
  end_ = parsed.end;
  return parsed;
}

Token StatementParser::read(const Token& first) {
  token_ = first;
  Statement heading;
  const bool hadRole = readRole(heading);
  if (readLabel(heading) && !hadRole) readRole(heading);
  const Token start = token_;
  const FormulaParser::Parsed parsed = readFormula(start);
  Graph& graph = builder_.graph();
  NodeId condition = parsed.node;
  NodeId subject = parsed.node;
  if (token_.isMembershipSign()) {
    if (parsed.compared != kNoNode && end_[-1] != ')') {
      throw SyntaxError(token_.begin, "a statement has either comparisons or 'in'; give each its own line");
    }
    condition = readMembership(subject);
  } else if (parsed.compared != kNoNode) {
    subject = parsed.compared;
  } else if (!joinsComparisons(graph, parsed.node)) {
    expectLineEnd(start);
    condition = isTrue(graph, arithmetic().truthValue(parsed.node));
  }
  expectLineEnd(start);
  Statement& statement = builder_.add(condition, subject, first.begin, between(start.begin, end_));
  statement.role = heading.role;
  statement.weight = std::move(heading.weight);
  statement.label = heading.label;
  return token_;
}

FormulaParser::Parsed StatementParser::readWholeFormula(const Token& first) {
  const FormulaParser::Parsed parsed = readFormula(first);
  expectLineEnd(token_);
  return parsed;
}

void StatementParser::expectLineEnd(const Token& first) const {
  if (token_.endsLine()) return;
  if (token_.kind == TokenKind::Close) throw SyntaxError(token_.begin, "this ')' closes nothing");
  if (first.kind == TokenKind::Name && first.end == end_ && token_.startsFormula()) {
    constexpr std::array<std::string_view, 6> kKeywords{"logic", "let", "soft", "prove", "var", "quantity"};
    const std::string advice = first.text().size() > 2 ? didYouMean(first.text(), kKeywords) : std::string();
    if (!advice.empty()) throw SyntaxError(first.begin, "unknown keyword " + std::string(first.text()) + advice);
  }
  refuseToken(token_, "an operator or the end of the line");
}

bool StatementParser::readRole(Statement& statement) {
  const bool soft = token_.isWord("soft");
  if (!soft && !token_.isWord("prove")) return false;
  const Token next = scanToken(token_.end);
  // If a keyword alone were read as a variable, the next line would silently become a hard statement.
  if (next.endsLine()) refuseToken(next, "a statement after " + inQuotes(token_.text()));
  const bool isVariable = next.isWord("in") && opensSet(scanToken(next.end));
  if (isVariable || (!next.startsFormula() && next.kind != TokenKind::Colon)) return false;
  statement.role = soft ? Role::Soft : Role::Goal;
  token_ = next;
  if (soft && next.kind == TokenKind::Number) {
    const Token colon = scanToken(next.end);
    if (colon.kind == TokenKind::Colon) {
      statement.weight = numberValue(next.text());
      if (statement.weight.sign() <= 0) throw SyntaxError(next.begin, "a weight must be greater than 0");
      token_ = colon;
    } else if (colon.startsFormula() && !colon.startsWithSign() && !FormulaParser::joinsFormulas(colon) &&
               !colon.isWord("in")) {
      refuseToken(colon, "':' after the weight");
    }
  }
  if (token_.kind == TokenKind::Colon) token_ = scanTokenPastLines(token_.end);
  return true;
}

bool StatementParser::readLabel(Statement& statement) {
  const char* colon = skipBlanks(token_.end);
  if (*colon != ':') return false;
  // A fraction before a colon is a misplaced bound or weight, not a label.
  const bool numbered = token_.kind == TokenKind::Number && skipDigits(token_.begin) == token_.end;
  if (!token_.isName() && !numbered) return false;
  statement.label = token_.kind == TokenKind::QuotedName ? builder_.problem().keep(nameOf(token_)) : token_.text();
  token_ = scanTokenPastLines(colon + 1);
  return true;
}

NodeId StatementParser::readMembership(NodeId subject) {
  members_.clear();
  do {
    token_ = scanTokenPastLines(token_.end);
    if (!opensSet(token_)) refuseToken(token_, "a set like {0, 1} or an interval like [0, 0.5)");
    if (token_.kind == TokenKind::OpenCurly) {
      readPoints(subject);
    } else {
      readInterval(subject);
    }
    end_ = token_.end;
    token_ = scanToken(end_);
  } while (token_.kind == TokenKind::Union || token_.isWord("or"));
  return anyOf(builder_.graph(), members_);
}

void StatementParser::readPoints(NodeId subject) {
  while (true) {
    if (const Token next = scanTokenPastLines(token_.end); next.kind == TokenKind::CloseCurly) {
      token_ = next;
      return;
    }
    std::array sides{subject, readMember()};
    arithmetic().alignSides(sides);
    members_.push_back(compare(builder_.graph(), sides[0], Relation::Equal, sides[1]));
    if (token_.kind == TokenKind::CloseCurly) return;
    if (token_.kind != TokenKind::Comma)
      refuseToken(token_.begin > lineEnd(end_) ? scanToken(end_) : token_, "',' or '}'");
  }
}

void StatementParser::readInterval(NodeId subject) {
  const Token opening = token_;
  const NodeId low = readMember();
  if (token_.kind != TokenKind::Comma) refuseToken(token_, "',' between the ends of the interval");
  const NodeId high = readMember();
  if (token_.kind != TokenKind::Close && token_.kind != TokenKind::CloseSquare) {
    refuseToken(token_.begin > lineEnd(end_) ? scanToken(end_) : token_, "']' or ')' to close the interval");
  }
  const auto relation = [](bool open) { return open ? Relation::Less : Relation::LessEqual; };
  Graph& graph = builder_.graph();
  std::array terms{low, subject, high};
  arithmetic().alignSides(terms);
  const std::array sides{compare(graph, terms[0], relation(opening.kind == TokenKind::Open), terms[1]),
                         compare(graph, terms[1], relation(token_.kind == TokenKind::Close), terms[2])};
  builder_.checkBounds(terms[0], terms[2], opening.begin);
  members_.push_back(allOf(graph, sides));
}

}  // namespace ht
