#include "presolve/variable_bounds.hpp"

#include <algorithm>

namespace ht::presolve {
namespace {

/// The nearest truth value that the bound admits; it may lie outside [0, 1].
Rational roundInward(const Rational& bound, bool fromBelow, bool strict, uint64_t truthSteps) {
  const Rational steps = static_cast<int64_t>(truthSteps);
  const Rational scaled = bound * steps;
  if (fromBelow) return (strict ? scaled.floor() + 1 : scaled.ceil()) / steps;
  return (strict ? scaled.ceil() - 1 : scaled.floor()) / steps;
}

Progress learnBound(Workspace& work, Comparison claim) {
  const Graph& graph = work.graph;
  const bool fromBelow = graph.isConstant(claim.left);
  const NodeId constant = fromBelow ? claim.left : claim.right;
  const NodeId variable = fromBelow ? claim.right : claim.left;
  if (!graph.isConstant(constant) || !graph.isVariable(variable)) return Progress::None;
  Range range;
  Rational& end = fromBelow ? range.low : range.high;
  end = graph.value(constant);
  if (isOnGrid(graph, variable)) end = roundInward(end, fromBelow, claim.strict, graph.truthSteps());
  if (range.low > work.ranges.high(variable) || range.high < work.ranges.low(variable)) return Progress::Contradiction;
  if (!work.ranges.narrow(variable, range)) return Progress::None;
  work.changed.push_back(variable);
  return Progress::Some;
}

}  // namespace

Progress learnBounds(Workspace& work, std::span<const Comparison> claims) {
  Progress progress = Progress::None;
  for (const Comparison claim : claims) {
    work.budget->pollSometimes();
    progress = std::max(progress, learnBound(work, claim));
  }
  return progress;
}

void assertRange(Workspace& work, NodeId variable, std::vector<NodeId>& conditions) {
  const Rational& low = work.ranges.low(variable);
  const Rational& high = work.ranges.high(variable);
  if (!low.isZero()) conditions.push_back(work.make(Op::AtMost, {work.constant(low), variable}));
  if (!high.isOne()) conditions.push_back(work.make(Op::AtMost, {variable, work.constant(high)}));
}

}  // namespace ht::presolve
