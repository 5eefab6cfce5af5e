#include "job.hpp"

#include <algorithm>
#include <new>

#include "grammar.hpp"
#include "output.hpp"
#include "progress.hpp"
#include "show.hpp"
#include "text.hpp"
#include "watchdog.hpp"

namespace halftruth::cli {

std::chrono::milliseconds graceFor(const Invocation& invocation) {
  // Gurobi works on files, which only an orderly stop removes.
  return std::chrono::milliseconds(invocation.options.engine == Engine::Gurobi ? 500 : 70);
}

Job::Job(const Invocation& invocation, std::string file, uint32_t threads)
    : invocation_(invocation),
      file_(std::move(file)),
      solver_(invocation.semantics ? Solver(*invocation.semantics) : Solver()) {
  Options options = invocation.options;
  options.threads = threads;
  solver_.setOptions(options);
}

void Job::run() {
  try {
    if (watchdog::stopFlag()) throw Stopped("interrupted");
    for (const std::string* path : {&invocation_.certificate, &invocation_.plot, &invocation_.output}) {
      if (!path->empty()) requireWritable(*path);
    }
    specOf(invocation_.command).run(*this);
  } catch (...) {
    recordFailure();
  }
  seconds_ = elapsed();
  if (invocation_.json && !warnings_.empty()) json().texts("warnings", warnings_);
  if (invocation_.statistics && !findings_.error) addStatistics();
}

void Job::saveFiles() {
  try {
    for (const auto& [path, content] : findings_.files) saveFile(path, content);
  } catch (const FileError& error) {
    // The answer was worked for and still stands.
    findings_.messages += messageLine(invocation_, file_, "error", error.what());
    findings_.exitStatus = kBadInput;
    if (invocation_.json) findings_.error = error.what();
  }
}

Report Job::report() const { return makeReport(invocation_, file_, findings_, secondsText(invocation_, seconds_)); }

void Job::load() {
  if (!invocation_.files.empty()) {
    LoadReport loaded = limited().load(file_, invocation_.load);
    for (const Diagnostic& warning : loaded.warnings) passOn(warning);
    floatNoise_ = std::move(loaded.floatNoise);
  }
  const bool namesSum = invocation_.semantics && invocation_.semantics->logic == Logic::Sum;
  if (namesSum && solver_.semantics().logic == Logic::Basic && invocation_.command != Command::Eval) {
    warn("the file has its own logic, bl, which is used instead of the sum; only eval takes a sum beside it");
  }
  addPremises(*this);
  readSeconds_ = elapsed();
  if (invocation_.statistics) readMegabytes_ = peakMegabytes();
  if (!isAlone() || findings_.messages.empty()) return;
  // The user may want to stop a long search over these.
  clearProgress();
  printMessage(std::exchange(findings_.messages, {}));
}

Limits Job::limits(size_t shares) const {
  Limits limits;
  if (invocation_.seconds) {
    limits.seconds = std::max(0.0, *invocation_.seconds - elapsed()) / static_cast<double>(shares);
  }
  limits.memoryBytes = invocation_.memoryBytes;
  limits.stop = &watchdog::stopFlag();
  if (isAlone()) {
    limits.heartbeat = [this] {
      const bool reading = !readSeconds_ && !file_.empty();
      showProgress(std::string(reading ? "read" : specOf(invocation_.command).name) + " " + file_, elapsed());
      return false;
    };
    if (canShowProgress()) limits.narrowed = noteNarrowing;
  }
  return limits;
}

Solver& Job::limited(size_t shares) {
  solver_.setLimits(limits(shares));
  return solver_;
}

void Job::conclude(const Answer& answer) {
  findings_.answer = answer;
  findings_.headline = headlineOf(answer.status);
  if (answer.status == Status::Unsat) warnOfFloatNoise();
}

void Job::warn(std::string_view text) {
  findings_.messages += messageLine(invocation_, file_, "warning", text);
  warnings_.emplace_back(text);
}

void Job::warnOfFloatNoise() {
  if (floatNoise_) passOn(*floatNoise_);
  floatNoise_.reset();
}

void Job::passOn(const Diagnostic& warning) {
  findings_.messages += warning.rendered + "\n";
  warnings_.push_back(warning.rendered.substr(0, warning.rendered.find('\n')));
}

void Job::recordFailure() {
  const auto failWith = [&](const std::exception& error, ExitStatus exitStatus) {
    fail(error.what(), messageLine(invocation_, file_, "error", error.what()), exitStatus);
  };
  try {
    throw;
  } catch (const InputError& error) {
    fail(error.what(), error.what() + std::string("\n"), kBadInput);
    if (!error.diagnostics().empty() && error.diagnostics()[0].line != 0) {
      json().whole("line", error.diagnostics()[0].line).whole("column", error.diagnostics()[0].column);
    }
  } catch (const Stopped& stop) {
    replaceFindings(Findings::unknown(stop.what()));
  } catch (const std::bad_alloc&) {
    releaseMemory();
    replaceFindings(Findings::unknown("memory limit"));
  } catch (const MissingEngine& error) {
    failWith(error, kBadCommandLine);
  } catch (const CommandLineError& error) {
    failWith(error, kBadCommandLine);
  } catch (const Error& error) {
    failWith(error, kBadInput);
  } catch (const FileError& error) {
    failWith(error, kBadInput);
  } catch (const std::exception& error) {
    replaceFindings(Findings::unknown(std::string("internal error: ") + error.what()));
  }
}

void Job::releaseMemory() {
  { const Solver released = std::move(solver_); }
  solver_ = Solver();
}

void Job::replaceFindings(Findings findings) {
  findings.messages.insert(0, findings_.messages);
  findings_ = std::move(findings);
}

void Job::fail(const std::string& error, const std::string& message, ExitStatus exitStatus) {
  Findings failure;
  failure.error = error;
  failure.messages = message;
  failure.exitStatus = exitStatus;
  replaceFindings(std::move(failure));
}

void Job::addStatistics() {
  const double peak = peakMegabytes();
  std::vector<std::pair<std::string, std::string>> figures = {
      {"variables", std::to_string(solver_.variables().size())},
      {"statements", std::to_string(solver_.statementCount())},
      {"read_seconds", fixedDecimal(readSeconds_.value_or(seconds_), 6)},
      {"read_megabytes", fixedDecimal(readMegabytes_.value_or(peak), 1)},
      {"seconds", fixedDecimal(seconds_, 6)},
      {"peak_megabytes", fixedDecimal(peak, 1)},
  };
  for (const auto& [pass, seconds] : solver_.presolveSeconds()) {
    figures.emplace_back("presolve_" + pass + "_seconds", fixedDecimal(seconds, 6));
  }
  for (const auto& [name, count] : solver_.statistics()) figures.emplace_back(name, std::to_string(count));
  JsonObject object;
  for (const auto& [name, figure] : figures) {
    object.raw(name, figure);
    if (invocation_.json) continue;
    if (!isAlone()) findings_.messages.append(file_).append(": ");
    findings_.messages.append(name).append(": ").append(figure).append("\n");
  }
  json().raw("stats", object.finished());
}

}  // namespace halftruth::cli
