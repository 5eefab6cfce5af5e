// An algorithm portfolio (Gomes and Selman, 2001) under stride scheduling (Waldspurger and Weihl, 1995).
//
// No method wins everywhere, and their running times differ by orders of magnitude. So it pays to run them all: a
// method with a tenth of the time answers at most ten times later than it would alone. The next turn always goes to
// the method that is furthest behind its share.
#include "search/portfolio.hpp"

#include <algorithm>

#include "support/random.hpp"
#include "support/tuning.hpp"

namespace ht::search {

Portfolio::Portfolio(const Task& task, const Settings& settings, uint32_t rank, Mailbox* mailbox, bool recording)
    : context_{task, settings, rank, recording, mailbox, {}}, slots_(methodKinds().size()) {
  for (size_t index = 0; index < slots_.size(); ++index) slots_[index].kind = &methodKinds()[index];
}

std::optional<Outcome> Portfolio::takeTurn(Budget& budget) {
  if (taskNumber_ != context_.task.number) beginQuery();
  budget.poll();
  latest_ = nextSlot();
  if (latest_ == nullptr) return Outcome::unknown(lastReason_);
  Slot& slot = *latest_;
  if (!slot.method) {
    slot.method = slot.kind->make(context_, context_.settings.seed + mixBits(context_.rank),
                                  context_.recording ? &slot.derivation : nullptr);
  }
  const uint64_t first = tuning::kFirstTurnTicks + tuning::kTurnTicksPerCondition * context_.task.conditions.size();
  const uint64_t turn = std::min(first + slot.spent / tuning::kTurnGrowthDivisor, tuning::kLongestTurnTicks);
  const uint64_t before = slot.method->ticks();
  // Charged first, or a method whose every turn outlasts the caller's time limit would keep the others waiting for
  // ever.
  slot.spent += turn;
  std::optional<Outcome> outcome = slot.method->run(turn, budget);
  slot.spent += std::max(turn, slot.method->ticks() - before) - turn;
  if (!outcome || outcome->verdict != Verdict::Unknown) return outcome;
  slot.share = 0;
  if (slot.kind->refutes && !outcome->message.empty()) lastReason_ = outcome->message;
  return std::nullopt;
}

void Portfolio::beginQuery() {
  taskNumber_ = context_.task.number;
  context_.notes.promisingBox.reset();
  context_.notes.nearModel.clear();
  context_.notes.localStagnation = 1;
  lastReason_ = "no method can settle this problem";
  for (Slot& slot : slots_) {
    slot.share = slot.kind->share(context_);
    slot.spent = 0;
  }
}

/// Methods that only look for models would never end on a problem that has none.
bool Portfolio::isHopeless() const {
  uint64_t refuting = 0;
  for (const Slot& slot : slots_) {
    if (slot.kind->refutes && slot.share > 0) return false;
    if (slot.kind->refutes) refuting += slot.spent;
  }
  return ticksSpent() - refuting > tuning::kLocalLastTicks + refuting;
}

double Portfolio::virtualTime(const Slot& slot) const {
  const MethodKind& kind = *slot.kind;
  const double share = kind.currentShare != nullptr ? kind.currentShare(context_, slot.share, slot.spent) : slot.share;
  if (!slot.method) return static_cast<double>(kind.setupTicks * context_.task.conditions.size()) / share;
  return static_cast<double>(slot.spent) / (share * slot.method->promise());
}

Portfolio::Slot* Portfolio::nextSlot() {
  if (isHopeless()) return nullptr;
  Slot* next = nullptr;
  for (Slot& slot : slots_) {
    if (slot.share > 0 && (next == nullptr || virtualTime(slot) < virtualTime(*next))) next = &slot;
  }
  return next;
}

uint64_t Portfolio::ticksSpent() const {
  if (taskNumber_ != context_.task.number) return 0;
  uint64_t total = 0;
  for (const Slot& slot : slots_) total += slot.spent;
  return total;
}

std::optional<Split> Portfolio::bestSplit() const {
  std::optional<Split> best;
  uint64_t longest = 0;
  for (const Slot& slot : slots_) {
    if (!slot.method || (best && slot.spent <= longest)) continue;
    if (std::optional<Split> split = slot.method->bestSplit()) {
      best = std::move(split);
      longest = slot.spent;
    }
  }
  return best;
}

void Portfolio::report(Statistics& statistics) const {
  // Scripts read these, whichever methods have had a turn.
  for (const char* name :
       {"box_conflicts", "box_ticks", "case_conflicts", "case_ticks", "conflicts", "decisions", "pivots", "stalls"})
    statistics.try_emplace(name);
  for (const Slot& slot : slots_) {
    if (slot.method) slot.method->report(statistics);
  }
}

uint32_t Portfolio::size() const {
  uint32_t largest = 0;
  for (const Slot& slot : slots_) {
    if (slot.method) largest = std::max(largest, slot.method->variableCount());
  }
  return largest;
}

}  // namespace ht::search
