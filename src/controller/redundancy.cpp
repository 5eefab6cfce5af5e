// A conclusion adds nothing in three cases: its term is 0 at every sample; the aggregation is the maximum, and rules
// with a term that holds its own are always as strong; or the output is a weighted average, and wherever its rule
// fires, others fire too and all of them conclude the same value.
#include "controller/rule_checks.hpp"

#include <algorithm>

#include <array>
#include <map>
#include "queries/oracle.hpp"

namespace ht::control {
namespace {

class RedundancyCheck {
 public:
  /// `gone` marks, by rule, those that never fire or that count as removed. It is kept by reference.
  RedundancyCheck(const Embedding& embedding, Locator& locator, const std::vector<bool>& gone, const Settings& settings,
                  Budget& budget)
      : embedding_(embedding), locator_(locator), gone_(gone), settings_(settings), budget_(budget) {}

  /// If the rule can go: the other rules that do its work.
  std::optional<std::vector<uint32_t>> substitutes(uint32_t rule) {
    if (std::binary_search(plan_.chainedRules().begin(), plan_.chainedRules().end(), rule)) return std::nullopt;
    std::vector<uint32_t> all;
    for (const Conclusion& conclusion : plan_.controller().rules[rule].conclusions) {
      const std::optional<std::vector<uint32_t>> others = substitutes(rule, conclusion);
      if (!others) return std::nullopt;
      all.insert(all.end(), others->begin(), others->end());
    }
    sortAndDropRepeats(all);
    return all;
  }

 private:
  std::optional<std::vector<uint32_t>> substitutes(uint32_t rule, const Conclusion& conclusion) {
    const Output& output = plan_.controller().outputs[conclusion.output];
    const OutputPlan& planned = plan_.output(conclusion.output);
    const auto channel = std::find_if(planned.channels.begin(), planned.channels.end(), [&](const Channel& each) {
      return std::any_of(each.feeds.begin(), each.feeds.end(),
                         [&](const Feed& feed) { return feed.conclusion == &conclusion; });
    });
    if (channel == planned.channels.end()) return std::nullopt;
    if (planned.columns[channel->column].samples.empty()) return std::vector<uint32_t>();
    const bool isMaximum = output.aggregation == Norm::Minimum && conclusion.degreeHedges.empty();
    const bool isAverage = output.defuzzifier == Defuzzifier::WeightedAverage;
    if (!isMaximum && !isAverage) return std::nullopt;
    std::vector<uint32_t> alike = rulesCovering(conclusion.output, *channel, rule, true);
    const bool mayBeWeaker = isMaximum && !exceedsAtPeak(rule, alike);
    if (!mayBeWeaker && !isAverage) return std::nullopt;
    const auto isWider = [&](uint32_t other) { return subsumes(other, rule); };
    if (const auto wider = std::find_if(alike.begin(), alike.end(), isWider); mayBeWeaker && wider != alike.end())
      return std::vector{*wider};
    if (locator_.canOccur({std::array{rule}, kWeak, alike})) return std::nullopt;
    if (std::vector<uint32_t> stronger = alike; mayBeWeaker && neverExceeds(rule, stronger)) return stronger;
    if (!isAverage) return std::nullopt;
    for (const uint32_t other : rulesCovering(conclusion.output, *channel, rule, false)) {
      if (mayFireTogether(rule, other)) return std::nullopt;
    }
    std::erase_if(alike, [&](uint32_t other) { return !mayFireTogether(rule, other); });
    return alike;
  }

  bool isInside(uint32_t output, uint32_t column, uint32_t other) {
    if (column == other || plan_.controller().outputs[output].isWeighted()) return column == other;
    const auto [known, isNew] = inside_.emplace(std::array{output, column, other}, false);
    if (!isNew) return known->second;
    const OutputPlan& planned = plan_.output(output);
    std::vector<Rational> heights(planned.places.size());
    for (const Sample& sample : planned.columns[other].samples) heights[sample.place] = sample.height;
    const std::vector<Sample>& samples = planned.columns[column].samples;
    return known->second = std::all_of(samples.begin(), samples.end(),
                                       [&](const Sample& sample) { return sample.height <= heights[sample.place]; });
  }

