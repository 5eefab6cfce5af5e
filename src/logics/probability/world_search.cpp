// Tabu search finds most of the worlds that are asked for. Only an exact search can say that there is none: branch and
// bound over truth tables where the formulas are narrow, and otherwise the engine's search on two truth values.
#include "logics/probability/world_search.hpp"

#include <algorithm>
#include <string>

#include "formula/quantity.hpp"
#include "logics/probability/mini_buckets.hpp"
#include "queries/oracle.hpp"
#include "support/tuning.hpp"

namespace ht {

/// The worlds that an exact search has found so far, each better than the one before.
class WorldSearch::Chain {
 public:
  Chain(const WorldSearch& search, std::span<const Rational> weights, Rational floor, const Rational& enough)
      : search_(search), weights_(weights), floor_(std::move(floor)), enough_(enough) {}

  /// False where the world is no better.
  bool offer(const Truths& truths) {
    Rational score = scoreOf<Rational>(search_.holdingIn(truths), weights_);
    if (score <= floor_) return false;
    floor_ = std::move(score);
    worlds_.push_back(truths);
    return true;
  }

  [[nodiscard]] const Rational& floor() const { return floor_; }
  [[nodiscard]] bool isEnough() const { return floor_ > enough_; }
  std::vector<Truths> take() { return std::move(worlds_); }

