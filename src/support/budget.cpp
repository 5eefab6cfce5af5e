#include "support/budget.hpp"

#include <algorithm>

#include "support/resident_memory.hpp"

namespace ht {
namespace {

constexpr std::chrono::milliseconds kSlowCheckPeriod(50);

const char* textOf(StopReason reason) {
  switch (reason) {
    case StopReason::TimeLimit: return "time limit";
    case StopReason::MemoryLimit: return "memory limit";
    case StopReason::Interrupted: return "interrupted";
    case StopReason::InternalError: return "internal error";
    case StopReason::GaveUp: break;
  }
  return "gave up";
}

}  // namespace

Stopped::Stopped(StopReason reason) : Stopped(textOf(reason), reason) {}

Stopped::Stopped(const std::string& text, StopReason reason) : halftruth::Stopped(text), reason_(reason) {}

Stopped Stopped::internalError(const std::string& fault) {
  return Stopped("internal error: " + fault + "; please report this problem", StopReason::InternalError);
}

void Budget::stop(StopReason reason) {
  lastStop = reason;
  throw Stopped(reason);
}

void Budget::poll() {
  if (++polls_ == stopAtPoll) stop(StopReason::Interrupted);
  if (interrupt != nullptr && interrupt->load(std::memory_order_relaxed)) stop(StopReason::Interrupted);
  if (!deadline && !heartbeat && memoryBytes == 0) return;
  const Clock::time_point now = Clock::now();
  if (deadline && now >= *deadline) stop(StopReason::TimeLimit);
  if (!nextSlowCheck_) nextSlowCheck_ = now + kSlowCheckPeriod;
  if (now < *nextSlowCheck_) return;
  if (memoryBytes != 0 && residentBytes("self") > memoryBytes) stop(StopReason::MemoryLimit);
  if (heartbeat && heartbeat()) stop(StopReason::Interrupted);
  nextSlowCheck_ = now + kSlowCheckPeriod;
}

void Budget::limitSeconds(double seconds) {
  constexpr double kLongest = 1e9;  // Keeps the sum inside the clock's range.
  const std::chrono::duration<double> span(std::min(seconds, kLongest));
  const Clock::time_point end = Clock::now() + std::chrono::duration_cast<Clock::duration>(span);
  deadline = deadline ? std::min(*deadline, end) : end;
}

std::optional<double> Budget::secondsLeft() const {
  if (!deadline) return std::nullopt;
  return std::max(0.0, std::chrono::duration<double>(*deadline - Clock::now()).count());
}

double secondsSince(Budget::Clock::time_point start) {
  return std::chrono::duration<double>(Budget::Clock::now() - start).count();
}

}  // namespace ht
