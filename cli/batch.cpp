// Workers take the files in turn while the main thread prints. The main thread is also the watchdog here: it gives up
// on a worker that overruns, so that one file cannot hold up the others.
#include "batch.hpp"

#include <algorithm>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <system_error>
#include <thread>

#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include "job.hpp"
#include "output.hpp"
#include "progress.hpp"
#include "watchdog.hpp"

namespace halftruth::cli {
namespace {

using Seconds = std::chrono::duration<double>;

/// The memory limit is on the whole process, so what one file freed must not count against the next.
void returnFreedMemory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

int gravity(int exitStatus) {
  if (exitStatus == kFound) return 3;
  return exitStatus == kBadCommandLine ? 5 : exitStatus == kBadInput ? 4 : exitStatus == kUnknown ? 2 : 0;
}

/// 10 or 20 only where every file has it.
int combinedExitStatus(int a, int b) {
  if (gravity(a) != gravity(b)) return gravity(a) > gravity(b) ? a : b;
  return a == b ? a : kAnswered;
}

/// Shared with the workers, since one that was given up on may outlive the call.
class Batch : public std::enable_shared_from_this<Batch> {
 public:
  explicit Batch(Invocation invocation)
      : invocation_(std::move(invocation)),
        slots_(invocation_.files.size()),
        workers_(std::min<size_t>(invocation_.options.threads, slots_.size())) {}

  int run() {
    for (size_t worker = 0; worker < workers_; ++worker) startWorker();
    int exitStatus = kAnswered;
    for (size_t index = 0; index < slots_.size(); ++index) {
      const Report report = await(index);
      clearProgress();
      printMessage(report.messages);
      printAnswer(report.answer);
      exitStatus = index == 0 ? report.exitStatus : combinedExitStatus(exitStatus, report.exitStatus);
    }
    return exitStatus;
  }

 private:
  struct Slot {
    std::optional<Job::Clock::time_point> start;
    std::optional<Report> report;
    bool givenUp = false;
  };

  void startWorker() {
    std::thread([batch = shared_from_this()] { batch->work(); }).detach();
  }

  void work() {
    while (const std::optional<size_t> index = takeFile()) {
      if (!runFile(*index)) return;
      if (invocation_.memoryBytes != 0) returnFreedMemory();
    }
  }

  std::optional<size_t> takeFile() {
    const std::lock_guard lock(mutex_);
    if (next_ == slots_.size()) return std::nullopt;
    slots_[next_].start = Job::Clock::now();
    return next_++;
  }

  /// Returns false where another worker has taken this one's place.
  bool runFile(size_t index) {
    const Job::Clock::time_point start = Job::Clock::now();
    try {
      Job job(invocation_, invocation_.files[index], static_cast<uint32_t>(invocation_.options.threads / workers_));
      job.run();
      return deliver(index, job.report());
    } catch (const std::bad_alloc&) {
      return deliver(index, unknownReport(index, "memory limit", start));
    }
  }

  bool deliver(size_t index, Report report) {
    const std::lock_guard lock(mutex_);
    slots_[index].report = std::move(report);
    delivered_.notify_one();
    return !slots_[index].givenUp;
  }

  [[nodiscard]] Report unknownReport(size_t index, const char* reason, Job::Clock::time_point start) const {
    return makeReport(invocation_, invocation_.files[index], Findings::unknown(reason),
                      secondsText(invocation_, Seconds(Job::Clock::now() - start).count()));
  }

  Report await(size_t index) {
    constexpr std::chrono::milliseconds kLookEvery(10);
    std::unique_lock lock(mutex_);
    Slot& slot = slots_[index];
    while (!slot.report) {
      const Job::Clock::time_point now = Job::Clock::now();
      if (const char* reason = overrun(slot, now)) {
        slot.givenUp = true;
        if (!stopSeen_) startWorker();
        return unknownReport(index, reason, slot.start.value_or(now));
      }
      showPlace(index, now);
      delivered_.wait_for(lock, kLookEvery);
    }
    return std::move(*slot.report);
  }

  /// The reason to give up on a file, or null.
  const char* overrun(const Slot& slot, Job::Clock::time_point now) {
    const Seconds grace = graceFor(invocation_);
    if (!stopSeen_ && watchdog::stopFlag()) stopSeen_ = now;
    if (stopSeen_ && now - *stopSeen_ > grace) return "interrupted";
    const bool late = invocation_.seconds && slot.start && now - *slot.start > Seconds(*invocation_.seconds) + grace;
    return late ? "time limit" : nullptr;
  }

  void showPlace(size_t index, Job::Clock::time_point now) {
    constexpr std::chrono::milliseconds kShowEvery(50);
    if (now - lastShown_ < kShowEvery) return;
    lastShown_ = now;
    showProgress(
        "file " + std::to_string(index + 1) + " of " + std::to_string(slots_.size()) + ", " + invocation_.files[index],
        Seconds(now - start_).count());
  }

  const Invocation invocation_;
  std::mutex mutex_;
  std::condition_variable delivered_;
  std::vector<Slot> slots_;
  size_t next_ = 0;
  const size_t workers_;
  const Job::Clock::time_point start_ = Job::Clock::now();
  Job::Clock::time_point lastShown_ = start_;
  std::optional<Job::Clock::time_point> stopSeen_;
};

}  // namespace

int runBatch(const Invocation& invocation) {
  watchdog::outputOnly();
  return std::make_shared<Batch>(invocation)->run();
}

}  // namespace halftruth::cli
