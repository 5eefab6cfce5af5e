#include "formats/fz/calls.hpp"

#include <algorithm>
#include <array>
#include <functional>

#include "formats/text/names.hpp"
#include "formats/text/number_text.hpp"
#include "formats/text/words.hpp"
#include "formula/quantity.hpp"

namespace ht {
namespace {

using CallName = Named<Callee>;

/// The names in the connective table, and a few others.
constexpr auto kCallNames = [] {
  using Form = Callee::Form;
  constexpr size_t kLeaves = 2;
  constexpr std::array<CallName, 7> kOthers{{{"NP", {Op::GodelNot}},
                                             {"min", {Op::Min}},
                                             {"max", {Op::Max}},
                                             {"Δ", {Op::Delta}},
                                             {"ramp", {Op::Linear, Form::Ramp}},
                                             {"triangle", {Op::Linear, Form::Triangle}},
                                             {"trapezoid", {Op::Linear, Form::Trapezoid}}}};
  std::array<CallName, kOpCount - kLeaves + kOthers.size()> names{};
  auto* next = names.data();
  for (int index = 0; index < kOpCount; ++index) {
    const auto op = static_cast<Op>(index);
    const Form form = connective(op).weighted ? Form::Weights : connective(op).repeated ? Form::Count : Form::Formulas;
    if (connective(op).operandCount != 0) *next++ = {connective(op).name, {op, form}};
  }
  std::copy(kOthers.begin(), kOthers.end(), next);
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

[[gnu::always_inline]] inline const CallName* findCall(std::string_view name) {
  if (name.empty()) return nullptr;
  uint8_t slot = hashOfCall(name);
  while (kCallsByHash[slot] != nullptr && !equalsIgnoringCase(kCallsByHash[slot]->name, name)) ++slot;
  return kCallsByHash[slot];
}

[[noreturn, gnu::noinline]] void refuseCall(std::string_view name) {
  constexpr size_t kLongestShown = 32;
  std::string advice = didYouMean(name, namesIn(kCallNames));
  if (isOneOf(name, {"not", "neg"})) advice = "; did you mean N?";
  if (equalsIgnoringCase(name, "and")) advice = "; did you mean TW, TM or TP?";
  if (equalsIgnoringCase(name, "or")) advice = "; did you mean SW, SM or SP?";
  if (advice.empty()) advice = "; the operators are TW TM TP SW SM SP IW IM IP N NM NP min max delta";
  throw SyntaxError(name.data(),
                    "unknown operator " + (name.size() > kLongestShown ? inQuotes(name) : std::string(name)) + advice);
}

std::string nameOfCall(const char* name) {
  const char* end = nameEnd(name);
  if (end == name) takeCodePoint(end);
  return std::string(between(name, end));
}

[[noreturn]] void refuseOperandCount(const char* name, const std::string& expected, size_t found) {
  throw SyntaxError(name, nameOfCall(name) + " takes " + expected + ", but has " + std::to_string(found));
}

/// Of a form that takes numbers.
std::string argumentsOfForm(Callee::Form form) {
  if (form == Callee::Form::Count) return "(formula, n)";
  if (form == Callee::Form::Weights) return "(bias, weight, formula, weight, formula, …)";
  if (form == Callee::Form::Ramp) return "(x, from, to)";
  return form == Callee::Form::Triangle ? "(x, a, b, c)" : "(x, a, b, c, d)";
}

NodeId membership(Graph& graph, Callee::Form form, NodeId x, std::span<const Rational> corners, const char* name) {
  const size_t count = form == Callee::Form::Ramp ? 2 : form == Callee::Form::Triangle ? 3 : 4;
  if (corners.size() != count) {
    refuseOperandCount(name, std::to_string(count + 1) + " operands, " + argumentsOfForm(form), corners.size() + 1);
  }
  if (count == 2) return ramp(graph, x, corners[0], corners[1]);
  if (!std::ranges::is_sorted(corners, std::less())) {
    throw SyntaxError(name, "the corners of a " + nameOfCall(name) + " must be in rising order");
  }
  return trapezoid(graph, x, corners[0], corners[1], corners[count - 2], corners[count - 1]);
}

}  // namespace

Callee calleeNamed(std::string_view name) {
  const CallName* call = findCall(name);
  if (call == nullptr) refuseCall(name);
  return call->meaning;
}

bool isConnectiveName(std::string_view name) {
  const CallName* call = findCall(name);
  return call != nullptr && call->meaning.form <= Callee::Form::Weights;
}

const char* CallArguments::pushNumber(Callee callee, const char* at, const char* name) {
  const std::string_view text = between(at, numberEnd(at));
  if (text.empty()) {
    throw SyntaxError(at, "expected a number, found " + describeAt(at) + "; write " + nameOfCall(name) +
                              argumentsOfForm(callee.form));
  }
  numbers_.push_back(callee.form == Callee::Form::Count ? Rational(ProblemBuilder::repeatCount(text))
                                                        : builder_.number(text));
  nodes_.push(kNoNode);
  return at + text.size();
}

[[gnu::noinline]] NodeId CallArguments::makeSpecial(Callee callee, std::span<const NodeId> formulas, const char* name) {
  if (callee.form == Callee::Form::Probability) return builder_.closeProbability(formulas[0], name);
  Graph& graph = builder_.graph();
  const Connective& traits = connective(callee.op);
  if (traits.isNegation()) return negation(graph, Logic::Sum, formulas[0]);
  if (traits.isImplication()) return implication(graph, Logic::Sum, formulas.front(), formulas.back());
  return builder_.admitted((traits.isAnd() ? strongAnd : strongOr)(graph, Logic::Sum, formulas), name);
}

[[gnu::noinline]] NodeId CallArguments::applyWithNumbers(Callee callee, std::span<const NodeId> arguments,
                                                         const char* name) {
  if (callee.form <= Callee::Form::Formulas) {
    refuseOperandCount(name, connective(callee.op).operandCount == 1 ? "1 operand" : "2 operands", arguments.size());
  }
  // admitted() sees only the top node, which for a membership function may be a minimum, and bl has that.
  if (callee.takesQuantities() && builder_.logic() == Logic::Basic)
    throw SyntaxError(name, "bl has no " + nameOfCall(name));
  const std::span<const Rational> numbers = std::span(numbers_).last(std::ranges::count(arguments, kNoNode));
  NodeId node = kNoNode;
  if (callee.form == Callee::Form::Weights) {
    if (arguments.size() % 2 == 0) throw SyntaxError(name, "the last weight of linear has no formula after it");
    std::vector<NodeId> operands;
    for (size_t index = 2; index < arguments.size(); index += 2) operands.push_back(arguments[index]);
    node = linearInUnits(builder_.graph(), numbers[0], numbers.subspan(1), operands);
  } else if (callee.form == Callee::Form::Count) {
    if (arguments.size() != 2) refuseOperandCount(name, "2 operands, a formula and a whole number", arguments.size());
    const auto times = static_cast<uint32_t>(numbers[0].smallNumerator());
    const NodeId neutral = connective(callee.op).isAnd() ? Graph::kOne : Graph::kZero;
    node = times == 0 ? neutral : builder_.graph().repeat(callee.op, arguments[0], times);
  } else {
    node = membership(builder_.graph(), callee.form, arguments[0], numbers, name);
  }
  numbers_.resize(numbers_.size() - numbers.size());
  return builder_.admitted(node, name);
}

void CallArguments::clear() {
  nodes_.dropFrom(0);
  numbers_.clear();
}

}  // namespace ht
