#pragma once

#include <vector>

#include "formats/calls.hpp"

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
  explicit ClauseFormulaReader(Intake& intake) : intake_(intake), arguments_(intake) {}

  /// Of the formula that starts at `at`, which is left at its end. Throws SyntaxError.
  NodeId read(const char*& at);
  /// From now on, 0,1 among operands may have been meant as one number.
  void noteDecimalComma() { decimalCommas_ = true; }

 private:
  struct OpenCall {
    const char* name;
    uint32_t firstArgument;
    Op op;
  };

  /// Reads a leaf, or opens a call; true for a leaf, which is then in `leaf_` or among the arguments.
  bool readOperand(const char*& at);
  NodeId readConstant(const char*& at);
  [[noreturn]] void refuseAfterOperand(const char* end, const char* found) const;

  Intake& intake_;
  CallArguments arguments_;
  std::vector<OpenCall> calls_;
  NodeId leaf_ = kNoNode;
  bool decimalCommas_ = false;
};

}  // namespace ht
