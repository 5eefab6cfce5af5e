#pragma once

#include <string_view>
#include <vector>

#include "formats/problem_builder.hpp"

namespace ht {

/// Formulas as lists of lines `Unit n :: Kind :: operands`, which lukasol and pwl2limodsat share.
class UnitBlocks {
 public:
  struct Block {
    NodeId root;
    /// From the heading to the last unit.
    std::string_view text;
  };

  explicit UnitBlocks(ProblemBuilder& builder) : builder_(builder), at_(builder.source().begin()) {}

  /// Moves to the next line that is neither empty nor a comment, and gives it, trimmed; nothing at the end.
  std::string_view nextHeading();
  /// Reads the units under the heading just given. Errors are reported, and the root is then arbitrary.
  Block readBlock(std::string_view heading);
  /// Reads the block as a statement that its root is 1.
  void readStatementBlock(std::string_view heading, Role role);
  /// Reports a line that is no heading of the format, and skips the units under it.
  void refuseHeading(std::string_view heading, std::string_view expected);

 private:
  std::string_view peekLine();
  NodeId readUnit(std::string_view line);
  NodeId readLiteral(const char*& at);
  NodeId readEarlierUnit(const char*& at) const;

  ProblemBuilder& builder_;
  const char* at_;
  std::vector<NodeId> units_;
  std::vector<NodeId> operands_;
};

/// Whether the line that starts here is a comment in lukasol's manner: it starts with a small c.
bool isUnitComment(const char* line);

}  // namespace ht
