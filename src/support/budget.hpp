#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "support/errors.hpp"

namespace ht {

enum class StopReason : uint8_t {
  /// The work is too large or beyond the method, or a program that it needs has failed.
  GaveUp,
  /// A check of our own result failed.
  InternalError,
  TimeLimit,
  MemoryLimit,
  Interrupted,
};

/// Whether the budget ended the work.
constexpr bool isLimit(StopReason reason) { return reason >= StopReason::TimeLimit; }

/// Thrown where work ends early. Code tests reason(); what() is the text that a user reads after UNKNOWN.
class Stopped : public halftruth::Stopped {
 public:
  /// With the standard text for the reason.
  explicit Stopped(StopReason reason);
  explicit Stopped(const std::string& text, StopReason reason = StopReason::GaveUp);
  static Stopped internalError(const std::string& fault);

  [[nodiscard]] StopReason reason() const { return reason_; }

 private:
  StopReason reason_;
};

/// The limits on one piece of work. Long loops call poll() at points where unwinding leaves their state usable.
/// A budget belongs to one thread; other threads get a copy.
class Budget {
 public:
  using Clock = std::chrono::steady_clock;

  std::optional<Clock::time_point> deadline;
  /// Set from another thread or a signal handler.
  const std::atomic<bool>* interrupt = nullptr;
  /// A limit on the process's resident memory; 0 for none.
  uint64_t memoryBytes = 0;
  /// Called about every 50 ms on the thread that asked for the work. Returning true interrupts it.
  std::function<bool()> heartbeat;
  /// Stops at this poll, counted from 1; 0 for never. It lets tests stop at every possible point.
  uint64_t stopAtPoll = 0;
  /// Why poll() last threw. A heartbeat interrupts only once, so a caller whose callee catches Stopped looks here.
  std::optional<StopReason> lastStop;

  /// Throws Stopped when a limit is reached. Reads the clock, so call it every 10 µs to 10 ms.
  void poll();

  /// For loops whose steps are too short for poll().
  void pollSometimes() {
    if ((++shortSteps_ & 255U) == 0) poll();
  }

  /// Brings the deadline forward to at most this many seconds from now.
  void limitSeconds(double seconds);
  [[nodiscard]] std::optional<double> secondsLeft() const;

 private:
  [[noreturn]] void stop(StopReason reason);

  uint64_t polls_ = 0;
  uint32_t shortSteps_ = 0;
  std::optional<Clock::time_point> nextSlowCheck_;
};

/// Brings a budget's deadline forward while it lives.
class TimeSlice {
 public:
  TimeSlice(Budget& budget, std::optional<double> seconds) : budget_(budget), deadline_(budget.deadline) {
    if (seconds) budget.limitSeconds(*seconds);
  }
  TimeSlice(const TimeSlice&) = delete;
  TimeSlice& operator=(const TimeSlice&) = delete;
  ~TimeSlice() { budget_.deadline = deadline_; }

 private:
  Budget& budget_;
  std::optional<Budget::Clock::time_point> deadline_;
};

double secondsSince(Budget::Clock::time_point start);

}  // namespace ht
