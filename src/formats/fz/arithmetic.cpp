#include "formats/fz/arithmetic.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "formats/fz/lexer.hpp"
#include "formats/text/number_text.hpp"

namespace ht {

NodeId ArithmeticRules::number(std::string_view text) {
  origin_ = text.data();
  const NodeId node = builder_.anyNumber(text);
  if (graph_.hasRange(node)) wideNumbers_.insert_or_assign(node, text);
  return node;
}

NodeId ArithmeticRules::times(NodeId node, const char* weight) {
  const std::string_view text = between(weight, numberEnd(weight));
  const Rational value = text.empty() ? -1 : builder_.number(text);
  if (value.isInteger() && *weight != '-' && *weight != '+') {
    factors_.push_back(text);
    return node;
  }
  origin_ = weight;
  return applyAsWeights(node, value);
}

NodeId ArithmeticRules::over(NodeId node, std::string_view divisor) {
  // The lexer reads the end of x/2/3 as one fraction, which would turn the second division over.
  if (divisor.find('/') != std::string_view::npos)
    throw SyntaxError(divisor.data(), "write this divisor as one number");
  const Rational value = builder_.number(divisor);
  if (value.isZero()) throw SyntaxError(divisor.data(), "this divides by zero");
  origin_ = divisor.data();
  return applyAsWeights(node, Rational(1) / value);
}

NodeId ArithmeticRules::sum(std::span<const Summand> summands, const char* at) {
  origin_ = at;
  builder_.budget().poll();
  const NodeId node = weightedSum(graph_, 0, summands);
  wideNumbers_.erase(node);
  return builder_.admitted(node, at);
}

NodeId ArithmeticRules::applyAsWeights(NodeId node, Rational weight) {
  for (; !factors_.empty(); factors_.pop_back()) {
    weight *= builder_.number(factors_.back());
    if (!weight.isSmall()) builder_.budget().poll();
  }
  return sum(std::array{Summand{std::move(weight), node}}, origin_);
}

NodeId ArithmeticRules::applyAsMultiples(NodeId node) {
  if (graph_.hasRange(node)) refuseAsTruthValue(node);
  for (const std::string_view factor : factors_) {
    const Rational value = builder_.number(factor);
    const bool fits = value <= int64_t{kMaxRepeats};
    node = multiple(graph_, builder_.logic(), node,
                    fits ? static_cast<uint32_t>(value.smallNumerator()) : ProblemBuilder::repeatCount(factor));
    builder_.admitted(node, factor.data());
    builder_.budget().pollSometimes();
  }
  factors_.clear();
  return node;
}

void ArithmeticRules::alignSides(std::span<NodeId> sides) {
  if (!graph_.hasRanges()) return;
  if (std::ranges::none_of(sides, [&](NodeId side) { return graph_.hasRange(side) && !wideNumbers_.contains(side); })) {
    for (const NodeId side : sides) refuseLoneNumber(side);
  }
  alignRanges(graph_, sides);
}

void ArithmeticRules::refuseLoneNumber(NodeId node) {
  if (const auto found = wideNumbers_.find(node); found != wideNumbers_.end()) builder_.constant(found->second);
}

void ArithmeticRules::refuseAsTruthValue(NodeId node) {
  refuseLoneNumber(node);
  const Token token = scanToken(origin_);
  if (token.isName()) {
    throw SyntaxError(
        origin_, inQuotes(nameOf(token)) +
                     " is a quantity, not a truth value; compare it, or grade it with ramp, triangle or trapezoid");
  }
  const std::string advice = *origin_ == '+' ? "the sum clamped to 1 is SW(x, y)"
                             : *origin_ == '-'
                                 ? "1 - x is ~x, implication is ->, and a name with a hyphen needs backquotes"
                                 : "n*x needs a whole number n, and linear(…) takes weights";
  throw SyntaxError(origin_, "ordinary arithmetic is not a truth value, and stands only in a comparison; " + advice);
}

}  // namespace ht
