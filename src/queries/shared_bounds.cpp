// Bounds of many formulas, as backbones are computed (Janota, Lynce and Marques-Silva) and as optimisation-based bound
// tightening filters its programs (Gleixner, Berthold, Müller and Weltge).
//
// Interval propagation gives every end an outer bound. A solution that reaches one settles that end with no search, and
// one solution can reach many. So we first ask for solutions that reach as many outer bounds as propagation allows
// together. Only what is still open then is optimised on its own, and those solutions are tried on all ends too.
#include "queries/shared_bounds.hpp"

#include <algorithm>

#include "formula/arithmetic.hpp"
#include "formula/walk.hpp"
#include "presolve/interval_propagator.hpp"
#include "queries/oracle.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

class SharedBoundsSearch {
 public:
  SharedBoundsSearch(Session& session, std::span<const NodeId> formulas, std::span<const NodeId> assumptions,
                     Budget& budget, const Optimizer& own)
      : oracle_(session, budget),
        own_(own),
        formulas_(formulas),
        assumptions_(assumptions),
        intervals_(session.graph()) {
    found_.ends.resize(2 * formulas.size());
    for (size_t end = 0; end < found_.ends.size(); ++end) extreme(end).value = isUpper(end) ? 1 : 0;
  }

  SharedBounds run() {
    try {
      if (!own_ && formulas_.size() > 1 && propagate()) reachOuterBounds();
      optimizeOpenEnds();
      // The easy formulas have left time over for the hard ones.
      if (oracle_.budget().deadline && formulas_.size() > 1) optimizeOpenEnds();
    } catch (const Stopped& stop) {
      for (size_t end = 0; end < found_.ends.size(); ++end) {
        if (isOpen(end) && extreme(end).reason.empty()) extreme(end).reason = stop.what();
      }
    }
    return std::move(found_);
  }

 private:
  static bool isUpper(size_t end) { return end % 2 == 1; }
  static bool isFurtherOut(size_t end, const Real& a, const Real& b) { return isUpper(end) ? a > b : a < b; }
  Extreme& extreme(size_t end) { return found_.ends[end].extreme; }
  bool isOpen(size_t end) { return extreme(end).verdict == Verdict::Unknown; }

  /// Returns false where there is no solution, which is left to the session to say.
  bool propagate() {
    std::vector<NodeId> roots = oracle_.session().conditions();
    roots.insert(roots.end(), assumptions_.begin(), assumptions_.end());
    const size_t conditions = roots.size();
    roots.insert(roots.end(), formulas_.begin(), formulas_.end());
    nonlinear_ = isNonlinear(oracle_.graph(), arithmeticOf(oracle_.graph(), roots));
    intervals_.load(reachable(oracle_.graph(), roots));
    for (const NodeId condition : std::span(roots).first(conditions)) intervals_.assume(condition);
    intervals_.allowVisits(tuning::kSharedBoundsVisits);
    if (!intervals_.propagate(oracle_.budget())) return false;
    for (size_t index = 0; index < formulas_.size(); ++index) {
      const presolve::Range range = intervals_.range(formulas_[index]);
      extreme(2 * index).value = range.low;
      extreme(2 * index + 1).value = range.high;
    }
    return true;
  }

  /// Each round settles an end or gives one up.
  void reachOuterBounds() {
    // The least values come first: they often lie in one solution, as in the least model of a rule base.
    std::vector<size_t> hopeful;
    for (const size_t side : {0, 1}) {
      for (size_t index = 0; index < formulas_.size(); ++index) hopeful.push_back(2 * index + side);
    }
    while (!hopeful.empty()) {
      const std::vector<size_t> aimed = compatibleEnds(hopeful);
      if (aimed.empty()) return;
      std::vector<NodeId> demands(assumptions_.begin(), assumptions_.end());
      for (const size_t end : aimed) {
        const NodeId bound = oracle_.graph().constant(extreme(end).value.rational());
        const NodeId formula = formulas_[end / 2];
        demands.push_back(
            conditionOf(oracle_.graph(), isUpper(end) ? Comparison{bound, formula} : Comparison{formula, bound}));
      }
      Outcome outcome = oracle_.attempt({demands, std::nullopt}, secondsForOneRound());
      if (outcome.verdict == Verdict::Unknown || !outcome.exact) return;
      const size_t before = hopeful.size();
      if (outcome.verdict == Verdict::Sat) {
        found_.solutions.push_back(std::move(outcome.model));
        tryOnOpenEnds(found_.solutions.size() - 1);
        std::erase_if(hopeful, [&](size_t end) { return !isOpen(end); });
      } else {
        for (const size_t index : blamed(outcome, std::span(demands).subspan(assumptions_.size())))
          std::erase(hopeful, aimed[index]);
      }
      if (hopeful.size() == before) return;
    }
  }

