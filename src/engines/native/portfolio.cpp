#include "engines/native/portfolio.hpp"

#include <algorithm>
#include <cmath>

namespace ht::native {
namespace {

constexpr uint64_t kLongestTurn = 4'000'000;
/// Per condition, roughly what unfolding costs.
constexpr uint64_t kUnfoldingTicks = 4000;

}  // namespace

std::optional<Outcome> Portfolio::takeTurn(Budget& budget) {
  if (taskNumber_ != task_.number) beginQuery();
  budget.poll();
  const std::optional<Slot> slot = nextSlot();
  if (!slot) return Outcome::unknown(lastReason_);
  const uint64_t turn = std::min(10'000 + 500 * task_.conditions.size() + spent_[*slot] / 4, kLongestTurn);
  Method& chosen = method(*slot);
  const uint64_t before = chosen.ticks();
  std::optional<Outcome> outcome = chosen.run(turn, budget);
  spent_[*slot] += std::max(turn, chosen.ticks() - before);
  winner_ = *slot;
  if (!outcome || outcome->verdict != Verdict::Unknown) return outcome;
  running_[*slot] = false;
  if (*slot != kLocal) lastReason_ = outcome->message;
  return std::nullopt;
}

void Portfolio::beginQuery() {
  taskNumber_ = task_.number;
  const bool optimizing = task_.objective && !task_.isNonlinear() && settings_.caseSearch;
  running_[kLocal] = settings_.localSearch && !optimizing;
  running_[kBoxes] = task_.isNonlinear() || (settings_.boxSearch && !optimizing);
  running_[kCases] = settings_.caseSearch && !task_.isNonlinear();
  spent_ = {};
}

double Portfolio::shareOf(Slot slot) const {
  const auto size = static_cast<double>(task_.conditions.size() + task_.assumptions.size() + 1);
  if (slot == kLocal) {
    // Most models turn up within a few steps per condition. After that the chance of one keeps falling.
    static const double kEarly = tune("EARLY", 2500);
    static const double kLate = tune("LATE", 0.15);
    return kLate + 3 / (1 + static_cast<double>(spent_[kLocal]) / (kEarly * size)) + std::min(size / 5000, 10.0);
  }
  if (slot == kBoxes || (searches_[kBoxes] && searches_[kBoxes]->isStalling())) return 1;
  // Otherwise cases are insurance, which one thread can carry for all.
  return rank_ == 0 ? 0.06 : 0.005;
}

std::optional<Portfolio::Slot> Portfolio::nextSlot() const {
  // Local search alone would never end on a problem without a model.
  constexpr uint64_t kLastLocalTicks = 20'000'000;
  if (!running_[kBoxes] && !running_[kCases] && spent_[kLocal] > kLastLocalTicks + spent_[kBoxes]) return std::nullopt;
  const auto progress = [&](Slot slot) {
    // Cases are not worth starting until they can be paid for.
    const uint64_t entry = slot == kCases && !searches_[kCases] ? kUnfoldingTicks * task_.conditions.size() / 4 : 0;
    return static_cast<double>(spent_[slot] + entry) / shareOf(slot);
  };
  std::optional<Slot> next;
  for (const Slot slot : {kLocal, kBoxes, kCases}) {
    if (running_[slot] && (!next || progress(slot) < progress(*next))) next = slot;
  }
  return next;
}

Method& Portfolio::method(Slot slot) {
  const uint64_t seed = settings_.seed + mixBits(rank_);
  if (slot == kLocal) {
    if (!local_) local_ = std::make_unique<LocalSearch>(task_, seed);
    return *local_;
  }
  if (!searches_[slot]) {
    const Search::Style style = slot == kBoxes ? Search::Style::Boxes : Search::Style::Cases;
    searches_[slot] = std::make_unique<Search>(task_, style, seed, recording_ ? &derivations_[slot] : nullptr);
    if (exchanges_ != nullptr) searches_[slot]->connect(slot == kBoxes ? exchanges_->boxes : exchanges_->cases);
  }
  return *searches_[slot];
}

std::optional<Split> Portfolio::bestSplit() const {
  const bool byCases = searches_[kCases] && (!searches_[kBoxes] || spent_[kCases] > spent_[kBoxes]);
  const std::unique_ptr<Search>& search = searches_[byCases ? kCases : kBoxes];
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
  for (const std::unique_ptr<Search>& search : searches_) largest = std::max(largest, search ? search->variableCount() : 0);
  return largest;
}

}  // namespace ht::native
