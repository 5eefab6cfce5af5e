#pragma once

#include <vector>

#include "formats/fz/calls.hpp"
#include "formats/fz/comparison_chain.hpp"
#include "formats/fz/grammar.hpp"
#include "formats/fz/lexer.hpp"

namespace ht {

/// The one parser of formulas, for the halftruth language and for clause files. It is Dijkstra's shunting-yard
/// algorithm: operands and waiting operators lie on stacks, so nesting takes no recursion.
class FormulaParser {
 public:
  struct Parsed {
    NodeId node;
    /// Where the whole is a comparison, the side it is about; else kNoNode.
    NodeId compared;
    const char* end;
    /// The token that the formula could not take.
    Token next;
  };

  explicit FormulaParser(ProblemBuilder& builder)
      : builder_(builder), graph_(builder.graph()), operands_(builder), chains_(builder) {}

  /// `bracketed` says that the caller has a bracket open, so line ends do not count. Throws SyntaxError.
  Parsed read(const Token& first, bool bracketed = false);

  /// The formula of a clause. Throws SyntaxError.
  Parsed readCell(const char* at);
  /// From now on, 0,1 among the operands in a cell may have been meant as one number.
  void noteDecimalComma() { decimalCommas_ = true; }

  /// Whether the token joins two formulas into one; comparisons do not count.
  static bool joinsFormulas(const Token& token);
  /// Whether the token is SATFuL's lnot or pnot before a formula.
  static bool isNegationWord(const Token& token);

 private:
  /// An operator that waits for its last operand, or an open bracket.
  struct Pending {
    const char* at;
    /// Its earlier operands start here in `operands_`; for a multiple, this is its n.
    uint32_t first;
    Level level;
    /// Op::Constant for a plain bracket, and for a multiple.
    Op op;
  };

  /// Of level Bracket for a token that is no infix operator.
  static Infix infixOf(const Token& token, Logic logic);
  static Infix infixOfWord(const Token& word);

  /// Gives up once `metOperator_` is set.
  Parsed parse(const Token& first, bool bracketed);
  void advance();
  /// At a line end or a quote, moves on if the formula does.
  void skipBreak();
  /// Where an operand must follow.
  void advancePastLines();
  void open(Level level, Op op, uint32_t first);
  /// Reads the prefixes and opening brackets that come first, then a leaf. Gives kNoNode for a call's plain number.
  NodeId readLeaf();
  /// These give kNoNode where the token opened something.
  NodeId readName();
  NodeId readNumber();
  void checkDecimalComma(const Token& number) const;
  /// Where the '(' after a name stands; null if there is none.
  [[nodiscard]] const char* callBracket(const Token& name) const;
  NodeId readPowers(NodeId node);
  void pushInfix(NodeId left, Infix infix);
  /// Applies the pending operators that bind tighter than `level` to `node`.
  NodeId reduce(NodeId node, Level level);
  NodeId applyInfix(const Pending& pending);
  NodeId applyComparisons(const Pending& pending);
  NodeId closeBracket(NodeId node);
  [[noreturn]] void refuseInBrackets() const;

  ProblemBuilder& builder_;
  Graph& graph_;
  CallArguments operands_;
  ComparisonChains chains_;
  std::vector<Pending> pending_;
  std::vector<Relation> relations_;
  Token token_{};
  const char* previousEnd_ = nullptr;
  uint32_t depth_ = 0;
  /// SATFuL's own syntax, which has only calls. There, quotes and line ends may stand between any two tokens, and a
  /// name may start with Δ.
  bool callsOnly_ = false;
  /// Set where that syntax meets an operator.
  bool metOperator_ = false;
  bool decimalCommas_ = false;
  ComparisonChains::Chain lastChain_{kNoNode, kNoNode};
};

}  // namespace ht
