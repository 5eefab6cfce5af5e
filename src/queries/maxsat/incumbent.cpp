#include "queries/maxsat/incumbent.hpp"

#include <algorithm>
#include <map>

#include "support/tuning.hpp"

namespace ht::maxsat {

void Incumbent::offer(Valuation model) {
  Evaluator evaluator(oracle_.graph(), model, oracle_.budget());
  std::vector<size_t> dropped;
  Rational cost;
  for (size_t index = 0; index < softs_.size(); ++index) {
    if (evaluator.holds(softs_[index].condition)) continue;
    dropped.push_back(index);
    cost += softs_[index].weight;
  }
  if (best_.model && (cost > best_.cost || (cost == best_.cost && dropped.size() >= best_.dropped.size()))) return;
  best_.dropped = std::move(dropped);
  best_.cost = std::move(cost);
  best_.model = std::move(model);
  oracle_.session().tellCosts(best_.lowerBound, best_.cost);
}

void Incumbent::raiseLowerBound(const Rational& bound) {
  best_.lowerBound = std::max(best_.lowerBound, std::min(bound, best_.cost));
  oracle_.session().tellCosts(best_.lowerBound, best_.cost);
}

/// Heaviest first, in runs that halve when they do not fit.
void Incumbent::grow() {
  std::vector<size_t> waiting = best_.dropped;
  std::ranges::stable_sort(waiting, [&](size_t a, size_t b) { return softs_[a].weight < softs_[b].weight; });
  size_t runLength = waiting.size();
  while (!waiting.empty()) {
    runLength = std::min(runLength, (waiting.size() + 1) / 2);
    if (takeBack(std::span(waiting).last(runLength))) {
      waiting.resize(waiting.size() - runLength);
      std::erase_if(waiting, [&](size_t index) { return !isDropped(index); });
      runLength *= 2;
    } else if (runLength > 1) {
      runLength /= 2;
    } else {
      waiting.pop_back();
    }
  }
}

bool Incumbent::isDropped(size_t index) const { return std::ranges::binary_search(best_.dropped, index); }

bool Incumbent::takeBack(std::span<const size_t> run) {
  std::vector<NodeId> assumptions;
  for (size_t index = 0; index < softs_.size(); ++index) {
    if (!isDropped(index)) assumptions.push_back(softs_[index].condition);
  }
  for (const size_t index : run) assumptions.push_back(softs_[index].condition);
  Outcome outcome = oracle_.attempt({assumptions, std::nullopt});
  if (outcome.verdict != Verdict::Sat) return false;
  offer(std::move(outcome.model));
  return true;
}

std::vector<SoftConstraint> mergeSoftConstraints(std::span<const SoftConstraint> softs) {
  std::map<NodeId, Rational> weights;
  for (const SoftConstraint& soft : softs) {
    if (!soft.weight.isZero()) weights[soft.condition] += soft.weight;
  }
  std::vector<SoftConstraint> merged;
  merged.reserve(weights.size());
  for (const auto& [condition, weight] : weights) merged.push_back({condition, weight});
  return merged;
}

/// Asking again about a core alone, in the reverse order, is cheap and often leaves a smaller one.
std::vector<size_t> trimmedCore(Oracle& oracle, const Outcome& outcome, std::span<const NodeId> assumed) {
  std::vector<size_t> core = blamed(outcome, assumed);
  for (uint32_t round = 0; round < tuning::kCoreTrimRounds && core.size() > 1; ++round) {
    std::ranges::reverse(core);
    std::vector<NodeId> conditions;
    for (const size_t member : core) conditions.push_back(assumed[member]);
    const Outcome again = oracle.attempt({conditions, std::nullopt});
    if (again.verdict != Verdict::Unsat) break;
    std::vector<size_t> smaller = blamed(again, conditions);
    if (smaller.size() == core.size()) break;
    for (size_t& member : smaller) member = core[member];
    core = std::move(smaller);
  }
  if (core.empty()) throw Stopped("the engine's answers contradict each other");
  return core;
}

uint64_t ticksOfQuery(size_t assumptions) { return 20'000 + 500 * assumptions; }

uint64_t engineTicks(const Oracle& oracle) {
  uint64_t ticks = 0;
  for (const auto& [name, count] : oracle.session().statistics()) ticks += name.ends_with("_ticks") ? count : 0;
  return ticks;
}

}  // namespace ht::maxsat
