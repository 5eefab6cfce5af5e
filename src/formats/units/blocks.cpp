#include "formats/units/blocks.hpp"

#include <algorithm>
#include <array>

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

}  // namespace

bool isUnitComment(const char* line) {
  // Lower-case headings are not comments: dropping `c:` would make the goal a premise.
  if (wordAt(line) == "cons") return false;
  return *line == 'c' && !(line[1] == ':' && isLineEnd(*skipBlanks(line + 2)));
}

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
    builder_.source().attempt([&] { unit = readUnit(line); });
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
