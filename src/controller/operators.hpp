#pragma once

#include <vector>

#include "controller/arithmetic.hpp"
#include "formats/controller/controller.hpp"

namespace ht::control {

/// The operators of rules, on intervals of truth values. Each rises or falls with its operands, so the ends of the
/// result come from the ends of the operands.
template <class Interval>
struct IntervalOperators {
  using Value = Interval;

  static Interval conjoined(Norm norm, const Interval& a, const Interval& b);
  /// Norm::Sum adds.
  static Interval disjoined(Norm norm, const Interval& a, const Interval& b);
  static Interval hedged(const Hedge& hedge, const Interval& value);
  static Interval weighted(const Rational& weight, const Interval& value) { return Interval::around(weight) * value; }
};

/// A rule's strength in any algebra, which also has leaf(step) for the steps with no operands. `stack` is scratch
/// space.
template <class Algebra>
typename Algebra::Value strengthOf(const Rule& rule, Algebra& algebra, std::vector<typename Algebra::Value>& stack) {
  stack.clear();
  for (const RuleStep& step : rule.condition) {
    if (step.kind < RuleStep::Kind::Hedge) {
      stack.push_back(algebra.leaf(step));
    } else if (step.kind == RuleStep::Kind::Hedge) {
      stack.back() = algebra.hedged(step.hedge, stack.back());
    } else {
      auto& first = stack[stack.size() - 2];
      if (step.norm == Norm::Sum) {
        first = algebra.leaf(RuleStep{RuleStep::Kind::Unknown});
      } else if (step.kind == RuleStep::Kind::And) {
        first = algebra.conjoined(step.norm, first, stack.back());
      } else {
        first = algebra.disjoined(step.norm, first, stack.back());
      }
      stack.pop_back();
    }
  }
  return rule.weight.isOne() ? stack.back() : algebra.weighted(rule.weight, stack.back());
}

}  // namespace ht::control
