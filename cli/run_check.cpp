#include "commands.hpp"
#include "output.hpp"
#include "show.hpp"

namespace halftruth::cli {

void runCheck(Job& job) {
  job.load();
  const std::optional<Condition> goal = givenGoal(job);
  const std::string certificate = readWholeFile(job.invocation().operands[0]);
  const Verification found = job.limited().check(certificate, goal);
  job.conclude({found.verified ? Status::Valid : Status::Invalid, true, {}});
  job.findings().headline = found.verified ? "VERIFIED" : "REJECTED";
  job.findings().exitStatus = found.verified ? kAnswered : kBadInput;
  job.json().flag("verified", found.verified);
  if (found.verified) {
    for (const std::string& claim : found.claims) job.print(claim);
    job.json().texts("claims", found.claims);
  } else {
    job.print("line " + std::to_string(found.line) + ": " + found.reason);
    job.json().whole("line", found.line).text("message", found.reason);
  }
}

}  // namespace halftruth::cli
