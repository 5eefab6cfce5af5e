#pragma once

#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/problem_builder.hpp"
#include "formula/quantity.hpp"

namespace ht {

/// Tells ordinary arithmetic from truth values, for the operand that the parser has in hand.
///
/// 2*x is the logic's x | x in `2*x <= y`, and twice x in `2*x + y <= 1`. So a whole factor waits here until the parser
/// says what the operand is used as. Its functions throw SyntaxError.
class ArithmeticRules {
 public:
  explicit ArithmeticRules(ProblemBuilder& builder) : builder_(builder), graph_(builder.graph()) {}

  void restart() { factors_.clear(); }

  [[gnu::always_inline]] NodeId named(std::string_view name, const char* at) {
    origin_ = at;
    return builder_.named(name, at);
  }
  /// A number of any size.
  NodeId number(std::string_view text);
  /// `weight` points to a number, or to a minus sign alone.
  NodeId times(NodeId node, const char* weight);
  NodeId over(NodeId node, std::string_view divisor);
  /// `at` is the first sign.
  NodeId sum(std::span<const Summand> summands, const char* at);

  /// The three uses of an operand: under a connective, where a quantity may stand too, and in a sum.
  [[gnu::always_inline]] NodeId truthValue(NodeId node) { return isPlain(node) ? node : applyAsMultiples(node); }
  NodeId anyValue(NodeId node) {
    return factors_.empty() ? node : graph_.hasRange(node) ? summand(node) : applyAsMultiples(node);
  }
  NodeId summand(NodeId node) { return factors_.empty() ? node : applyAsWeights(node, 1); }

  /// As alignRanges(). A number outside [0, 1] is refused unless some side is a quantity or a sum.
  void alignSides(std::span<NodeId> sides);
  /// Refuses a node that is no more than such a number.
  void refuseLoneNumber(NodeId node);

 private:
  [[nodiscard, gnu::always_inline]] bool isPlain(NodeId node) const {
    return factors_.empty() && (!graph_.hasRanges() || !graph_.hasRange(node));
  }
  NodeId applyAsMultiples(NodeId node);
  NodeId applyAsWeights(NodeId node, Rational weight);
  [[noreturn]] void refuseAsTruthValue(NodeId node);

  ProblemBuilder& builder_;
  Graph& graph_;
  /// The whole factors of the operand, innermost first.
  std::vector<std::string_view> factors_;
  /// The name, number or sign that made the operand, for messages.
  const char* origin_ = nullptr;
  /// The numbers outside [0, 1], each with its latest text.
  std::unordered_map<NodeId, std::string_view> wideNumbers_;
};

}  // namespace ht
