// How far a comparison fails is itself a formula, max(0, lower - upper), and so is the weighted sum of them all.
// The least widening is that formula's least value.
#include "queries/relax.hpp"

#include <algorithm>
#include <array>

#include "queries/comparisons.hpp"
#include "queries/inquiry.hpp"
#include "queries/optimize.hpp"
#include "queries/threshold.hpp"

namespace ht {
namespace {

/// The amount scale · formula, since formulas cannot pass 1.
struct Scaled {
  NodeId formula = Graph::kZero;
  Rational scale = 1;
};

/// The sum of the parts, over a scale that is at least the sum of theirs.
NodeId sumOver(Graph& graph, std::span<const Scaled> parts, const Rational& scale) {
  if (parts.empty()) return Graph::kZero;
  if (parts.size() == 1 && parts[0].scale == scale) return parts[0].formula;
  std::vector<Rational> weights;
  std::vector<NodeId> operands;
  for (const Scaled& part : parts) {
    weights.push_back(part.scale / scale);
    operands.push_back(part.formula);
  }
  return graph.linear(0, weights, operands);
}

NodeId shortfall(Graph& graph, const StatedComparison& comparison) {
  if (comparison.lower == Graph::kZero || comparison.upper == Graph::kOne) return Graph::kZero;
  return graph.linear(0, std::array<Rational, 2>{1, -1}, std::array{comparison.lower, comparison.upper});
}

Scaled shortfall(Graph& graph, const ComparisonChoice& choice) {
  const auto scale = static_cast<int64_t>(std::ranges::max_element(choice, {}, &ComparisonGroup::size)->size());
  std::vector<NodeId> options;
  for (const ComparisonGroup& group : choice) {
    std::vector<Scaled> parts;
    for (const StatedComparison& comparison : group) parts.push_back({shortfall(graph, comparison), 1});
    options.push_back(sumOver(graph, parts, scale));
  }
  return {options.size() == 1 ? options[0] : graph.make(Op::Min, options), scale};
}

class Relaxer {
 public:
  Relaxer(Inquiry& inquiry, std::span<const Wish> wishes, Relaxation& result)
      : inquiry_(inquiry), graph_(inquiry.graph()), wishes_(wishes), result_(result) {}

  void run() {
    for (const Wish& wish : wishes_) choices_.push_back(comparisonsOf(graph_, wish.condition, inquiry_.budget()));
    if (!start()) return;
    const Scaled total = totalShortfall();
    Extreme least = optimize(inquiry_.session(), {total.formula, Direction::Minimize}, {}, inquiry_.budget());
    result_.exact = least.exact;
    result_.lowerBound = least.value * total.scale;
    if (least.witness && least.witnessValue * total.scale <= result_.cost) adopt(std::move(*least.witness));
    if (least.verdict != Verdict::Sat) throw Stopped(least.reason);
    result_.verdict = Verdict::Sat;
    result_.attained = least.attained;
    if (least.attained) {
      keepStrictComparisons(total.formula, least.value);
    } else {
      comeClose(total, least.value);
    }
  }

 private:
  /// Finds a first solution, and says whether there is more to do. Where nothing clashes no sum is ever built, so a
  /// product problem stays linear.
  bool start() {
    Outcome any = inquiry_.decide({});
    if (any.verdict == Verdict::Unsat) {
      result_.verdict = Verdict::Unsat;
      return false;
    }
    adopt(std::move(any.model));
    std::vector<NodeId> all;
    for (const Wish& wish : wishes_) all.push_back(wish.condition);
    if (!adoptSolutionOf(all)) return true;
    result_.verdict = Verdict::Sat;
    result_.attained = true;
    return false;
  }

  Scaled totalShortfall() {
    std::vector<Scaled> parts;
    Rational scale;
    for (size_t wish = 0; wish < wishes_.size(); ++wish) {
      for (const ComparisonChoice& choice : choices_[wish]) {
        inquiry_.budget().pollSometimes();
        Scaled part = shortfall(graph_, choice);
        part.scale *= wishes_[wish].weight;
        if (part.formula == Graph::kZero || part.scale.isZero()) continue;
        scale += part.scale;
        parts.push_back(std::move(part));
      }
    }
    return {sumOver(graph_, parts, scale), scale};
  }

