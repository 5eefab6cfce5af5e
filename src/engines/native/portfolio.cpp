#include "engines/native/portfolio.hpp"

#include <algorithm>
#include <numeric>

namespace ht::native {

Outcome Portfolio::solve(Budget& budget) {
  if (taskNumber_ != task_.number) beginQuery();
  constexpr uint64_t kLongestSlice = 20'000'000;
  while (const std::optional<Slot> slot = nextSlot()) {
    budget.poll();
    const uint64_t shortest = 20'000 + 500 * task_.conditions.size();
    const uint64_t slice = std::min(shortest + spent_[*slot] / 4, std::max(shortest, kLongestSlice));
    Method& chosen = method(*slot);
    const uint64_t before = chosen.ticks();
    std::optional<Outcome> outcome = chosen.run(slice, budget);
    spent_[*slot] += std::max(slice, chosen.ticks() - before);
    if (!outcome) continue;
    if (outcome->verdict != Verdict::Unknown) {
      winner_ = *slot;
      return std::move(*outcome);
    }
    running_[*slot] = false;
    if (*slot != kLocal) lastReason_ = outcome->message;
  }
  return Outcome::unknown(lastReason_);
}

void Portfolio::beginQuery() {
  taskNumber_ = task_.number;
  const bool optimizing = task_.objective && !task_.isNonlinear() && settings_.caseSearch;
  running_[kLocal] = settings_.localSearch && !optimizing;
  running_[kBoxes] = (settings_.boxSearch || task_.isNonlinear());
  running_[kCases] = settings_.caseSearch && !task_.isNonlinear();
  if (optimizing) running_[kBoxes] = false;
  if (std::getenv("ONLY"))
    for (int slot = 0; slot < 3; ++slot) running_[slot] = slot == tune("ONLY", 0);
  spent_ = {};
  // Unfolding costs more than easy problems take in all.
  if (!searches_[kCases]) spent_[kCases] = 1000 * task_.conditions.size();
}

double Portfolio::shareOf(Slot slot) const {
  if (slot == kLocal) return 0.3;
  if (slot == kBoxes) return 0.6;
  return searches_[kBoxes] && searches_[kBoxes]->stalls() > 0 ? 1.0 : 0.1;
}

std::optional<Portfolio::Slot> Portfolio::nextSlot() const {
  // Local search alone would never end on a problem without a model.
  constexpr uint64_t kLastLocalTicks = 20'000'000;
  if (!running_[kBoxes] && !running_[kCases] && !std::getenv("ONLY") &&
      spent_[kLocal] > kLastLocalTicks + spent_[kBoxes])
    return std::nullopt;
  std::optional<Slot> next;
  const auto progress = [&](Slot slot) { return static_cast<double>(spent_[slot]) / shareOf(slot); };
  for (const Slot slot : {kLocal, kBoxes, kCases}) {
    if (running_[slot] && (!next || progress(slot) < progress(*next))) next = slot;
  }
  return next;
}

Method& Portfolio::method(Slot slot) {
  if (slot == kLocal) {
    if (!local_) local_ = std::make_unique<LocalSearch>(task_, seed_);
    return *local_;
  }
  if (!searches_[slot]) {
    const Search::Style style = slot == kBoxes ? Search::Style::Boxes : Search::Style::Cases;
    searches_[slot] = std::make_unique<Search>(task_, style, seed_, recording_ ? &derivations_[slot] : nullptr);
  }
  return *searches_[slot];
}

std::optional<Split> Portfolio::bestSplit() const {
  const std::unique_ptr<Search>& search = searches_[searches_[kBoxes] ? kBoxes : kCases];
  return search ? search->bestSplit() : std::nullopt;
}

void Portfolio::report(Statistics& statistics) const {
  if (local_) local_->report(statistics);
  for (const std::unique_ptr<Search>& search : searches_) {
    if (search) search->report(statistics);
  }
}

uint32_t Portfolio::size() const {
  uint32_t largest = 0;
  for (const std::unique_ptr<Search>& search : searches_)
    largest = std::max(largest, search ? search->variableCount() : 0);
  return largest;
}

}  // namespace ht::native
