// The propagator's state and schedule. Due rules are applied in sweeps up and down the graph, in turns, so that a bound
// crosses a whole formula, or a chain of statements in their order, in one sweep.
#include "presolve/interval_propagator.hpp"

#include <algorithm>

#include "formula/value_grid.hpp"
#include "formula/walk.hpp"

namespace ht::presolve {

bool IntervalPropagator::start(std::span<const NodeId> conditions, std::span<const NodeId> formulas, uint32_t visits,
                               Budget& budget) {
  std::vector<NodeId> roots(conditions.begin(), conditions.end());
  roots.insert(roots.end(), formulas.begin(), formulas.end());
  load(reachable(graph_, roots));
  for (const NodeId condition : conditions) assume(condition);
  allowVisits(visits);
  return propagate(budget);
}

std::vector<NodeId> IntervalPropagator::loadedVariables() const {
  std::vector<NodeId> variables = loaded_;
  std::erase_if(variables, [&](NodeId node) { return !graph_.isVariable(node); });
  return variables;
}

Valuation IntervalPropagator::corner(Rational ValueRange::*end) const {
  Valuation valuation(graph_.variableCount());
  for (VariableId id = 0; id < valuation.size(); ++id) {
    const NodeId variable = graph_.variableNode(id);
    if (variable < sideOf_.size() && sideOf_[variable] != kNone) valuation[id] = range(variable).*end;
  }
  return valuation;
}

void IntervalPropagator::load(std::span<const NodeId> nodes) {
  for (const NodeId node : loaded_) sideOf_[node] = kNone;
  sideOf_.resize(graph_.size(), kNone);
  loaded_.clear();
  cells_.clear();
  uses_.clear();
  trail_.clear();
  cells_.reserve(nodes.size() + 2);
  loaded_.reserve(nodes.size() + 2);
  uses_.reserve(nodes.size());
  refuted_ = keepsTrail_ = false;
  // A test of one operand compares it with one of these.
  addCell(Graph::kZero);
  addCell(Graph::kOne);
  for (const NodeId node : nodes) {
    const std::span<const NodeId> operands = graph_.operands(node);
    for (const NodeId operand : operands) {
      if (sideOf_[operand] == kNone) addCell(operand);
    }
    if (graph_.op(node) == Op::Complement) {
      loaded_.push_back(node);
      sideOf_[node] = sideOf_[operands[0]] ^ 1U;
      continue;
    }
    if (sideOf_[node] == kNone) addCell(node);
    const CellId cell = sideOf_[node] / 2;
    cells_[cell].hasRule = !operands.empty() || graph_.traits(node).weighted;
    for (const NodeId operand : operands) {
      uint32_t& head = cells_[sideOf_[operand] / 2].firstUse;
      uses_.push_back({cell, std::exchange(head, static_cast<uint32_t>(uses_.size()))});
    }
  }
  due_.assign(cells_.size() / 64 + 1, 0);
  firstDue_ = INT64_MAX;
  lastDue_ = -1;
  chooseUnit();
  for (CellId cell = 0; cell < cells_.size(); ++cell) {
    const NodeId node = cells_[cell].node;
    cells_[cell].ranges[0].high = cells_[cell].ranges[1].high = one_;
    if (graph_.isConstant(node)) narrow(node, {graph_.value(node), graph_.value(node)});
    if (cells_[cell].hasRule && graph_.traits(node).weighted) schedule(cell);
  }
}

void IntervalPropagator::addCell(NodeId node) {
  loaded_.push_back(node);
  sideOf_[node] = 2 * static_cast<CellId>(cells_.size());
  cells_.emplace_back().node = node;
}

void IntervalPropagator::chooseUnit() {
  // Sums of a few dozen ends still fit a machine word.
  constexpr int64_t kLargestUnit = int64_t{1} << 57U;
  constexpr int64_t kFineUnit = int64_t{1} << 30U;
  one_ = std::max<int64_t>(1, static_cast<int64_t>(graph_.truthSteps()));
  bool fitsAll = true;
  for (const Cell& cell : cells_) {
    if (!graph_.isConstant(cell.node)) continue;
    const Rational common = lcm(one_, graph_.value(cell.node).denominator());
    fitsAll = fitsAll && common <= kLargestUnit;
    if (common <= kLargestUnit) one_ = common;
  }
  while (!fitsAll && one_ < kFineUnit) one_ *= 2;
}

void IntervalPropagator::narrow(NodeId node, const ValueRange& range) {
  raise(sideOf_[node], range.low * one_);
  lower(sideOf_[node], range.high * one_);
}

void IntervalPropagator::impose(const Comparison& comparison) {
  raise(sideOf_[comparison.high], rangeAt(sideOf_[comparison.low]).low);
  lower(sideOf_[comparison.low], rangeAt(sideOf_[comparison.high]).high);
}

ValueRange IntervalPropagator::range(NodeId node) const {
  const ValueRange& scaled = cells_[sideOf_[node] / 2].ranges[sideOf_[node] % 2];
  return {scaled.low / one_, scaled.high / one_};
}

bool IntervalPropagator::propagate(Budget& budget) {
  for (bool upward = true; !refuted_ && stepsLeft_ > 0 && lastDue_ >= 0; upward = !upward) sweep(upward, budget);
  return !refuted_;
}

void IntervalPropagator::sweep(bool upward, Budget& budget) {
  const int64_t first = std::exchange(firstDue_, INT64_MAX);
  const int64_t last = std::exchange(lastDue_, -1);
  for (int64_t at = upward ? first : last; at >= std::min(first, firstDue_) && at <= std::max(last, lastDue_);
       at += upward ? 1 : -1) {
    const auto cell = static_cast<CellId>(at);
    const uint64_t bit = uint64_t{1} << (cell % 64);
    uint64_t& word = due_[cell / 64];
    if (word == 0) at = upward ? cell | 63U : cell & ~63U;
    if ((word & bit) == 0) continue;
    budget.pollSometimes();
    if (!refuted_ && stepsLeft_ > 0) revise(cells_[cell].node);
    // A rule need not see its own results again.
    word &= ~bit;
  }
}

void IntervalPropagator::schedule(CellId cell) {
  due_[cell / 64] |= uint64_t{1} << (cell % 64);
  firstDue_ = std::min<int64_t>(firstDue_, cell);
  lastDue_ = std::max<int64_t>(lastDue_, cell);
}

void IntervalPropagator::tighten(Side side, Rational low) {
  const Cell& cell = cells_[side / 2];
  const ValueRange& known = rangeAt(side);
  if (graph_.truthStepsOf(cell.node) != 0) low = roundInward(graph_, low / one_, true, false) * one_;
  if (low > known.high) {
    refuted_ = true;
    return;
  }
  if (!low.isInteger()) {
    if (precision_ == Precision::Grid) low = low.floor();
    if (!isWorkable(low) || low == known.low) return;
  }
  if (keepsTrail_) trail_.emplace_back(side, known.low);
  setLow(side, std::move(low));
  if (cell.hasRule) schedule(side / 2);
  for (uint32_t use = cell.firstUse; use != kNone; use = uses_[use].next) {
    schedule(uses_[use].user);
    --stepsLeft_;
  }
}

void IntervalPropagator::setLow(Side side, Rational low) {
  rangeAt(side ^ 1U).high = one_ - low;
  rangeAt(side).low = std::move(low);
}

size_t IntervalPropagator::checkpoint() {
  keepsTrail_ = true;
  return trail_.size();
}

std::vector<NodeId> IntervalPropagator::narrowedSince(size_t checkpoint) const {
  std::vector<NodeId> nodes;
  for (size_t step = checkpoint; step < trail_.size(); ++step) nodes.push_back(cells_[trail_[step].first / 2].node);
  return nodes;
}

/// Rules that are still due stay so, which does no harm.
void IntervalPropagator::backtrack(size_t checkpoint) {
  for (; trail_.size() > checkpoint; trail_.pop_back()) setLow(trail_.back().first, trail_.back().second);
  refuted_ = false;
}

}  // namespace ht::presolve
