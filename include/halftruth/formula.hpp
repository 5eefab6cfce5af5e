#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "halftruth/number.hpp"

namespace halftruth {
namespace detail {
class Context;
}  // namespace detail

enum class Logic : uint8_t {
  Lukasiewicz,
  Godel,
  Product,
  Sum,    // An ordinal sum of those three, whose parts a Semantics lists.
  Basic,  // Hájek's BL: all continuous t-norms at once.
};

/// A function from valuations to [0, 1]. It is a cheap handle, belongs to the solver that made its variables, and
/// may outlive that solver. Combining formulas of two solvers throws UsageError, as does using an empty one.
///
/// A quantity or an ordinary sum is a formula with a range of its own. It can be compared, summed, bounded and graded
/// by a membership function. It is no truth value, so a connective throws UsageError on it.
class HALFTRUTH_API Formula {
 public:
  /// Empty, as a formula that was moved from is.
  Formula() = default;
  // NOLINTBEGIN(google-explicit-constructor): a number may stand wherever a formula is wanted.
  /// A constant that can be combined with the formulas of any solver. Throws UsageError outside [0, 1].
  Formula(const Number& constant);
  template <class T>
  requires WholeNumber<T> || std::floating_point<T> Formula(T constant) : Formula(Number(constant)) {}
  // NOLINTEND(google-explicit-constructor)

  /// In the halftruth language; cut short with "…" past `maxLength` characters.
  [[nodiscard]] std::string toString(size_t maxLength = 10'000) const;
  /// Where the formula is a single variable.
  [[nodiscard]] std::optional<std::string> variableName() const;
  /// The ends of a quantity's range, or of one that holds every value of a sum. Nothing for a truth value.
  [[nodiscard]] std::optional<std::pair<Number, Number>> range() const;
  /// Those it depends on, in the order they were made.
  [[nodiscard]] std::vector<Formula> variables() const;
  /// Whether the two are written alike and belong to one solver; `==` makes a condition instead.
  [[nodiscard]] bool isSameAs(const Formula& other) const;
  [[nodiscard]] size_t hash() const;

 private:
  friend detail::Bridge;

  std::shared_ptr<detail::Context> context_;
  uint32_t node_ = 0;
  /// Of n * a: the node of a.
  uint32_t base_ = 0;
  /// The value of a constant that belongs to no solver. With a solver, the n of n * a.
  std::shared_ptr<const detail::NumberData> constant_;
};

/// Something that holds or fails under a valuation. It belongs to a solver as a formula does.
class HALFTRUTH_API Condition {
 public:
  /// Empty, as a condition that was moved from is.
  Condition() = default;
  /// The formula has the value 1.
  Condition(const Formula& formula);  // NOLINT(google-explicit-constructor): as a bare formula is a statement

  /// 1 where the condition holds, and 0 elsewhere.
  [[nodiscard]] const Formula& indicator() const { return indicator_; }
  [[nodiscard]] std::string toString(size_t maxLength = 10'000) const;
  [[nodiscard]] bool isSameAs(const Condition& other) const { return indicator_.isSameAs(other.indicator_); }

 private:
  friend detail::Bridge;

  Formula indicator_;
  /// The formula that the condition is about.
  uint32_t subject_ = 0;
};

/// The connectives of one logic. The operators further down take their solver's logic; name another to mix them.
/// Logic::Sum and Logic::Basic can be named only in a solver of that logic.
HALFTRUTH_API Formula strongAnd(Logic logic, const std::vector<Formula>& operands);
HALFTRUTH_API Formula strongOr(Logic logic, const std::vector<Formula>& operands);
HALFTRUTH_API Formula implies(Logic logic, const Formula& a, const Formula& b);
HALFTRUTH_API Formula equivalent(Logic logic, const Formula& a, const Formula& b);
HALFTRUTH_API Formula negation(Logic logic, const Formula& a);
/// a & … & a and a | … | a, for 0 <= n <= 1,000,000.
HALFTRUTH_API Formula power(Logic logic, const Formula& a, int64_t n);
HALFTRUTH_API Formula multiple(Logic logic, int64_t n, const Formula& a);

/// The logic of the solver that the formula belongs to.
HALFTRUTH_API Logic logicOf(const Formula& formula);

HALFTRUTH_API Formula operator&(const Formula& a, const Formula& b);
HALFTRUTH_API Formula operator|(const Formula& a, const Formula& b);
HALFTRUTH_API Formula operator!(const Formula& a);
HALFTRUTH_API Formula implies(const Formula& a, const Formula& b);
HALFTRUTH_API Formula equivalent(const Formula& a, const Formula& b);
template <WholeNumber T>
Formula power(const Formula& a, T n) {
  return power(logicOf(a), a, static_cast<int64_t>(n));
}
/// As n*a in the language: the logic's multiple, but n times a in an ordinary sum, and where a has a range.
HALFTRUTH_API Formula times(int64_t n, const Formula& a);
template <WholeNumber T>
Formula operator*(T n, const Formula& a) {
  return times(static_cast<int64_t>(n), a);
}

/// The same in every logic. `~a` is 1 - a; delta(a) is 1 if a = 1, else 0.
HALFTRUTH_API Formula operator~(const Formula& a);
HALFTRUTH_API Formula delta(const Formula& a);
HALFTRUTH_API Formula minimum(const std::vector<Formula>& operands);
HALFTRUTH_API Formula maximum(const std::vector<Formula>& operands);
/// bias + w1·f1 + w2·f2 + …, clamped to [0, 1]. The numbers are any rationals, and the formulas may have ranges.
HALFTRUTH_API Formula linear(const Number& bias, const std::vector<std::pair<Number, Formula>>& terms);

HALFTRUTH_API Condition operator<(const Formula& a, const Formula& b);
HALFTRUTH_API Condition operator<=(const Formula& a, const Formula& b);
HALFTRUTH_API Condition operator==(const Formula& a, const Formula& b);
HALFTRUTH_API Condition operator!=(const Formula& a, const Formula& b);
HALFTRUTH_API Condition operator>=(const Formula& a, const Formula& b);
HALFTRUTH_API Condition operator>(const Formula& a, const Formula& b);
/// low <= formula <= high, which does not compile as written.
HALFTRUTH_API Condition within(const Formula& low, const Formula& formula, const Formula& high);

HALFTRUTH_API Condition allOf(const std::vector<Condition>& conditions);
HALFTRUTH_API Condition anyOf(const std::vector<Condition>& conditions);
HALFTRUTH_API Condition operator!(const Condition& condition);
inline Condition operator&&(const Condition& a, const Condition& b) { return allOf({a, b}); }
inline Condition operator||(const Condition& a, const Condition& b) { return anyOf({a, b}); }

/// Pairs of a variable and the formula to put in its place.
using Substitution = std::vector<std::pair<Formula, Formula>>;

/// All the variables are replaced at once.
HALFTRUTH_API Formula substitute(const Formula& formula, const Substitution& substitution);
HALFTRUTH_API Condition substitute(const Condition& condition, const Substitution& substitution);

}  // namespace halftruth
