#include "watchdog.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <csignal>

#include "invocation.hpp"
#include "output.hpp"
#include "progress.hpp"

namespace halftruth::cli::watchdog {
namespace {

enum class Phase : uint8_t { Idle, Armed, Firing, OutputOnly };

constexpr int kSignalExitBase = 128;
constexpr std::chrono::milliseconds kOutputGrace(1000);

// A signal handler can reach nothing but globals.
constinit std::atomic<Phase> phase = Phase::Idle;
constinit std::atomic<bool> stopRequested = false;
constinit std::atomic<int> caughtSignal = 0;
constinit std::atomic<bool> timerSet = false;
constinit std::atomic<const LastWords*> lastWords = nullptr;

void handle(int signal, void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
}

void sayWith(int descriptor, std::string_view words, std::string_view reason, std::string_view seconds) {
  while (!words.empty()) {
    const size_t mark = std::min({words.find(kReasonMark), words.find(kSecondsMark), words.size()});
    writeAll(descriptor, words.substr(0, mark));
    if (mark == words.size()) return;
    writeAll(descriptor, words.substr(mark).starts_with(kReasonMark) ? reason : seconds);
    words.remove_prefix(mark + 1);
  }
}

/// Allocates nothing and takes no lock.
void fire(std::string_view reason) {
  Phase expected = Phase::Armed;
  if (!phase.compare_exchange_strong(expected, Phase::Firing)) return;
  const LastWords& words = *lastWords;
  std::array<char, 32> digits{};
  const double elapsed = std::chrono::duration<double>(Clock::now() - words.start).count();
  const char* end =
      std::to_chars(digits.data(), digits.data() + digits.size(), elapsed, std::chars_format::fixed, 3).ptr;
  clearProgress();
  sayWith(STDOUT_FILENO, words.answer, reason, {digits.data(), end});
  sayWith(STDERR_FILENO, words.message, reason, {digits.data(), end});
  _exit(signalExitStatus().value_or(words.exitStatus));
}

void onAlarm(int /*signal*/) {
  if (phase == Phase::OutputOnly && stopRequested) _exit(kSignalExitBase + caughtSignal);
  fire(stopRequested ? "interrupted" : "time limit");
}

void setTimer(std::chrono::microseconds delay) {
  constexpr int64_t kPerSecond = 1'000'000;
  if (!timerSet.exchange(true)) handle(SIGALRM, onAlarm);
  itimerval timer{};
  timer.it_value = {delay.count() / kPerSecond, delay.count() % kPerSecond};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

void onStopSignal(int signal) {
  const int savedError = errno;
  caughtSignal = signal;
  const bool first = !stopRequested.exchange(true);
  if (first && phase == Phase::Armed) setTimer(lastWords.load()->grace);
  if (first && phase == Phase::OutputOnly) setTimer(kOutputGrace);
  errno = savedError;
}

}  // namespace

void install() {
  handle(SIGINT, onStopSignal);
  handle(SIGTERM, onStopSignal);
  handle(SIGPIPE, SIG_IGN);
  handle(SIGXFSZ, SIG_IGN);
}

const std::atomic<bool>& stopFlag() { return stopRequested; }

std::optional<int> signalExitStatus() {
  if (!stopRequested) return std::nullopt;
  return kSignalExitBase + caughtSignal;
}

void arm(LastWords words, std::optional<double> seconds) {
  constexpr double kLongest = 1e8;
  const std::chrono::microseconds grace = words.grace;
  lastWords = new LastWords(std::move(words));  // Never freed: a handler may be reading it.
  phase = Phase::Armed;
  if (seconds) {
    const std::chrono::duration<double> limit(std::min(*seconds, kLongest));
    setTimer(std::chrono::duration_cast<std::chrono::microseconds>(limit) + grace);
  }
  if (stopRequested) setTimer(grace);
}

void disarm() {
  Phase expected = Phase::Armed;
  if (phase.compare_exchange_strong(expected, Phase::Idle)) return;
  while (phase == Phase::Firing) pause();
}

void outputOnly() {
  phase = Phase::OutputOnly;
  if (stopRequested) setTimer(kOutputGrace);
}

void outOfMemory() {
  fire("memory limit");
  disarm();
  clearProgress();
  printMessage("halftruth: error: out of memory\n");
  _exit(kUnknown);
}

}  // namespace halftruth::cli::watchdog
