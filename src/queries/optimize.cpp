// The extreme lies between an inner bound, which solutions reach or approach, and an outer one, which none passes.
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

#include "queries/local_optimum.hpp"
#include "queries/nonlinear_extreme.hpp"
#include "queries/oracle.hpp"
#include "queries/piecewise_extreme.hpp"
#include "queries/threshold.hpp"

namespace ht {
namespace {

class ExtremeSearch {
 public:
  ExtremeSearch(Session& session, Objective objective, std::span<const NodeId> assumptions, Budget& budget)
      : oracle_(session, budget), objective_(objective), assumptions_(assumptions.begin(), assumptions.end()) {
    result_.value = mirrored(outer_);
    conditions_ = session.conditions();
    conditions_.insert(conditions_.end(), assumptions.begin(), assumptions.end());
    arithmetic_ = session.graph().arithmetic(objective.formula);
    for (const NodeId condition : conditions_) arithmetic_ |= session.graph().arithmetic(condition);
    mayRelax_ = arithmetic_ == kSums && isContinuous() && PiecewiseExtreme::isAllowed(session);
  }

  [[nodiscard]] bool finished() const { return finished_; }
  [[nodiscard]] const Extreme& result() const { return result_; }

  /// May throw Stopped, after which stop() must be called.
  void step() {
    if (mayRelax_ && (isWeightedSum() || questions_ >= kQuestionsBeforeRelaxing)) {
      mayRelax_ = false;
      piecewise_ = PiecewiseExtreme::start(oracle_.session(), objective_, assumptions_, oracle_.budget());
    }
    if (piecewise_ && piecewise_->isDue()) {
      advancePiecewise();
    } else if (!result_.witness) {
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
    if (!finished_ && boundsMeet()) conclude();
  }

  void stop(const std::string& reason) {
    if (!finished_) result_.reason = reason;
    finished_ = true;
  }

 private:
  /// Most extremes take only a few quick questions, and should not pay for a look at the whole problem.
  static constexpr int kQuestionsBeforeRelaxing = 16;
  static constexpr uint64_t kQuickTicks = 500'000;
  static constexpr uint64_t kQuickTicksPerCondition = 5000;
  static constexpr int kMostDoubts = 3;
  static constexpr uint32_t kPrecisionBits = 30;

  [[nodiscard]] bool maximizing() const { return objective_.direction == Direction::Maximize; }
  [[nodiscard]] bool beats(const Real& a, const Real& b) const { return maximizing() ? a > b : a < b; }
  /// Between values and scores, of which more is always better.
  [[nodiscard]] Rational mirrored(const Rational& value) const { return maximizing() ? value : 1 - value; }
  [[nodiscard]] Relation demand(bool strict) const {
    if (maximizing()) return strict ? Relation::Greater : Relation::GreaterEqual;
    return strict ? Relation::Less : Relation::LessEqual;
  }

  [[nodiscard]] bool isMixture() const { return arithmetic_ == kSumsAndProducts; }
  [[nodiscard]] bool isContinuous() const { return oracle_.graph().truthSteps() == 0; }
  /// Bounds on a sum say little about its terms, so the simplex search, which an objective selects, suits it best.
  [[nodiscard]] bool isWeightedSum() const { return oracle_.graph().op(objective_.formula) == Op::Linear; }
  /// The engine has the logarithms, and sees a large problem after presolve.
  [[nodiscard]] bool engineFindsOptimum() const {
    constexpr uint32_t kManyVariables = 300;
    return oracle_.session().settings().engine == EngineKind::Native && isContinuous() && !isMixture() &&
           (arithmetic_ == kProducts || oracle_.graph().variableCount() > kManyVariables || programFailed_);
  }
  /// A mixture may fall into linear parts, and loses nothing by having the objective.
  [[nodiscard]] std::optional<Objective> objectiveIf(bool wanted) const {
    return wanted || isMixture() || oracle_.session().hasOwnEngine() ? std::optional(objective_) : std::nullopt;
  }

  /// The engine pauses where branch and bound is to have a turn.
  Outcome put(std::span<const NodeId> assumptions, std::optional<Objective> objective, std::optional<double> seconds) {
    uint64_t ticks = mayRelax_ ? kQuickTicks + kQuickTicksPerCondition * conditions_.size() : 0;
    if (piecewise_) ticks = piecewise_->engineTurn();
    Outcome outcome = oracle_.attempt({assumptions, objective, ticks, !mayRelax_ && !piecewise_}, seconds);
    questions_ += outcome.paused ? kQuestionsBeforeRelaxing : 1;
    if (piecewise_) piecewise_->chargeEngine(outcome.paused);
    return outcome;
  }

  void advancePiecewise() {
    PiecewiseExtreme::Progress progress = piecewise_->advance(result_.witness ? &inner_ : nullptr, oracle_.budget());
    if (progress.model) {
      Budget unlimited;
      record(*progress.model, Real(progress.reach), progress.stop ? unlimited : oracle_.budget());
    }
    const Rational outer =
        result_.witness ? std::max(mirrored(progress.outer), innerScore()) : mirrored(progress.outer);
    if (outer < outer_) setOuter(outer, false);
    if (progress.stop) throw Stopped(*progress.stop);
    if (progress.finished && result_.witness) conclude();
    if (progress.finished && !result_.witness) {
      result_.verdict = Verdict::Unsat;
      finished_ = true;
    }
  }

  void start() {
    const Budget::Clock::time_point begun = Budget::Clock::now();
    Outcome outcome = put(assumptions_, objectiveIf(false), std::nullopt);
    if (outcome.paused) return;
    result_.exact = oracle_.exact();
    if (outcome.verdict == Verdict::Sat) {
      nonlinear_ =
          NonlinearExtreme::start(oracle_.session(), objective_, assumptions_, outcome.model, oracle_.budget());
      absorb(std::move(outcome));
      patience_ = firstPatience(secondsSince(begun));
    } else {
      result_.verdict = outcome.verdict;
      stop(outcome.verdict == Verdict::Unknown ? outcome.message : "");
    }
  }

  void advanceNonlinear() {
    using enum NonlinearExtreme::Progress::Status;
    const NonlinearExtreme::Progress progress = nonlinear_->advance(oracle_.budget());
    if (mirrored(progress.outer) < outer_ && !beats(inner_.value, progress.outer))
      setOuter(mirrored(progress.outer), false);
    record(progress.model, progress.inner ? std::optional(progress.inner->value) : std::nullopt);
    if (progress.stop && isLimit(progress.stop->reason())) throw Stopped(*progress.stop);
    if (progress.status == Exact) conclude();
    if (progress.status == Enclosed) stop("the extreme was enclosed to nine decimal places, but not found exactly");
    if (progress.status == GaveUp) nonlinear_.reset();
  }

  /// One hard question must not use up a time limit, nor, where it may never be answered, go on without one.
  [[nodiscard]] double firstPatience(double firstSeconds) const {
    constexpr double kShareOfLimit = 1.0 / 32;
    constexpr double kSecondsWithoutLimit = 2;
    constexpr double kTimesFirst = 10;
    const std::optional<double> left = oracle_.budget().secondsLeft();
    if (left) return std::max(firstSeconds, std::min(*left * kShareOfLimit, kSecondsWithoutLimit));
    return std::max(kSecondsWithoutLimit, kTimesFirst * firstSeconds);
  }

  /// Sat only when the solution truly meets the demand, which one from floating point may not. Nothing after a pause.
  std::optional<Verdict> ask(NodeId demanded, bool forReach = false) {
    std::vector<NodeId> assumptions = assumptions_;
    assumptions.push_back(demanded);
    const bool sliced = !piecewise_ && (endless_ || oracle_.budget().deadline.has_value());
    Outcome outcome =
        put(assumptions, objectiveIf(forReach || isWeightedSum()), sliced ? std::optional(patience_) : std::nullopt);
    if (outcome.paused) return std::nullopt;
    result_.exact = oracle_.exact();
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
        compareWithValue(oracle_.graph(), objective_.formula, demand(strict), inner_.value);
    return demanded ? ask(*demanded, forReach) : Verdict::Unknown;
  }

  void climb() {
    const std::optional<Verdict> verdict = askAtInner(inner_.attained, false);
    if (!verdict) return;
    if (verdict == Verdict::Unsat) conclude();
    if (verdict == Verdict::Sat && engineFindsOptimum() && !isWeightedSum() && !boundsMeet()) askAtInner(false, true);
    climbIsStuck_ = verdict == Verdict::Unknown;
    --climbsDue_;
  }

  [[nodiscard]] bool boundsMeet() const {
    return result_.witness && inner_.value == result_.value && (inner_.attained || outerIsOpen_);
  }

  void probe(const Rational& target) {
    Graph& graph = oracle_.graph();
    const std::optional<Verdict> verdict =
        ask(compare(graph, objective_.formula, demand(false), graph.constant(mirrored(target))));
    if (!verdict) return;
    ++probes_;
    switch (*verdict) {
      case Verdict::Sat:
        // Probes alone would approach an extreme that is not attained for ever.
        climbsDue_ = probes_ % 2;
        break;
      case Verdict::Unsat:
        setOuter(target, true);
        climbsDue_ = 2;
        break;
      case Verdict::Unknown: undecided_.push_back(target); break;
    }
  }

  void setOuter(const Rational& score, bool open) {
    outer_ = score;
    outerIsOpen_ = open;
    result_.value = mirrored(score);
  }

  void absorb(Outcome outcome) {
    record(outcome.model, outcome.optimum ? std::optional(outcome.optimum->value) : std::nullopt);
    endless_ = !outcome.optimum && isContinuous() && !engineFindsOptimum();
    if (oracle_.session().hasOwnEngine()) return;
    const bool programsHelp = endless_ || (isWeightedSum() && isContinuous() && !engineFindsOptimum());
    if (programsHelp && (!nonlinear_ || probes_ > 0) && outcome.exact && !boundsMeet())
      climbLocally(std::move(outcome.model));
  }

  void record(const Valuation& model, const std::optional<Real>& reach) { record(model, reach, oracle_.budget()); }

  void record(const Valuation& model, const std::optional<Real>& reach, Budget& budget) {
    const Real value = Evaluator(oracle_.graph(), model, budget).value(objective_.formula).simplified();
    const Real& inner = reach && beats(*reach, value) ? *reach : value;
    if (!result_.witness || beats(inner, inner_.value) || value == inner_.value) {
      inner_ = {inner, inner == value};
      climbIsStuck_ = false;
    }
    if (!result_.witness || beats(value, result_.witnessValue)) {
      result_.witness = model;
      result_.witnessValue = value;
    }
    // Only a refutation in floating point can be proved wrong like this.
    if (beats(inner_.value, result_.value)) setOuter(1, false);
  }

  /// Without products, linear programs too have only finitely many answers. The optimum of one often lies on the
  /// border of a better one.
  void climbLocally(Valuation model) {
    constexpr int kMostPrograms = 4;
    for (int round = 0; round < kMostPrograms && !boundsMeet(); ++round) {
      std::optional<LocalOptimum> local =
          localOptimum(oracle_.graph(), conditions_, objective_, model, oracle_.budget());
      programFailed_ = programFailed_ || !local;
      if (!local) return;
      endless_ = endless_ && (arithmetic_ & kProducts) != 0;
      const Real before = inner_.value;
      record(local->model, local->value);
      if (!beats(inner_.value, before)) return;
      model = std::move(local->model);
    }
  }

  [[nodiscard]] Rational innerScore() const {
    if (inner_.value.isRational()) return mirrored(inner_.value.rational());
    const auto [low, high] = inner_.value.enclose(2 * kPrecisionBits);
    return mirrored(maximizing() ? high : low);
  }

  static Rational halved(uint32_t times) { return Rational(1, 2).pow(times); }

  /// The scores between the bounds, or the wider side of those that were asked for in vain.
  [[nodiscard]] std::pair<Rational, Rational> unexplored() const {
    const Rational low = innerScore();
    Rational firstDoubt = outer_;
    Rational lastDoubt = low;
    for (const Rational& score : undecided_) {
      if (score <= low || score > outer_) continue;
      firstDoubt = std::min(firstDoubt, score);
      lastDoubt = std::max(lastDoubt, score);
    }
    if (firstDoubt - low > outer_ - lastDoubt) return {low, firstDoubt};
    return {lastDoubt, outer_};
  }

  [[nodiscard]] std::optional<Rational> nextTarget() const {
    constexpr uint32_t kBitsWhileStuck = 8;
    if (doubts_ >= kMostDoubts) return std::nullopt;
    const auto [low, high] = unexplored();
    const Rational width = high - low;
    if (width.sign() <= 0) return std::nullopt;
    if (endless_ ? width < halved(kPrecisionBits) : climbIsStuck_ && width < halved(kBitsWhileStuck))
      return std::nullopt;
    // Many extremes are 0 or 1.
    if (probes_ == 0) return high;
    // An extreme is often a simple number, which a probe must hit to end the search, wherever it lies in the gap.
    constexpr int64_t kThinMargin = 1024;
    const Rational margin = width / (endless_ && probes_ % 2 == 1 ? kThinMargin : 3);
    return simplestBetween(low + margin, high - margin);
  }

  void persistOrGiveUp() {
    const bool narrow = endless_ && outer_ - innerScore() < halved(kPrecisionBits);
    if (wantsMoreTime_ && oracle_.budget().deadline && !narrow) {
      patience_ *= 4;
      doubts_ = 0;
      undecided_.clear();
      climbIsStuck_ = wantsMoreTime_ = false;
      climbsDue_ = lastClimbs_ = 2;
    } else if (narrow) {
      stop("the extreme was enclosed to nine decimal places, but not found exactly");
    } else {
      stop(engineReason_.empty() ? "values near the extreme could not be decided" : engineReason_);
    }
  }

  void conclude() {
    result_.verdict = Verdict::Sat;
    result_.value = inner_.value;
    result_.attained = inner_.attained;
    finished_ = true;
  }

  Oracle oracle_;
  Objective objective_;
  std::vector<NodeId> assumptions_;
  /// The session's and the assumptions, and what they and the objective need.
  std::vector<NodeId> conditions_;
  unsigned arithmetic_ = kOrderOnly;
  /// Until the end, its value is the outer bound.
  Extreme result_;
  bool finished_ = false;
  std::unique_ptr<NonlinearExtreme> nonlinear_;
  std::unique_ptr<PiecewiseExtreme> piecewise_;
  /// Whether `piecewise_` is still to be tried.
  bool mayRelax_ = false;

  /// Attained only when the witness attains it.
  RegionOptimum inner_;
  /// As a score; open when it is known that no solution has it.
  Rational outer_ = 1;
  bool outerIsOpen_ = false;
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
  std::vector<Rational> undecided_;
  bool climbIsStuck_ = false;
  bool wantsMoreTime_ = false;
  std::string engineReason_;
};

}  // namespace

Extreme optimize(Session& session, Objective objective, std::span<const NodeId> assumptions, Budget& budget) {
  ExtremeSearch search(session, objective, assumptions, budget);
  try {
    while (!search.finished()) search.step();
  } catch (const Stopped& stop) {
    search.stop(stop.what());
  } catch (const std::bad_alloc&) {
    search.stop(Stopped(StopReason::MemoryLimit).what());
  }
  return search.result();
}

FormulaRange findRange(Session& session, NodeId formula, std::span<const NodeId> assumptions, Budget& budget) {
  ExtremeSearch least(session, {formula, Direction::Minimize}, assumptions, budget);
  ExtremeSearch greatest(session, {formula, Direction::Maximize}, assumptions, budget);
  try {
    while (!least.finished() || !greatest.finished()) {
      if (!least.finished()) least.step();
      if (least.result().verdict == Verdict::Unsat) return {least.result(), least.result()};
      if (!greatest.finished()) greatest.step();
    }
  } catch (const Stopped& stop) {
    least.stop(stop.what());
    greatest.stop(stop.what());
  } catch (const std::bad_alloc&) {
    for (ExtremeSearch* search : {&least, &greatest}) search->stop(Stopped(StopReason::MemoryLimit).what());
  }
  return {least.result(), greatest.result()};
}

}  // namespace ht
