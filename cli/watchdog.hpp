#pragma once

#include <atomic>
#include <chrono>
#include <optional>
#include <string>

/// The signals of the process. Limits are cooperative: Ctrl-C sets a flag, and the work ends at its next poll. Work
/// that does not poll in time, such as one product of huge numbers or a read from a silent pipe, is ended from here
/// with an answer that was prepared beforehand.
namespace halftruth::cli::watchdog {

using Clock = std::chrono::steady_clock;

/// In prepared answers these stand for what is known only at the end. No JSON string holds them.
constexpr std::string_view kReasonMark = "\x01";
constexpr std::string_view kSecondsMark = "\x02";

struct LastWords {
  std::string answer;
  std::string message;
  int exitStatus = 0;
  Clock::time_point start;
  /// How long the work may overrun.
  std::chrono::milliseconds grace{};
};

/// Catches SIGINT and SIGTERM, and turns a closed pipe or a file size limit into a failed write.
void install();
const std::atomic<bool>& stopFlag();
/// 130 after SIGINT and 143 after SIGTERM.
std::optional<int> signalExitStatus();

/// Until disarm(), an overrun of `seconds` from now, or of a signal, ends the process with these words.
void arm(LastWords words, std::optional<double> seconds);
/// Does not return if the words are being said.
void disarm();
/// From here on this thread only waits and prints. Should printing block, a signal still ends the process.
void outputOnly();
/// Ends the process with the last words, or else with a message.
[[noreturn]] void outOfMemory();

}  // namespace halftruth::cli::watchdog