  /// Fixes one end after another at its outer bound, and keeps those that propagation finds no fault with.
  std::vector<size_t> compatibleEnds(std::span<const size_t> hopeful) {
    std::vector<size_t> chosen;
    const size_t start = intervals_.checkpoint();
    intervals_.allowVisits(tuning::kSharedBoundsVisits);
    for (const size_t end : hopeful) {
      if (!intervals_.hasVisitsLeft()) break;
      const size_t before = intervals_.checkpoint();
      const Rational& bound = extreme(end).value.rational();
      intervals_.narrow(formulas_[end / 2], {bound, bound});
      if (intervals_.propagate(oracle_.budget())) {
        chosen.push_back(end);
      } else {
        intervals_.backtrack(before);
      }
    }
    intervals_.backtrack(start);
    return chosen;
  }

  /// A round must not use up a time limit, nor go on without one where it may never be answered.
  [[nodiscard]] std::optional<double> secondsForOneRound() const {
    if (const std::optional<double> left = oracle_.budget().secondsLeft()) return *left * tuning::kSharedRoundShare;
    return nonlinear_ ? std::optional(tuning::kSharedRoundSeconds) : std::nullopt;
  }

  /// The solution is exact.
  void tryOnOpenEnds(size_t solution) {
    Evaluator evaluator(oracle_.graph(), found_.solutions[solution], oracle_.budget());
    for (size_t end = 0; end < found_.ends.size(); ++end) {
      if (!isOpen(end)) continue;
      Extreme& known = extreme(end);
      const Real value = evaluator.value(formulas_[end / 2]).simplified();
      if (!found_.ends[end].solution || !isFurtherOut(end, known.witnessValue, value)) {
        found_.ends[end].solution = solution;
        known.witnessValue = value;
      }
      if (value != known.value) continue;
      known.verdict = Verdict::Sat;
      known.attained = true;
      known.reason.clear();
    }
  }

  void optimizeOpenEnds() {
    Budget& budget = oracle_.budget();
    std::vector<size_t> open;
    for (size_t least = 0; least < found_.ends.size(); least += 2) {
      if (isOpen(least) || isOpen(least + 1)) open.push_back(least);
    }
    for (size_t index = 0; index < open.size(); ++index) {
      if (index > 0) budget.poll();
      const std::optional<double> left = budget.secondsLeft();
      optimizeEnds(open[index], left ? std::optional(*left / static_cast<double>(open.size() - index)) : std::nullopt);
    }
  }

  void optimizeEnds(size_t least, std::optional<double> seconds) {
    Budget& budget = oracle_.budget();
    const NodeId formula = formulas_[least / 2];
    std::vector<std::pair<size_t, Extreme>> results;
    budget.lastStop.reset();
    {
      const TimeSlice slice(budget, seconds);
      if (!own_ && isOpen(least) && isOpen(least + 1)) {
        FormulaRange range = findRange(oracle_.session(), formula, assumptions_, budget);
        results = {{least, std::move(range.least)}, {least + 1, std::move(range.greatest)}};
      } else {
        for (const size_t end : {least, least + 1}) {
          if (!isOpen(end)) continue;
          const Objective objective{formula, isUpper(end) ? Direction::Maximize : Direction::Minimize};
          results.emplace_back(end,
                               own_ ? own_(objective) : optimize(oracle_.session(), objective, assumptions_, budget));
        }
      }
    }
    const size_t firstNew = found_.solutions.size();
    bool shareable = !own_;
    for (auto& [end, result] : results) {
      shareable = shareable && result.exact;
      record(end, std::move(result));
    }
    if (budget.lastStop && budget.lastStop != StopReason::TimeLimit) throw Stopped(*budget.lastStop);
    for (size_t solution = firstNew; shareable && solution < found_.solutions.size(); ++solution)
      tryOnOpenEnds(solution);
  }

  /// A search that was cut short may have got less far than what is known already.
  void record(size_t end, Extreme result) {
    if (result.verdict == Verdict::Unsat) {
      std::ranges::fill(found_.ends, SharedBounds::End{result, std::nullopt});
      return;
    }
    SharedBounds::End& known = found_.ends[end];
    const bool open = result.verdict == Verdict::Unknown;
    if (open) result.exact = result.exact && known.extreme.exact;
    if (open && isFurtherOut(end, result.value, known.extreme.value)) result.value = known.extreme.value;
    if (result.witness &&
        !(open && known.solution && isFurtherOut(end, known.extreme.witnessValue, result.witnessValue))) {
      known.solution = found_.solutions.size();
      found_.solutions.push_back(std::move(*result.witness));
    } else {
      result.witnessValue = known.extreme.witnessValue;
    }
    result.witness.reset();
    known.extreme = std::move(result);
  }

  Oracle oracle_;
  const Optimizer& own_;
  std::span<const NodeId> formulas_;
  std::span<const NodeId> assumptions_;
  presolve::IntervalPropagator intervals_;
  bool nonlinear_ = false;
  /// An open end has its outer bound as its value.
  SharedBounds found_;
};

}  // namespace

SharedBounds findSharedBounds(Session& session, std::span<const NodeId> formulas, std::span<const NodeId> assumptions,
                              Budget& budget, const Optimizer& own) {
  return SharedBoundsSearch(session, formulas, assumptions, budget, own).run();
}

}  // namespace ht
