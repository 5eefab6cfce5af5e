#include "engines/native/core/brancher.hpp"

#include <cmath>

#include "engines/native/tune.hpp"

namespace ht::native {
static const double kDecay = tune("DECAY", 0.95);
static const int kRecent = tune("RECENT", 0);
static const double kWidth = tune("WIDTH", 1);
static const int kOnce = tune("ONCE", 1);
static const int kPhase = tune("PHASE", 0);

void Brancher::refresh() {
  for (auto var = static_cast<Var>(states_.size()); var < trail_.variableCount(); ++var) {
    State& state = states_.emplace_back();
    state.activity = increment_ * 1e-3 * (1 + random_.fraction());
    if (variables_.node(var) != kNoNode) state.phase = scale_.cellNear(random_.fraction());
  }
  for (Var var = 1; var < states_.size(); ++var) {
    if (states_[var].heapIndex == kNone) insert(var);
  }
  ticks_ += 2 * states_.size();
}

void Brancher::setGrain(double grain) {
  grain_ = grain;
  refresh();
}

double Brancher::width(Var var) const {
  if (variables_.node(var) == kNoNode) return trail_.high(var) - trail_.low(var);
  return scale_.valueNear(trail_.high(var)) - scale_.valueNear(trail_.low(var));
}

std::optional<Lit> Brancher::chooseByWidth() {
  Var best = kNone;
  double bestScore = -1;
  for (Var var = 1; var < states_.size(); ++var) {
    if (states_[var].activity <= bestScore || trail_.low(var) == trail_.high(var)) continue;
    const double w = width(var);
    const double score = states_[var].activity * (kWidth == 1 ? w : kWidth == 2 ? w * w : std::pow(w, kWidth));
    if (score > bestScore && cutOf(var)) {
      best = var;
      bestScore = score;
    }
  }
  ticks_ += 4 * states_.size();
  if (best == kNone) return std::nullopt;
  const Cell cut = *cutOf(best);
  bool low = states_[best].phase <= cut;
  if (kPhase == 1) low = !low;
  if (kPhase == 2) low = random_.chance(0.5);
  return low ? atMost(best, cut) : ~atMost(best, cut);
}

std::optional<Lit> Brancher::choose() {
  if (kWidth > 0 && grain_ > 0) return chooseByWidth();
  for (; !heap_.empty(); removeTop()) {
    const Var var = heap_.front();
    ticks_ += 40;
    if (const std::optional<Cell> cut = cutOf(var)) {
      return states_[var].phase <= *cut ? atMost(var, *cut) : ~atMost(var, *cut);
    }
  }
  return std::nullopt;
}

std::optional<Cell> Brancher::cutOf(Var var) const {
  const Cell low = trail_.low(var);
  const Cell high = trail_.high(var);
  if (low == high) return std::nullopt;
  if (grain_ > 0 && variables_.node(var) != kNoNode) {
    if (const std::optional<Cell> cut = middle(var, grain_)) {
      const Cell recent = states_[var].recentCut;
      return kRecent && recent >= low && recent < high ? recent : *cut;
    }
  }
  const std::vector<Cell>& cuts = variables_.cuts(var);
  const auto first = std::lower_bound(cuts.begin(), cuts.end(), low);
  const auto last = std::lower_bound(first, cuts.end(), high);
  if (first == last) return std::nullopt;
  if (kRecent && states_[var].recentCut >= low && states_[var].recentCut < high) return states_[var].recentCut;
  return first[(last - first) / 2];
}

/// A grid point near the middle of the range, on as coarse a grid as has one: few distinct bounds make learned
/// clauses apply more often.
std::optional<Cell> Brancher::middle(Var var, double grain) const {
  const Cell low = trail_.low(var);
  const Cell high = trail_.high(var);
  if (high - low < 2 || width(var) <= grain) return std::nullopt;
  const Cell centre = scale_.logarithmic() ? scale_.cellNear((scale_.valueNear(low) + scale_.valueNear(high)) / 2)
                                           : low + (high - low) / 2;
  const Cell reach = std::min(high - centre, centre - low) / 2;
  for (Cell step = scale_.coarseStep(); step % 2 == 0; step /= 2) {
    const auto point = static_cast<Cell>(std::lround(static_cast<double>(centre) / step)) * step;
    if (std::abs(point - centre) <= reach && point >= low && point < high) return point;
  }
  return std::clamp(centre & ~1, low + (low & 1), high - 1);
}

std::optional<Brancher::Range> Brancher::bestSplit(uint32_t level, const std::function<bool(Var)>& accepts) const {
  const uint32_t end = trail_.levelEnd(level);
  std::optional<Range> best;
  double bestScore = 0;
  for (Var var = 1; var < states_.size(); ++var) {
    if (!accepts(var)) continue;
    const Range range{var, scale_.valueNear(-trail_.boundBefore(minus(var), end).first),
                      scale_.valueNear(trail_.boundBefore(plus(var), end).first)};
    const double score = states_[var].activity * (range.high - range.low);
    if (score <= bestScore) continue;
    best = range;
    bestScore = score;
  }
  return best;
}

void Brancher::reward(std::span<const Lit> involved) {
  ++conflicts_;
  for (const Lit lit : involved) {
    State& state = states_[varOf(lit.view)];
    if (kOnce && state.rewardedAt == conflicts_) continue;
    state.rewardedAt = conflicts_;
    state.recentCut = isPlus(lit.view) ? lit.bound : (~lit).bound;
    state.activity += increment_;
    if (state.heapIndex != kNone) siftUp(state.heapIndex);
  }
  increment_ /= kDecay;
  constexpr double kRescaleAbove = 1e50;
  if (increment_ > kRescaleAbove) {
    for (State& state : states_) state.activity /= kRescaleAbove;
    increment_ /= kRescaleAbove;
  }
  ticks_ += 10 * involved.size();
}

void Brancher::insert(Var var) {
  heap_.push_back(var);
  siftUp(static_cast<uint32_t>(heap_.size() - 1));
}

void Brancher::siftUp(uint32_t index) {
  const Var var = heap_[index];
  for (; index > 0 && states_[heap_[(index - 1) / 2]].activity < states_[var].activity; index = (index - 1) / 2) {
    place(heap_[(index - 1) / 2], index);
  }
  place(var, index);
}

void Brancher::removeTop() {
  states_[heap_.front()].heapIndex = kNone;
  const Var var = heap_.back();
  heap_.pop_back();
  if (heap_.empty()) return;
  uint32_t index = 0;
  for (uint32_t child = 1; child < heap_.size(); child = 2 * index + 1) {
    if (child + 1 < heap_.size() && states_[heap_[child + 1]].activity > states_[heap_[child]].activity) ++child;
    if (states_[heap_[child]].activity <= states_[var].activity) break;
    place(heap_[child], index);
    index = child;
  }
  place(var, index);
}

}  // namespace ht::native
