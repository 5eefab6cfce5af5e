// lukasol and pwl2limodsat, which both write a formula as a block of lines `Unit n :: Kind :: operands`.
#include <algorithm>
#include <array>
#include <vector>

#include "formats/readers.hpp"
#include "formats/text/names.hpp"
#include "formats/text/words.hpp"
#include "formula/condition.hpp"

namespace ht {
namespace {

/// An equivalence is listed as the implication that it is made of.
constexpr std::array<Named<Op>, 8> kUnitKinds{{
    {"Clause", Op::LukOr},
    {"Negation", Op::Complement},
    {"Disjunction", Op::LukOr},
    {"Conjunction", Op::LukAnd},
    {"Implication", Op::LukImplies},
    {"Equivalence", Op::LukImplies},
    {"Maximum", Op::Max},
    {"Minimum", Op::Min},
}};

bool isUnitLine(std::string_view line) { return equalsIgnoringCase(line.substr(0, 4), "unit"); }

/// Saturates far above any count of units.
size_t takeUnitNumber(const char*& at) {
  if (!isDigit(*at)) throw SyntaxError(at, "expected the number of a unit, found " + describeAt(at));
  size_t number = 0;
  for (; isDigit(*at); ++at) number = std::min<size_t>(number * 10 + static_cast<size_t>(*at - '0'), UINT32_MAX);
  return number;
}

const char* skipUnitSeparator(const char* at) {
  at = skipBlanks(at);
  if (!startsWith(at, "::")) {
    throw SyntaxError(at, "expected '::', found " + describeAt(at) + "; a unit is Unit n :: Kind :: operands");
  }
  return skipBlanks(at + 2);
}

NodeId makeUnit(Graph& graph, Op op, std::span<const NodeId> operands, std::string_view name) {
  const int needed = connective(op).operandCount;
  if (needed == Connective::kAnyCount ? operands.empty() : operands.size() != static_cast<size_t>(needed)) {
    const char* count = needed == 1 ? "1 operand" : needed == 2 ? "2 operands" : "at least 1 operand";
    throw SyntaxError(name.data(),
                      std::string(name) + " takes " + count + ", but has " + std::to_string(operands.size()));
  }
  if (equalsIgnoringCase(name, "Equivalence")) return equivalence(graph, Logic::Lukasiewicz, operands[0], operands[1]);
  return operands.size() == 1 && equalsIgnoringCase(name, "Clause") ? operands[0] : graph.make(op, operands);
}

class UnitBlocks {
 public:
  struct Block {
    NodeId root;
    /// From the heading to the last unit.
    std::string_view text;
  };

  explicit UnitBlocks(ProblemBuilder& builder) : builder_(builder), at_(builder.source().begin()) {}

  /// Moves to the next line that is neither empty nor a comment, and gives it, trimmed; nothing at the end.
  std::string_view nextHeading() {
    const std::string_view line = peekLine();
    at_ = lineEnd(at_);
    return line;
  }

  /// Reads the units under the heading just given. Errors are reported, and the root is then arbitrary.
  Block readBlock(std::string_view heading) {
    units_.clear();
    const char* end = heading.data() + heading.size();
    for (std::string_view line = peekLine(); isUnitLine(line); line = peekLine()) {
      NodeId unit = Graph::kOne;
      builder_.source().attempt([&] { unit = readUnit(line); });
      units_.push_back(unit);
      end = line.data() + line.size();
      at_ = *end == '\n' ? end : lineEnd(end);
    }
    if (units_.empty()) builder_.source().report(SyntaxError(heading.data(), "this formula has no units"));
    return {units_.empty() ? Graph::kOne : units_.back(), between(heading.data(), end)};
  }

  /// Reads the block as a statement that its root is 1.
  void readStatementBlock(std::string_view heading, Role role) {
    const Block block = readBlock(heading);
    builder_.add(isTrue(builder_.graph(), block.root), block.root, heading.data(), block.text).role = role;
  }

  /// Reports a line that is no heading of the format, and skips the units under it.
  void refuseHeading(std::string_view heading, std::string_view expected) {
    builder_.source().report(
        SyntaxError(heading.data(), "expected " + std::string(expected) + ", found " + inQuotes(heading)));
    while (isUnitLine(peekLine())) at_ = lineEnd(at_);
  }

 private:
  std::string_view peekLine() {
    for (at_ = skipSpace(at_); *at_ == 'c' && isUnitComment(at_); at_ = skipSpace(lineEnd(at_))) {
      builder_.budget().pollSometimes();
    }
    builder_.budget().pollSometimes();
    const char* end = at_;
    while (!isLineEnd(*end) && *end != '#' && *end != '%' && !startsWith(end, "//")) ++end;
    return trimmed(between(at_, end));
  }

