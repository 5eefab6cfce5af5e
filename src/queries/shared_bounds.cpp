// Bounds of many formulas, as backbones are computed (Janota, Lynce and Marques-Silva) and as optimisation-based bound
// tightening filters its programs (Gleixner, Berthold, Müller and Weltge).
//
// Interval propagation gives every end an outer bound. A solution that reaches one settles that end with no search, and
// one solution can reach many. So we first ask for solutions that reach as many outer bounds as propagation allows
// together. Only what is still open then is optimised on its own, and those solutions are tried on all ends too.
#include "queries/shared_bounds.hpp"

#include <algorithm>

#include "formula/arithmetic.hpp"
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
      oracle_.budget().poll();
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
  /// A node and a value for it.
  using Fixing = std::pair<NodeId, Rational>;

  static bool isUpper(size_t end) { return end % 2 == 1; }
  static bool isFurtherOut(size_t end, const Real& a, const Real& b) { return isUpper(end) ? a > b : a < b; }
  Extreme& extreme(size_t end) { return found_.ends[end].extreme; }
  bool isOpen(size_t end) { return extreme(end).verdict == Verdict::Unknown; }

  /// Returns false where there is no solution, which is left to the session to say.
  bool propagate() {
    const Graph& graph = oracle_.graph();
    conditions_ = concatenated(oracle_.session().conditions(), assumptions_);
    nonlinear_ = isNonlinear(graph, arithmeticOf(graph, concatenated(conditions_, formulas_)));
    if (!intervals_.start(conditions_, formulas_, tuning::kSharedBoundsVisits, oracle_.budget())) return false;
    for (size_t index = 0; index < formulas_.size(); ++index) {
      const ValueRange range = intervals_.range(formulas_[index]);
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
    const size_t start = intervals_.checkpoint();
    while (!hopeful.empty()) {
      intervals_.backtrack(start);
      intervals_.allowVisits(tuning::kSharedBoundsVisits);
      std::vector<Fixing> fixings;
      for (const size_t end : hopeful) fixings.emplace_back(formulas_[end / 2], extreme(end).value.rational());
      std::vector<size_t> aimed = fixCompatible(fixings);
      for (size_t& index : aimed) index = hopeful[index];
      const size_t before = hopeful.size();
      if (std::optional<Valuation> model = aimed.empty() ? std::nullopt : solutionAt(aimed, hopeful)) {
        found_.solutions.push_back(std::move(*model));
        tryOnOpenEnds(found_.solutions.size() - 1);
        std::erase_if(hopeful, [&](size_t end) { return !isOpen(end); });
      }
      if (hopeful.size() == before) return;
    }
  }

  /// Makes those fixings, in order, that propagation does not refute, and returns their indices. They are propagated in
  /// batches, which grow while they succeed, since one at a time would move the same bounds again and again.
  std::vector<size_t> fixCompatible(std::span<const Fixing> fixings) {
    std::vector<size_t> made;
    for (size_t next = 0, batch = fixings.size() / 2 + 1; next < fixings.size() && intervals_.hasVisitsLeft();) {
      const size_t madeBefore = made.size();
      const size_t before = intervals_.checkpoint();
      const size_t end = std::min(next + batch, fixings.size());
      for (size_t index = next; index < end; ++index) {
        const auto& [node, value] = fixings[index];
        if (const auto [low, high] = intervals_.range(node); value < low || value > high) continue;
        intervals_.narrow(node, {value, value});
        made.push_back(index);
      }
      const bool consistent = intervals_.propagate(oracle_.budget());
      if (!consistent) {
        intervals_.backtrack(before);
        made.resize(madeBefore);
      }
      if (consistent || batch == 1) next = end;
      batch = consistent ? std::min(2 * batch, fixings.size()) : (batch + 3) / 4;
    }
    return made;
  }

  /// A dive: it fixes the variables that are left at their low ends, or else at their high ones, and checks the result.
  std::optional<Valuation> dive() {
    if (oracle_.session().hasOwnEngine() || oracle_.session().settings().engine != EngineKind::Native)
      return std::nullopt;
    for (const auto side : {&ValueRange::low, &ValueRange::high}) {
      std::vector<Fixing> fixings;
      for (const NodeId variable : intervals_.loadedVariables())
        fixings.emplace_back(variable, intervals_.range(variable).*side);
      if (fixCompatible(fixings).size() == fixings.size()) break;
    }
    Valuation model = intervals_.corner(&ValueRange::low);
    if (!isModel(oracle_.graph(), model, conditions_, oracle_.budget())) return std::nullopt;
    return model;
  }

  /// An exact solution for the ends that are fixed in the propagator. If they clash, those to blame leave `hopeful`.
  std::optional<Valuation> solutionAt(std::span<const size_t> aimed, std::vector<size_t>& hopeful) {
    if (std::optional<Valuation> model = dive()) return model;
    std::vector<NodeId> demands(assumptions_.begin(), assumptions_.end());
    for (const size_t end : aimed) {
      const NodeId bound = oracle_.graph().constant(extreme(end).value.rational());
      const NodeId formula = formulas_[end / 2];
      demands.push_back(
          conditionOf(oracle_.graph(), isUpper(end) ? Comparison{bound, formula} : Comparison{formula, bound}));
    }
    Outcome outcome = oracle_.attempt({demands, std::nullopt}, secondsForOneRound());
    if (outcome.verdict == Verdict::Sat && outcome.exact) return std::move(outcome.model);
    for (const size_t index : blamed(outcome, std::span(demands).subspan(assumptions_.size())))
      std::erase(hopeful, aimed[index]);
    return std::nullopt;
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
  /// The session's and the assumptions.
  std::vector<NodeId> conditions_;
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
