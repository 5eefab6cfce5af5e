// Bringing the task's conditions into the store.
#include <algorithm>
#include <unordered_set>

#include "formula/comparison.hpp"
#include "search/search.hpp"
#include "support/tuning.hpp"

namespace ht::search {
namespace {

using RuleKind = Derivation::Rule::Kind;

/// 0 <= f, or f <= 1. Presolve drops these, but a certificate's search sees the statements as written.
bool isEmptyBound(const Graph& graph, NodeId condition) {
  const std::optional<Comparison> bound = comparisonOf(graph, condition);
  return bound && !bound->strict && (bound->low == Graph::kZero || bound->high == Graph::kOne);
}

}  // namespace

void Search::beginQuery() {
  reopen();
  taskNumber_ = task_.number;
  for (const Lit lit : assumptions_) brancher_.setPhase(varOf(lit.view), 0);
  assumptions_.clear();
  goal_.reset();
  deadEnds_ = 0;
  offGridRounds_ = 0;
  setGrain(tuning::kFirstGrain);
  if (!task_.isNonlinear()) {
    store_.propagator.setResolution(
        Resolution::fitting(store_.scale, task_.denominator, task_.arithmetic != kOrderOnly));
  }

  if (!task_.objective || style_ != Style::Lra) return;
  Goal goal{task_.objective->formula, task_.objective->direction == Direction::Maximize ? 1 : -1};
  while (task_.graph.op(goal.node) == Op::Complement) goal = {task_.graph.operand(goal.node, 0), -goal.sign};
  if (task_.graph.isConstant(goal.node)) return;
  encoder_.expose(goal.node, goal.sign);
  if (store_.scale.logarithmic()) store_.variables.markRelevant(encoder_.enforce(Atom::aboveZero(goal.node)));
  goal_ = goal;
}

/// Adds what is new in the task, and stops at `until` so that the other methods need not wait. True when it is done.
bool Search::prepare(uint64_t until, Budget& budget) {
  while (!store_.refuted()) {
    if (ticks() >= until) return false;
    budget.pollSometimes();
    if (const std::optional<TreeBuilder::Definition> definition = trees_.takeMissingDefinition()) {
      store_.addTree(trees_.ofDefinition(*definition), RuleKind::Definition, kTrueLit, definition->node);
      ticks_ += 1000;
    } else if (style_ == Style::Icp && measuredConditions_ < task_.conditions.size()) {
      trees_.measure(task_.conditions[measuredConditions_++]);
      ticks_ += 150;
    } else if (includedConditions_ < task_.conditions.size()) {
      const NodeId condition = task_.conditions[includedConditions_++];
      store_.addClause({include(condition)}, Derivation::Lemma::Kind::Premise, condition);
    } else if (assumptions_.size() < task_.assumptions.size()) {
      assumptions_.push_back(include(task_.assumptions[assumptions_.size()]));
    } else if (introducedVariables_ < store_.trail.variableCount()) {
      introduce(introducedVariables_++);
    } else if (!encoder_.advance()) {
      break;
    }
  }
  brancher_.refresh();
  prepared_ = true;
  return true;
}

Lit Search::include(NodeId condition) {
  const auto [place, isNew] = guards_.try_emplace(condition, kTrueLit);
  if (!isNew) return place->second;
  const Lit guard = encoder_.nameCondition(condition);
  place->second = guard;
  if (style_ == Style::Lra) encoder_.enforce(Atom::aboveZero(condition));
  if (style_ == Style::Icp && !task_.graph.isConstant(condition)) addTrees(condition, guard);
  return guard;
}

void Search::addTrees(NodeId condition, Lit guard) {
  std::vector<NodeId> parts;
  std::unordered_set<NodeId> seen;
  for (NodeId part = condition;; part = parts.back(), parts.pop_back()) {
    if (task_.graph.op(part) == Op::Min) {
      for (const NodeId below : task_.graph.operands(part)) {
        if (seen.insert(below).second) parts.push_back(below);
      }
    } else if (!isEmptyBound(task_.graph, part)) {
      store_.addTree(trees_.ofCondition(part), RuleKind::Condition, guard, part);
      ticks_ += 550;
    }
    if (parts.empty()) return;
  }
}

void Search::introduce(Var var) {
  const Scale& scale = store_.scale;
  const NodeId node = store_.variables.node(var);
  if (node == kNoNode) return;
  // Cuts of their own, each with its activity, let the search learn where in a range the conflicts lie.
  int32_t parts = task_.denominator;
  while (task_.arithmetic != kOrderOnly && parts < tuning::kFewestCuts) parts *= 2;
  for (int32_t part = 0; style_ == Style::Icp && parts <= tuning::kMostCuts && part < parts; ++part) {
    const auto cellAt = [&](int32_t index) { return scale.cellNear(static_cast<double>(index) / parts); };
    store_.variables.markRelevant(atMost(var, cellAt(part)));
    store_.variables.markRelevant(atLeast(var, cellAt(part + 1)));
    ticks_ += 50;
  }
  if (!scale.logarithmic() && (style_ == Style::Icp || task_.graph.isVariable(node))) excludeBetweenSteps(var);
}

/// So that a bound on a node with few values is rounded by unit propagation.
void Search::excludeBetweenSteps(Var var) {
  const NodeId node = store_.variables.node(var);
  const uint64_t steps = grid_.stepsOf(node);
  if (steps == 0 || steps > tuning::kMostEagerGaps || store_.scale.unit() % steps != 0) return;
  const Cell width = store_.scale.top() / static_cast<Cell>(steps);
  for (Cell below = 0; below < store_.scale.top(); below += width) {
    store_.addClause({atMost(var, below), atLeast(var, below + width)}, Derivation::Lemma::Kind::Unfolding, node);
  }
}

void Search::excludeBetweenTruthValues(NodeId variable, const Rational& below) {
  const Rational above = below + Rational(1, static_cast<int64_t>(task_.graph.truthSteps()));
  const Lit low = encoder_.enforceBound(variable, -1, below);
  store_.addClause({low, encoder_.enforceBound(variable, 1, above)}, Derivation::Lemma::Kind::Grid, variable);
  // The two bounds may be one Boolean and its negation, which make no clause but must be decided.
  store_.variables.markRelevant(low);
}

}  // namespace ht::search
