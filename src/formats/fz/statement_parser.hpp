#pragma once

#include <vector>

#include "formats/fz/formula_parser.hpp"

namespace ht {

/// Reads one statement: its role, weight and label, then a formula, a comparison or a membership.
class StatementParser {
 public:
  explicit StatementParser(ProblemBuilder& builder) : builder_(builder), formulas_(builder) {}

  /// Adds the statement to the problem, and gives the token that ends its line. Throws SyntaxError.
  Token read(const Token& first);
  /// Of a formula that ends its line. Throws SyntaxError.
  FormulaParser::Parsed readWholeFormula(const Token& first);
  ArithmeticRules& arithmetic() { return formulas_.arithmetic(); }

 private:
  /// Leaves the token after the formula in `token_`.
  FormulaParser::Parsed readFormula(Token first, bool bracketed = false);
  /// These two read what may stand before the condition, and say whether it was there.
  bool readRole(Statement& statement);
  bool readLabel(Statement& statement);
  NodeId readMembership(NodeId subject);
  void readPoints(NodeId subject);
  void readInterval(NodeId subject);
  NodeId readMember() { return readFormula(scanTokenPastLines(token_.end), true).node; }

  void expectLineEnd(const Token& first) const;

  ProblemBuilder& builder_;
  FormulaParser formulas_;
  Token token_{};
  const char* end_ = nullptr;
  std::vector<NodeId> members_;
};

}  // namespace ht
