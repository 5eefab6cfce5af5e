// The decision heuristic: exponential VSIDS (Eén and Sörensson, 2003) with phase saving (Pipatsrisawat and Darwiche,
// 2007).
//
// Each conflict bumps the variables that it involved, and later bumps count for more, so the search stays on the part
// of the problem that is hard now. A truth value also has an activity for each of its cuts, which tells where in its
// range the conflicts lie. A decision takes the side on which the variable last was, so parts that were solved stay
// solved.
#include "search/cdcl/brancher.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/tuning.hpp"

namespace ht::search {

void Brancher::refresh() {
  for (auto var = static_cast<Var>(states_.size()); var < trail_.variableCount(); ++var) {
    State& state = states_.emplace_back();
    state.activity = increment_ * tuning::kInitialActivity * (1 + random_.fraction());
    if (variables_.node(var) != kNoNode) state.phase = scale_.cellNear(random_.fraction());
  }
  for (Var var = 1; var < states_.size(); ++var) {
    const size_t cutCount = variables_.cuts(var).size();
    states_[var].cutActivities.resize(cutCount > 1 ? cutCount : 0, states_[var].activity);
    requeue(var);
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

std::optional<Lit> Brancher::choose() {
  while (!heap_.empty()) {
    const Var var = heap_.front();
    State& state = states_[var];
    ticks_ += 40;
    std::optional<std::pair<Cell, double>> cut = relevantCut(var);
    if (!cut && grain_ > 0 && variables_.node(var) != kNoNode) {
      // Wide ranges first: halving a narrow one teaches little.
      if (const std::optional<Cell> half = middle(var)) cut = {*half, state.activity * std::sqrt(width(var))};
    }
    if (!cut) {
      removeTop();
    } else if (cut->second < state.key) {
      state.key = cut->second;
      siftDown(0);
    } else {
      return towardsPhase(var, cut->first);
    }
  }
  return std::nullopt;
}

std::optional<std::pair<Cell, double>> Brancher::relevantCut(Var var) const {
  const Cell low = trail_.low(var);
  const Cell high = trail_.high(var);
  if (low == high) return std::nullopt;
  const std::vector<Cell>& cuts = variables_.cuts(var);
  const auto first = std::lower_bound(cuts.begin(), cuts.end(), low) - cuts.begin();
  const auto last = std::lower_bound(cuts.begin() + first, cuts.end(), high) - cuts.begin();
  if (first == last) return std::nullopt;
  const std::vector<double>& activities = states_[var].cutActivities;
  if (activities.empty()) return std::pair(cuts[(first + last) / 2], states_[var].activity);
  const auto best = std::max_element(activities.begin() + first, activities.begin() + last);
  return std::pair(cuts[best - activities.begin()], *best);
}

/// A grid point near the middle of the range, on as coarse a grid as has one: few distinct bounds make learned
/// clauses apply more often.
std::optional<Cell> Brancher::middle(Var var) const {
  const Cell low = trail_.low(var);
  const Cell high = trail_.high(var);
  if (high - low < 2 || width(var) <= grain_) return std::nullopt;
  const Cell centre = scale_.logarithmic() ? scale_.cellNear((scale_.valueNear(low) + scale_.valueNear(high)) / 2)
                                           : low + (high - low) / 2;
  const Cell reach = std::min(high - centre, centre - low) / 2;
  for (Cell step = scale_.coarseStep(); step % 2 == 0; step /= 2) {
    const auto point = static_cast<Cell>(std::lround(static_cast<double>(centre) / step)) * step;
    if (std::abs(point - centre) <= reach && point >= low && point < high) return point;
  }
  return std::clamp(centre & ~1, low + (low & 1), high - 1);
}

std::vector<Lit> Brancher::mostActiveSplits(size_t count, const std::function<bool(Var)>& accepts) const {
  std::vector<std::pair<double, Lit>> open;
  for (Var var = 1; var < states_.size(); ++var) {
    if (!accepts(var)) continue;
    const State& state = states_[var];
    const size_t before = open.size();
    for (size_t index = 0; index < state.cutActivities.size(); ++index) {
      const Lit lit = atMost(var, (variables_.cuts(var)[index] + 1) & ~1);
      if (trail_.isOpen(lit)) open.emplace_back(state.cutActivities[index], lit);
    }
    const std::optional<Cell> half = open.size() == before ? middle(var) : std::nullopt;
    if (half) open.emplace_back(state.activity * width(var), atMost(var, *half));
  }
  std::ranges::stable_sort(open, std::greater<>(), &std::pair<double, Lit>::first);
  std::vector<Lit> splits;
  for (size_t index = 0; index < std::min(count, open.size()); ++index) splits.push_back(open[index].second);
  return splits;
}

double Brancher::activityDecidedBy(const Trail::Entry& entry) const {
  const Var var = varOf(entry.lit.view);
  const State& state = states_[var];
  if (state.cutActivities.empty()) return state.activity;
  const bool falls = isPlus(entry.lit.view);
  const auto placeOf = [&](Cell bound) {
    return std::ranges::lower_bound(variables_.cuts(var), falls ? bound : -bound) - variables_.cuts(var).begin();
  };
  const auto [first, last] = std::minmax({placeOf(entry.lit.bound), placeOf(entry.previousBound)});
  return std::accumulate(state.cutActivities.begin() + first, state.cutActivities.begin() + last, 0.0);
}

void Brancher::shuffle() {
  for (Var var = 1; var < states_.size(); ++var) {
    if (variables_.node(var) == kNoNode) continue;
    const double fraction = random_.fraction();
    states_[var].phase = scale_.cellNear(fraction + tuning::kPhaseOvershoot * (2 * fraction - 1));
  }
}

void Brancher::bump(std::span<const Lit> involved) {
  for (const Lit lit : involved) {
    const Var var = varOf(lit.view);
    State& state = states_[var];
    if (state.cutActivities.empty()) {
      state.activity += increment_;
    } else {
      const std::vector<Cell>& cuts = variables_.cuts(var);
      // A bound between two cuts counts for the one that it implies.
      const auto cut = isPlus(lit.view) ? std::lower_bound(cuts.begin(), cuts.end() - 1, lit.bound)
                                        : std::upper_bound(cuts.begin() + 1, cuts.end(), (~lit).bound) - 1;
      state.activity = std::max(state.activity, state.cutActivities[cut - cuts.begin()] += increment_);
    }
    if (state.heapIndex != kNone) requeue(var);
  }
  increment_ /= tuning::kActivityDecay;
  constexpr double kRescaleAbove = 1e50;
  if (increment_ > kRescaleAbove) {
    for (State& state : states_) {
      state.activity /= kRescaleAbove;
      state.key /= kRescaleAbove;
      for (double& activity : state.cutActivities) activity /= kRescaleAbove;
    }
    increment_ /= kRescaleAbove;
  }
  ticks_ += 10 * involved.size();
}

void Brancher::requeue(Var var) {
  State& state = states_[var];
  state.key = state.activity;
  if (state.heapIndex == kNone) {
    state.heapIndex = static_cast<uint32_t>(heap_.size());
    heap_.push_back(var);
  }
  uint32_t index = state.heapIndex;
  for (; index > 0 && states_[heap_[(index - 1) / 2]].key < state.key; index = (index - 1) / 2) {
    place(heap_[(index - 1) / 2], index);
  }
  place(var, index);
}

void Brancher::siftDown(uint32_t index) {
  const Var var = heap_[index];
  for (uint32_t child = 2 * index + 1; child < heap_.size(); child = 2 * index + 1) {
    if (child + 1 < heap_.size() && states_[heap_[child + 1]].key > states_[heap_[child]].key) ++child;
    if (states_[heap_[child]].key <= states_[var].key) break;
    place(heap_[child], index);
    index = child;
  }
  place(var, index);
}

void Brancher::removeTop() {
  states_[heap_.front()].heapIndex = kNone;
  heap_.front() = heap_.back();
  heap_.pop_back();
  if (!heap_.empty()) siftDown(0);
}

}  // namespace ht::search
