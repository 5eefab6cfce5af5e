// Conflict-driven clause learning (Marques-Silva and Sakallah, 1999) with lazy clause generation (Ohrimenko, Stuckey
// and Codish, 2009).
//
// A literal is a bound on a variable. Clauses, interval propagation and the theories tighten bounds until they clash.
// Each can name the bounds behind a deduction when asked, and that reason is a clause, so a conflict is analysed as in
// a SAT solver. The learned clause rules out every other box that fails for the same reason. There are finitely many
// literals, so the search ends.
#include "search/search.hpp"

#include <algorithm>

#include "search/mailbox.hpp"
#include "support/tuning.hpp"

namespace ht::search {
namespace {

Space spaceOf(const Task& task) {
  return task.arithmetic == kProducts && !task.isNonlinear() ? Space::Logarithms : Space::Values;
}

}  // namespace

Search::Search(const Task& task, Notes& notes, Style style, uint64_t seed, Derivation* derivation, Mailbox* mailbox)
    : task_(task),
      notes_(notes),
      style_(style),
      grid_(task.graph),
      store_(Scale(spaceOf(task), task.denominator), derivation),
      trees_(task.graph, store_.scale, store_.variables),
      linear_(task.graph, store_, style == Style::Icp),
      order_(store_),
      encoder_(task.graph, grid_, store_, trees_, linear_, order_),
      brancher_(store_.trail, store_.variables, store_.scale, seed) {
  const uint32_t cells = 2 * store_.scale.unit() + (store_.scale.logarithmic() ? 1 : 0);
  if (mailbox != nullptr)
    port_.emplace(mailbox->exchangeFor(2 * cells + (style == Style::Icp ? 1 : 0)), store_, encoder_);
}

std::optional<Outcome> Search::run(uint64_t ticks, Budget& budget) {
  lastTick_ = this->ticks() + ticks;
  if (taskNumber_ != task_.number) beginQuery();
  while (!store_.refuted()) {
    if (!prepared_ && !prepare(lastTick_, budget)) return std::nullopt;
    std::optional<Outcome> outcome;
    if (store_.refuted()) break;
    if (!propagate(budget)) {
      outcome = resolveConflict();
    } else if (this->ticks() >= lastTick_) {
      return std::nullopt;
    } else if (restarts_.restartIsDue()) {
      restart(budget);
    } else if (store_.trail.level() == 0 && !assumptions_.empty()) {
      outcome = assume();
    } else if (const std::optional<Lit> decision = brancher_.choose()) {
      ++decisions_;
      store_.trail.openLevel();
      store_.trail.assign(*decision, {});
    } else {
      outcome = close(budget);
    }
    if (outcome) return outcome;
    budget.pollSometimes();
  }
  return unsat({});
}

bool Search::propagate(Budget& budget) {
  if (!store_.propagate(budget) || !order_.check()) return false;
  return style_ == Style::Icp || order_.coversAll() || checkLinear(budget);
}

/// It pauses only once the turn is over.
bool Search::checkLinear(Budget& budget) { return linear_.check(budget, std::max(lastTick_, ticks()) - ticks()); }

std::optional<Outcome> Search::resolveConflict() {
  restarts_.noteConflict();
  if (style_ == Style::Icp) ++notes_.intervalConflicts;
  Analysis& analysis = store_.analysis;
  const uint32_t level = analysis.levelOf(store_.conflict);
  if (level == 0) {
    store_.refute();
    return unsat({});
  }
  if (level == 1 && !assumptions_.empty()) {
    Outcome outcome = unsat(analysis.decisionsBehind(store_.conflict.facts));
    backtrack(0);
    return outcome;
  }
  const Analysis::LearnedClause& learned = analysis.learn(store_.conflict, level);
  brancher_.bump(learned.involved);
  if (port_) port_->send(learned.clause, learned.glue);
  backtrack(learned.level);
  const Clauses::Ref ref = store_.clauses.add(learned.clause, learned.glue, learned.lemma);
  store_.trail.assign(learned.clause[0], {Reason::Kind::Clause, ref});
  return std::nullopt;
}

std::optional<Outcome> Search::assume() {
  Trail& trail = store_.trail;
  trail.openLevel();
  for (const Lit lit : assumptions_) {
    if (trail.isFalse(lit)) {
      std::vector<Lit> clashing = store_.analysis.decisionsBehind(std::array{~lit});
      clashing.push_back(lit);
      backtrack(0);
      return unsat(clashing);
    }
    if (!trail.isTrue(lit)) trail.assign(lit, {});
  }
  return std::nullopt;
}

void Search::restart(Budget& budget) {
  budget.poll();
  restarts_.noteRestart();
  backtrack(0);
  store_.propagator.regroup();
  if (style_ == Style::Icp && restarts_.conflicts() >= tuning::kRestartUnit) rephase();
  if (restarts_.reductionIsDue()) {
    store_.analysis.recordRootFacts();
    store_.clauses.reduce();
    restarts_.noteReduction();
  }
  if (port_) imported_ += port_->receive();
}

/// Local search gets stuck a few moves from a model, and propagation can make those moves together (Cai and Zhang,
/// 2021).
void Search::rephase() {
  for (const Side& side : std::exchange(notes_.nearModel, {}))
    brancher_.setPhase(store_.variables.find(side.variable), store_.scale.cellNear(side.low));
}

void Search::backtrack(uint32_t level) {
  if (level >= store_.trail.level()) return;
  ticks_ += uint64_t{15} * (store_.trail.size() - store_.trail.levelEnd(level));
  store_.trail.backtrack(level, [&](const Trail::Entry& entry) {
    brancher_.release(entry);
    store_.propagator.release(entry.lit.view);
  });
  store_.rewind();
  order_.rewind();
  linear_.rewind();
}

/// Backtracks to level 0, where constraints can be added.
void Search::reopen() {
  backtrack(0);
  prepared_ = false;
}

void Search::setGrain(double grain) {
  // Without sums or products it is enough to decide on which side of each constant a variable lies.
  const bool cutsSuffice = task_.arithmetic == kOrderOnly && task_.denominator <= tuning::kMostCuts;
  brancher_.setGrain(style_ == Style::Icp && !cutsSuffice ? grain : 0);
  store_.propagator.setLeastStep(
      std::max(1, static_cast<Cell>(std::min(grain, tuning::kClosingGrain) * store_.scale.unit() / 2)));
}

Outcome Search::unsat(std::span<const Lit> assumed) const {
  Outcome outcome = Outcome::unsat();
  std::vector<View> views;
  for (const Lit lit : assumed) views.push_back(lit.view);
  std::sort(views.begin(), views.end());
  for (size_t index = 0; index < task_.assumptions.size() && !views.empty(); ++index) {
    if (std::binary_search(views.begin(), views.end(), assumptions_[index].view)) {
      outcome.failedAssumptions.push_back(task_.assumptions[index]);
    }
  }
  return outcome;
}

uint64_t Search::ticks() const {
  return ticks_ + store_.ticks() + brancher_.ticks() + encoder_.ticks() + linear_.ticks() + order_.ticks();
}

void Search::report(Statistics& statistics) const {
  statistics[style_ == Style::Icp ? "box_conflicts" : "case_conflicts"] += restarts_.conflicts();
  statistics[style_ == Style::Icp ? "box_ticks" : "case_ticks"] += ticks();
  statistics["conflicts"] += restarts_.conflicts();
  statistics["decisions"] += decisions_;
  statistics["pivots"] += linear_.pivots();
  statistics["stalls"] += style_ == Style::Icp ? notes_.intervalStalls : 0;
  if (port_) statistics["imported_clauses"] += imported_;
}

}  // namespace ht::search
