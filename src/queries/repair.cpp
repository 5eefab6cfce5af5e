// A greedy pass first finds a repair to which no soft constraint can be added, so that a stop leaves a good answer. The
// OLL algorithm (Andres et al.; Morgado, Dodaro and Marques-Silva) then raises the lower bound until the two meet: each
// core costs its least weight, and is replaced by the aim that no second member of it fails.
#include "queries/repair.hpp"

#include <algorithm>
#include <map>

#include "formula/condition.hpp"
#include "queries/counting.hpp"
#include "queries/oracle.hpp"

namespace ht {
namespace {

/// Keeps the cheapest repair among the solutions it is shown.
class Incumbent {
 public:
  Incumbent(Oracle& oracle, std::span<const SoftConstraint> softs, Repair& best)
      : oracle_(oracle), softs_(softs), best_(best) {}

  [[nodiscard]] bool isOptimal() const { return best_.cost <= best_.lowerBound; }
  void raiseLowerBound(const Rational& amount) { best_.lowerBound += amount; }

  void offer(Valuation model) {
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
  }

  /// Takes dropped soft constraints back, heaviest first, in runs that halve when they do not fit.
  void grow() {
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

 private:
  [[nodiscard]] bool isDropped(size_t index) const { return std::ranges::binary_search(best_.dropped, index); }

  bool takeBack(std::span<const size_t> run) {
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

  Oracle& oracle_;
  std::span<const SoftConstraint> softs_;
  Repair& best_;
};

class CoreGuidedSearch {
 public:
  CoreGuidedSearch(Oracle& oracle, std::span<const SoftConstraint> softs, Incumbent& incumbent)
      : oracle_(oracle), incumbent_(incumbent) {
    std::map<NodeId, Rational> weights;
    for (const SoftConstraint& soft : softs) weights[soft.condition] += soft.weight;
    for (const auto& [condition, weight] : weights) aims_.push_back({condition, weight, std::nullopt});
  }

  void run() {
    lowerThreshold();
    while (!incumbent_.isOptimal()) {
      const std::vector<size_t> heavy = heavyAims();
      Outcome outcome = oracle_.decide(conditionsOf(heavy));
      if (outcome.verdict == Verdict::Unsat) {
        payFor(trimmed(blamedAims(outcome, heavy)));
        continue;
      }
      incumbent_.offer(std::move(outcome.model));
      if (incumbent_.isOptimal()) return;
      if (!postponed_.empty()) {
        adoptPostponed();
      } else if (!lowerThreshold()) {
        throw Stopped("the engine's solutions are too inexact to find the cheapest repair");
      }
    }
  }

 private:
  /// A core, and a number of its members that must not all fail.
  using Limit = std::pair<size_t, size_t>;

  struct Aim {
    NodeId condition;
    /// What failing it still costs.
    Rational weight;
    /// Absent for a soft constraint.
    std::optional<Limit> limit;
  };

  [[nodiscard]] std::vector<NodeId> conditionsOf(const std::vector<size_t>& aims) const {
    std::vector<NodeId> conditions;
    conditions.reserve(aims.size());
    for (const size_t aim : aims) conditions.push_back(aims_[aim].condition);
    return conditions;
  }

  [[nodiscard]] std::vector<size_t> blamedAims(const Outcome& outcome, const std::vector<size_t>& aims) const {
    std::vector<size_t> core = blamed(outcome, conditionsOf(aims));
    for (size_t& member : core) member = aims[member];
    return core;
  }

  /// Light aims wait until the heavy ones are met, so that cores raise the bound in large steps.
  [[nodiscard]] std::vector<size_t> heavyAims() const {
    std::vector<size_t> heavy;
    for (size_t aim = 0; aim < aims_.size(); ++aim) {
      if (threshold_ && aims_[aim].weight >= *threshold_) heavy.push_back(aim);
    }
    return heavy;
  }

  /// False when no aim is left waiting.
  bool lowerThreshold() {
    Rational heaviest;
    for (const Aim& aim : aims_) {
      if (!threshold_ || aim.weight < *threshold_) heaviest = std::max(heaviest, aim.weight);
    }
    if (heaviest.isZero()) return false;
    threshold_ = heaviest * Rational(2, 3);
    return true;
  }

  /// Asking again about a core alone is cheap, and often leaves a smaller one.
  std::vector<size_t> trimmed(std::vector<size_t> core) {
    constexpr int kRounds = 3;
    for (int round = 0; round < kRounds && core.size() > 1; ++round) {
      std::ranges::reverse(core);
      const Outcome outcome = oracle_.attempt({conditionsOf(core), std::nullopt});
      if (outcome.verdict != Verdict::Unsat) break;
      std::vector<size_t> smaller = blamedAims(outcome, core);
      if (smaller.size() == core.size()) break;
      core = std::move(smaller);
    }
    return core;
  }

  void payFor(const std::vector<size_t>& core) {
    if (core.empty()) throw Stopped("the engine's answers contradict each other");
    Rational price = aims_[core[0]].weight;
    for (const size_t member : core) price = std::min(price, aims_[member].weight);
    incumbent_.raiseLowerBound(price);
    std::vector<NodeId> failures;
    for (const size_t member : core) {
      Aim& aim = aims_[member];
      aim.weight -= price;
      failures.push_back(negate(oracle_.graph(), aim.condition));
      if (aim.limit) postponed_[{aim.limit->first, aim.limit->second + 1}] += price;
    }
    postponed_[{failures_.size(), 2}] = price;
    failures_.push_back(std::move(failures));
  }

  /// New aims wait for the next solution, so that the cores found until then are disjoint and small.
  void adoptPostponed() {
    Graph& graph = oracle_.graph();
    for (const auto& [limit, weight] : postponed_) {
      const auto [core, count] = limit;
      if (count > failures_[core].size()) continue;
      const auto [entry, isNew] = aimOfLimit_.try_emplace(limit, aims_.size());
      if (isNew) aims_.push_back({negate(graph, atLeast(graph, failures_[core], count, oracle_.budget())), 0, limit});
      aims_[entry->second].weight += weight;
    }
    postponed_.clear();
  }

  Oracle& oracle_;
  Incumbent& incumbent_;
  std::vector<Aim> aims_;
  /// Above 0.
  std::optional<Rational> threshold_;
  /// For each core, the conditions that its members fail.
  std::vector<std::vector<NodeId>> failures_;
  std::map<Limit, size_t> aimOfLimit_;
  std::map<Limit, Rational> postponed_;
};

}  // namespace

Repair repair(Session& session, std::span<const SoftConstraint> softs, Budget& budget) {
  Oracle oracle(session, budget);
  Repair best;
  try {
    Outcome first = oracle.decide({});
    if (first.verdict == Verdict::Sat) {
      Incumbent incumbent(oracle, softs, best);
      incumbent.offer(std::move(first.model));
      incumbent.grow();
      CoreGuidedSearch(oracle, softs, incumbent).run();
      const auto isFree = [&](size_t index) { return softs[index].weight.isZero(); };
      if (std::ranges::any_of(best.dropped, isFree)) incumbent.grow();
      best.lowerBound = best.cost;
    }
    best.verdict = first.verdict;
  } catch (const Stopped& stop) {
    best.reason = stop.what();
  }
  best.exact = oracle.exact();
  return best;
}

}  // namespace ht
