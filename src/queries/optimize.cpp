// The search for an extreme, which narrows a Bracket by questions to the engine.
//
// A climb asks for better than the inner bound. Each answer moves that bound to the best of a whole linear region, so
// climbs alone end at the extreme. A probe asks for a simple value between the bounds; probes keep long climbs short,
// and move the outer bound, so that there is an enclosure to show at any time.
//
// Most questions carry no objective, so that all of the engine's methods can work on them. The best of a region is
// found afterwards: by a linear program around the solution, or for products and large problems by the engine.
//
// Where relaxations suit the problem, branch and bound takes turns with these questions, and each side gets the other's
// solutions. Whichever closes the gap first ends the search.
#include "queries/optimize.hpp"

#include <algorithm>
#include <new>

#include "formula/arithmetic.hpp"
#include "queries/bracket.hpp"
#include "queries/local_optimum.hpp"
#include "queries/nonlinear_extreme.hpp"
#include "queries/oracle.hpp"
#include "queries/piecewise_extreme.hpp"
#include "queries/threshold.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

class ExtremeSearch {
 public:
  ExtremeSearch(Session& session, Objective objective, std::span<const NodeId> assumptions, Budget& budget)
      : oracle_(session, budget),
        objective_(objective),
        assumptions_(assumptions.begin(), assumptions.end()),
        bracket_(objective) {
    conditions_ = concatenated(session.conditions(), assumptions);
    arithmetic_ = joined(session.graph().arithmetic(objective.formula), arithmeticOf(session.graph(), conditions_));
    mayRelax_ = arithmetic_ == kSums && isContinuous() && PiecewiseExtreme::isAllowed(session);
    tellWatcher();
  }

  [[nodiscard]] bool finished() const { return bracket_.finished(); }
  [[nodiscard]] const Extreme& result() const { return bracket_.result(); }

  /// May throw Stopped, after which stop() must be called.
  void step() {
    if (mayRelax_ && (isWeightedSum() || questions_ >= tuning::kQuestionsBeforeRelaxing)) {
      mayRelax_ = false;
      piecewise_ = PiecewiseExtreme::start(oracle_.session(), objective_, assumptions_, oracle_.budget());
    }
    if (piecewise_ && piecewise_->isDue()) {
      advancePiecewise();
    } else if (!bracket_.hasSolution()) {
      start();
    } else if (nonlinear_ && nonlinear_->isDue()) {
      advanceNonlinear();
    } else if (const std::optional<Rational> target = nextTarget(); target && (climbsDue_ <= 0 || climbIsStuck_)) {
      probe(*target);
    } else if (!climbIsStuck_ && (target || !endless_ || lastClimbs_-- > 0)) {
      climb();
    } else if (nonlinear_) {
      advanceNonlinear();
    } else {
      persistOrGiveUp();
    }
    if (!finished() && bracket_.boundsMeet()) bracket_.conclude();
    tellWatcher();
  }

  void stop(const std::string& reason) { bracket_.giveUp(reason); }

 private:
  static constexpr uint32_t kPrecisionBits = 30;

  [[nodiscard]] Relation demand(bool strict) const {
    if (bracket_.maximizing()) return strict ? Relation::Greater : Relation::GreaterEqual;
    return strict ? Relation::Less : Relation::LessEqual;
  }

  [[nodiscard]] bool isMixture() const { return arithmetic_ == kSumsAndProducts; }
  [[nodiscard]] bool isContinuous() const { return oracle_.graph().truthSteps() == 0; }
  /// Bounds on a sum say little about its terms, so the simplex search, which an objective selects, suits it best.
  [[nodiscard]] bool isWeightedSum() const { return oracle_.graph().op(objective_.formula) == Op::Linear; }
  /// The engine has the logarithms, and sees a large problem after presolve.
  [[nodiscard]] bool engineFindsOptimum() const {
    return oracle_.session().settings().engine == EngineKind::Native && !oracle_.session().hasOwnEngine() &&
           isContinuous() && !isMixture() &&
           (arithmetic_ == kProducts || oracle_.graph().variableCount() > tuning::kMostLocalProgramVariables ||
            programFailed_);
  }
  /// A mixture may fall into linear parts, and loses nothing by having the objective.
  [[nodiscard]] std::optional<Objective> objectiveIf(bool wanted) const {
    return wanted || isMixture() || oracle_.session().hasOwnEngine() ? std::optional(objective_) : std::nullopt;
  }

