#include <algorithm>

#include "commands.hpp"
#include "show.hpp"
#include "text.hpp"

namespace halftruth::cli {
namespace {

struct Bounded {
  std::string text;
  Formula formula;
  std::optional<Range> range;
};

std::vector<Bounded> formulasToBound(Job& job) {
  const std::vector<Formula> variables = job.solver().variables();
  std::vector<Bounded> chosen;
  for (const std::string& text : job.invocation().operands) {
    chosen.push_back({onOneLine(text), job.solver().parseFormula(text), std::nullopt});
  }
  warnOfNewVariables(job, variables.size());
  if (!chosen.empty()) return chosen;
  if (variables.empty()) throw CommandLineError("the problem has no variables, so name a formula to bound");
  for (const Formula& variable : variables) {
    chosen.push_back({variable.variableName().value_or(""), variable, std::nullopt});
  }
  return chosen;
}

bool isOpen(const Bounded& bounded) { return !bounded.range || bounded.range->status == Status::Unknown; }

/// A second try that is cut short may have got less far than the first.
void keepTighterEnds(Range& range, const Range& earlier) {
  if (range.status != Status::Unknown) return;
  const auto tighter = [](const Extreme& now, const Extreme& before, bool beforeIsInside) {
    return now.status == Status::Unknown && (before.status == Status::Sat || beforeIsInside) ? before : now;
  };
  range.min = tighter(range.min, earlier.min, earlier.min.value > range.min.value);
  range.max = tighter(range.max, earlier.max, earlier.max.value < range.max.value);
  range.exact = range.exact && earlier.exact;
  if (range.min.status != Status::Sat || range.max.status != Status::Sat) return;
  range.status = Status::Sat;
  range.message.clear();
}

void certifyIfAsked(Job& job, const std::vector<std::pair<Formula, Range>>& ranges) {
  if (!job.invocation().certificate.empty()) keepCertificate(job, job.limited().certifyBounds(ranges));
}

/// Shares the time that is left among the open formulas. Returns false on finding that there are no solutions.
bool boundOpenFormulas(Job& job, std::vector<Bounded>& all) {
  auto open = static_cast<size_t>(std::count_if(all.begin(), all.end(), isOpen));
  for (Bounded& bounded : all) {
    if (!isOpen(bounded)) continue;
    Range range = job.limited(open--).bounds(bounded.formula);
    if (range.status == Status::Unsat) {
      job.conclude(range);
      certifyIfAsked(job, {{bounded.formula, range}});
      return false;
    }
    if (bounded.range) keepTighterEnds(range, *bounded.range);
    bounded.range = std::move(range);
  }
  return true;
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
  std::vector<Bounded> all = formulasToBound(job);
  if (!boundOpenFormulas(job, all)) return;
  // The easy formulas have left time over for the hard ones.
  if (job.invocation().seconds && all.size() > 1 && !boundOpenFormulas(job, all)) return;

  Answer overall{Status::Sat, true, {}};
  std::vector<std::string> items;
  std::vector<std::pair<Formula, Range>> ranges;
  for (const Bounded& bounded : all) {
    const Range& range = bounded.range.value();
    overall.exact = overall.exact && range.exact;
    if (range.status == Status::Unknown) overall = {Status::Unknown, overall.exact, range.message};
    job.print(bounded.text + " in " + intervalText(range));
    items.push_back(intervalJson(bounded.text, range));
    ranges.emplace_back(bounded.formula, range);
  }
  certifyIfAsked(job, ranges);
  job.conclude(overall);
  job.findings().headline.clear();
  job.json().raw("bounds", jsonArray(items));
}

}  // namespace halftruth::cli
