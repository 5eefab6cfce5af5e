#include "search/portfolio.hpp"

#include <algorithm>

namespace ht::search {
namespace {

constexpr uint64_t kLongestTurn = 4'000'000;
/// Per condition, what the case search is charged before it starts.
constexpr uint64_t kUnfoldingTicks = 1000;
/// Per condition, how long local search keeps half of its early share.
constexpr double kYouthTicks = 2500;

/// Intervals say little about a sum of many terms, and the simplex much.
bool boundsWideSum(const Graph& graph, NodeId condition) {
  constexpr uint32_t kManyTerms = 8;
  return std::ranges::any_of(graph.operands(condition), [&](NodeId side) {
    const NodeId sum = graph.op(side) == Op::Complement ? graph.operand(side, 0) : side;
    return graph.op(sum) == Op::Linear && graph.operandCount(sum) >= kManyTerms;
  });
}

}  // namespace

std::optional<Outcome> Portfolio::takeTurn(Budget& budget) {
  if (taskNumber_ != task_.number) beginQuery();
  budget.poll();
  const std::optional<Slot> slot = nextSlot();
  if (!slot) return Outcome::unknown(lastReason_);
  const uint64_t turn = std::min(10'000 + 500 * task_.conditions.size() + spent_[*slot] / 4, kLongestTurn);
  Method& chosen = method(*slot);
  const uint64_t before = chosen.ticks();
  if (*slot == kLocal && searches_[kIcp]) {
    // Intervals see no conflict in such a box, so a model is often a few moves away.
    if (const std::optional<Box> box = searches_[kIcp]->takeFullBox()) local_->enter(*box);
  }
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
  const bool optimizing = task_.objective && !task_.isNonlinear();
  running_[kLocal] = settings_.localSearch && !optimizing;
  running_[kIcp] = task_.isNonlinear() || (settings_.icp && !optimizing);
  running_[kLra] = optimizing || (settings_.lra && !task_.isNonlinear());
  spent_ = {};
  boundsWideSum_ =
      std::ranges::any_of(task_.assumptions, [&](NodeId node) { return boundsWideSum(task_.graph, node); });
}

double Portfolio::shareOf(Slot slot) const {
  if (slot == kLocal) {
    // Most models turn up within a few steps per condition; after that the chance of one keeps falling.
    // A very large problem is rarely settled in any other way.
    const auto size = static_cast<double>(task_.conditions.size() + task_.assumptions.size() + 1);
    const double age = static_cast<double>(spent_[kLocal]) / (kYouthTicks * size);
    return 0.12 + 2 / (1 + age) + std::min(size * size / 2e7, 50.0);
  }
  if (slot == kIcp || boundsWideSum_ || (searches_[kIcp] && searches_[kIcp]->isStalling())) return 1;
  // Otherwise cases are insurance, which one thread can carry for all.
  return rank_ == 0 ? 0.06 : 0.005;
}

std::optional<Portfolio::Slot> Portfolio::nextSlot() const {
  // Local search alone would never end on a problem without a model.
  constexpr uint64_t kLastLocalTicks = 20'000'000;
  if (!running_[kIcp] && !running_[kLra] && spent_[kLocal] > kLastLocalTicks + spent_[kIcp]) return std::nullopt;
  const auto progress = [&](Slot slot) {
    // Cases are not worth starting until they can be paid for.
    const uint64_t entry = slot == kLra && !searches_[kLra] ? kUnfoldingTicks * task_.conditions.size() : 0;
    return static_cast<double>(spent_[slot] + entry) / shareOf(slot);
  };
  std::optional<Slot> next;
  for (const Slot slot : {kLocal, kIcp, kLra}) {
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
    const Search::Style style = slot == kIcp ? Search::Style::Icp : Search::Style::Lra;
    searches_[slot] = std::make_unique<Search>(task_, style, seed, recording_ ? &derivations_[slot] : nullptr);
    if (exchanges_ != nullptr) searches_[slot]->connect(slot == kIcp ? exchanges_->boxes : exchanges_->cases);
  }
  return *searches_[slot];
}

std::optional<Split> Portfolio::bestSplit() const {
  const bool byCases = searches_[kLra] && (!searches_[kIcp] || spent_[kLra] > spent_[kIcp]);
  const std::unique_ptr<Search>& search = searches_[byCases ? kLra : kIcp];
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

}  // namespace ht::search
