#include <algorithm>

#include "commands.hpp"
#include "show.hpp"
#include "text.hpp"

namespace halftruth::cli {
namespace {

struct Bounded {
  std::vector<std::string> texts;
  std::vector<Formula> formulas;
};

Bounded formulasToBound(Job& job) {
  const std::vector<Formula> variables = job.solver().variables();
  Bounded chosen;
  for (const std::string& text : job.invocation().operands) {
    chosen.texts.push_back(onOneLine(text));
    // A controller's names may hold spaces and hyphens, which would need quotes in a formula.
    const std::optional<Formula> named = job.solver().controller() ? job.solver().find(text) : std::nullopt;
    chosen.formulas.push_back(named ? *named : job.solver().parseFormula(text));
  }
  warnOfNewVariables(job, variables.size());
  if (!chosen.formulas.empty()) return chosen;
  if (variables.empty()) throw CommandLineError("the problem has no variables, so name a formula to bound");
  // One output that cannot be bounded should not cost the others their bounds. If none is left, that is an error.
  ControllerInfo controller = job.solver().controller().value_or(ControllerInfo());
  if (controller.unbounded.size() == controller.outputs.size()) controller.unbounded.clear();
  for (const Formula& variable : variables) {
    const std::string name = variable.variableName().value_or("");
    const auto unbounded = std::ranges::find(controller.unbounded, name, &std::pair<std::string, std::string>::first);
    if (unbounded != controller.unbounded.end()) {
      job.warn(quoted(name) + " cannot be bounded, and is left out: " + unbounded->second);
      continue;
    }
    chosen.texts.push_back(name);
    chosen.formulas.push_back(variable);
  }
  return chosen;
}

void certifyIfAsked(Job& job, const std::vector<std::pair<Formula, Range>>& ranges) {
  if (!job.invocation().certificate.empty()) keepCertificate(job, job.limited().certifyBounds(ranges));
}

std::string intervalText(const Range& range) {
  const auto excluded = [](const Extreme& end) { return end.status == Status::Sat && !end.attained; };
  std::string text = (excluded(range.min) ? "(" : "[") + numberText(range.min.value) + ", " +
                     numberText(range.max.value) + (excluded(range.max) ? ")" : "]");
  if (range.status == Status::Unknown) text += " (enclosure: " + range.message + ")";
  return text;
}

std::string intervalJson(const std::string& formula, const Range& range) {
  JsonObject object;
  object.text("formula", formula);
  object.text("min", range.min.value.toString()).flag("min_attained", range.min.attained);
  object.text("max", range.max.value.toString()).flag("max_attained", range.max.attained);
  if (range.status == Status::Unknown) {
    object.flag("enclosure", true);
    object.flag("min_tight", range.min.status == Status::Sat).flag("max_tight", range.max.status == Status::Sat);
  }
  return object.finished();
}

}  // namespace

void runBounds(Job& job) {
  job.load();
  const auto [texts, formulas] = formulasToBound(job);
  const std::vector<Range> found = job.limited().boundsOfEach(formulas);
  const auto isEmpty = [](const Range& range) { return range.status == Status::Unsat; };
  // Only in a controller can one formula lack a value while another has one.
  if (job.solver().controller() ? std::all_of(found.begin(), found.end(), isEmpty) : isEmpty(found.front())) {
    job.conclude(found.front());
    certifyIfAsked(job, {{formulas.front(), found.front()}});
    return;
  }

  Answer overall{Status::Sat, true, {}};
  std::vector<std::string> items;
  std::vector<std::pair<Formula, Range>> ranges;
  for (size_t index = 0; index < found.size(); ++index) {
    const Range& range = found[index];
    overall.exact = overall.exact && range.exact;
    if (range.status == Status::Unknown) overall = {Status::Unknown, overall.exact, range.message};
    const bool hasNoValue = isEmpty(range) && job.solver().controller();
    job.print(texts[index] + (hasNoValue ? " has no value" : " in " + intervalText(range)));
    items.push_back(hasNoValue
                        ? JsonObject().text("formula", texts[index]).raw("min", "null").raw("max", "null").finished()
                        : intervalJson(texts[index], range));
    ranges.emplace_back(formulas[index], range);
  }
  certifyIfAsked(job, ranges);
  job.conclude(overall);
  job.findings().headline.clear();
  job.json().raw("bounds", jsonArray(items));
}

}  // namespace halftruth::cli
