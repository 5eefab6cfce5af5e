// How far a comparison fails is itself a formula, max(0, low - high), and the least widening is the least value of
// their weighted sum. If that sum and the hard conditions are convex, this is one linear program.
//
// Otherwise it goes to optimize(). A sum over all soft constraints leaves the search no firm bound to work with, so
// where few of them clash, it starts with those of a few cores and keeps the others as they are. If its least value
// stands even without those others, it is the answer; otherwise the ones that are to blame join the sum.
#include "queries/relax.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formula/arithmetic.hpp"
#include "formula/condition.hpp"
#include "formula/quantity.hpp"
#include "linear/epigraph.hpp"
#include "linear/lp_solver.hpp"
#include "queries/optimize.hpp"
#include "queries/widenings.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

class Relaxer {
 public:
  Relaxer(Oracle& oracle, std::span<const SoftConstraint> softs, Relaxation& result)
      : oracle_(oracle),
        graph_(oracle.graph()),
        softs_(softs),
        result_(result),
        best_(oracle, softs, result),
        firm_(softs.size()) {
    std::iota(firm_.begin(), firm_.end(), 0);
  }

  void run() {
    std::optional<LinearProgram> program = convexProgram();
    const bool solvable = program ? solveProgram(LpSolver(std::move(*program))) : search();
    result_.verdict = solvable ? Verdict::Sat : Verdict::Unsat;
    result_.attained = result_.attained || best_.isOptimal();
    if (result_.attained) best_.dropNeedlessWidenings();
  }

 private:
  /// How far above a total that is not attained the widening may be.
  static Rational margin() { return {1, 1'000'000}; }

  std::optional<LinearProgram> convexProgram() {
    const Session& session = oracle_.session();
    if (graph_.truthSteps() != 0 || session.settings().engine != EngineKind::Native || session.hasOwnEngine())
      return std::nullopt;
    Epigraph epigraph(graph_, oracle_.budget());
    const auto forEach = [](const std::vector<ComparisonChoice>& choices, const auto& add) {
      return std::ranges::all_of(choices, [&](const ComparisonChoice& choice) {
        return choice.size() == 1 && std::ranges::all_of(choice[0], add);
      });
    };
    for (const NodeId condition : session.conditions()) {
      const auto require = [&](const Comparison& comparison) { return epigraph.require(comparison); };
      if (!forEach(comparisonsOf(graph_, condition, oracle_.budget()), require)) return std::nullopt;
    }
    for (size_t soft = 0; soft < softs_.size(); ++soft) {
      const auto penalize = [&](const Comparison& comparison) {
        return epigraph.addPenalty(comparison,
                                   softs_[soft].weight * widthOfSides(graph_, comparison.low, comparison.high));
      };
      if (!forEach(best_.choices(soft), penalize)) return std::nullopt;
    }
    return epigraph.takeProgram();
  }

  /// This and search() return false where the hard conditions clash.
  bool solveProgram(LpSolver lp) {
    Budget& budget = oracle_.budget();
    // A long solve pauses now and then, so that a stop finds a solution and a bound. The dual simplex only raises it.
    const uint64_t first = tuning::kFirstRelaxPauseTicks + tuning::kRelaxPauseTicksPerRow * lp.program().rows.size();
    for (uint64_t ticks = first; true; ticks += ticks / 2) {
      const LpEstimate estimate = lp.estimate(budget, {ticks});
      if (estimate.finished) break;
      if (std::isfinite(estimate.safeBound))
        best_.raiseLowerBound(simplestBetween(Rational::fromDouble(estimate.safeBound) - margin(),
                                              Rational::fromDouble(estimate.safeBound)));
      if (!result_.model) offerSolutionOf({}, ticks);
    }
    LpSolution solution = lp.solve(budget);
    if (!solution.feasible) return false;
    best_.raiseLowerBound(solution.value);
    const bool attained = solution.attained;
    if (!attained) {
      lp.addRow({lp.program().objective - LinearForm{{}, solution.value + margin()}});
      solution = lp.solve(budget);
    }
    Valuation model(solution.point.begin(), solution.point.begin() + static_cast<ptrdiff_t>(variableCount_));
    if (!isModel(graph_, model, oracle_.session().conditions(), budget))
      throw Stopped::internalError("a model failed the exact check");
    best_.offer(std::move(model));
    if (attained && result_.cost != result_.lowerBound)
      throw Stopped::internalError("a widening failed the exact check");
    return true;
  }

  bool search() {
    if (findFreeWidening()) return true;
    Outcome any = oracle_.decide({});
    if (any.verdict == Verdict::Unsat) return false;
    best_.offer(std::move(any.model));
    const std::vector<std::vector<size_t>> cores = loosenDisjointCores();
    if (best_.isOptimal()) return true;
    // A nonlinear minimum may only be enclosed, which would not tell which soft constraints to loosen next.
    if (hasProducts(arithmeticOf(graph_, oracle_.session().conditions())) ||
        hasProducts(arithmeticOf(graph_, conditionsOf(loose_))) ||
        hasProducts(arithmeticOf(graph_, conditionsOf(firm_)))) {
      loosen(std::vector(firm_));
    }
    Real disjointTotals;
    for (size_t core = 0; core < cores.size() && !firm_.empty(); ++core) {
      const ScaledFormula total = best_.total(cores[core]);
      disjointTotals = disjointTotals + leastOf(total, {}).value * total.scale;
      best_.raiseLowerBound(disjointTotals);
    }
    while (!best_.isOptimal() && !minimizeLoose()) continue;
    return true;
  }

