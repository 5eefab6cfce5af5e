#include <algorithm>
#include <vector>

#include "formats/fz/statement_parser.hpp"
#include "formats/readers.hpp"
#include "formats/text/names.hpp"

// Files in the halftruth language: the logic, definitions and declarations, and statements, one a line.
namespace ht {
namespace {

[[noreturn]] void refuseLogic(const Token& name, std::string_view text) {
  if (const std::string fault = faultInSumName(text); !fault.empty()) throw SyntaxError(name.begin, fault);
  const std::optional<LogicChoice> base = parseLogicChoice(name.text());
  if (!base) {
    const std::string advice =
        didYouMean(name.text(), std::vector<std::string_view>(kLogicNames.begin(), kLogicNames.end()));
    throw SyntaxError(name.begin,
                      "unknown logic " + inQuotes(name.text()) +
                          (advice.empty() ? "; the logics are lukasiewicz, godel, product, sum(…) and bl" : advice));
  }
  if (base->logic >= Logic::Product && text.find('(') != std::string_view::npos) {
    throw SyntaxError(name.end,
                      nameOfLogic(*base) + " logic has no finite-valued form; lukasiewicz(n) and godel(n) do");
  }
  throw SyntaxError(skipBlanks(name.end),
                    "expected the end of the line, or the number of truth values in brackets: a whole number from 2, "
                    "of at most 18 digits");
}

class FzReader {
 public:
  explicit FzReader(ProblemBuilder& builder) : builder_(builder), statements_(builder) {}

  void run() {
    for (const char* at = builder_.source().begin(); *at != '\0';) {
      builder_.budget().pollSometimes();
      builder_.prefetchNames(at);
      try {
        const Token first = scanTokenPastLines(at);
        at = first.kind == TokenKind::End ? first.end : readLine(first).end;
      } catch (const SyntaxError& error) {
        builder_.source().report(error);
        builder_.leaveProbability();
        at = resumeAfter(std::max(at, error.at()));
      }
    }
  }

 private:
  /// Gives the token that ends the line.
  Token readLine(const Token& first) {
    const bool logic = first.isWord("logic");
    if (logic || first.isWord("let") || first.isWord("var")) {
      const Token next = scanToken(first.end);
      if (logic && (next.kind == TokenKind::Colon || next.kind == TokenKind::Equal)) {
        const Token name = scanToken(next.end);
        if (parseLogicChoice(name.text())) refuseToken(next, "the logic's name directly after 'logic'");
      }
      if (next.endsLine()) refuseToken(next, "a name after " + inQuotes(first.text()));
      if (next.isName() && !continuesFormula(next)) {
        return logic ? readLogic(next) : first.isWord("let") ? readDefinition(next) : readVariables(next);
      }
    }
    if (first.isWord("quantity") && namesQuantity(scanToken(first.end))) return readQuantities(first);
    begun_ = true;
    return statements_.read(first);
  }

  /// After the word `quantity`, which is a variable in `quantity in [0, 1]` and `quantity land x`.
  static bool namesQuantity(const Token& name) {
    if (!name.isMembershipSign() && !FormulaParser::joinsFormulas(name)) return name.isName();
    const Token next = scanToken(name.end);
    return name.isName() && next.isMembershipSign() && scanToken(next.end).kind == TokenKind::OpenSquare;
  }

  /// quantity name, ... in [low, high]
  Token readQuantities(Token token) {
    const auto take = [&](TokenKind kind, std::string_view expected) {
      token = scanToken(token.end);
      if (token.kind != kind) refuseToken(token, std::string(expected) + " of a range like [-20, 60]");
      return token.text();
    };
    std::vector<Token> names;
    do {
      names.push_back(scanTokenPastLines(token.end));
      if (!names.back().isName()) refuseToken(names.back(), "a name");
      token = scanToken(names.back().end);
    } while (token.kind == TokenKind::Comma);
    if (!token.isMembershipSign()) refuseToken(token, "'in' and a range like [-20, 60]");
    ValueRange range;
    take(TokenKind::OpenSquare, "the '['");
    range.low = builder_.number(take(TokenKind::Number, "the lower end"));
    take(TokenKind::Comma, "the ','");
    range.high = builder_.number(take(TokenKind::Number, "the upper end"));
    take(TokenKind::CloseSquare, "the ']'");
    token = scanToken(token.end);
    if (!token.endsLine()) refuseToken(token, "the end of the line");
    for (const Token& name : names) {
      builder_.declareQuantity(nameOf(name), range, name.begin);
      builder_.budget().pollSometimes();
    }
    return token;
  }