  /// The rules whose conclusion about the output holds all of this channel's, or else those whose does not.
  std::vector<uint32_t> rulesCovering(uint32_t output, const Channel& channel, uint32_t rule, bool covering) {
    std::vector<uint32_t> rules;
    for (const Channel& other : plan_.output(output).channels) {
      const bool holdsTerm = other.implication == channel.implication && isInside(output, channel.column, other.column);
      for (const Feed& feed : other.feeds) {
        const bool covers = holdsTerm && feed.conclusion->degreeHedges.empty();
        if (covers == covering && !gone_[feed.rule] && (feed.rule != rule || !covers)) rules.push_back(feed.rule);
      }
    }
    return rules;
  }

  bool mayFireTogether(uint32_t rule, uint32_t other) { return locator_.canOccur({std::array{rule, other}}); }

  /// Both only join terms by one `and`, and the wider has some of the other's terms.
  [[nodiscard]] bool subsumes(uint32_t wider, uint32_t rule) const {
    const std::vector<Literal>& own = plan_.literals(rule);
    const std::vector<Literal>& fewer = plan_.literals(wider);
    if (!std::includes(own.begin(), own.end(), fewer.begin(), fewer.end())) return false;
    const std::vector<Rule>& rules = plan_.controller().rules;
    const Norm norm = rules[rule].condition.back().norm;
    const auto isPlain = [&](uint32_t index) {
      const std::vector<RuleStep>& steps = rules[index].condition;
      return steps.size() + 1 == 2 * plan_.literals(index).size() &&
             std::all_of(steps.begin(), steps.end(), [&](const RuleStep& step) {
               return step.kind == RuleStep::Kind::Input || (step.kind == RuleStep::Kind::And && step.norm == norm);
             });
    };
    return rules[wider].weight >= rules[rule].weight && isPlain(wider) && isPlain(rule);
  }

  /// Most rules are the strongest at their own peak, which spares a search.
  bool exceedsAtPeak(uint32_t rule, const std::vector<uint32_t>& others) {
    constexpr int kPeaksTried = 4;
    bool exceeds = false;
    int tried = 0;
    for (const Level level : {kFull, kStrong}) {
      grid_.search({std::array{rule}, level}, grid_.whole(), [&](const Block& block, bool /*sure*/) {
        inference_.moveTo(boxAt(middleOf(plan_.controller(), grid_.boxOf(block))));
        const double own = inference_.strength(rule).low;
        exceeds = own > 0 && std::all_of(others.begin(), others.end(),
                                         [&](uint32_t other) { return inference_.strength(other).high < own; });
        return exceeds || ++tried >= kPeaksTried ? Grid::Step::Stop : Grid::Step::GoOn;
      });
      if (exceeds) return true;
    }
    return false;
  }

  /// If so, `others` keeps those that the proof needs.
  bool neverExceeds(uint32_t rule, std::vector<uint32_t>& others) {
    std::erase_if(others, [&](uint32_t other) { return !mayFireTogether(rule, other); });
    Graph& graph = embedding_.graph();
    Session session(graph, settings_);
    for (const NodeId condition : embedding_.conditionsOf(wholeBox(plan_.controller()))) session.add(condition);
    const NodeId own = translator_.strength(rule);
    session.add(compare(graph, own, Relation::Greater, Graph::kZero));
    std::vector<NodeId> weaker;
    for (const uint32_t other : others)
      weaker.push_back(compare(graph, translator_.strength(other), Relation::Less, own));
    const Outcome outcome = Oracle(session, budget_).decide(weaker);
    if (outcome.verdict == Verdict::Sat) return false;
    std::vector<uint32_t> needed;
    for (const size_t index : blamed(outcome, weaker)) needed.push_back(others[index]);
    others = std::move(needed);
    return true;
  }

  const Embedding& embedding_;
  Locator& locator_;
  const std::vector<bool>& gone_;
  const Settings& settings_;
  Budget& budget_;
  const Plan& plan_ = embedding_.plan();
  Grid& grid_ = locator_.grid();
  Translator translator_ = embedding_.translator(Translator::Mode::Relaxed, budget_);
  Inference<DoubleInterval> inference_{plan_};
  std::map<std::array<uint32_t, 3>, bool> inside_;
};

}  // namespace

void findRedundantRules(const Embedding& embedding, Locator& locator, std::vector<bool> dead,
                        const RedundantRuleSink& sink, const Settings& settings, Budget& budget) {
  RedundancyCheck check(embedding, locator, dead, settings, budget);
  for (auto rule = static_cast<uint32_t>(dead.size()); rule-- > 0;) {
    const std::optional<std::vector<uint32_t>> others = dead[rule] ? std::nullopt : check.substitutes(rule);
    if (!others) continue;
    dead[rule] = true;
    sink(rule, *others);
  }
}

}  // namespace ht::control