  bool adoptSolutionOf(std::span<const NodeId> assumptions) {
    Outcome outcome = inquiry_.attempt({assumptions, std::nullopt});
    if (outcome.verdict == Verdict::Sat) adopt(std::move(outcome.model));
    return outcome.verdict == Verdict::Sat;
  }

  /// Admitting equality, or widening a wish of no weight, costs nothing, but is only advised where it is needed.
  void keepStrictComparisons(NodeId total, const Real& least) {
    const std::optional<NodeId> cheapest = compareWithValue(graph_, total, Relation::LessEqual, least);
    if (!cheapest) return;
    std::vector<bool> tried(wishes_.size());
    while (true) {
      const auto isFree = [&](const Widening& widening) {
        return !tried[widening.wish] && (widening.amount.sign() == 0 || wishes_[widening.wish].weight.isZero());
      };
      const auto free = std::ranges::find_if(result_.widenings, isFree);
      if (free == result_.widenings.end()) return;
      tried[free->wish] = true;
      std::vector<bool> widened(wishes_.size());
      for (const Widening& widening : result_.widenings) widened[widening.wish] = widening.wish != free->wish;
      std::vector<NodeId> assumptions{*cheapest};
      for (size_t wish = 0; wish < wishes_.size(); ++wish) {
        if (!widened[wish]) assumptions.push_back(wishes_[wish].condition);
      }
      adoptSolutionOf(assumptions);
    }
  }

  void comeClose(const Scaled& total, const Real& least) {
    const Rational margin = Rational(1, 1'000'000) / total.scale;
    const Rational near =
        std::min<Rational>(1, (least.isRational() ? least.rational() : least.enclose(64).second) + margin);
    adoptSolutionOf(std::array{compare(graph_, total.formula, Relation::LessEqual, graph_.constant(near))});
  }

  /// The comparisons that fail in the group that is nearest to holding, and the sum of their amounts.
  static std::pair<Real, std::vector<Widening>> nearest(const ComparisonChoice& choice, size_t wish,
                                                        Evaluator& values) {
    std::optional<std::pair<Real, std::vector<Widening>>> best;
    for (const ComparisonGroup& group : choice) {
      Real sum;
      std::vector<Widening> widenings;
      for (const auto& [lower, upper, strict] : group) {
        const Real lowerValue = values.value(lower).simplified();
        const Real upperValue = values.value(upper).simplified();
        if (strict ? lowerValue < upperValue : lowerValue <= upperValue) continue;
        widenings.push_back(
            {wish, lower, upper, strict, lowerValue, upperValue, (lowerValue - upperValue).simplified()});
        sum = sum + widenings.back().amount;
      }
      if (!best || sum < best->first || (sum == best->first && widenings.size() < best->second.size())) {
        best.emplace(sum, std::move(widenings));
      }
    }
    return best.value_or(std::pair<Real, std::vector<Widening>>());
  }

  /// Not under the budget: it is one pass, and without it a stop would lose the best solution.
  void adopt(Valuation model) {
    Budget unlimited;
    Evaluator values(graph_, model, unlimited);
    Real cost;
    std::vector<Widening> all;
    for (size_t wish = 0; wish < wishes_.size(); ++wish) {
      for (const ComparisonChoice& choice : choices_[wish]) {
        const auto [amount, widenings] = nearest(choice, wish, values);
        cost = cost + amount * wishes_[wish].weight;
        all.insert(all.end(), widenings.begin(), widenings.end());
      }
    }
    result_.cost = cost.simplified();
    result_.widenings = std::move(all);
    result_.model = std::move(model);
  }

  Inquiry& inquiry_;
  Graph& graph_;
  std::span<const Wish> wishes_;
  Relaxation& result_;
  /// By wish.
  std::vector<std::vector<ComparisonChoice>> choices_;
};

}  // namespace

Relaxation relax(Session& session, std::span<const Wish> wishes, Budget& budget) {
  Inquiry inquiry(session, budget);
  Relaxation relaxation;
  try {
    Relaxer(inquiry, wishes, relaxation).run();
  } catch (const Stopped& stop) {
    if (relaxation.verdict == Verdict::Unknown) relaxation.reason = stop.what();
  }
  relaxation.exact = relaxation.exact && inquiry.exact();
  return relaxation;
}

}  // namespace ht