  /// In `var in {0, 1}` and `logic land x` the first word is a variable.
  static bool continuesFormula(const Token& word) {
    if (!word.isWord("in") && !FormulaParser::joinsFormulas(word)) return false;
    const Token next = scanToken(word.end);
    return next.startsFormula() || next.kind == TokenKind::OpenCurly || next.kind == TokenKind::OpenSquare;
  }

  Token readLogic(const Token& name) {
    Token last = name;
    Token next = scanToken(name.end);
    for (; !next.endsLine(); next = scanToken(next.end)) last = next;
    const std::string_view text = between(name.begin, last.end);
    const std::optional<LogicChoice> choice = parseLogicChoice(text);
    if (!choice) refuseLogic(name, text);
    if (named_) throw SyntaxError(name.begin, "the logic is already named; to mix logics, use TW, IP and the like");
    if (begun_) throw SyntaxError(name.begin, "the logic must be named before the first formula");
    named_ = true;
    builder_.nameLogic(*choice, name.begin);
    return next;
  }

  Token readDefinition(const Token& name) {
    begun_ = true;
    const Token sign = scanToken(name.end);
    if (sign.kind != TokenKind::Equal) refuseToken(sign, "'=' after the name");
    const FormulaParser::Parsed parsed = statements_.readWholeFormula(scanTokenPastLines(sign.end));
    builder_.define(nameOf(name), parsed.node, name.begin);
    return parsed.next;
  }

  Token readVariables(Token name) {
    while (true) {
      if (!name.isName()) refuseToken(name, "a name");
      const std::string text = nameOf(name);
      if (builder_.isDefined(text)) throw SyntaxError(name.begin, inQuotes(text) + " is already defined");
      builder_.named(text, name.begin);
      const Token next = scanToken(name.end);
      if (next.endsLine()) return next;
      if (next.kind != TokenKind::Comma) refuseToken(next, "',' or the end of the line");
      name = scanTokenPastLines(next.end);
      builder_.budget().pollSometimes();
    }
  }

  /// The next line, or past the rest of a statement over several lines.
  const char* resumeAfter(const char* error) {
    if (startsWith(error, "/*")) return builder_.source().end();
    const char* margin = builder_.source().lineStart(error);
    const char* at = nextLine(error);
    // A line that ends in a comma, an open bracket or an operator goes on.
    while (*at != '\0' && (goesOn(between(margin, at)) || isClosing(*skipBlanks(at)))) {
      margin = at;
      at = nextLine(at);
      builder_.budget().pollSometimes();
    }
    return at;
  }

  static bool isClosing(char c) { return c == ')' || c == ']' || c == '}'; }

  static bool goesOn(std::string_view line) {
    line = trimmed(line.substr(0, line.find('#')));
    return !line.empty() && std::string_view(",([{&|>\\/+").find(line.back()) != std::string_view::npos;
  }

  ProblemBuilder& builder_;
  StatementParser statements_;
  bool named_ = false;
  bool begun_ = false;
};

void expectNothingAfter(const Token& lineEnd) {
  const Token next = scanTokenPastLines(lineEnd.begin);
  if (next.kind != TokenKind::End) refuseToken(next, "nothing more");
}

}  // namespace

void readFz(ProblemBuilder& builder) { FzReader(builder).run(); }

NodeId readLoneFormula(ProblemBuilder& builder) {
  StatementParser statements(builder);
  const FormulaParser::Parsed parsed = statements.readWholeFormula(scanTokenPastLines(builder.source().begin()));
  statements.arithmetic().refuseLoneNumber(parsed.node);
  expectNothingAfter(parsed.next);
  return parsed.node;
}

void readLoneStatement(ProblemBuilder& builder) {
  expectNothingAfter(StatementParser(builder).read(scanTokenPastLines(builder.source().begin())));
}

}  // namespace ht
