#include "formats/readers.hpp"
#include "formats/text/characters.hpp"
#include "formats/units/blocks.hpp"

// lukasol's input: Sat or Cons, then f: blocks that must be 1, and after Cons one C: block, the goal.
namespace ht {

void readLukasol(ProblemBuilder& builder) {
  UnitBlocks blocks(builder);
  const std::string_view kind = blocks.nextHeading();
  if (kind.empty()) return;
  const bool consequence = equalsIgnoringCase(kind.substr(0, 4), "Cons");
  const bool satisfiability = equalsIgnoringCase(kind.substr(0, 3), "Sat");
  if (!consequence && !satisfiability) blocks.refuseHeading(kind, "'Sat' or 'Cons' on the first line");

  bool hasGoal = false;
  for (std::string_view line = blocks.nextHeading(); !line.empty(); line = blocks.nextHeading()) {
    // lukasol ignores the rest of a heading's line. Here a unit on that line is an error, so that none is lost.
    const std::string_view heading = line.find("::") == std::string_view::npos ? line.substr(0, 2) : line;
    if (equalsIgnoringCase(heading, "f:")) {
      blocks.readStatementBlock(line, Role::Hard);
    } else if (equalsIgnoringCase(heading, "C:")) {
      if (hasGoal) builder.source().report(SyntaxError(line.data(), "a second 'C:' block; a file has one goal"));
      if (satisfiability) builder.source().report(SyntaxError(line.data(), "a goal needs 'Cons' on the first line"));
      blocks.readStatementBlock(line, Role::Goal);
      hasGoal = true;
    } else {
      blocks.refuseHeading(line, "'f:' or 'C:'");
    }
  }
  if (consequence && !hasGoal) throw SyntaxError(kind.data(), "'Cons' asks for a goal, but no 'C:' block follows");
}

}  // namespace ht