  void tellWatcher() const {
    if (const Session::Watcher& watcher = oracle_.session().watcher)
      watcher(objective_, result().value, bracket_.hasSolution() ? &bracket_.inner().value : nullptr);
  }

  /// The engine pauses where branch and bound is to have a turn.
  Outcome put(std::span<const NodeId> assumptions, std::optional<Objective> objective, std::optional<double> seconds) {
    uint64_t ticks =
        mayRelax_ ? tuning::kQuickQuestionTicks + tuning::kQuickQuestionTicksPerCondition * conditions_.size() : 0;
    if (piecewise_) ticks = piecewise_->engineTurn();
    Outcome outcome = oracle_.attempt({assumptions, objective, ticks, !mayRelax_ && !piecewise_}, seconds);
    questions_ += outcome.paused ? tuning::kQuestionsBeforeRelaxing : 1;
    if (piecewise_) piecewise_->chargeEngine(outcome.paused);
    return outcome;
  }

  void advancePiecewise() {
    PiecewiseExtreme::Progress progress =
        piecewise_->advance(bracket_.hasSolution() ? &bracket_.inner() : nullptr, oracle_.budget());
    if (progress.model) {
      Budget unlimited;
      bracket_.record(oracle_.graph(), *progress.model, Real(progress.reach),
                      progress.stop ? unlimited : oracle_.budget());
    }
    const Rational outer = bracket_.hasSolution() ? std::max(bracket_.mirrored(progress.outer), bracket_.innerScore())
                                                  : bracket_.mirrored(progress.outer);
    if (outer < bracket_.outerScore()) bracket_.setOuter(outer, false);
    if (progress.stop) throw Stopped(*progress.stop);
    if (progress.finished) bracket_.conclude();
  }

  void start() {
    const Budget::Clock::time_point begun = Budget::Clock::now();
    Outcome outcome = put(assumptions_, objectiveIf(false), std::nullopt);
    if (outcome.paused) return;
    bracket_.setExact(oracle_.exact());
    if (outcome.verdict == Verdict::Sat) {
      nonlinear_ =
          NonlinearExtreme::start(oracle_.session(), objective_, assumptions_, outcome.model, oracle_.budget());
      absorb(std::move(outcome));
      patience_ = firstPatience(secondsSince(begun));
    } else if (outcome.verdict == Verdict::Unsat) {
      bracket_.conclude();
    } else {
      stop(outcome.message);
    }
  }

  void advanceNonlinear() {
    using enum NonlinearExtreme::Progress::Status;
    const NonlinearExtreme::Progress progress = nonlinear_->advance(oracle_.budget());
    if (bracket_.mirrored(progress.outer) < bracket_.outerScore() &&
        !bracket_.beats(bracket_.inner().value, progress.outer))
      bracket_.setOuter(bracket_.mirrored(progress.outer), false);
    if (progress.status == Exact && progress.inner && progress.inner->attained) {
      // Showing that the objective at the model equals this value again could need too many digits.
      bracket_.recordBest(progress.model, progress.inner->value);
    } else {
      record(progress.model, progress.inner ? std::optional(progress.inner->value) : std::nullopt);
    }
    if (progress.stop && isLimit(progress.stop->reason())) throw Stopped(*progress.stop);
    if (progress.status == Exact) bracket_.conclude();
    if (progress.status == Enclosed) stop("the extreme was enclosed to nine decimal places, but not found exactly");
    if (progress.status == GaveUp) nonlinear_.reset();
  }

  /// One hard question must not use up a time limit, nor, where it may never be answered, go on without one.
  [[nodiscard]] double firstPatience(double firstSeconds) const {
    const std::optional<double> left = oracle_.budget().secondsLeft();
    if (left) return std::max(firstSeconds, std::min(*left * tuning::kQuestionShareOfLimit, tuning::kQuestionSeconds));
    return std::max(tuning::kQuestionSeconds, tuning::kQuestionTimesFirst * firstSeconds);
  }

