#pragma once

#include <vector>

#include "formats/fz_formula.hpp"

namespace ht {

/// Reads one statement: its role, weight and label, then a formula, a comparison or a membership.
class FzStatementReader {
 public:
  explicit FzStatementReader(Intake& intake) : intake_(intake), formulas_(intake) {}

  /// Adds the statement to the problem, and gives the token that ends its line. Throws SyntaxError.
  Token read(const Token& first);
  /// Of a formula that ends its line. Throws SyntaxError.
  FzFormulaReader::Parsed readWholeFormula(const Token& first);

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

  Intake& intake_;
  FzFormulaReader formulas_;
  Token token_{};
  const char* end_ = nullptr;
  std::vector<NodeId> members_;
};

}  // namespace ht
