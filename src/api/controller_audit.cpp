// The audit of a controller, and how it reads.
#include <algorithm>
#include <map>

#include "api/controller.hpp"
#include "controller/audit.hpp"
#include "formats/text/number_text.hpp"

namespace halftruth {
namespace {

using detail::Bridge;

Finding publishedFinding(const ht::control::Plan& plan, const ht::control::Finding& found) {
  const ht::control::Controller& controller = plan.controller();
  Finding finding;
  finding.kind = found.kind;
  finding.message = found.message;
  if (found.output) finding.output = controller.outputs[*found.output].name;
  for (const uint32_t rule : found.rules)
    finding.rules.push_back({controller.rules[rule].line, controller.rules[rule].text});
  for (size_t input = 0; input < found.witness.size(); ++input) {
    finding.inputs.emplace_back(controller.inputs[input].name, Bridge::number(found.witness[input]));
  }
  finding.isRegion = found.isRegion;
  finding.isPart = found.isPart;
  const ht::control::Box whole = ht::control::wholeBox(controller);
  for (size_t input = 0; input < found.box.size(); ++input) {
    const ht::RationalInterval& side = found.box[input];
    if (side == whole[input]) continue;
    finding.where.push_back({controller.inputs[input].name, Bridge::number(side.low), Bridge::number(side.high),
                             !side.lowOpen, !side.highOpen});
  }
  std::vector<uint32_t> involved;
  for (const uint32_t rule : found.rules) {
    for (const ht::control::Literal& literal : plan.literals(rule)) involved.push_back(literal.input);
  }
  ht::control::sortAndDropRepeats(involved);
  for (const uint32_t input : involved) finding.involved.push_back(controller.inputs[input].name);
  for (const InputRange& range : finding.where) finding.involved.push_back(range.name);
  if (found.term != nullptr) {
    finding.variable = found.variable->name;
    finding.term = found.term->name;
    finding.line = found.term->line;
  }
  return finding;
}

/// Point gaps count as a kind of their own here.
std::string headingOf(const Finding& finding) {
  std::string heading = toString(finding.kind);
  std::replace(heading.begin(), heading.end(), '-', ' ');
  return finding.kind == FindingKind::Gap && !finding.isRegion ? "point gap" : heading;
}

std::string counted(size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

/// Calls visit(heading, first, count) for each run of findings with one heading.
template <class Visit>
void forEachHeading(const std::vector<Finding>& findings, const Visit& visit) {
  for (size_t first = 0, end = 0; first < findings.size(); first = end) {
    while (end < findings.size() && headingOf(findings[end]) == headingOf(findings[first])) ++end;
    visit(headingOf(findings[first]), first, end - first);
  }
}

std::string reportOf(const std::string& heading, const Finding& finding) {
  std::string text = heading + ": " + finding.message + "\n";
  for (const ControllerRule& rule : finding.rules)
    text += "  line " + std::to_string(rule.line) + ": " + rule.text + "\n";
  if (finding.inputs.empty() || finding.kind == FindingKind::UnreachableRange) return text;
  // Of many inputs, only those that matter are worth the room.
  constexpr size_t kMostInputsShown = 6;
  const bool showsAll = finding.inputs.size() <= kMostInputsShown || finding.isPart;
  std::string values;
  for (const auto& [name, value] : finding.inputs) {
    if (showsAll || std::find(finding.involved.begin(), finding.involved.end(), name) != finding.involved.end()) {
      values += " " + name + "=" + ht::numberText(Bridge::rational(value, "an input"));
    }
  }
  return values.empty() ? text : text + "  at" + values + "\n";
}

}  // namespace

std::string Audit::summary() const {
  std::string text;
  forEachHeading(findings, [&](const std::string& heading, size_t /*first*/, size_t count) {
    text += (text.empty() ? "" : ", ") + counted(count, heading);
  });
  return text.empty() ? "no findings" : text;
}

std::string Audit::report(size_t mostOfKind) const {
  std::string text;
  forEachHeading(findings, [&](const std::string& heading, size_t first, size_t count) {
    // Each output's gravest come before any output's lesser ones.
    std::map<std::string, size_t> seen;
    std::vector<std::pair<size_t, size_t>> order;
    for (size_t index = first; index < first + count; ++index)
      order.emplace_back(seen[findings[index].output]++, index);
    std::sort(order.begin(), order.end());
    order.resize(std::min(count, mostOfKind));
    std::sort(order.begin(), order.end(), [](const auto& a, const auto& b) { return a.second < b.second; });
    for (const auto& [rank, index] : order) text += reportOf(heading, findings[index]);
    if (count > order.size()) text += "and " + counted(count - order.size(), "more " + heading) + "\n";
  });
  for (const OutputReach& reach : reaches) {
    const auto isSame = [&](const Finding& finding) { return finding.message == reach.message; };
    if (std::none_of(findings.begin(), findings.end(), isSame)) text += reach.message + "\n";
  }
  for (const std::string& note : notes) text += "note: " + note + "\n";
  return text;
}

Audit Solver::audit() {
  return state().ask(Audit(), [&](ht::Budget& budget) {
    const ht::NodeId premise = detail::premiseOf(*state_);
    const ht::control::Embedding& embedding = state_->controller->embedding;
    ht::control::Audit found = ht::control::audit(embedding, premise, state_->settings(), budget);
    Audit audit;
    audit.status = !found.stop.empty() ? Status::Unknown : found.isEmpty ? Status::Unsat : Status::Sat;
    audit.message = std::move(found.stop);
    audit.notes = std::move(found.notes);
    for (const ht::control::Finding& finding : found.findings)
      audit.findings.push_back(publishedFinding(embedding.plan(), finding));
    for (const ht::control::OutputReach& reach : found.reaches) {
      audit.reaches.push_back({embedding.controller().outputs[reach.output].name, Bridge::number(reach.least.bound),
                               Bridge::number(reach.greatest.bound), reach.isExact(), reach.message});
    }
    return audit;
  });
}

}  // namespace halftruth
