#include "queries/widenings.hpp"

#include <algorithm>
#include <numeric>

#include "formula/quantity.hpp"
#include "queries/threshold.hpp"

namespace ht {
namespace {

/// Comparisons that fail, and the sum of their amounts.
using Failures = std::pair<Real, std::vector<Widening>>;

Failures failuresOfNearestGroup(const Graph& graph, const ComparisonChoice& choice, size_t soft, Evaluator& values) {
  std::optional<Failures> best;
  for (const ComparisonGroup& group : choice) {
    Real sum;
    std::vector<Widening> widenings;
    for (const auto& [low, high, strict] : group) {
      const Real lowValue = values.value(low).simplified();
      const Real highValue = values.value(high).simplified();
      if (strict ? lowValue < highValue : lowValue <= highValue) continue;
      const Real amount = ((lowValue - highValue) * widthOfSides(graph, low, high)).simplified();
      widenings.push_back({soft, {low, high, strict}, lowValue, highValue, amount});
      sum = sum + widenings.back().amount;
    }
    if (!best || sum < best->first || (sum == best->first && widenings.size() < best->second.size())) {
      best.emplace(sum, std::move(widenings));
    }
  }
  return std::move(best).value_or(Failures());
}

}  // namespace

BestWidening::BestWidening(Oracle& oracle, std::span<const SoftConstraint> softs, Relaxation& result)
    : oracle_(oracle), graph_(oracle.graph()), softs_(softs), result_(result) {
  for (const SoftConstraint& soft : softs) choices_.push_back(comparisonsOf(graph_, soft.condition, oracle.budget()));
}

ScaledFormula BestWidening::total(std::span<const size_t> softs) {
  std::vector<SoftConstraint> chosen;
  chosen.reserve(softs.size());
  for (const size_t soft : softs) chosen.push_back(softs_[soft]);
  return repairCost(graph_, chosen, true, oracle_.budget());
}

NodeId BestWidening::costsNothing(size_t soft) {
  if (softs_[soft].weight.isZero()) return Graph::kOne;
  bool anyStrict = false;
  std::vector<NodeId> needed;
  for (const ComparisonChoice& choice : choices_[soft]) {
    std::vector<NodeId> options;
    for (const ComparisonGroup& group : choice) {
      std::vector<NodeId> parts;
      for (const auto& [low, high, strict] : group) {
        anyStrict = anyStrict || strict;
        parts.push_back(conditionOf(graph_, Comparison{low, high}));
      }
      options.push_back(allOf(graph_, parts));
    }
    needed.push_back(anyOf(graph_, options));
  }
  return anyStrict ? allOf(graph_, needed) : softs_[soft].condition;
}

/// Not under the budget: it is one pass, and without it a stop would lose the best solution.
void BestWidening::offer(Valuation model) {
  Budget unlimited;
  Evaluator values(graph_, model, unlimited);
  Real cost;
  std::vector<Widening> all;
  for (size_t soft = 0; soft < softs_.size(); ++soft) {
    for (const ComparisonChoice& choice : choices_[soft]) {
      const auto [amount, widenings] = failuresOfNearestGroup(graph_, choice, soft, values);
      if (widenings.empty()) continue;
      cost = cost + amount * softs_[soft].weight;
      all.insert(all.end(), widenings.begin(), widenings.end());
    }
  }
  if (result_.model && cost > result_.cost) return;
  result_.cost = cost.simplified();
  result_.widenings = std::move(all);
  result_.model = std::move(model);
  oracle_.session().tellCosts(result_.lowerBound, result_.cost);
}

void BestWidening::raiseLowerBound(const Real& bound) {
  result_.lowerBound = std::max(result_.lowerBound, bound);
  if (result_.model) oracle_.session().tellCosts(result_.lowerBound, result_.cost);
}

void BestWidening::dropNeedlessWidenings() {
  std::vector<bool> tried(softs_.size());
  const auto isFree = [&](const Widening& widening) {
    return !tried[widening.soft] && (widening.amount.sign() == 0 || softs_[widening.soft].weight.isZero());
  };
  if (std::ranges::none_of(result_.widenings, isFree)) return;

  std::vector<size_t> all(softs_.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<NodeId> cheapest;
  if (result_.cost.sign() == 0) {
    for (const size_t soft : all) cheapest.push_back(costsNothing(soft));
  } else {
    const ScaledFormula sum = total(all);
    const std::optional<NodeId> bound =
        compareWithValue(graph_, sum.formula, Relation::LessEqual, (result_.cost / sum.scale).simplified());
    if (!bound) return;
    cheapest.push_back(*bound);
  }
  while (true) {
    const auto free = std::ranges::find_if(result_.widenings, isFree);
    if (free == result_.widenings.end()) return;
    tried[free->soft] = true;
    std::vector<bool> widened(softs_.size());
    for (const Widening& widening : result_.widenings) widened[widening.soft] = widening.soft != free->soft;
    std::vector<NodeId> assumptions = cheapest;
    for (const size_t soft : all) {
      if (!widened[soft]) assumptions.push_back(softs_[soft].condition);
    }
    Outcome outcome = oracle_.attempt({assumptions, std::nullopt});
    if (outcome.verdict == Verdict::Sat) offer(std::move(outcome.model));
  }
}

}  // namespace ht
