// Unit propagation with two watched literals (Moskewicz and others, 2001), and clause deletion by glue (Audemard and
// Simon, 2009).
//
// A clause can propagate only when all its literals but one are false, so it need not be read while two of them are
// not. Backtracking makes no literal false, so it leaves the watches alone. Learned clauses that span few decision
// levels propagate most often, and are kept longest.
#include "search/cdcl/clauses.hpp"

#include <algorithm>
#include <cassert>
#include <tuple>

#include "support/budget.hpp"
#include "support/tuning.hpp"

namespace ht::search {

Clauses::Ref Clauses::add(std::span<const Lit> literals, uint32_t glue, uint32_t lemma) {
  if (arena_.size() >= 1U << 30U) throw Stopped("too many clauses");
  const auto ref = static_cast<Ref>(arena_.size());
  arena_.push_back({static_cast<uint32_t>(literals.size()), static_cast<Cell>(records_.size())});
  arena_.insert(arena_.end(), literals.begin(), literals.end());
  records_.push_back({ref, glue, lemma, true});
  if (literals.size() >= 2) {
    watch(literals[0], literals[1], ref);
    watch(literals[1], literals[0], ref);
  }
  return ref;
}

Clauses::Ref Clauses::propagate() {
  while (head_ < trail_.size()) {
    const View view = trail_[head_].lit.view;
    if (trail_.lastEntry(view) != head_++) continue;  // A tighter bound follows.
    if (const Ref conflict = propagateView(view); conflict != kNone) return conflict;
  }
  return kNone;
}

Clauses::Ref Clauses::propagateView(View view) {
  const Cell* upper = trail_.uppers();
  const auto isTrue = [upper](Lit lit) { return upper[lit.view] <= lit.bound; };
  const Cell bound = upper[view];
  std::vector<Watch>& list = watches_[view];
  Watch* next = list.data();
  Watch* end = next + list.size();
  Ref conflict = kNone;
  ticks_ += 10 + 2 * list.size();

  while (next != end) {
    // One branch for both tests: either alone is hard to predict.
    if (static_cast<int>(bound > next->trigger) + static_cast<int>(isTrue(next->blocker)) != 0) {
      ++next;
      continue;
    }
    ticks_ += 30;
    Lit* lits = &arena_[next->ref + 1];
    const uint32_t size = lits[-1].view;
    const Lit other = lits[lits[0].view == opposite(view) ? 1 : 0];
    if (isTrue(other)) {
      (next++)->blocker = other;
      continue;
    }
    uint32_t index = 2;
    while (index < size && isTrue(~lits[index])) ++index;
    if (index < size && isTrue(lits[index])) {
      (next++)->blocker = lits[index];
    } else if (index < size) {
      lits[0] = other;
      lits[1] = lits[index];
      lits[index] = ~Lit{view, next->trigger};
      watch(lits[1], other, next->ref);
      *next = *--end;
    } else if (isTrue(~other)) {
      conflict = next->ref;
      break;
    } else {
      trail_.assign(other, {Reason::Kind::Clause, next->ref});
      (next++)->blocker = other;
    }
  }
  list.resize(end - list.data());
  return conflict;
}

std::vector<bool> Clauses::chooseDeleted() const {
  std::vector<uint32_t> candidates;
  for (uint32_t index = 0; index < records_.size(); ++index) {
    const Record& record = records_[index];
    if (record.glue > (record.used ? tuning::kTier2Glue : tuning::kTier1Glue)) candidates.push_back(index);
  }
  const auto uselessness = [&](uint32_t index) {
    const Record& record = records_[index];
    return std::tuple(!record.used, record.glue, literals(record.ref).size(), -static_cast<int64_t>(index));
  };
  const auto cut = candidates.begin() + static_cast<std::ptrdiff_t>(candidates.size() * tuning::kReducePercent / 100);
  std::nth_element(candidates.begin(), cut, candidates.end(),
                   [&](uint32_t a, uint32_t b) { return uselessness(a) > uselessness(b); });
  std::vector<bool> deleted(records_.size());
  std::for_each(candidates.begin(), cut, [&](uint32_t index) { deleted[index] = true; });
  return deleted;
}

void Clauses::reduce() {
  assert(trail_.level() == 0 && head_ == trail_.size());
  const std::vector<bool> deleted = chooseDeleted();
  const std::vector<Lit> arena = std::exchange(arena_, {});
  const std::vector<Record> records = std::exchange(records_, {});
  arena_.reserve(arena.size());
  for (std::vector<Watch>& list : watches_) list.clear();
  std::vector<Lit> open;
  for (uint32_t index = 0; index < records.size(); ++index) {
    const Record& record = records[index];
    const std::span<const Lit> lits(&arena[record.ref + 1], arena[record.ref].view);
    if (deleted[index] || std::ranges::any_of(lits, [&](Lit lit) { return trail_.isTrue(lit); })) continue;
    open.clear();
    std::ranges::copy_if(lits, std::back_inserter(open), [&](Lit lit) { return !trail_.isFalse(lit); });
    assert(open.size() >= 2);
    add(open, record.glue, record.lemma);
    records_.back().used = false;
  }
  ticks_ += 4 * arena.size();
}

}  // namespace ht::search
