#pragma once

#include <cstdint>

#include "support/budget.hpp"

namespace ht {

/// Counts the work of exact algebra in ticks of about a nanosecond. Its cost cannot be foreseen, so it runs under a
/// limit. The clock plays no part in that limit, so a run can be repeated.
class Effort {
 public:
  Effort(Budget& budget, uint64_t limit) : budget_(budget), limit_(limit) {}

  /// Call it before the work. Throws Stopped, with the reason GaveUp where the work would pass the limit.
  void charge(uint64_t ticks) {
    if (ticks > limit_ - spent_) throw Stopped("exact algebra would take too long");
    const bool pollIsDue = (spent_ + ticks) / kTicksPerPoll != spent_ / kTicksPerPoll;
    spent_ += ticks;
    if (pollIsDue) budget_.poll();
  }

  [[nodiscard]] uint64_t spent() const { return spent_; }
  [[nodiscard]] Budget& budget() const { return budget_; }

 private:
  static constexpr uint64_t kTicksPerPoll = uint64_t{1} << 16U;

  Budget& budget_;
  uint64_t limit_;
  uint64_t spent_ = 0;
};

}  // namespace ht
