#include "search/whole_engine.hpp"

#include <algorithm>

#include "search/cdcl/scale.hpp"
#include "support/tuning.hpp"

namespace ht::search {
namespace {

bool sameObjective(const std::optional<Objective>& a, const std::optional<Objective>& b) {
  return a && b ? a->formula == b->formula && a->direction == b->direction : !a && !b;
}

}  // namespace

void WholeEngine::add(NodeId condition) {
  task_.conditions.push_back(condition);
  lasting_ |= task_.graph.arithmetic(condition);
  resumable_ = false;
}

Outcome WholeEngine::solve(const Query& query, Budget& budget) {
  if (!resumable_ || !std::ranges::equal(query.assumptions, task_.assumptions) ||
      !sameObjective(query.objective, task_.objective)) {
    pose(query);
  }
  resumable_ = true;
  Outcome outcome = team_->solve(query.tickLimit, budget);
  resumable_ = outcome.paused;
  if (refutation_ != nullptr && outcome.verdict == Verdict::Unsat) {
    *refutation_ = team_->leader().takeRefutation();
    retire();
  }
  return outcome;
}

std::optional<Split> WholeEngine::bestSplit() const { return team_ ? team_->leader().bestSplit() : std::nullopt; }

void WholeEngine::report(Statistics& statistics) const {
  for (const auto& [name, count] : retired_) statistics[name] += count;
  if (team_) team_->report(statistics);
}

Arithmetic WholeEngine::arithmeticWith(const Query& query) const {
  unsigned bits = lasting_;
  for (const NodeId assumption : query.assumptions) bits |= task_.graph.arithmetic(assumption);
  if (query.objective) bits |= task_.graph.arithmetic(query.objective->formula);
  return static_cast<Arithmetic>(bits);
}

void WholeEngine::pose(const Query& query) {
  task_.assumptions.assign(query.assumptions.begin(), query.assumptions.end());
  task_.objective = query.objective;
  task_.branchAndBound = query.branchAndBound;
  ++task_.number;
  // The searches are kept if they can express the query. All can express order, and one that was set up for order
  // alone works on values, so it can express sums too.
  const Arithmetic needed = arithmeticWith(query);
  const bool suits = needed == task_.arithmetic || (needed == kOrderOnly && !task_.isNonlinear()) ||
                     (needed == kSums && task_.arithmetic == kOrderOnly);
  if (team_ && (!suits || isCluttered())) retire();
  if (!team_ || needed != kOrderOnly) task_.arithmetic = needed;
  if (team_) return;
  task_.denominator = commonDenominator(task_.graph, concatenated(task_.conditions, task_.assumptions));
  team_ = std::make_unique<Team>(task_, settings_, query.mailbox, refutation_ != nullptr);
}

/// The variables and clauses of old assumptions slow every later query, so at some point a fresh start is cheaper.
bool WholeEngine::isCluttered() {
  const uint32_t size = team_->leader().size();
  usefulSize_ = std::max(usefulSize_, size - lastSize_);
  lastSize_ = size;
  return size > tuning::kClutterAllowance + tuning::kClutterFactor * (usefulSize_ + task_.conditions.size());
}

void WholeEngine::retire() {
  team_->report(retired_);
  team_.reset();
  usefulSize_ = lastSize_ = 0;
}

}  // namespace ht::search
