#include "progress.hpp"

#include <sys/ioctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <optional>
#include <string>

#include "output.hpp"
#include "text.hpp"

namespace halftruth::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";

// There is one terminal, and the watchdog has to know what it shows.
constinit std::atomic<bool> progressShown = false;

/// Of the least and the greatest value. Only the main thread uses them.
constinit std::array<std::optional<Narrowing>, 2> narrowings;

std::string narrowingText() {
  std::string text;
  for (const std::optional<Narrowing>& end : narrowings) {
    if (!end) continue;
    constexpr int kPlaces = 4;
    const std::string low = fixedDecimal(end->low, kPlaces);
    const std::string high = fixedDecimal(end->high, kPlaces);
    text += (end->greatest ? "max " : "min ") + (low == high ? low : low + ".." + high) + ", ";
  }
  return text;
}

size_t terminalColumns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

bool canShowProgress() {
  const char* terminal = std::getenv("TERM");  // NOLINT(concurrency-mt-unsafe): nothing changes the environment
  return isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb");
}

void noteNarrowing(const Narrowing& narrowing) {
  std::optional<Narrowing>& other = narrowings[narrowing.greatest ? 0 : 1];
  if (other && other->formula != narrowing.formula) other.reset();
  narrowings[narrowing.greatest ? 1 : 0] = narrowing;
}

void showProgress(std::string_view activity, double seconds) {
  if (seconds < 1 || !canShowProgress()) return;
  std::string line = fixedDecimal(seconds, 1) + " s, " + fixedDecimal(peakMegabytes(), 0) + " MB: ";
  (line += narrowingText()) += activity;
  // A line that wraps cannot be erased.
  if (const size_t columns = terminalColumns(); line.size() >= columns) {
    size_t end = columns - 1;
    while (end > 0 && detail::isContinuationByte(line[end])) --end;
    line.resize(end);
  }
  progressShown = true;
  printMessage(std::string(kEraseLine) + line);
}

void clearProgress() noexcept {
  if (progressShown.exchange(false)) printMessage(kEraseLine);
}

double peakMegabytes() {
  // The peak that getrusage() gives starts at that of the process which started this one.
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> status(std::fopen("/proc/self/status", "re"), std::fclose);
  constexpr std::string_view kPeak = "VmHWM:";
  for (std::array<char, 256> line{}; status && std::fgets(line.data(), line.size(), status.get()) != nullptr;) {
    if (std::string_view(line.data()).starts_with(kPeak)) return std::strtod(&line[kPeak.size()], nullptr) / 1024;
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

}  // namespace halftruth::cli
