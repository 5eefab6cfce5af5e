// How far a comparison fails is itself a formula, max(0, lower - upper), and so is the weighted sum of them all.
// The least widening is that formula's least value. A sum over all soft constraints leaves the search no firm bound to
// work with, so it starts with the soft constraints of a few cores, and keeps the others as they are. If its least
// value stands even without those others, it is the answer; otherwise the ones that are to blame join the sum.
#include "queries/relax.hpp"

#include <algorithm>
#include <numeric>

#include "formula/quantity.hpp"
#include "queries/comparisons.hpp"
#include "queries/optimize.hpp"
#include "queries/oracle.hpp"
#include "queries/threshold.hpp"

namespace ht {
namespace {

class Relaxer {
 public:
  Relaxer(Oracle& oracle, std::span<const SoftConstraint> softs, Relaxation& result)
      : oracle_(oracle), graph_(oracle.graph()), softs_(softs), result_(result), firm_(softs.size()) {
    std::iota(firm_.begin(), firm_.end(), 0);
  }

  void run() {
    for (const SoftConstraint& soft : softs_)
      choices_.push_back(comparisonsOf(graph_, soft.condition, oracle_.budget()));
    Outcome any = oracle_.decide({});
    if (any.verdict == Verdict::Unsat) {
      result_.verdict = Verdict::Unsat;
      return;
    }
    adopt(std::move(any.model));
    const std::vector<std::vector<size_t>> cores = loosenDisjointCores();
    if (cores.empty()) {
      result_.verdict = Verdict::Sat;
      result_.attained = true;
    } else if (anyHasProducts(graph_, oracle_.session().conditions()) || anyHasProducts(graph_, conditionsOf(loose_)) ||
               anyHasProducts(graph_, conditionsOf(firm_))) {
      // A nonlinear minimum may only be enclosed, which would not tell which soft constraints to loosen next.
      loosen(std::vector(firm_));
      minimize();
    } else {
      for (const std::vector<size_t>& core : cores) result_.lowerBound = result_.lowerBound + leastTotalOf(core);
      minimize();
    }
  }

 private:
  [[nodiscard]] std::vector<NodeId> conditionsOf(const std::vector<size_t>& softs) const {
    std::vector<NodeId> conditions;
    conditions.reserve(softs.size());
    for (const size_t soft : softs) conditions.push_back(softs_[soft].condition);
    return conditions;
  }

  /// `soft constraints` are firm, and rising.
  void loosen(const std::vector<size_t>& softs) {
    loose_.insert(loose_.end(), softs.begin(), softs.end());
    std::erase_if(firm_, [&](size_t soft) { return std::ranges::binary_search(softs, soft); });
  }

  /// Loosens the firm soft constraints that a refutation blames, or all where there is none, and returns them.
  std::vector<size_t> loosenBlamed(const Outcome& outcome) {
    std::vector<size_t> core = blamed(outcome, conditionsOf(firm_));
    for (size_t& member : core) member = firm_[member];
    if (core.empty()) core = firm_;
    loosen(core);
    return core;
  }

  /// Until the firm soft constraints can hold. Where nothing clashes no sum is ever built, so a product problem stays
  /// linear.
  std::vector<std::vector<size_t>> loosenDisjointCores() {
    std::vector<std::vector<size_t>> cores;
    while (!firm_.empty()) {
      Outcome outcome = oracle_.attempt({conditionsOf(firm_), std::nullopt});
      if (outcome.verdict == Verdict::Sat) {
        adopt(std::move(outcome.model));
        break;
      }
      cores.push_back(loosenBlamed(outcome));
    }
    return cores;
  }

  ScaledFormula totalShortfall(const std::vector<size_t>& softs) {
    std::vector<ScaledFormula> parts;
    Rational scale;
    for (const size_t soft : softs) {
      for (const ComparisonChoice& choice : choices_[soft]) {
        oracle_.budget().pollSometimes();
        ScaledFormula part = shortfall(graph_, choice);
        part.scale *= softs_[soft].weight;
        if (part.formula == Graph::kZero || part.scale.isZero()) continue;
        scale += part.scale;
        parts.push_back(std::move(part));
      }
    }
    return {sumOver(graph_, parts, scale), scale};
  }

  Extreme leastOf(const ScaledFormula& total, std::span<const NodeId> assumptions) {
    Extreme least = optimize(oracle_.session(), {total.formula, Direction::Minimize}, assumptions, oracle_.budget());
    result_.exact = result_.exact && least.exact;
    if (least.witness) adopt(*least.witness);
    if (least.verdict == Verdict::Unsat) throw Stopped("the engine's answers contradict each other");
    return least;
  }

  Real leastTotalOf(const std::vector<size_t>& softs) {
    const ScaledFormula total = totalShortfall(softs);
    const Extreme least = leastOf(total, {});
    if (least.verdict == Verdict::Unknown) throw Stopped(least.reason);
    return least.value * total.scale;
  }

  void minimize() {
    while (true) {
      const ScaledFormula total = totalShortfall(loose_);
      const Extreme least = leastOf(total, conditionsOf(firm_));
      if (firm_.empty()) result_.lowerBound = std::max(result_.lowerBound, least.value * total.scale);
      if (least.verdict == Verdict::Unknown) throw Stopped(least.reason);
      if (!firm_.empty() && loosenObstacles(total, least)) continue;

      result_.verdict = Verdict::Sat;
      result_.lowerBound = least.value * total.scale;
      result_.attained = least.attained;
      least.attained ? keepStrictComparisons(least.value * total.scale) : comeClose(total, least.value);
      return;
    }
  }

