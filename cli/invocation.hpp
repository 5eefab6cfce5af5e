#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "halftruth/halftruth.hpp"

namespace halftruth::cli {

enum class Command : uint8_t {
  Solve,
  Prove,
  Bounds,
  Core,
  Repair,
  Models,
  Eval,
  Query,
  Audit,
  Check,
  Export,
  Generate,
  Engines
};

/// Something to print in place of running a command.
enum class Page : uint8_t { None, Help, Version, Manual, Completions };

enum ExitStatus : uint8_t {
  kAnswered = 0,
  kBadInput = 1,
  kBadCommandLine = 2,
  kUnknown = 3,
  kFound = 4,
  kSat = 10,
  kUnsat = 20
};

class CommandLineError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What the command line asks for.
struct Invocation {
  Command command = Command::Solve;
  bool commandNamed = false;
  Page page = Page::None;
  std::string shell;
  std::vector<std::string> files;
  /// What follows the file: formulas, values, a certificate or a family.
  std::vector<std::string> operands;

  std::optional<Semantics> semantics;
  LoadOptions load;
  Options options;
  std::optional<double> seconds;
  uint64_t memoryBytes = 0;

  bool json = false;
  bool statistics = false;
  bool satExitCodes = false;
  bool satful = false;
  bool verbose = false;

  std::string certificate;
  std::vector<std::string> goals;
  std::vector<std::string> premises;
  bool relax = false;
  std::optional<uint64_t> count;
  bool regions = false;
  std::vector<std::string> over;
  std::string plot;
  std::vector<FindingKind> failOn;
  bool listsAll = false;
  std::string valuesFile;
  std::optional<ExportFormat> exportFormat;
  std::string output;
  Recipe recipe;
  bool listFamilies = false;
};

/// Throws CommandLineError.
Invocation parseCommandLine(int argc, char** argv);

}  // namespace halftruth::cli
