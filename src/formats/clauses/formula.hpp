#pragma once

#include <vector>

#include "formats/fz/calls.hpp"
#include "formats/fz/formula_parser.hpp"

namespace ht {

/// Past white space, comments and a spreadsheet's quotes, none of which mean anything in a clause file.
const char* skipClauseFillerSlowly(const char* at);

inline const char* skipClauseFiller(const char* at) {
  const bool mayBeFiller = static_cast<unsigned char>(*at) <= '%' || *at == '/';
  return mayBeFiller ? skipClauseFillerSlowly(at) : at;
}

/// Reads the third column of a clause file.
class ClauseFormulaReader {
 public:
  explicit ClauseFormulaReader(ProblemBuilder& builder) : builder_(builder), arguments_(builder), infix_(builder) {}

  /// Of the formula that starts at `at`, which is left at its end; it may be infix too. Throws SyntaxError.
  NodeId read(const char*& at);
  /// From now on, 0,1 among operands may have been meant as one number.
  void noteDecimalComma() { decimalCommas_ = true; }

 private:
  struct OpenCall {
    const char* name;
    uint32_t firstArgument;
    Op op;
  };

  enum class Operand : uint8_t { Leaf, Call, Infix };

  /// Gives kNoNode on meeting anything infix.
  NodeId readCalls(const char*& at);
  /// Opens a call, or reads a leaf into `leaf_`; a plain number goes among the arguments.
  Operand readOperand(const char*& at);
  NodeId readConstant(const char*& at);
  [[noreturn]] void refuseAfterOperand(const char* end, const char* found) const;

  ProblemBuilder& builder_;
  CallArguments arguments_;
  FormulaParser infix_;
  std::vector<OpenCall> calls_;
  NodeId leaf_ = kNoNode;
  bool decimalCommas_ = false;
};

}  // namespace ht
