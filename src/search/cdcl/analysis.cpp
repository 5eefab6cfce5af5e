// Conflict analysis: the first unique implication point (Zhang, Madigan, Moskewicz and Malik, 2001), then recursive
// clause minimisation (Sörensson and Biere, 2009).
//
// Each bound of the conflict is replaced by its reason, latest first, until one bound of the last level is left. The
// negation of the remaining bounds follows from the problem, and after backjumping it propagates at once. Of each trail
// entry only the bound that the conflict needs is kept, which may be weaker than the one that was set, so the learned
// clause is more general.
#include "search/cdcl/analysis.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "support/tuning.hpp"

namespace ht::search {

uint32_t Analysis::levelOf(const Conflict& conflict) const {
  uint32_t level = 0;
  for (const Lit fact : conflict.facts) {
    if (!trail_.isRootFact(fact)) level = std::max(level, trail_[trail_.entryOf(fact)].level);
  }
  return level;
}

const Analysis::LearnedClause& Analysis::learn(const Conflict& conflict, uint32_t level) {
  assert(level > 0 && level == levelOf(conflict));
  clearMarks();
  levelStart_ = trail_.levelEnd(level - 1);
  for (const Lit fact : conflict.facts) need(fact);

  uint32_t entry = trail_.levelEnd(level);
  while (true) {
    while (marks_[--entry] != Mark::Needed) {
    }
    if (--pending_ == 0) break;
    facts_.clear();
    explain(entry, neededBounds_[entry], facts_);
    if (trail_[entry].reason.kind == Reason::Kind::Clause) clauses_.touch(trail_[entry].reason.id);
    if (derivation_ != nullptr) resolved_.emplace_back(entry, neededBounds_[entry]);
    for (const Lit fact : facts_) need(fact);
  }

  learned_.involved.clear();
  for (const uint32_t index : marked_) learned_.involved.push_back({trail_[index].lit.view, neededBounds_[index]});
  inClause_[trail_[entry].lit.view] = entry;
  dropWeakerBounds();
  minimize();
  inClause_[trail_[entry].lit.view] = kNone;
  buildLearnedClause(entry);
  assert(learned_.level < level);
  assert(std::ranges::all_of(learned_.clause, [&](Lit lit) { return trail_.isFalse(lit); }));
  if (derivation_ != nullptr) learned_.lemma = recordChain(conflict, learned_.clause);
  return learned_;
}

std::vector<Lit> Analysis::decisionsBehind(std::span<const Lit> facts) {
  clearMarks();
  levelStart_ = 0;
  for (const Lit fact : facts) need(fact);
  std::vector<Lit> decisions;
  for (uint32_t entry = trail_.size(); pending_ > 0;) {
    if (marks_[--entry] != Mark::Needed) continue;
    --pending_;
    if (trail_[entry].reason.kind == Reason::Kind::Decision) {
      decisions.push_back(trail_[entry].lit);
      continue;
    }
    facts_.clear();
    explain(entry, neededBounds_[entry], facts_);
    for (const Lit fact : facts_) need(fact);
  }
  return decisions;
}

inline void Analysis::need(Lit fact) {
  ticks_ += 12;
  if (trail_.isRootFact(fact)) return;
  const uint32_t entry = trail_.entryOf(fact);
  if (marks_[entry] == Mark::Needed) {
    neededBounds_[entry] = std::min(neededBounds_[entry], fact.bound);
    return;
  }
  mark(entry, Mark::Needed);
  neededBounds_[entry] = fact.bound;
  if (entry >= levelStart_) {
    ++pending_;
  } else {
    earlier_.push_back(entry);
  }
}

inline void Analysis::explain(uint32_t entry, Cell bound, std::vector<Lit>& facts) {
  const View view = trail_[entry].lit.view;
  const Reason reason = trail_[entry].reason;
  assert(reason.kind != Reason::Kind::Decision && bound >= trail_[entry].lit.bound);
  if (reason.kind == Reason::Kind::Tree) {
    Explanation& kept = explanations_[entry];
    if (std::exchange(kept.bound, bound) != bound) {
      kept.facts.clear();
      propagator_.explain(reason.id, {view, bound}, entry, kept.facts);
    }
    facts.insert(facts.end(), kept.facts.begin(), kept.facts.end());
    return;
  }
  for (const Lit lit : clauses_.literals(reason.id)) {
    if (lit.view != view) facts.push_back(~lit);
  }
}

inline void Analysis::mark(uint32_t entry, Mark mark) {
  marks_[entry] = mark;
  marked_.push_back(entry);
}

void Analysis::clearMarks() {
  for (const uint32_t entry : marked_) marks_[entry] = Mark::None;
  marked_.clear();
  earlier_.clear();
  resolved_.clear();
  pending_ = 0;
  if (marks_.size() < trail_.size()) {
    marks_.resize(trail_.size(), Mark::None);
    neededBounds_.resize(trail_.size());
    explanations_.resize(trail_.size());
  }
  for (; explained_ < trail_.size(); ++explained_) explanations_[explained_].bound = kNoCell;
  inClause_.resize(trail_.viewCount(), kNone);
  if (levelStamps_.size() <= trail_.level()) levelStamps_.resize(trail_.level() + 1);
}

/// Of several bounds on one view, the latest implies the others.
void Analysis::dropWeakerBounds() {
  for (const uint32_t entry : earlier_) {
    uint32_t& latest = inClause_[trail_[entry].lit.view];
    if (latest == kNone || latest < entry) latest = entry;
    marks_[entry] = Mark::None;
  }
  std::erase_if(earlier_, [&](uint32_t entry) { return inClause_[trail_[entry].lit.view] != entry; });
}

void Analysis::minimize() {
  ++stamp_;
  for (const uint32_t entry : earlier_) levelStamps_[trail_[entry].level] = stamp_;
  facts_.clear();
  const auto redundant = std::partition(earlier_.begin(), earlier_.end(),
                                        [&](uint32_t entry) { return !isImplied(entry, neededBounds_[entry], 0); });
  for (const uint32_t entry : earlier_) inClause_[trail_[entry].lit.view] = kNone;
  earlier_.erase(redundant, earlier_.end());
}

/// Whether the clause's bounds from before this entry imply `bound` on its view. Only earlier ones may be used, or
/// two literals could each remove the other.
bool Analysis::isImplied(uint32_t entry, Cell bound, uint32_t depth) {
  if (trail_[entry].reason.kind == Reason::Kind::Decision || depth >= tuning::kMinimizeDepth) return false;
  const size_t first = facts_.size();
  explain(entry, bound, facts_);
  bool implied = true;
  for (size_t index = first; implied && index < facts_.size(); ++index) {
    const Lit fact = facts_[index];
    ticks_ += 8;
    const uint32_t held = inClause_[fact.view];
    if (trail_.isRootFact(fact) || (held < entry && neededBounds_[held] <= fact.bound)) continue;
    const uint32_t cause = trail_.entryOf(fact);
    if (marks_[cause] == Mark::None) {
      const bool hopeful = levelStamps_[trail_[cause].level] == stamp_;
      mark(cause, hopeful && isImplied(cause, trail_[cause].lit.bound, depth + 1) ? Mark::Redundant : Mark::Essential);
    }
    implied = marks_[cause] == Mark::Redundant;
  }
  facts_.resize(first);
  if (implied && derivation_ != nullptr) resolved_.emplace_back(entry, bound);
  return implied;
}

void Analysis::buildLearnedClause(uint32_t implicationPoint) {
  const auto negated = [&](uint32_t entry) { return ~Lit{trail_[entry].lit.view, neededBounds_[entry]}; };
  std::sort(earlier_.begin(), earlier_.end(), std::greater<>());
  learned_.clause.assign(1, negated(implicationPoint));
  learned_.level = earlier_.empty() ? 0 : trail_[earlier_.front()].level;
  learned_.glue = 1;
  uint32_t lastLevel = kNone;
  for (const uint32_t entry : earlier_) {
    learned_.clause.push_back(negated(entry));
    if (trail_[entry].level != lastLevel) ++learned_.glue;
    lastLevel = trail_[entry].level;
  }
  ticks_ += 100 + 20 * earlier_.size();
}

Derivation::Hint Analysis::hintFor(Reason reason, Lit implied) const {
  const bool isRule = reason.kind == Reason::Kind::Tree;
  return {isRule, isRule ? reason.id : clauses_.lemma(reason.id), implied};
}

uint32_t Analysis::recordChain(const Conflict& conflict, std::span<const Lit> clause) {
  recordRootFacts();
  std::sort(resolved_.begin(), resolved_.end());
  for (const auto& [entry, bound] : resolved_) {
    derivation_->hints.push_back(hintFor(trail_[entry].reason, {trail_[entry].lit.view, bound}));
  }
  const bool isRule = conflict.tree != kNone;
  derivation_->hints.push_back({isRule, isRule ? conflict.tree : conflict.lemma, kFalseLit});
  return derivation_->addLemma(Derivation::Lemma::Kind::Chain, clause);
}

void Analysis::recordRootFacts() {
  if (derivation_ == nullptr) return;
  for (; recordedRootFacts_ < trail_.levelEnd(0); ++recordedRootFacts_) {
    const Trail::Entry& entry = trail_[recordedRootFacts_];
    derivation_->hints.push_back(hintFor(entry.reason, kFalseLit));
    derivation_->addLemma(Derivation::Lemma::Kind::Chain, std::array{entry.lit}, kNoNode, true);
  }
}

void Analysis::recordRefutation(const Conflict& conflict) {
  if (derivation_ == nullptr) return;
  resolved_.clear();
  recordChain(conflict, {});
}

}  // namespace ht::search