  /// No sum is built for this, so a product problem stays linear.
  bool findFreeWidening() {
    std::vector<SoftConstraint> free;
    for (size_t soft = 0; soft < softs_.size(); ++soft) free.push_back({best_.costsNothing(soft)});
    std::optional<Valuation> model = solveWithAll(oracle_, softs_);
    if (!model && !std::ranges::equal(free, softs_, {}, &SoftConstraint::condition, &SoftConstraint::condition)) {
      model = solveWithAll(oracle_, free);
    }
    if (model) best_.offer(std::move(*model));
    return best_.isOptimal();
  }

  [[nodiscard]] std::vector<NodeId> conditionsOf(const std::vector<size_t>& softs) const {
    std::vector<NodeId> conditions;
    conditions.reserve(softs.size());
    for (const size_t soft : softs) conditions.push_back(softs_[soft].condition);
    return conditions;
  }

  /// They are firm, and in rising order. Once many are loose, the firm ones no longer repay the extra rounds.
  void loosen(const std::vector<size_t>& softs) {
    loose_.insert(loose_.end(), softs.begin(), softs.end());
    std::erase_if(firm_, [&](size_t soft) { return std::ranges::binary_search(softs, soft); });
    if (loose_.size() * tuning::kFirmPerLoose <= firm_.size()) return;
    loose_.insert(loose_.end(), firm_.begin(), firm_.end());
    firm_.clear();
  }

  /// Loosens the firm soft constraints that a refutation blames, or all where there is none, and returns them.
  std::vector<size_t> loosenBlamed(const Outcome& outcome) {
    std::vector<size_t> core = blamed(outcome, conditionsOf(firm_));
    for (size_t& member : core) member = firm_[member];
    if (core.empty()) core = firm_;
    loosen(core);
    return core;
  }

  /// Goes on until the firm soft constraints can hold.
  std::vector<std::vector<size_t>> loosenDisjointCores() {
    std::vector<std::vector<size_t>> cores;
    while (!firm_.empty()) {
      const Outcome outcome = offerSolutionOf(conditionsOf(firm_));
      if (outcome.verdict == Verdict::Sat) break;
      cores.push_back(loosenBlamed(outcome));
    }
    return cores;
  }

  Outcome offerSolutionOf(std::span<const NodeId> assumptions, uint64_t tickLimit = 0) {
    Outcome outcome = oracle_.attempt({assumptions, std::nullopt, tickLimit});
    if (outcome.verdict == Verdict::Sat) best_.offer(std::move(outcome.model));
    return outcome;
  }

  /// With no assumptions, the least value of any part of the total is a lower bound on the whole.
  Extreme leastOf(const ScaledFormula& total, std::span<const NodeId> assumptions) {
    Extreme least = optimize(oracle_.session(), {total.formula, Direction::Minimize}, assumptions, oracle_.budget());
    result_.exact = result_.exact && least.exact;
    if (least.verdict == Verdict::Unsat) throw Stopped("the engine's answers contradict each other");
    if (least.witness) best_.offer(*least.witness);
    if (assumptions.empty()) best_.raiseLowerBound(least.value * total.scale);
    if (least.verdict == Verdict::Unknown && !best_.isOptimal()) throw Stopped(least.reason);
    return least;
  }

  /// False where the total would be less if some firm soft constraints were given up. Those are then loose.
  bool minimizeLoose() {
    const ScaledFormula total = best_.total(loose_);
    std::vector<NodeId> assumptions = conditionsOf(firm_);
    const Extreme least = leastOf(total, assumptions);
    if (best_.isOptimal()) return true;
    if (!firm_.empty()) {
      const Extreme unbound = leastOf(total, {});
      if (unbound.value != least.value || unbound.attained != least.attained) {
        // Without products the value is rational.
        assumptions.push_back(compare(graph_, total.formula, least.attained ? Relation::Less : Relation::LessEqual,
                                      graph_.constant(least.value.rational())));
        loosenBlamed(
            oracle_.attempt({assumptions, Objective{total.formula, Direction::Minimize}, tuning::kPlainRepairTicks}));
        return false;
      }
    }
    result_.attained = least.attained;
    if (least.attained) return true;
    const Rational above = least.value.isRational() ? least.value.rational() : least.value.enclose(64).second;
    const NodeId near = graph_.constant(std::min<Rational>(1, above + margin() / total.scale));
    assumptions.push_back(compare(graph_, total.formula, Relation::LessEqual, near));
    offerSolutionOf(assumptions);
    return true;
  }

  Oracle& oracle_;
  Graph& graph_;
  const uint32_t variableCount_ = graph_.variableCount();
  std::span<const SoftConstraint> softs_;
  Relaxation& result_;
  BestWidening best_;
  /// The soft constraints that are kept as they are, in rising order, and those in the sum.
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
