#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "number/rational.hpp"

namespace ht::control {

/// An arithmetic expression in postfix order.
struct Expression {
  enum class Kind : uint8_t {
    // No operands. The argument is the x of a membership function.
    Number,
    Pi,
    Argument,
    Variable,
    // One operand.
    Negate,
    Abs,
    Sqrt,
    Exp,
    Log,
    Log10,
    Sin,
    Cos,
    Tan,
    // Two operands. Comparisons give 0 or 1.
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
  };

  struct Step {
    Kind kind = Kind::Number;
    Rational number = 0;
    /// Counts the inputs, and then the outputs.
    uint32_t variable = 0;

    bool operator==(const Step&) const = default;
  };

  std::vector<Step> steps;

  static Expression of(Rational number) { return {{{Kind::Number, std::move(number)}}}; }
  static constexpr int operandCount(Kind kind) { return kind < Kind::Negate ? 0 : kind < Kind::Add ? 1 : 2; }

  [[nodiscard]] bool empty() const { return steps.empty(); }
  [[nodiscard]] bool uses(Kind kind) const;
  /// Becomes `this kind other`.
  void combine(Kind kind, const Expression& other);
  bool operator==(const Expression&) const = default;
};

/// What a name stands for, if anything. It may also give a function another meaning.
using NameMeaning = std::function<std::optional<Expression::Step>(std::string_view)>;

/// Reads infix text, after which a NUL stands somewhere. Throws SyntaxError.
Expression parseExpression(std::string_view text, const NameMeaning& meaningOf);

}  // namespace ht::control
