#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "formats/fz/stack.hpp"
#include "formats/problem_builder.hpp"

/// Calls, which clause files and the halftruth language share: TW(a, b), min(a, b), TPN(a, 3),
/// linear(bias, weight, a, ...) and the membership functions.
namespace ht {

/// What a call computes.
struct Callee {
  /// From Count on, some arguments are plain numbers. OfSum is the ordinal sum's counterpart of a Łukasiewicz `op`.
  enum class Form : uint8_t { OfSum, Probability, Formulas, Count, Weights, Ramp, Triangle, Trapezoid };

  Op op = Op::Constant;
  Form form = Form::Formulas;

  /// The index is from 0.
  [[nodiscard]] bool takesNumberAt(size_t index) const {
    if (form <= Form::Formulas) return false;
    return form == Form::Weights ? index == 0 || index % 2 == 1 : form == Form::Count ? index == 1 : index > 0;
  }
  [[nodiscard]] bool takesQuantities() const { return form >= Form::Weights; }
};

/// The logic's own connective, where `opOf` is strongAndOf, strongOrOf, implicationOf or negationOf.
constexpr Callee calleeInLogic(Op (*opOf)(Logic), Logic logic) {
  return hasParts(logic) ? Callee{opOf(Logic::Lukasiewicz), Callee::Form::OfSum} : Callee{opOf(logic)};
}

/// The case of the name is ignored. Throws SyntaxError.
Callee calleeNamed(std::string_view name);
bool isConnectiveName(std::string_view name);

/// The arguments of the calls that are open, innermost last. A plain number holds a place among them as kNoNode.
/// Its functions throw SyntaxError, and `name` is where the call starts.
class CallArguments {
 public:
  explicit CallArguments(ProblemBuilder& builder) : builder_(builder) {}

  [[nodiscard]] uint32_t size() const { return nodes_.size(); }
  [[gnu::always_inline]] void push(NodeId node) { nodes_.push(node); }
  /// Takes the plain number at `at`, and gives its end.
  const char* pushNumber(Callee callee, const char* at, const char* name);
  /// Removes the arguments from `first` on, and gives the call on them.
  [[gnu::always_inline]] NodeId apply(Callee callee, uint32_t first, const char* name) {
    const std::span<const NodeId> arguments = from(first);
    const int wanted = connective(callee.op).operandCount;
    const bool fits = wanted == Connective::kAnyCount || static_cast<size_t>(wanted) == arguments.size();
    const NodeId node = callee.form <= Callee::Form::Formulas && fits ? make(callee, arguments, name)
                                                                      : applyWithNumbers(callee, arguments, name);
    dropFrom(first);
    return node;
  }
  /// Of a callee that takes these formulas and no numbers.
  [[gnu::always_inline]] NodeId make(Callee callee, std::span<const NodeId> formulas, const char* name) {
    if (callee.form != Callee::Form::Formulas) return makeSpecial(callee, formulas, name);
    const NodeId node =
        formulas.size() == 1 ? builder_.makeUnary(callee.op, formulas[0]) : builder_.graph().make(callee.op, formulas);
    return builder_.admitted(node, name);
  }
  std::span<NodeId> from(uint32_t first) { return nodes_.from(first); }
  void dropFrom(uint32_t first) { nodes_.dropFrom(first); }
  void clear();

 private:
  NodeId makeSpecial(Callee callee, std::span<const NodeId> formulas, const char* name);
  /// It refuses a callee that takes no numbers, as one with the wrong count of operands.
  NodeId applyWithNumbers(Callee callee, std::span<const NodeId> arguments, const char* name);

  ProblemBuilder& builder_;
  ParserStack<NodeId> nodes_;
  std::vector<Rational> numbers_;
};

}  // namespace ht
