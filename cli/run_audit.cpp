#include <algorithm>

#include "commands.hpp"
#include "show.hpp"

namespace halftruth::cli {
namespace {

std::string whereJson(const std::vector<InputRange>& ranges) {
  JsonObject where;
  for (const InputRange& range : ranges) {
    JsonObject ends;
    ends.text("min", range.low.toString()).flag("min_included", range.lowIncluded);
    ends.text("max", range.high.toString()).flag("max_included", range.highIncluded);
    where.raw(range.name, ends.finished());
  }
  return where.finished();
}

std::string findingJson(const Finding& finding) {
  JsonObject object;
  object.text("kind", toString(finding.kind))
      .raw("output", finding.output.empty() ? "null" : jsonString(finding.output));
  if (finding.kind == FindingKind::Gap) object.text("extent", finding.isRegion ? "region" : "point");
  std::vector<std::string> lines;
  for (const ControllerRule& rule : finding.rules) lines.push_back(std::to_string(rule.line));
  JsonObject inputs;
  for (const auto& [name, value] : finding.inputs) inputs.raw(name, numberJson(value));
  object.raw("rules", jsonArray(lines)).raw("inputs", inputs.finished());
  if (finding.kind == FindingKind::Gap) object.raw("where", whereJson(finding.where)).flag("whole", !finding.isPart);
  if (finding.kind == FindingKind::UnusedTerm)
    object.text("variable", finding.variable).text("term", finding.term).whole("line", finding.line);
  return object.text("message", finding.message).finished();
}

void showAuditAsJson(Job& job, const Audit& audit) {
  std::vector<std::string> findings;
  for (const Finding& finding : audit.findings) findings.push_back(findingJson(finding));
  JsonObject reaches;
  for (const OutputReach& reach : audit.reaches) {
    reaches.raw(reach.output, JsonObject()
                                  .raw("min", numberJson(reach.min))
                                  .raw("max", numberJson(reach.max))
                                  .flag("enclosure", !reach.exact)
                                  .finished());
  }
  job.json().raw("findings", jsonArray(findings)).raw("reach", reaches.finished()).texts("notes", audit.notes);
}

void drawSurface(Job& job) {
  const Invocation& invocation = job.invocation();
  Plot plot = job.limited().plotSurface(invocation.over);
  if (plot.svg.empty()) return job.warn(plot.message + "; " + invocation.plot + " was not written");
  job.findings().files.emplace_back(invocation.plot, std::move(plot.svg));
  job.json().text("plot", invocation.plot);
}

}  // namespace

void runAudit(Job& job) {
  const Invocation& invocation = job.invocation();
  job.load();
  const Audit audit = job.limited().audit();
  job.conclude(audit);
  if (audit.status == Status::Sat) job.findings().headline = audit.summary();
  if (audit.status == Status::Unsat) job.warn("no input satisfies the premises");
  if (invocation.json) showAuditAsJson(job, audit);
  job.findings().body = invocation.listsAll ? audit.report(SIZE_MAX) : audit.report();
  if (!invocation.plot.empty()) drawSurface(job);
  const auto fails = [&](const Finding& finding) {
    return std::find(invocation.failOn.begin(), invocation.failOn.end(), finding.kind) != invocation.failOn.end();
  };
  if (std::any_of(audit.findings.begin(), audit.findings.end(), fails)) job.findings().exitStatus = kFound;
}

}  // namespace halftruth::cli
