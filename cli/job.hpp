#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "halftruth/halftruth.hpp"
#include "invocation.hpp"
#include "report.hpp"

namespace halftruth::cli {

/// How long work may overrun a limit or a signal before it is given up on.
std::chrono::milliseconds graceFor(const Invocation& invocation);

/// One command on one file. The commands say what they find through it, and it turns every failure into a finding.
class Job {
 public:
  using Clock = std::chrono::steady_clock;

  /// Keeps a reference to the invocation. The time limit starts now.
  Job(const Invocation& invocation, std::string file, uint32_t threads);

  void run();
  /// Writes the files that the command asked for.
  void saveFiles();
  [[nodiscard]] Report report() const;

  [[nodiscard]] const Invocation& invocation() const { return invocation_; }
  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] Clock::time_point start() const { return start_; }
  /// Whether anything beyond the headline will be printed as text.
  [[nodiscard]] bool printsText() const { return !invocation_.json && isAlone(); }

  /// Reads the file, if there is one, and passes its warnings on.
  void load();
  /// For calls that no limit applies to.
  Solver& solver() { return solver_; }
  /// The solver, with one of `shares` equal parts of the time that is left.
  Solver& limited(size_t shares = 1);
  [[nodiscard]] Limits limits(size_t shares = 1) const;

  /// The status is the headline, unless the command changes that.
  void conclude(const Answer& answer);
  Findings& findings() { return findings_; }
  JsonObject& json() { return findings_.members; }
  void print(std::string_view line) { findings_.body.append(line).append("\n"); }
  void warn(std::string_view text);
  void note(std::string_view text) { findings_.messages += messageLine(invocation_, file_, "note", text); }
  /// For answers that come from the statements' clashing, which a constant's last digits may have caused.
  void warnOfFloatNoise();

 private:
  [[nodiscard]] bool isAlone() const { return invocation_.files.size() <= 1; }
  [[nodiscard]] double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  void passOn(const Diagnostic& warning);
  /// Inside a catch block.
  void recordFailure();
  void releaseMemory();
  void replaceFindings(Findings findings);
  void fail(const std::string& error, const std::string& message, ExitStatus exitStatus);
  void addStatistics();

  const Invocation& invocation_;
  std::string file_;
  Clock::time_point start_ = Clock::now();
  Solver solver_;
  Findings findings_;
  std::vector<std::string> warnings_;
  std::optional<Diagnostic> floatNoise_;
  std::optional<double> readSeconds_;
  /// The peak when reading ended; only for --stats.
  std::optional<double> readMegabytes_;
  double seconds_ = 0;
};

}  // namespace halftruth::cli
