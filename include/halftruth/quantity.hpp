#pragma once

#include <concepts>
#include <utility>
#include <vector>

#include "halftruth/formula.hpp"

/// Ordinary arithmetic on formulas, and membership functions. Solver::quantity() makes a variable in its own units.
namespace halftruth {

/// bias + w1·f1 + w2·f2 + …, not clamped. At least one of the formulas must belong to a solver.
HALFTRUTH_API Formula weightedSum(const Number& bias, const std::vector<std::pair<Number, Formula>>& terms);

/// 0 up to `from`, and 1 from `to` on. It falls if `from` is the greater. If they are equal, it is x >= from.
HALFTRUTH_API Formula ramp(const Formula& x, const Number& from, const Number& to);
/// The corners must not fall. A vertical side belongs to the top.
HALFTRUTH_API Formula trapezoid(const Formula& x, const Number& a, const Number& b, const Number& c, const Number& d);
inline Formula triangle(const Formula& x, const Number& a, const Number& b, const Number& c) {
  return trapezoid(x, a, b, b, c);
}

/// The number as a formula to compare with `other`. It may lie outside [0, 1] only if `other` has a range.
HALFTRUTH_API Formula numberBeside(const Formula& other, const Number& number);

namespace detail {

template <class T>
concept PlainNumber = WholeNumber<T> || std::floating_point<T> || std::same_as<T, Number>;
template <class A, class B>
concept FormulaAndNumber = (std::same_as<A, Formula> && PlainNumber<B>) || (PlainNumber<A> && std::same_as<B, Formula>);
template <class A, class B>
concept Summable = FormulaAndNumber<A, B> ||(std::same_as<A, Formula>&& std::same_as<B, Formula>);

template <class A, class B>
Formula side(const A& a, const B& other) {
  if constexpr (PlainNumber<A>) {
    return numberBeside(other, a);
  } else {
    return a;
  }
}

template <class A, class B>
Formula sum(const A& a, int sign, const B& b) {
  if constexpr (PlainNumber<A>) {
    return weightedSum(a, {{sign, b}});
  } else if constexpr (PlainNumber<B>) {
    return weightedSum(Number(sign) * Number(b), {{1, a}});
  } else {
    return weightedSum(0, {{1, a}, {sign, b}});
  }
}

}  // namespace detail

// These are templates so that they take no part in arithmetic on numbers alone.

template <class A, class B>
requires detail::Summable<A, B> Formula operator+(const A& a, const B& b) { return detail::sum(a, 1, b); }
template <class A, class B>
requires detail::Summable<A, B> Formula operator-(const A& a, const B& b) { return detail::sum(a, -1, b); }
inline Formula operator-(const std::same_as<Formula> auto& a) { return weightedSum(0, {{-1, a}}); }
/// For a weight of a type that is not integral.
template <detail::PlainNumber T>
requires(!WholeNumber<T>) Formula operator*(const T& weight, const std::same_as<Formula> auto& a) {
  return weightedSum(0, {{weight, a}});
}
Formula operator/(const std::same_as<Formula> auto& a, const detail::PlainNumber auto& divisor) {
  return weightedSum(0, {{Number(1) / Number(divisor), a}});
}

template <class A, class B>
requires detail::FormulaAndNumber<A, B> Condition operator<(const A& a, const B& b) {
  return detail::side(a, b) < detail::side(b, a);
}
template <class A, class B>
requires detail::FormulaAndNumber<A, B> Condition operator<=(const A& a, const B& b) {
  return detail::side(a, b) <= detail::side(b, a);
}
template <class A, class B>
requires detail::FormulaAndNumber<A, B> Condition operator==(const A& a, const B& b) {
  return detail::side(a, b) == detail::side(b, a);
}
template <class A, class B>
requires detail::FormulaAndNumber<A, B> Condition operator!=(const A& a, const B& b) {
  return detail::side(a, b) != detail::side(b, a);
}
template <class A, class B>
requires detail::FormulaAndNumber<A, B> Condition operator>=(const A& a, const B& b) {
  return detail::side(a, b) >= detail::side(b, a);
}
template <class A, class B>
requires detail::FormulaAndNumber<A, B> Condition operator>(const A& a, const B& b) {
  return detail::side(a, b) > detail::side(b, a);
}
template <detail::PlainNumber A, detail::PlainNumber B>
Condition within(const A& low, const Formula& formula, const B& high) {
  return within(numberBeside(formula, low), formula, numberBeside(formula, high));
}

}  // namespace halftruth
