#include "controller/rule_checks.hpp"

#include <algorithm>
#include <array>
#include <map>

namespace ht::control {
namespace {

/// Curves such as Gaussians overlap everywhere. They count as apart if they never both exceed this.
constexpr double kLeastCurvedOverlap = 0.01;

/// Which of an output's terms overlap.
class Overlaps {
 public:
  Overlaps(const Plan& plan, uint32_t output)
      : planned_(plan.output(output)), isWeighted_(plan.controller().outputs[output].isWeighted()) {
    Inference<DoubleInterval> inference(plan);
    inference.moveTo(wholeBox(plan.controller()));
    places_ = inference.outputSet(output).places;
  }

  bool between(uint32_t a, uint32_t b) {
    if (a == b) return true;
    if (isWeighted_) return places_[a].low <= places_[b].high && places_[b].low <= places_[a].high;
    const auto [place, isNew] = known_.emplace(std::minmax(a, b), false);
    if (isNew) place->second = sharesSample(planned_.columns[a], planned_.columns[b]);
    return place->second;
  }

 private:
  [[nodiscard]] bool sharesSample(const Column& a, const Column& b) const {
    const double least = a.exact && b.exact ? 0 : kLeastCurvedOverlap;
    std::vector<bool> inA(places_.size());
    for (const Sample& sample : a.samples) inA[sample.place] = sample.rounded.high > least;
    // A term with no sample concludes nothing, so it contradicts nothing.
    return a.samples.empty() || b.samples.empty() ||
           std::any_of(b.samples.begin(), b.samples.end(),
                       [&](const Sample& sample) { return inA[sample.place] && sample.rounded.high > least; });
  }

  const OutputPlan& planned_;
  bool isWeighted_;
  std::vector<DoubleInterval> places_;
  std::map<std::pair<uint32_t, uint32_t>, bool> known_;
};

/// A block outside which the rule does not fire strongly; nothing if it never does.
std::optional<Block> strongBlock(Grid& grid, uint32_t rule) {
  Block block = grid.whole();
  grid.moveTo(block);
  if (grid.strength(rule).high < kStrong) return std::nullopt;
  for (const Literal& literal : grid.plan().literals(rule)) {
    Run& run = block[literal.input];
    const auto isWeakOn = [&](uint32_t atom) {
      grid.moveTo(literal.input, {atom, atom});
      return grid.strength(rule).high < kStrong;
    };
    while (run.first < run.last && isWeakOn(run.first)) ++run.first;
    while (run.first < run.last && isWeakOn(run.last)) --run.last;
    grid.moveTo(literal.input, run);
  }
  return block;
}

struct StrongFeed {
  Feed feed;
  uint32_t column;
  Block block;
};

}  // namespace

std::vector<Conflict> findConflicts(Locator& locator, uint32_t output, size_t limit, Budget& budget) {
  Grid& grid = locator.grid();
  std::vector<StrongFeed> feeds;
  for (const Channel& channel : grid.plan().output(output).channels) {
    for (const Feed& feed : channel.feeds) {
      if (std::optional<Block> block = strongBlock(grid, feed.rule))
        feeds.push_back({feed, channel.column, std::move(*block)});
    }
  }
  std::stable_sort(feeds.begin(), feeds.end(),
                   [](const StrongFeed& a, const StrongFeed& b) { return a.feed.rule < b.feed.rule; });
  Overlaps overlaps(grid.plan(), output);
  std::vector<Conflict> conflicts;
  for (auto first = feeds.begin(); first != feeds.end(); ++first) {
    budget.poll();
    for (auto second = first + 1; second != feeds.end(); ++second) {
      if (!blocksMeet(first->block, second->block) || first->feed.rule == second->feed.rule) continue;
      if (overlaps.between(first->column, second->column)) continue;
      Block shared = first->block;
      for (size_t input = 0; input < shared.size(); ++input)
        shared[input] = shared[input].intersection(second->block[input]);
      const std::array rules{first->feed.rule, second->feed.rule};
      const std::optional<Witness> witness = locator.find({rules, kStrong}, shared);
      if (witness) conflicts.push_back({first->feed, second->feed, witness->point});
      if (conflicts.size() == limit) return conflicts;
    }
  }
  return conflicts;
}

}  // namespace ht::control
