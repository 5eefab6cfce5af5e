#include "formats/units/blocks.hpp"

#include <algorithm>
#include <array>

#include "formats/text/names.hpp"
#include "formula/condition.hpp"

namespace ht {
namespace {

enum class UnitKind : uint8_t {
  Clause,
  Negation,
  Disjunction,
  Conjunction,
  Implication,
  Equivalence,
  Maximum,
  Minimum
};

constexpr std::array<std::string_view, 8> kUnitKinds{"Clause",      "Negation",    "Disjunction", "Conjunction",
                                                     "Implication", "Equivalence", "Maximum",     "Minimum"};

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

UnitKind unitKindNamed(std::string_view name) {
  for (size_t index = 0; index < kUnitKinds.size(); ++index) {
    if (equalsIgnoringCase(name, kUnitKinds[index])) return static_cast<UnitKind>(index);
  }
  throw SyntaxError(name.data(), "unknown kind of unit " + describeAt(name.data()) + didYouMean(name, kUnitKinds));
}

NodeId makeUnit(Graph& graph, UnitKind kind, std::span<const NodeId> operands, std::string_view name) {
  const size_t needed = kind == UnitKind::Negation                                       ? 1
                        : kind == UnitKind::Implication || kind == UnitKind::Equivalence ? 2
                                                                                         : 0;
  if (operands.empty() || (needed != 0 && operands.size() != needed)) {
    throw SyntaxError(name.data(), std::string(name) + " takes " +
                                       (needed == 0   ? "at least 1 operand"
                                        : needed == 1 ? "1 operand"
                                                      : "2 operands") +
                                       ", but has " + std::to_string(operands.size()));
  }
  switch (kind) {
    case UnitKind::Clause: return operands.size() == 1 ? operands[0] : graph.make(Op::LukOr, operands);
    case UnitKind::Negation: return graph.make(Op::Complement, operands);
    case UnitKind::Disjunction: return graph.make(Op::LukOr, operands);
    case UnitKind::Conjunction: return graph.make(Op::LukAnd, operands);
    case UnitKind::Implication: return graph.make(Op::LukImplies, operands);
    case UnitKind::Equivalence: return equivalence(graph, Logic::Lukasiewicz, operands[0], operands[1]);
    case UnitKind::Maximum: return graph.make(Op::Max, operands);
    case UnitKind::Minimum: return graph.make(Op::Min, operands);
  }
  return kNoNode;
}

}  // namespace

bool isUnitComment(const char* line) {
  // Lower-case headings are not comments: dropping `c:` would make the goal a premise.
  const std::string_view word = between(line, nameEnd(line));
  if (word == "cons") return false;
  return *line == 'c' && !(line[1] == ':' && isLineEnd(*skipBlanks(line + 2)));
}

UnitBlocks::UnitBlocks(ProblemBuilder& builder) : builder_(builder), at_(builder.source().begin()) {}

std::string_view UnitBlocks::peekLine() {
  for (at_ = skipSpace(at_); *at_ == 'c' && isUnitComment(at_); at_ = skipSpace(lineEnd(at_))) {
    builder_.budget().pollSometimes();
  }
  builder_.budget().pollSometimes();
  const char* end = at_;
  while (!isLineEnd(*end) && *end != '#' && *end != '%' && !startsWith(end, "//")) ++end;
  return trimmed(between(at_, end));
}

std::string_view UnitBlocks::nextHeading() {
  const std::string_view line = peekLine();
  at_ = lineEnd(at_);
  return line;
}

UnitBlocks::Block UnitBlocks::readBlock(std::string_view heading) {
  units_.clear();
  const char* end = heading.data() + heading.size();
  for (std::string_view line = peekLine(); isUnitLine(line); line = peekLine()) {
    NodeId unit = Graph::kOne;
    try {
      unit = readUnit(line);
    } catch (const SyntaxError& error) {
      builder_.source().report(error);
    }
    units_.push_back(unit);
    end = line.data() + line.size();
    at_ = *end == '\n' ? end : lineEnd(end);
  }
  if (units_.empty()) builder_.source().report(SyntaxError(heading.data(), "this formula has no units"));
  return {units_.empty() ? Graph::kOne : units_.back(), between(heading.data(), end)};
}

void UnitBlocks::readStatementBlock(std::string_view heading, Role role) {
  const Block block = readBlock(heading);
  builder_.add(isTrue(builder_.graph(), block.root), block.root, heading.data(), block.text).role = role;
}

void UnitBlocks::refuseHeading(std::string_view heading, std::string_view expected) {
  builder_.source().report(
      SyntaxError(heading.data(), "expected " + std::string(expected) + ", found " + inQuotes(heading)));
  while (isUnitLine(peekLine())) at_ = lineEnd(at_);
}

NodeId UnitBlocks::readUnit(std::string_view line) {
  const char* number = skipBlanks(line.data() + 4);
  const char* at = number;
  if (takeUnitNumber(at) != units_.size() + 1) {
    throw SyntaxError(number, "expected unit " + std::to_string(units_.size() + 1) + "; units count from 1 in order");
  }
  at = skipUnitSeparator(at);
  const std::string_view name = between(at, nameEnd(at));
  const UnitKind kind = unitKindNamed(name);
  operands_.clear();
  for (at = skipUnitSeparator(at + name.size()); at < line.data() + line.size(); at = skipBlanks(at)) {
    operands_.push_back(kind == UnitKind::Clause ? readLiteral(at) : readEarlierUnit(at));
    builder_.budget().pollSometimes();
  }
  return makeUnit(builder_.graph(), kind, operands_, name);
}

NodeId UnitBlocks::readLiteral(const char*& at) {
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

NodeId UnitBlocks::readEarlierUnit(const char*& at) const {
  const char* start = at;
  const size_t number = takeUnitNumber(at);
  if (number == 0 || number > units_.size()) {
    throw SyntaxError(start, inQuotes(between(start, at)) + " is not an earlier unit of this formula");
  }
  return units_[number - 1];
}

}  // namespace ht
