#include "controller/audit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "controller/describe.hpp"
#include "controller/gaps.hpp"
#include "controller/rule_checks.hpp"

namespace ht::control {
namespace {

/// An output that misses less of its range than this is not worth a finding.
constexpr double kLeastUnreachable = 0.01;
/// For one output.
constexpr size_t kMostConflicts = 64;

class Auditor {
 public:
  Auditor(const Embedding& embedding, NodeId premise, const Box& box, const Settings& settings, Budget& budget,
          Audit& audit)
      : controller_(embedding.controller()),
        premise_(premise),
        settings_(settings),
        budget_(budget),
        audit_(audit),
        embedding_(embedding),
        locator_(embedding, premise, box, settings, budget),
        dead_(controller_.rules.size()) {}

  void run() {
    std::vector<uint32_t> outputs;
    for (uint32_t output = 0; output < controller_.outputs.size(); ++output) {
      if (!controller_.outputs[output].enabled) continue;
      if (isConcluded(controller_, output)) {
        outputs.push_back(output);
      } else {
        audit_.findings.push_back({FindingKind::UnreachableRange,
                                   "no rule concludes " + nameOf(output) + ", so it never has a value", output});
      }
    }
    for (const uint32_t output : outputs) listGaps(output);
    listUnusedTerms();
    listDeadRules();
    for (const uint32_t output : outputs) listConflicts(output);
    listRedundantRules();
    for (const uint32_t output : outputs) measureReach(output);
  }

 private:
  [[nodiscard]] const std::string& nameOf(uint32_t output) const { return controller_.outputs[output].name; }

  void listGaps(uint32_t output) {
    const GapList list = findGaps(locator_, output);
    for (const Gap& gap : list.gaps) {
      const std::string where = describeBox(controller_, gap.box);
      const std::string extent = gap.isPart ? " at some inputs" : where.empty() ? " at any input" : "";
      audit_.findings.push_back(
          {FindingKind::Gap,
           "no rule fires for " + nameOf(output) + extent + (where.empty() ? "" : " where " + where),
           output,
           {},
           gap.witness,
           gap.isRegion,
           gap.box,
           gap.isPart});
    }
    if (list.isCut) audit_.notes.push_back(nameOf(output) + " has more gaps than are listed");
    if (list.doubt) audit_.notes.push_back("at some inputs it is not known whether a rule fires for " + nameOf(output));
  }

  void listUnusedTerms() {
    std::set<const Term*> used;
    for (const Rule& rule : controller_.rules) {
      for (const RuleStep& step : rule.condition) {
        if (step.kind == RuleStep::Kind::Input) used.insert(&controller_.inputs[step.index].terms[step.term]);
        if (step.kind == RuleStep::Kind::Output) used.insert(&controller_.outputs[step.index].terms[step.term]);
      }
      for (const Conclusion& each : rule.conclusions) used.insert(&controller_.outputs[each.output].terms[each.term]);
    }
    const auto list = [&](const Variable& variable, std::optional<uint32_t> output) {
      for (const Term& term : variable.terms) {
        if (used.contains(&term)) continue;
        const std::string message =
            "no rule uses the term " + term.name + " of " + variable.name + ", on line " + std::to_string(term.line);
        audit_.findings.push_back(
            {FindingKind::UnusedTerm, message, output, {}, {}, false, {}, false, &variable, &term});
      }
    };
    for (const Input& input : controller_.inputs) list(input, std::nullopt);
    for (uint32_t output = 0; output < controller_.outputs.size(); ++output) list(controller_.outputs[output], output);
  }

  void listDeadRules() {
    for (uint32_t index = 0; index < controller_.rules.size(); ++index) {
      const Rule& rule = controller_.rules[index];
      if (locator_.canOccur({std::array{index}})) continue;
      dead_[index] = true;
      const std::string why = !rule.fault.empty()    ? rule.fault
                              : rule.weight.isZero() ? "its weight is 0"
                                                     : "no input meets its condition";
      audit_.findings.push_back({FindingKind::DeadRule, "a rule never fires: " + why, onlyOutputOf(rule), {index}});
    }
  }

  static std::optional<uint32_t> onlyOutputOf(const Rule& rule) {
    return rule.conclusions.size() == 1 ? std::optional(rule.conclusions[0].output) : std::nullopt;
  }

  void listConflicts(uint32_t output) {
    std::vector<Conflict> conflicts = findConflicts(locator_, output, kMostConflicts + 1, budget_);
    if (conflicts.size() > kMostConflicts) {
      conflicts.pop_back();
      audit_.notes.push_back(nameOf(output) + " has more conflicts than are listed");
    }
    const auto termOf = [&](const Feed& feed) {
      const std::vector<Hedge>& hedges = feed.conclusion->termHedges;
      const bool isNegated = std::find(hedges.begin(), hedges.end(), Hedge()) != hedges.end();
      return (isNegated ? "not " : "") + controller_.outputs[output].terms[feed.conclusion->term].name;
    };
    for (const Conflict& conflict : conflicts) {
      const std::string message = "two rules fire strongly together, and make " + nameOf(output) + " both " +
                                  termOf(conflict.first) + " and " + termOf(conflict.second);
      audit_.findings.push_back(
          {FindingKind::Conflict, message, output, {conflict.first.rule, conflict.second.rule}, conflict.witness});
    }
    if (locator_.takeDoubt())
      audit_.notes.push_back("some pairs of rules for " + nameOf(output) + " were only sampled for conflicts");
  }

