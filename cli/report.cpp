#include "report.hpp"

#include "text.hpp"

namespace halftruth::cli {
namespace {

bool isUnknown(const Findings& findings) { return findings.answer && findings.answer->status == Status::Unknown; }

int exitStatusOf(const Invocation& invocation, const Findings& findings) {
  if (findings.exitStatus) return *findings.exitStatus;
  if (!findings.answer) return kAnswered;
  if (!invocation.satExitCodes) return isUnknown(findings) ? kUnknown : kAnswered;
  // A goal is valid when its negation is unsatisfiable.
  switch (findings.answer->status) {
    case Status::Sat:
    case Status::Invalid: return kSat;
    case Status::Unsat:
    case Status::Valid: return kUnsat;
    case Status::Unknown: break;
  }
  return kAnswered;
}

std::string asJson(const Invocation& invocation, const std::string& file, const Findings& findings,
                   std::string_view seconds) {
  if (!findings.jsonLines.empty()) return findings.jsonLines;
  JsonObject object;
  if (!invocation.files.empty()) object.text("file", file);
  if (findings.error) {
    object.text("status", "error").text("message", *findings.error);
  } else if (findings.answer) {
    const Answer& answer = *findings.answer;
    object.text("status", toString(answer.status)).text("engine", toString(invocation.options.engine));
    object.flag("exact", answer.exact).raw("seconds", seconds);
    if (isUnknown(findings) || !answer.message.empty())
      object.text(isUnknown(findings) ? "reason" : "note", answer.message);
  }
  return object.merge(findings.members).finished() + "\n";
}

std::string asText(const Invocation& invocation, const std::string& file, const Findings& findings,
                   std::string_view seconds) {
  if (invocation.files.size() > 1) return file + ": " + (findings.error ? "ERROR" : findings.headline) + "\n";
  if (findings.error) return {};
  if (invocation.satful) {
    return "Result : " + findings.headline + "\nTime : " + std::string(seconds) + " secs\n" + findings.body;
  }
  if (findings.headline.empty()) return findings.body;
  return findings.headline + "\n" + (isUnknown(findings) ? findings.answer->message + "\n" : "") + findings.body;
}

/// What the answer itself has no place for.
std::string notes(const Invocation& invocation, const std::string& file, const Findings& findings) {
  if (!findings.answer || findings.error) return {};
  const Answer& answer = *findings.answer;
  if (isUnknown(findings)) {
    const bool printed = invocation.json || (invocation.files.size() <= 1 && !invocation.satful);
    return printed ? "" : messageLine(invocation, file, "unknown", answer.message);
  }
  if (!answer.message.empty()) return messageLine(invocation, file, "note", answer.message);
  if (answer.exact) return {};
  return messageLine(invocation, file, "note", "this answer rests on floating point and is not exact");
}

}  // namespace

Findings Findings::unknown(std::string reason) {
  Findings findings;
  findings.answer = Answer{Status::Unknown, true, std::move(reason)};
  findings.headline = headlineOf(Status::Unknown);
  return findings;
}

std::string headlineOf(Status status) {
  std::string word = toString(status);
  for (char& letter : word) letter = static_cast<char>(letter - 'a' + 'A');
  return word;
}

std::string messageLine(const Invocation& invocation, const std::string& file, std::string_view kind,
                        std::string_view text) {
  std::string line = invocation.files.size() > 1 ? file : "halftruth";
  return line.append(": ").append(kind).append(": ").append(text).append("\n");
}

Report makeReport(const Invocation& invocation, const std::string& file, const Findings& findings,
                  std::string_view seconds) {
  return {(invocation.json ? asJson : asText)(invocation, file, findings, seconds),
          findings.messages + notes(invocation, file, findings), exitStatusOf(invocation, findings)};
}

std::string secondsText(const Invocation& invocation, double seconds) {
  return fixedDecimal(seconds, invocation.json ? 6 : 3);
}

}  // namespace halftruth::cli
