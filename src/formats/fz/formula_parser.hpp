#pragma once

#include <vector>

#include "formats/fz/arithmetic.hpp"
#include "formats/fz/calls.hpp"
#include "formats/fz/grammar.hpp"
#include "formats/fz/lexer.hpp"
#include "formats/fz/stack.hpp"

namespace ht {

/// What a sign means in one logic.
struct Operator {
  Level level = Level::Bracket;
  Callee callee{};
};

inline constexpr Operator kNoOperator;

/// The one parser of formulas, for the halftruth language and for clause files. It is Dijkstra's shunting-yard
/// algorithm: operands and waiting operators lie on stacks, so nesting takes no recursion.
/// Its functions throw SyntaxError.
class FormulaParser {
 public:
  struct Parsed {
    /// A truth value, a quantity or a sum.
    NodeId node;
    /// Where the whole is a comparison, the side it is about; else kNoNode.
    NodeId compared;
    const char* end;
    /// The token that the formula could not take.
    Token next;
  };

  explicit FormulaParser(ProblemBuilder& builder)
      : builder_(builder),
        graph_(builder.graph()),
        budget_(builder.budget()),
        arithmetic_(builder),
        operands_(builder) {}

  /// `bracketed` says that the caller has a bracket open, so line ends do not count.
  Parsed read(const Token& first, bool bracketed = false);
  /// The formula of a clause, which is a truth value.
  Parsed readCell(const char* at);
  /// From now on, 0,1 among the operands in a cell may have been meant as one number.
  void noteDecimalComma() { decimalCommas_ = true; }
  /// For checks on what was just read.
  ArithmeticRules& arithmetic() { return arithmetic_; }

  /// Whether the token joins two truth values into one; comparisons do not count.
  static bool joinsFormulas(const Token& token);

 private:
  /// An operator that waits for its last operand, or an open bracket.
  struct Pending {
    const char* at;
    /// Its earlier operands start here in `operands_`.
    uint32_t first;
    Level level;
    /// Op::Constant for a plain bracket and for a weight.
    Callee callee;

    [[nodiscard]] bool isCall() const { return level == Level::Bracket && callee.op != Op::Constant; }
  };

  // formula_parser.cpp

  /// Of level Bracket for a token that is no infix operator.
  static const Operator& infixOf(const Token& token, Logic logic);
  /// Gives up once `metOperator_` is set.
  Parsed parse(const char* at, bool bracketed);
  /// The token after `end_`. Where an operand must follow, line ends never count.
  Token peek(bool beforeOperand);
  void open(const Token& token, Level level, Callee callee);
  /// Reads the prefixes and opening brackets that come first, then a leaf. Gives kNoNode for a call's plain number.
  NodeId readOperand();
  /// These two give kNoNode where the token opened something.
  NodeId readName(Token name);
  NodeId readNumber(const Token& number);
  /// Refuses any other token.
  NodeId readQuotedName(const Token& token);
  Callee openProbability(const char* at);
  /// A power, or a weight or divisor on the right.
  NodeId applyPostfix(NodeId node, const Token& sign);
  void pushInfix(NodeId left, const Operator& infix, const Token& sign);
  /// Pushes the operand in the form that an operator of this level takes.
  void pushOperand(NodeId node, Level level);
  void pushArgument(NodeId node);
  /// Applies the pending operators that bind tighter than `level` to `node`.
  NodeId reduce(NodeId node, Level level);
  NodeId applyInfix(const Pending& pending);
  /// A condition like `a <= b < c`. It overwrites the terms.
  NodeId applyComparisons(std::span<NodeId> terms, const char* at);

  // satful_syntax.cpp

  static const Operator& infixOfWord(const Token& word);
  /// Whether the token is lnot or pnot before a formula.
  static bool isNegationWord(const Token& token);
  /// At a line end or a quote, the token with which the formula goes on, or else the same one.
  [[nodiscard]] Token skipBreak(const Token& token, bool mustGoOn) const;
  void checkDecimalComma(const Token& number) const;
  [[noreturn]] void refuseInCall(const char* found) const;

  [[noreturn]] void refuseInBrackets(const Token& token) const;

  ProblemBuilder& builder_;
  Graph& graph_;
  Budget& budget_;
  ArithmeticRules arithmetic_;
  CallArguments operands_;
  /// The first entry stands for the formula as a whole.
  ParserStack<Pending> pending_;
  /// The signs of the open comparisons, and whether each sign of the open sums is a minus.
  std::vector<Relation> relations_;
  std::vector<bool> subtracted_;
  /// The end of the last token that was taken.
  const char* end_ = nullptr;
  uint32_t depth_ = 0;
  /// SATFuL's own syntax, which has only calls. There, quotes and line ends may stand between any two tokens, and a
  /// name may start with Δ.
  bool callsOnly_ = false;
  /// Set where that syntax meets an operator.
  bool metOperator_ = false;
  bool decimalCommas_ = false;
  /// The latest chain of comparisons, and the term that it is about.
  NodeId lastChain_ = kNoNode;
  NodeId lastSubject_ = kNoNode;
};

}  // namespace ht