  [[nodiscard]] std::string whyRedundant(const Rule& rule, const std::vector<uint32_t>& others) const {
    constexpr size_t kMostNamed = 6;
    if (others.empty())
      return rule.conclusions.empty() ? "it concludes nothing" : "its term is 0 at every sample of the output";
    std::string text = others.size() == 1 ? "the rule on line " : "the rules on lines ";
    for (size_t index = 0; index < std::min(others.size(), kMostNamed); ++index) {
      text += (index == 0                   ? ""
               : index + 1 == others.size() ? " and "
                                            : ", ") +
              std::to_string(controller_.rules[others[index]].line);
    }
    return text + (others.size() > kMostNamed ? " and others" : "") +
           (others.size() == 1 ? " does its work" : " do its work");
  }

  void listRedundantRules() {
    const auto first = static_cast<ptrdiff_t>(audit_.findings.size());
    const auto list = [&](uint32_t index, const std::vector<uint32_t>& others) {
      const Rule& rule = controller_.rules[index];
      const std::string message = "a rule changes no output: " + whyRedundant(rule, others);
      const Point witness = locator_.find({std::array{index}}).value_or(Witness()).point;
      audit_.findings.insert(audit_.findings.begin() + first,
                             {FindingKind::RedundantRule, message, onlyOutputOf(rule), {index}, witness});
    };
    findRedundantRules(embedding_, locator_, dead_, list, settings_, budget_);
  }

  void measureReach(uint32_t index) {
    const Output& output = controller_.outputs[index];
    if (!embedding_.whyUnbounded(index).empty()) {
      return audit_.notes.push_back("the range of " + output.name +
                                    " is not measured: " + embedding_.whyUnbounded(index));
    }
    const auto end = [&](Direction direction) {
      Reach reach = findReach(embedding_, index, direction, premise_, Effort::Survey, settings_, budget_);
      if (reach.wasStopped) throw Stopped(reach.reason);
      return reach;
    };
    OutputReach reach{index, end(Direction::Minimize), end(Direction::Maximize)};
    if (reach.least.verdict == Verdict::Unsat || reach.greatest.verdict == Verdict::Unsat) return;
    const bool isExact = reach.isExact();
    reach.message = output.name + (isExact ? " reaches from " : " stays within ") + briefNumber(reach.least.bound) +
                    (isExact ? " to " : " and ") + briefNumber(reach.greatest.bound);
    if (output.low < output.high) {
      const Rational reached = std::min(reach.greatest.bound, output.high) - std::max(reach.least.bound, output.low);
      const double part = std::max(0.0, (reached / (output.high - output.low)).toDouble());
      reach.message += std::string(isExact ? ", " : ", at most ") +
                       std::to_string(std::lround(isExact ? part * 100 : std::ceil(part * 100))) +
                       "% of its range from " + briefNumber(output.low) + " to " + briefNumber(output.high);
      const bool lowMissesMore = reach.least.bound - output.low > output.high - reach.greatest.bound;
      const Point witness = (lowMissesMore ? reach.least : reach.greatest).witness.value_or(Witness()).point;
      if (part < 1 - kLeastUnreachable)
        audit_.findings.push_back({FindingKind::UnreachableRange, reach.message, index, {}, witness});
    }
    audit_.reaches.push_back(std::move(reach));
  }

  const Controller& controller_;
  NodeId premise_;
  const Settings& settings_;
  Budget& budget_;
  Audit& audit_;
  const Embedding& embedding_;
  Locator locator_;
  std::vector<bool> dead_;
};

}  // namespace

Audit audit(const Embedding& embedding, NodeId premise, const Settings& settings, Budget& budget) {
  Audit result;
  try {
    Graph graph = embedding.graph();
    const Embedding own(embedding.sharedPlan(), graph);
    Box box = wholeBox(own.controller());
    result.isEmpty = !Constraint(own, premise, budget).narrow(box);
    if (!result.isEmpty) Auditor(own, premise, box, settings, budget, result).run();
  } catch (const Stopped& stop) {
    result.stop = stop.what();
  }
  const auto gravity = [](const Finding& finding) { return std::pair(finding.kind, !finding.isRegion); };
  std::stable_sort(result.findings.begin(), result.findings.end(),
                   [&](const Finding& a, const Finding& b) { return gravity(a) < gravity(b); });
  return result;
}

}  // namespace ht::control