  /// Sat only when the solution truly meets the demand, which one from floating point may not. Nothing after a pause.
  std::optional<Verdict> ask(NodeId demanded, bool forReach = false) {
    std::vector<NodeId> assumptions = assumptions_;
    assumptions.push_back(demanded);
    const bool sliced = !piecewise_ && (endless_ || oracle_.budget().deadline.has_value());
    Outcome outcome =
        put(assumptions, objectiveIf(forReach || isWeightedSum()), sliced ? std::optional(patience_) : std::nullopt);
    if (outcome.paused) return std::nullopt;
    bracket_.setExact(oracle_.exact());
    if (outcome.verdict == Verdict::Sat && !outcome.exact &&
        !Evaluator(oracle_.graph(), outcome.model, oracle_.budget()).holds(demanded)) {
      outcome = Outcome::unknown("the engine's solutions are too inexact to narrow the bound");
    }
    const Verdict verdict = outcome.verdict;
    if (verdict == Verdict::Sat) {
      absorb(std::move(outcome));
    } else if (verdict == Verdict::Unknown) {
      ++doubts_;
      wantsMoreTime_ = wantsMoreTime_ || outcome.timedOut();
      if (!outcome.timedOut()) engineReason_ = outcome.message;
    }
    return verdict;
  }

  std::optional<Verdict> askAtInner(bool strict, bool forReach) {
    const std::optional<NodeId> demanded =
        compareWithValue(oracle_.graph(), objective_.formula, demand(strict), bracket_.inner().value);
    return demanded ? ask(*demanded, forReach) : Verdict::Unknown;
  }

  void climb() {
    const std::optional<Verdict> verdict = askAtInner(bracket_.inner().attained, false);
    if (!verdict) return;
    if (verdict == Verdict::Unsat) bracket_.conclude();
    if (verdict == Verdict::Sat && engineFindsOptimum() && !isWeightedSum() && !bracket_.boundsMeet())
      askAtInner(false, true);
    climbIsStuck_ = verdict == Verdict::Unknown;
    --climbsDue_;
  }

  void probe(const Rational& target) {
    Graph& graph = oracle_.graph();
    const std::optional<Verdict> verdict =
        ask(compare(graph, objective_.formula, demand(false), graph.constant(bracket_.mirrored(target))));
    if (!verdict) return;
    ++probes_;
    switch (*verdict) {
      case Verdict::Sat:
        // Probes alone would approach an extreme that is not attained for ever.
        climbsDue_ = probes_ % 2;
        break;
      case Verdict::Unsat:
        bracket_.setOuter(target, true);
        climbsDue_ = 2;
        break;
      case Verdict::Unknown: bracket_.noteUndecided(target); break;
    }
  }

  void absorb(Outcome outcome) {
    record(outcome.model, outcome.optimum ? std::optional(outcome.optimum->value) : std::nullopt);
    endless_ = !outcome.optimum && isContinuous() && !engineFindsOptimum();
    if (oracle_.session().hasOwnEngine()) return;
    const bool programsHelp = endless_ || (isWeightedSum() && isContinuous() && !engineFindsOptimum());
    if (programsHelp && (!nonlinear_ || probes_ > 0) && outcome.exact && !bracket_.boundsMeet())
      climbLocally(std::move(outcome.model));
  }

  void record(const Valuation& model, const std::optional<Real>& reach) {
    if (bracket_.record(oracle_.graph(), model, reach, oracle_.budget())) climbIsStuck_ = false;
  }

  /// Without products, linear programs too have only finitely many answers. The optimum of one often lies on the
  /// border of a better one.
  void climbLocally(Valuation model) {
    for (int round = 0; round < tuning::kMostLocalPrograms && !bracket_.boundsMeet(); ++round) {
      std::optional<LocalOptimum> local =
          localOptimum(oracle_.graph(), conditions_, objective_, model, oracle_.budget());
      programFailed_ = programFailed_ || !local;
      if (!local) return;
      endless_ = endless_ && (arithmetic_ & kProducts) != 0;
      const Real before = bracket_.inner().value;
      record(local->model, local->value);
      if (!bracket_.beats(bracket_.inner().value, before)) return;
      model = std::move(local->model);
    }
  }

