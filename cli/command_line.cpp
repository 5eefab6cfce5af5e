#include "command_line.hpp"

#include <sys/resource.h>

#include <new>

#include "batch.hpp"
#include "grammar.hpp"
#include "job.hpp"
#include "output.hpp"
#include "pages.hpp"
#include "progress.hpp"
#include "watchdog.hpp"

namespace halftruth {
namespace cli {
namespace {

/// A thread's whole stack counts towards the system's limit on data, though little of it is ever used.
uint64_t roomForStacks(const Invocation& invocation) {
  constexpr uint64_t kUsualStack = 8U << 20U;
  if (invocation.options.threads == 1 && invocation.files.size() <= 1) return 0;
  rlimit stack{};
  const bool known = getrlimit(RLIMIT_STACK, &stack) == 0 && stack.rlim_cur != RLIM_INFINITY;
  return (known ? stack.rlim_cur : kUsualStack) * (invocation.options.threads + 1);
}

void armWatchdog(const Job& job) {
  const Invocation& invocation = job.invocation();
  // JSON would escape the mark, so a word stands in for it until the report is made.
  constexpr std::string_view kStandIn = "REASON";
  Report report = makeReport(invocation, job.file(), Findings::unknown(std::string(kStandIn)), watchdog::kSecondsMark);
  for (std::string* text : {&report.answer, &report.messages}) {
    const size_t place = text->rfind(kStandIn);
    if (place != std::string::npos) text->replace(place, kStandIn.size(), watchdog::kReasonMark);
  }
  watchdog::arm(
      {std::move(report.answer), std::move(report.messages), report.exitStatus, job.start(), graceFor(invocation)},
      invocation.seconds);
}

int runAlone(const Invocation& invocation) {
  // Never destroyed: the process is about to end, and a large problem is slow to free.
  Job& job = *new Job(invocation, invocation.files.empty() ? "" : invocation.files[0], invocation.options.threads);
  armWatchdog(job);
  job.run();
  watchdog::disarm();
  clearProgress();
  job.saveFiles();
  const Report report = job.report();
  watchdog::outputOnly();
  printAnswer(report.answer);
  printMessage(report.messages);
  return report.exitStatus;
}

int runInvocation(const Invocation& invocation) {
  switch (invocation.page) {
    case Page::None: break;
    case Page::Help:
      printAnswer(invocation.commandNamed ? helpFor(invocation.command) : generalHelp());
      return kAnswered;
    case Page::Version: printAnswer(std::string("halftruth ") + version() + "\n"); return kAnswered;
    case Page::Manual: printAnswer(manualPage()); return kAnswered;
    case Page::Completions: printAnswer(completionScript(invocation.shell)); return kAnswered;
  }
  // Also without --memory, since the process may have inherited a limit.
  limitProcessMemory(invocation.memoryBytes == 0 ? 0 : invocation.memoryBytes + roomForStacks(invocation),
                     watchdog::outOfMemory);
  return invocation.files.size() > 1 ? runBatch(invocation) : runAlone(invocation);
}

int complain(const char* what, int exitStatus) {
  clearProgress();
  printMessage("halftruth: error: ");
  printMessage(what);
  printMessage(exitStatus == kBadCommandLine ? "\nSee 'halftruth --help'.\n" : "\n");
  return exitStatus;
}

bool mayLoadLibrary(const Invocation& invocation) {
  return invocation.page == Page::None &&
         (invocation.command == Command::Engines || invocation.options.engine == Engine::Scip);
}

int runReportingErrors(int argc, char** argv, BeforeLoading beforeLoading) {
  try {
    if (argc <= 1) {
      printMessage(generalHelp());
      return kBadCommandLine;
    }
    const Invocation invocation = parseCommandLine(argc, argv);
    if (beforeLoading != nullptr && mayLoadLibrary(invocation)) beforeLoading(argv);
    return runInvocation(invocation);
  } catch (const CommandLineError& error) {
    return complain(error.what(), kBadCommandLine);
  } catch (const FileError& error) {
    return complain(error.what(), kBadInput);
  } catch (const std::bad_alloc&) {
    watchdog::outOfMemory();
  } catch (const std::exception& error) {
    return complain(error.what(), kUnknown);
  }
}

}  // namespace
}  // namespace cli

int runCommandLine(int argc, char** argv, BeforeLoading beforeLoading) {
  cli::watchdog::install();
  const int exitStatus = cli::runReportingErrors(argc, argv, beforeLoading);
  return cli::watchdog::signalExitStatus().value_or(exitStatus);
}

}  // namespace halftruth
