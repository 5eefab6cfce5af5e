#include "formats/fz/calls.hpp"

#include <algorithm>
#include <array>

#include "formats/text/names.hpp"
#include "formats/text/number_text.hpp"

namespace ht {
namespace {

struct CallName {
  std::string_view name;
  Op op = Op::Constant;
};

/// The names in the connective table, and a few others.
constexpr auto kCallNames = [] {
  constexpr size_t kLeaves = 2;
  constexpr std::array<CallName, 4> kAliases{
      {{"NP", Op::GodelNot}, {"min", Op::Min}, {"max", Op::Max}, {"Δ", Op::Delta}}};
  std::array<CallName, kOpCount - kLeaves + kAliases.size()> names{};
  auto* next = names.data();
  for (size_t op = 0; op < kConnectives.size(); ++op) {
    if (kConnectives.at(op).operandCount != 0) *next++ = {kConnectives.at(op).name, static_cast<Op>(op)};
  }
  std::copy(kAliases.begin(), kAliases.end(), next);
  return names;
}();

/// Ignores the case of letters.
constexpr uint8_t hashOfCall(std::string_view name) {
  return static_cast<uint8_t>(31 * (name.front() & 0x1F) + (name.back() & 0x1F) + 64 * name.size());
}

/// An open-addressing table of kCallNames.
constexpr auto kCallsByHash = [] {
  std::array<const CallName*, 256> table{};
  for (const CallName& call : kCallNames) {
    uint8_t slot = hashOfCall(call.name);
    while (table.at(slot) != nullptr) ++slot;
    table.at(slot) = &call;
  }
  return table;
}();

const CallName* findCall(std::string_view name) {
  if (name.empty()) return nullptr;
  uint8_t slot = hashOfCall(name);
  while (kCallsByHash[slot] != nullptr && !equalsIgnoringCase(kCallsByHash[slot]->name, name)) ++slot;
  return kCallsByHash[slot];
}

[[noreturn]] void refuseCall(std::string_view name) {
  constexpr size_t kLongestShown = 32;
  std::vector<std::string_view> known;
  known.reserve(kCallNames.size());
  for (const CallName& call : kCallNames) known.push_back(call.name);
  std::string advice = didYouMean(name, known);
  if (equalsIgnoringCase(name, "not") || equalsIgnoringCase(name, "neg")) advice = "; did you mean N?";
  if (equalsIgnoringCase(name, "and")) advice = "; did you mean TW, TM or TP?";
  if (equalsIgnoringCase(name, "or")) advice = "; did you mean SW, SM or SP?";
  if (advice.empty()) advice = "; the operators are TW TM TP SW SM SP IW IM IP N NM NP min max delta";
  throw SyntaxError(name.data(),
                    "unknown operator " + (name.size() > kLongestShown ? inQuotes(name) : std::string(name)) + advice);
}

[[noreturn]] void refuseOperandCount(const char* name, const std::string& expected, size_t found) {
  const char* end = nameEnd(name);
  if (end == name) takeCodePoint(end);
  throw SyntaxError(name,
                    std::string(between(name, end)) + " takes " + expected + ", but has " + std::to_string(found));
}

}  // namespace

Op connectiveCalled(std::string_view name) {
  const CallName* call = findCall(name);
  if (call == nullptr) refuseCall(name);
  return call->op;
}

bool isConnectiveName(std::string_view name) { return findCall(name) != nullptr; }

const char* CallArguments::pushNumber(Op op, const char* at) {
  const std::string_view text = between(at, numberEnd(at));
  if (text.empty()) {
    const std::string form = op == Op::Linear ? "(bias, weight, formula, weight, formula, …)" : "(formula, n)";
    throw SyntaxError(
        at, "expected a number, found " + describeAt(at) + "; write " + std::string(connective(op).name) + form);
  }
  numbers_.push_back(op == Op::Linear ? builder_.number(text) : Rational(ProblemBuilder::repeatCount(text)));
  nodes_.push_back(kNoNode);
  return at + text.size();
}

NodeId CallArguments::apply(Op op, uint32_t first, const char* name) {
  const std::span<const NodeId> arguments = from(first);
  const Connective& rule = kConnectives[static_cast<size_t>(op)];
  NodeId node = kNoNode;
  if (op == Op::Linear) {
    node = applyLinear(arguments, name);
  } else if (rule.repeated) {
    node = applyRepeated(op, arguments, name);
  } else if (rule.operandCount == Connective::kAnyCount || static_cast<size_t>(rule.operandCount) == arguments.size()) {
    node = arguments.size() == 1 ? builder_.makeUnary(op, arguments[0]) : builder_.graph().make(op, arguments);
  } else {
    refuseOperandCount(name, rule.operandCount == 1 ? "1 operand" : "2 operands", arguments.size());
  }
  dropFrom(first);
  return node;
}

NodeId CallArguments::applyLinear(std::span<const NodeId> arguments, const char* name) {
  if (arguments.size() % 2 == 0) throw SyntaxError(name, "the last weight of linear has no formula after it");
  std::vector<NodeId> operands;
  for (size_t index = 2; index < arguments.size(); index += 2) operands.push_back(arguments[index]);
  const std::span<const Rational> numbers = std::span(numbers_).last(operands.size() + 1);
  const NodeId node = builder_.graph().linear(numbers[0], numbers.subspan(1), operands);
  numbers_.resize(numbers_.size() - numbers.size());
  return node;
}

NodeId CallArguments::applyRepeated(Op op, std::span<const NodeId> arguments, const char* name) {
  if (arguments.size() != 2) refuseOperandCount(name, "2 operands, a formula and a whole number", arguments.size());
  const auto times = static_cast<uint32_t>(numbers_.back().smallNumerator());
  numbers_.pop_back();
  if (times == 0) return op == Op::LukPower || op == Op::ProductPower ? Graph::kOne : Graph::kZero;
  return builder_.graph().repeat(op, arguments[0], times);
}

void CallArguments::clear() {
  nodes_.clear();
  numbers_.clear();
}

}  // namespace ht