  static Rational halved(uint32_t times) { return Rational(1, 2).pow(times); }

  [[nodiscard]] std::optional<Rational> nextTarget() const {
    if (doubts_ >= tuning::kMostUnanswered) return std::nullopt;
    const auto [low, high] = bracket_.unexplored();
    const Rational width = high - low;
    if (width.sign() <= 0) return std::nullopt;
    if (endless_ ? width < halved(kPrecisionBits) : climbIsStuck_ && width < halved(tuning::kBitsWhileStuck))
      return std::nullopt;
    // Many extremes are 0 or 1.
    if (probes_ == 0) return high;
    // An extreme is often a simple number, which a probe must hit to end the search, wherever it lies in the gap.
    constexpr int64_t kThinMargin = 1024;
    const Rational margin = width / (endless_ && probes_ % 2 == 1 ? kThinMargin : 3);
    return simplestBetween(low + margin, high - margin);
  }

  void persistOrGiveUp() {
    const bool narrow = endless_ && bracket_.outerScore() - bracket_.innerScore() < halved(kPrecisionBits);
    if (wantsMoreTime_ && oracle_.budget().deadline && !narrow) {
      patience_ *= 4;
      doubts_ = 0;
      bracket_.forgetUndecided();
      climbIsStuck_ = wantsMoreTime_ = false;
      climbsDue_ = lastClimbs_ = 2;
    } else if (narrow) {
      stop("the extreme was enclosed to nine decimal places, but not found exactly");
    } else {
      stop(engineReason_.empty() ? "values near the extreme could not be decided" : engineReason_);
    }
  }

  Oracle oracle_;
  Objective objective_;
  std::vector<NodeId> assumptions_;
  Bracket bracket_;
  /// The session's and the assumptions, and what they and the objective need.
  std::vector<NodeId> conditions_;
  unsigned arithmetic_ = kOrderOnly;
  std::unique_ptr<NonlinearExtreme> nonlinear_;
  std::unique_ptr<PiecewiseExtreme> piecewise_;
  /// Whether `piecewise_` is still to be tried.
  bool mayRelax_ = false;

  /// Whether climbs might go on for ever.
  bool endless_ = false;

  int climbsDue_ = 0;
  int lastClimbs_ = 2;
  int probes_ = 0;
  int questions_ = 0;
  /// Whether the linear program around some solution gave nothing.
  bool programFailed_ = false;

  /// The seconds one question may take, and the questions that got no answer.
  double patience_ = 0;
  int doubts_ = 0;
  bool climbIsStuck_ = false;
  bool wantsMoreTime_ = false;
  std::string engineReason_;
};

/// Until all have finished, or one finds that there is no solution.
void runInTurns(std::initializer_list<ExtremeSearch*> searches) {
  const auto stopAll = [&](const Stopped& stop) {
    for (ExtremeSearch* search : searches) search->stop(stop.what());
  };
  try {
    while (!std::ranges::all_of(searches, &ExtremeSearch::finished)) {
      for (ExtremeSearch* search : searches) {
        if (!search->finished()) search->step();
        if (search->result().verdict == Verdict::Unsat) return;
      }
    }
  } catch (const Stopped& stop) {
    stopAll(stop);
  } catch (const std::bad_alloc&) {
    stopAll(Stopped(StopReason::MemoryLimit));
  }
}

}  // namespace

Extreme optimize(Session& session, Objective objective, std::span<const NodeId> assumptions, Budget& budget) {
  ExtremeSearch search(session, objective, assumptions, budget);
  runInTurns({&search});
  return search.result();
}

FormulaRange findRange(Session& session, NodeId formula, std::span<const NodeId> assumptions, Budget& budget) {
  ExtremeSearch least(session, {formula, Direction::Minimize}, assumptions, budget);
  ExtremeSearch greatest(session, {formula, Direction::Maximize}, assumptions, budget);
  runInTurns({&least, &greatest});
  if (least.result().verdict == Verdict::Unsat) return {least.result(), least.result()};
  if (greatest.result().verdict == Verdict::Unsat) return {greatest.result(), greatest.result()};
  return {least.result(), greatest.result()};
}

}  // namespace ht
