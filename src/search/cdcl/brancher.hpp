#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "search/cdcl/variables.hpp"
#include "support/random.hpp"

namespace ht::search {

/// Chooses decisions: the variable most active in recent conflicts, cut at a relevant bound or in the middle, on the
/// side of the value it last had.
class Brancher {
 public:
  Brancher(const Trail& trail, const Variables& variables, const Scale& scale, uint64_t seed)
      : trail_(trail), variables_(variables), scale_(scale), random_(seed) {}

  /// Call it after the trail gains variables or relevant bounds.
  void refresh();

  /// A truth value's range is split while it is wider than this; 0 for never.
  void setGrain(double grain);
  [[nodiscard]] double grain() const { return grain_; }

  /// Nothing when every relevant bound is decided and every range is narrow.
  std::optional<Lit> choose();

  /// The most active open literals `variable <= grid point`, among the variables that it accepts.
  [[nodiscard]] std::vector<Lit> mostActiveSplits(size_t count, const std::function<bool(Var)>& accepts) const;
  /// The activity of the cuts that the entry decided.
  [[nodiscard]] double activityDecidedBy(const Trail::Entry& entry) const;

  /// Gives every truth value a random phase.
  void shuffle();
  /// Raises the activity of these bounds, and lets all others decay.
  void bump(std::span<const Lit> involved);
  /// Call it for each entry that is about to be undone.
  void release(const Trail::Entry& entry) {
    const Var var = varOf(entry.lit.view);
    State& state = states_[var];
    const Cell low = trail_.low(var);
    const Cell high = trail_.high(var);
    // A phase outside the range moves to its middle. The nearer end would keep the search on the border of the feasible
    // region, where no whole box is feasible.
    if (state.phase < low || state.phase > high) state.phase = low + (high - low) / 2;
    if (state.heapIndex == kNone || state.key < state.activity) requeue(var);
  }

  void setPhase(Var var, Cell phase) {
    if (var < states_.size()) states_[var].phase = phase;
  }
  [[nodiscard]] uint64_t ticks() const { return ticks_; }

 private:
  struct State {
    double activity = 0;
    uint32_t heapIndex = kNone;
    Cell phase = 0;
    /// In the heap: at least the activity of any open cut.
    double key = 0;
    /// Beside Variables::cuts(), for a variable with several.
    std::vector<double> cutActivities;
  };

  /// The most active open cut, and its activity.
  [[nodiscard]] std::optional<std::pair<Cell, double>> relevantCut(Var var) const;
  [[nodiscard]] Lit towardsPhase(Var var, Cell cut) const {
    return states_[var].phase <= cut ? atMost(var, cut) : ~atMost(var, cut);
  }
  [[nodiscard]] std::optional<Cell> middle(Var var) const;
  [[nodiscard]] double width(Var var) const;

  void requeue(Var var);
  void siftDown(uint32_t index);
  void removeTop();
  void place(Var var, uint32_t index) {
    heap_[index] = var;
    states_[var].heapIndex = index;
  }

  const Trail& trail_;
  const Variables& variables_;
  const Scale& scale_;
  Random random_;
  std::vector<State> states_;
  std::vector<Var> heap_;
  double increment_ = 1;
  double grain_ = 0;
  uint64_t ticks_ = 0;
};

}  // namespace ht::search
