#include "presolve/variable_bounds.hpp"

#include <algorithm>

#include "formula/value_grid.hpp"
#include "formula/walk.hpp"
#include "presolve/interval_propagator.hpp"
#include "support/tuning.hpp"

namespace ht::presolve {
namespace {

Progress narrowVariable(Workspace& work, NodeId variable, const ValueRange& range) {
  if (range.low > work.ranges.high(variable) || range.high < work.ranges.low(variable)) return Progress::Contradiction;
  if (!work.ranges.narrow(variable, range)) return Progress::None;
  work.changed.push_back(variable);
  return Progress::Some;
}

Progress learnBound(Workspace& work, Comparison constraint) {
  const Graph& graph = work.graph;
  const bool fromBelow = graph.isConstant(constraint.low);
  const NodeId constant = fromBelow ? constraint.low : constraint.high;
  const NodeId variable = fromBelow ? constraint.high : constraint.low;
  if (!graph.isConstant(constant) || !graph.isVariable(variable)) return Progress::None;
  ValueRange range;
  Rational& end = fromBelow ? range.low : range.high;
  end = graph.value(constant);
  if (graph.truthStepsOf(variable) != 0) end = roundInward(graph, end, fromBelow, constraint.strict);
  return narrowVariable(work, variable, range);
}

/// Returns false on a contradiction. `loaded` counts the nodes.
bool propagateSlice(Workspace& work, IntervalPropagator& intervals, std::span<const Comparison> constraints,
                    Ranges& found, size_t& loaded) {
  const Graph& graph = work.graph;
  std::vector<Comparison> bounds;
  std::vector<NodeId> conditions;
  std::vector<NodeId> roots;
  for (const Comparison constraint : constraints) {
    if (graph.traits(constraint.low).isProduct() || graph.traits(constraint.high).isProduct()) continue;
    if (!constraint.strict && (graph.isConstant(constraint.low) || graph.isConstant(constraint.high))) {
      bounds.push_back(constraint);
      roots.insert(roots.end(), {constraint.low, constraint.high});
    } else {
      roots.push_back(conditions.emplace_back(conditionOf(work.graph, constraint)));
    }
  }
  // Propagation stops at products, whose bounds the search finds at less cost.
  std::vector<NodeId> nodes = reachable(graph, roots, [&](NodeId node) { return graph.traits(node).isProduct(); });
  loaded += nodes.size();
  intervals.load(nodes);
  std::erase_if(nodes, [&](NodeId node) { return !graph.isVariable(node); });
  for (const NodeId variable : nodes) {
    if (!work.ranges.isFull(variable)) intervals.narrow(variable, work.ranges.of(variable));
    if (!found.isFull(variable)) intervals.narrow(variable, found.of(variable));
  }
  for (const Comparison bound : bounds) intervals.impose(bound);
  for (const NodeId condition : conditions) intervals.assume(condition);
  intervals.allowVisits(tuning::kPresolveVisits);
  if (!intervals.propagate(*work.budget)) return false;
  for (const NodeId variable : nodes) found.narrow(variable, intervals.range(variable));
  return true;
}

}  // namespace

bool propagateBounds(Workspace& work, std::span<const Comparison> constraints, Ranges& found) {
  const Graph& graph = work.graph;
  const auto hasSums = [&](Comparison each) {
    return ((graph.arithmetic(each.low) | graph.arithmetic(each.high)) & kSums) != 0;
  };
  // Without sums, the search finds the same bounds at less cost.
  if (std::ranges::none_of(constraints, hasSums)) return true;
  // Bounds on the constants' grid add nothing to the denominators that the search works with.
  IntervalPropagator intervals(graph, IntervalPropagator::Precision::Grid);
  // Slices bound the memory. Each starts from the ranges that those before it left.
  for (size_t loaded = 0; !constraints.empty() && loaded <= size_t{2} * graph.size();) {
    const size_t count = std::min<size_t>(constraints.size(), tuning::kConditionsPerSlice);
    if (!propagateSlice(work, intervals, constraints.first(count), found, loaded)) return false;
    constraints = constraints.subspan(count);
  }
  return true;
}

bool keepBounds(Workspace& work, const Ranges& found, bool onlyPoints) {
  for (VariableId id = 0; id < work.graph.variableCount(); ++id) {
    const NodeId variable = work.graph.variableNode(id);
    if (found.isFull(variable) || work.definition(variable) != kNoNode || (onlyPoints && !found.isPoint(variable)))
      continue;
    if (narrowVariable(work, variable, found.of(variable)) == Progress::Contradiction) return false;
  }
  return true;
}

Progress learnBounds(Workspace& work, std::span<const Comparison> constraints) {
  Progress progress = Progress::None;
  for (const Comparison constraint : constraints) {
    work.budget->pollSometimes();
    progress = std::max(progress, learnBound(work, constraint));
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
