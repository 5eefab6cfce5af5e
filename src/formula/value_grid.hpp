#pragma once

#include <cstdint>
#include <vector>

#include "formula/graph.hpp"

namespace ht {

/// Which formulas take finitely many values, as far as their form shows. The values of such a formula are multiples
/// of one step, and so are those of a weighted sum of such formulas. A bound on it may be rounded to that step.
class ValueGrid {
 public:
  /// With `assumedSteps`, variables that range over all of [0, 1] are taken to be multiples of its inverse.
  explicit ValueGrid(const Graph& graph, uint64_t assumedSteps = 0) : graph_(graph), assumedSteps_(assumedSteps) {}

  /// Every value of the node is a multiple of 1 / steps. It is 0 where no such number is known.
  uint64_t stepsOf(NodeId node);

  /// The step of a sum of terms, each a node and its coefficient. It is 0 where none is known.
  template <class Terms>
  Rational stepOfSum(const Terms& terms) {
    Rational step;
    for (const auto& [node, coefficient] : terms) {
      const auto steps = static_cast<int64_t>(stepsOf(node));
      if (steps == 0) return 0;
      step = gcd(step, coefficient / steps);
    }
    return step;
  }

 private:
  [[nodiscard]] uint64_t stepsFromOperands(NodeId node) const;

  const Graph& graph_;
  uint64_t assumedSteps_;
  std::vector<uint64_t> steps_;
  std::vector<NodeId> stack_;
};

/// The multiple c of `step` with which sum + c >= 0 says the same as sum + constant >= 0, or > 0 if `strict`, about
/// a sum that is a multiple of `step`.
inline Rational roundedConstant(const Rational& constant, bool strict, const Rational& step) {
  const Rational steps = constant / step;
  return (strict ? steps.ceil() - 1 : steps.floor()) * step;
}

/// The nearest of the graph's finitely many truth values that the bound admits. It may lie outside [0, 1].
inline Rational roundInward(const Graph& graph, const Rational& bound, bool fromBelow, bool strict) {
  const Rational step(1, static_cast<int64_t>(graph.truthSteps()));
  return fromBelow ? -roundedConstant(-bound, strict, step) : roundedConstant(bound, strict, step);
}

/// The least common multiple of two numbers of steps; 0 if either is 0 or the result is very large.
uint64_t commonSteps(uint64_t a, uint64_t b);

}  // namespace ht
