#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "invocation.hpp"
#include "json.hpp"

namespace halftruth::cli {

/// What a command found out about one file, before it is put in the form that was asked for.
struct Findings {
  /// Absent for commands that decide nothing.
  std::optional<Answer> answer;
  /// The first line, and all that a file among several gets. Empty for none.
  std::string headline;
  std::string body;
  /// What --json prints in place of those two.
  JsonObject members;
  /// For a list that is about no file, whole lines to print in place of that one object.
  std::string jsonLines;
  /// For standard error.
  std::string messages;
  /// Paths and contents.
  std::vector<std::pair<std::string, std::string>> files;

  /// Where set, the status is "error" and nothing else is printed.
  std::optional<std::string> error;
  /// In place of the one that the answer gives.
  std::optional<ExitStatus> exitStatus;

  static Findings unknown(std::string reason);
};

struct Report {
  std::string answer;
  std::string messages;
  int exitStatus = kAnswered;
};

/// "SAT", "UNKNOWN" and so on.
std::string headlineOf(Status status);

/// "halftruth: KIND: text", with the file's name in front where there are several.
std::string messageLine(const Invocation& invocation, const std::string& file, std::string_view kind,
                        std::string_view text);

/// `seconds` is the time taken, as it is to be printed.
Report makeReport(const Invocation& invocation, const std::string& file, const Findings& findings,
                  std::string_view seconds);
std::string secondsText(const Invocation& invocation, double seconds);

}  // namespace halftruth::cli