 private:
  const WorldSearch& search_;
  std::span<const Rational> weights_;
  Rational floor_;
  const Rational& enough_;
  std::vector<Truths> worlds_;
};

WorldSearch::WorldSearch(const Graph& graph, std::span<const NodeId> terms, const Settings& settings)
    : settings_(settings), random_(settings.seed) {
  std::unordered_map<NodeId, uint32_t> numbers;
  for (const NodeId term : terms) formulas_.emplace_back(graph, graph.probabilities().formulaOfTerm.at(term), numbers);
  events_.resize(numbers.size());
  for (const auto& [event, number] : numbers) events_[number] = event;
  uses_.resize(events_.size());
  for (uint32_t index = 0; index < formulas_.size(); ++index) {
    for (const uint32_t event : formulas_[index].events()) uses_[event].push_back(index);
  }
}

WorldSearch::Truths WorldSearch::truthsOf(const World& world) const {
  Truths truths;
  for (const NodeId event : events_) truths.push_back(std::ranges::binary_search(world, event));
  return truths;
}

World WorldSearch::worldOf(const Truths& truths) const {
  World world;
  for (size_t number = 0; number < events_.size(); ++number) {
    if (truths[number]) world.push_back(events_[number]);
  }
  std::ranges::sort(world);
  return world;
}

std::vector<uint32_t> WorldSearch::holdingIn(const Truths& truths) const {
  std::vector<uint32_t> holding;
  for (uint32_t index = 0; index < formulas_.size(); ++index) {
    if (formulas_[index].holds(truths)) holding.push_back(index);
  }
  return holding;
}

WorldSearch::Truths WorldSearch::climb(Truths start, std::span<const double> weights, Budget& budget) {
  const auto count = static_cast<uint32_t>(events_.size());
  Truths truths = start;
  Truths best = std::move(start);
  double score = 0;
  std::vector<double> gains(count);
  std::vector<uint32_t> critical;
  // Enters a formula into the score and the gains of flips, or with a sign of -1 takes it out again.
  const auto enter = [&](uint32_t formula, double sign) {
    if (weights[formula] == 0) return;
    const double weight = sign * weights[formula];
    const bool holds = formulas_[formula].holds(truths, critical);
    if (holds) score += weight;
    for (const uint32_t event : critical) gains[event] += holds ? -weight : weight;
  };
  for (uint32_t formula = 0; formula < formulas_.size(); ++formula) enter(formula, 1);

  double bestScore = score;
  std::vector<uint32_t> tabuUntil(count);
  for (uint32_t step = 1; step <= tuning::kTabuStepsPerEvent * count; ++step) {
    budget.pollSometimes();
    uint32_t chosen = random_.below(count);
    const auto isAllowed = [&](uint32_t event) { return tabuUntil[event] < step || score + gains[event] > bestScore; };
    for (uint32_t event = 0; event < count; ++event) {
      if (isAllowed(event) && (gains[event] > gains[chosen] || !isAllowed(chosen))) chosen = event;
    }
    for (const uint32_t formula : uses_[chosen]) enter(formula, -1);
    truths[chosen] = !truths[chosen];
    for (const uint32_t formula : uses_[chosen]) enter(formula, 1);
    tabuUntil[chosen] = step + 1 + random_.below(1 + count / tuning::kEventsPerTabuStep);
    if (score <= bestScore) continue;
    bestScore = score;
    best = truths;
  }
  return best;
}

std::vector<WorldSearch::Truths> WorldSearch::findAbove(std::span<const Rational> weights, Rational floor,
                                                        const Rational& enough, Budget& budget) {
  Chain chain(*this, weights, std::move(floor), enough);
  if (!searchTables(weights, chain, budget)) searchBooleans(weights, chain, budget);
  return chain.take();
}

bool WorldSearch::searchTables(std::span<const Rational> weights, Chain& chain, Budget& budget) const {
  // Weights become whole numbers, exactly if those are small enough. Otherwise they are rounded up, which loses no
  // world.
  const Rational largestSum = int64_t{1} << 60U;
  Rational scale = 1;
  Rational total = chain.floor().abs();
  for (const Rational& weight : weights) {
    scale = lcm(scale, weight.denominator());
    total += weight.abs();
  }
  if (total * scale > largestSum) scale = largestSum / total;

  std::vector<Factor> factors;
  for (size_t index = 0; index < formulas_.size(); ++index) {
    if (weights[index].isZero()) continue;
    if (formulas_[index].events().size() > tuning::kWidestTable) return false;
    const int64_t weight = (weights[index] * scale).ceil().smallNumerator();
    Factor& factor = factors.emplace_back(Factor{formulas_[index].events(), {}});
    for (const bool holds : formulas_[index].truthTable()) factor.table.push_back(holds ? weight : 0);
  }
  const auto scaledFloor = [&] { return (chain.floor() * scale).floor().smallNumerator(); };
  const auto sink = [&](const Truths& truths) {
    chain.offer(truths);
    return chain.isEnough() ? std::nullopt : std::optional(scaledFloor());
  };
  return searchAssignments(std::move(factors), static_cast<uint32_t>(events_.size()), scaledFloor(), sink, budget);
}

void WorldSearch::searchBooleans(std::span<const Rational> weights, Chain& chain, Budget& budget) {
  Graph graph;
  graph.setTruthSteps(1);
  std::vector<NodeId> variables;
  while (variables.size() < events_.size()) variables.push_back(graph.variable("e" + std::to_string(variables.size())));
  std::vector<Summand> summands;
  for (size_t index = 0; index < formulas_.size(); ++index) {
    if (!weights[index].isZero()) summands.push_back({weights[index], formulas_[index].build(graph, variables)});
  }
  const NodeId score = weightedSum(graph, 0, summands);

  Session session(graph, settings_);
  Oracle oracle(session, budget);
  while (!chain.isEnough()) {
    session.add(compareValues(graph, score, Relation::Greater, numberNode(graph, chain.floor())));
    const Outcome outcome = oracle.decide({});
    exact_ = exact_ && outcome.exact;
    if (outcome.verdict == Verdict::Unsat) return;
    Truths truths;
    for (const NodeId variable : variables)
      truths.push_back(outcome.model[graph.variableId(variable)] > Rational(1, 2));
    if (!chain.offer(truths)) throw Stopped("the engine's solutions are too inexact to find a better world");
  }
}

}  // namespace ht