  NodeId readUnit(std::string_view line) {
    const char* number = skipBlanks(line.data() + 4);
    const char* at = number;
    if (takeUnitNumber(at) != units_.size() + 1) {
      throw SyntaxError(number, "expected unit " + std::to_string(units_.size() + 1) + "; units count from 1 in order");
    }
    at = skipUnitSeparator(at);
    const std::string_view name = wordAt(at);
    const Op* op = lookUp(kUnitKinds, name);
    if (op == nullptr)
      throw SyntaxError(at, "unknown kind of unit " + describeAt(at) + didYouMean(name, namesIn(kUnitKinds)));
    const bool isClause = equalsIgnoringCase(name, "Clause");
    operands_.clear();
    for (at = skipUnitSeparator(at + name.size()); at < line.data() + line.size(); at = skipBlanks(at)) {
      operands_.push_back(isClause ? readLiteral(at) : readEarlierUnit(at));
      builder_.budget().pollSometimes();
    }
    return makeUnit(builder_.graph(), *op, operands_, name);
  }

  NodeId readLiteral(const char*& at) {
    const char* start = at;
    const char* digits = *at == '-' || *at == '+' ? at + 1 : at;
    at = skipDigits(digits);
    while (*digits == '0') ++digits;
    if (digits == at || *at == '-' || *at == '+') {
      const char* place = digits == at ? start : at;
      throw SyntaxError(place,
                        "expected a variable's number, from 1 and set apart by spaces, found " + describeAt(place));
    }
    const NodeId variable = builder_.named(std::string(1, 'x').append(digits, at), start);
    return *start == '-' ? builder_.graph().make(Op::Complement, {variable}) : variable;
  }

  NodeId readEarlierUnit(const char*& at) const {
    const char* start = at;
    const size_t number = takeUnitNumber(at);
    if (number == 0 || number > units_.size()) {
      throw SyntaxError(start, inQuotes(between(start, at)) + " is not an earlier unit of this formula");
    }
    return units_[number - 1];
  }

  ProblemBuilder& builder_;
  const char* at_;
  std::vector<NodeId> units_;
  std::vector<NodeId> operands_;
};

/// The words between -= and =-; nothing for another line.
std::string_view bannerOf(std::string_view line) {
  // The highest number of a variable may follow. It is for programs that add variables of their own.
  if (const size_t end = line.rfind("=-"); end != std::string_view::npos) {
    const std::string_view note = trimmed(line.substr(end + 2));
    const bool isMaxvar = equalsIgnoringCase(note.substr(0, 6), "MAXVAR") &&
                          note.find_first_not_of("0123456789 \t", 6) == std::string_view::npos;
    if (isMaxvar) line = line.substr(0, end + 2);
  }
  if (line.size() < 4 || !line.starts_with("-=") || !line.ends_with("=-")) return {};
  return trimmed(line.substr(2, line.size() - 4));
}

/// Compares without regard to case or spaces.
bool hasWords(std::string_view text, std::string_view joinedWords) {
  std::string joined(text);
  std::erase_if(joined, isBlank);
  return equalsIgnoringCase(joined, joinedWords);
}

}  // namespace

bool isUnitComment(const char* line) {
  // Lower-case headings are not comments: dropping `c:` would make the goal a premise.
  if (wordAt(line) == "cons") return false;
  return *line == 'c' && !(line[1] == ':' && isLineEnd(*skipBlanks(line + 2)));
}

/// Sat or Cons, then f: blocks that must be 1, and after Cons one C: block, the goal.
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

/// Also the output of reluka: the formula phi, and the formulas that must be 1 for phi to be the function.
void readPwl2limodsat(ProblemBuilder& builder) {
  UnitBlocks blocks(builder);
  bool inSet = false;
  for (std::string_view line = blocks.nextHeading(); !line.empty(); line = blocks.nextHeading()) {
    const std::string_view banner = bannerOf(line);
    if (hasWords(banner, "FormulaPhi")) {
      builder.define("phi", blocks.readBlock(line).root, line.data());
    } else if (!banner.empty()) {
      inSet = inSet || hasWords(banner, "ModsatSetPhi");
    } else if (inSet && line.ends_with(':') &&
               (hasWords(line, "f:") || equalsIgnoringCase(line.substr(0, 7), "Formula"))) {
      blocks.readStatementBlock(line, Role::Hard);
    } else {
      blocks.refuseHeading(line,
                           inSet ? "'Formula n:', 'f:' or a heading" : "'-= Formula phi =-' or '-= MODSAT Set Phi =-'");
    }
  }
}

}  // namespace ht
