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
  void refuseLoneNumber(NodeId node) { formulas_.arithmetic().refuseLoneNumber(node); }

 private:
  /// Reads what stands before the condition into `statement`.
  void readHeading(Statement& statement);
  bool readRole(Statement& statement);
  bool readLabel(Statement& statement);
  NodeId readMembership(NodeId subject);
  void readPoints(NodeId subject);
  void readInterval(NodeId subject);
  NodeId readMember();

  void expectLineEnd(const Token& first) const;

  ProblemBuilder& builder_;
  FormulaParser formulas_;
  Token token_{};
  const char* end_ = nullptr;
  std::vector<NodeId> members_;
};

}  // namespace ht
