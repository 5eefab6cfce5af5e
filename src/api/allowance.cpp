#include "api/allowance.hpp"

#include <cmath>

namespace halftruth::detail {

Allowance::Allowance(const Limits& limits, std::atomic<bool>& interrupted)
    : limits_(limits), interrupted_(interrupted) {
  if (limits.seconds) budget_.limitSeconds(*limits.seconds);
  budget_.memoryBytes = limits.memoryBytes;
  budget_.stopAtPoll = limits.polls;
  // A budget watches one flag at every poll. Where there are two, the heartbeat looks at the other.
  const bool watchesShared = limits.stop != nullptr && !interrupted.load(std::memory_order_relaxed);
  budget_.interrupt = watchesShared ? limits.stop : &interrupted;
  if (limits.heartbeat || watchesShared) budget_.heartbeat = [this] { return beat(); };
}

bool Allowance::beat() {
  if (interrupted_.load(std::memory_order_relaxed)) return true;
  try {
    if (!limits_.heartbeat || !limits_.heartbeat()) return false;
  } catch (...) {
    thrown_ = std::current_exception();
  }
  interrupted_.store(true, std::memory_order_relaxed);
  return true;
}

void requireValid(const Limits& limits) {
  if (limits.seconds && (std::isnan(*limits.seconds) || *limits.seconds < 0)) {
    throw UsageError("a time limit must be 0 seconds or more");
  }
}

}  // namespace halftruth::detail