  /// False where the total could be no better even if the firm soft constraints were given up. Without products it is
  /// rational.
  bool loosenObstacles(const ScaledFormula& total, const Extreme& least) {
    const NodeId better = compare(graph_, total.formula, least.attained ? Relation::Less : Relation::LessEqual,
                                  graph_.constant(least.value.rational()));
    std::vector<NodeId> assumptions{better};
    const Objective objective{total.formula, Direction::Minimize};
    if (oracle_.decide(assumptions, objective).verdict == Verdict::Unsat) return false;
    for (const NodeId condition : conditionsOf(firm_)) assumptions.push_back(condition);
    loosenBlamed(oracle_.decide(assumptions, objective));
    return true;
  }

  void adoptSolutionOf(std::span<const NodeId> assumptions) {
    Outcome outcome = oracle_.attempt({assumptions, std::nullopt});
    if (outcome.verdict == Verdict::Sat) adopt(std::move(outcome.model));
  }

  /// Admitting equality, or widening a soft constraint of no weight, costs nothing, but is only advised where it is
  /// needed.
  void keepStrictComparisons(const Real& cost) {
    std::vector<size_t> all = loose_;
    all.insert(all.end(), firm_.begin(), firm_.end());
    const ScaledFormula total = totalShortfall(all);
    const Real share = total.scale.isZero() ? Real() : (cost / total.scale).simplified();
    const std::optional<NodeId> cheapest = compareWithValue(graph_, total.formula, Relation::LessEqual, share);
    if (!cheapest) return;
    std::vector<bool> tried(softs_.size());
    while (true) {
      const auto isFree = [&](const Widening& widening) {
        return !tried[widening.soft] && (widening.amount.sign() == 0 || softs_[widening.soft].weight.isZero());
      };
      const auto free = std::ranges::find_if(result_.widenings, isFree);
      if (free == result_.widenings.end()) return;
      tried[free->soft] = true;
      std::vector<bool> widened(softs_.size());
      for (const Widening& widening : result_.widenings) widened[widening.soft] = widening.soft != free->soft;
      std::vector<NodeId> assumptions{*cheapest};
      for (size_t soft = 0; soft < softs_.size(); ++soft) {
        if (!widened[soft]) assumptions.push_back(softs_[soft].condition);
      }
      adoptSolutionOf(assumptions);
    }
  }

  void comeClose(const ScaledFormula& total, const Real& least) {
    const Rational margin = Rational(1, 1'000'000) / total.scale;
    const Rational near =
        std::min<Rational>(1, (least.isRational() ? least.rational() : least.enclose(64).second) + margin);
    std::vector<NodeId> assumptions = conditionsOf(firm_);
    assumptions.push_back(compare(graph_, total.formula, Relation::LessEqual, graph_.constant(near)));
    adoptSolutionOf(assumptions);
  }

  /// The comparisons that fail in the group that is nearest to holding, and the sum of their amounts.
  std::pair<Real, std::vector<Widening>> nearest(const ComparisonChoice& choice, size_t soft, Evaluator& values) {
    std::optional<std::pair<Real, std::vector<Widening>>> best;
    for (const ComparisonGroup& group : choice) {
      Real sum;
      std::vector<Widening> widenings;
      for (const auto& [lower, upper, strict] : group) {
        const Real lowerValue = values.value(lower).simplified();
        const Real upperValue = values.value(upper).simplified();
        if (strict ? lowerValue < upperValue : lowerValue <= upperValue) continue;
        widenings.push_back({soft, lower, upper, strict, lowerValue, upperValue,
                             ((lowerValue - upperValue) * widthOfSides(graph_, lower, upper)).simplified()});
        sum = sum + widenings.back().amount;
      }
      if (!best || sum < best->first || (sum == best->first && widenings.size() < best->second.size())) {
        best.emplace(sum, std::move(widenings));
      }
    }
    return best.value_or(std::pair<Real, std::vector<Widening>>());
  }

  /// Keeps the model unless it costs more. Not under the budget: it is one pass, and without it a stop would lose the
  /// best solution.
  void adopt(Valuation model) {
    Budget unlimited;
    Evaluator values(graph_, model, unlimited);
    Real cost;
    std::vector<Widening> all;
    for (size_t soft = 0; soft < softs_.size(); ++soft) {
      for (const ComparisonChoice& choice : choices_[soft]) {
        const auto [amount, widenings] = nearest(choice, soft, values);
        cost = cost + amount * softs_[soft].weight;
        all.insert(all.end(), widenings.begin(), widenings.end());
      }
    }
    if (result_.model && cost > result_.cost) return;
    result_.cost = cost.simplified();
    result_.widenings = std::move(all);
    result_.model = std::move(model);
  }

  Oracle& oracle_;
  Graph& graph_;
  std::span<const SoftConstraint> softs_;
  Relaxation& result_;
  /// By soft constraint.
  std::vector<std::vector<ComparisonChoice>> choices_;
  /// The soft constraints that are kept as they are, rising, and those in the sum.
  std::vector<size_t> firm_;
  std::vector<size_t> loose_;
};

}  // namespace

Relaxation relax(Session& session, std::span<const SoftConstraint> softs, Budget& budget) {
  Oracle oracle(session, budget);
  Relaxation relaxation;
  try {
    Relaxer(oracle, softs, relaxation).run();
  } catch (const Stopped& stop) {
    if (relaxation.verdict == Verdict::Unknown) relaxation.reason = stop.what();
  }
  relaxation.exact = relaxation.exact && oracle.exact();
  return relaxation;
}

}  // namespace ht
