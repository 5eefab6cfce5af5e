// The extreme of an output, by branch and bound over boxes of inputs (Moore and Skelboe). The box with the highest
// ceiling is split next. Intervals close in on the extreme but seldom meet it, so for a piecewise-linear controller the
// boxes that remain go to the engine. There the output is a quotient, whose extreme Dinkelbach's iteration finds
// exactly.
#include "controller/reach.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <queue>

#include "controller/branching.hpp"
#include "controller/ceiling.hpp"
#include "queries/optimize.hpp"
#include "support/tuning.hpp"

namespace ht::control {
namespace {

class ReachSearch {
 public:
  ReachSearch(const Embedding& embedding, uint32_t output, int sign, NodeId premise, Effort effort,
              const Settings& settings, Budget& budget)
      : embedding_(embedding),
        plan_(embedding.plan()),
        output_(output),
        sign_(sign),
        effort_(effort),
        settings_(settings),
        budget_(budget),
        premise_(embedding, premise, budget),
        branching_(plan_, outputsOfQuestion(), premise_.inputs()),
        inference_(plan_),
        atPoint_(plan_),
        range_(rangeOf(embedding.graph(), embedding.outputs()[output])) {
    const Output& meant = plan_.controller().outputs[output];
    scale_ = (meant.low < meant.high ? meant.high - meant.low : range_.width()).toDouble();
  }

  Reach run() {
    Reach reach;
    try {
      search();
      reach.reason = "the output is not piecewise linear";
    } catch (const Stopped& stop) {
      reach.reason = stop.what();
      reach.wasStopped = isLimit(stop.reason());
    }
    reach.witness = best_;
    reach.exact = engineCalls_ == 0 || isExactEngine(settings_);
    const bool isClosed = current_ == -DoubleInterval::kInfinity;
    if (isClosed && (!best_ || exactLevel())) {
      reach.verdict = best_ ? Verdict::Sat : Verdict::Unsat;
      reach.bound = level_.value_or(0) * sign_;
      reach.attained = attained_;
      reach.reason.clear();
    } else {
      reach.bound = outerBound() * sign_;
    }
    return reach;
  }

 private:
  struct Task {
    double ceiling;
    /// Among nearly equal ceilings the newest box comes first, so that the search goes depth first along a ridge.
    std::pair<double, uint64_t> priority;
    Box box;

    bool operator<(const Task& other) const { return priority < other.priority; }
  };

  [[nodiscard]] std::vector<uint32_t> outputsOfQuestion() const {
    std::vector<uint32_t> outputs = premise_.outputs();
    outputs.push_back(output_);
    return outputs;
  }

  void search() {
    const bool isFull = effort_ == Effort::Full;
    const uint32_t mostSplits = isFull ? tuning::kEnclosureSplits : tuning::kSurveySplits;
    start();
    isLinear_ = !best_ || exactLevel();
    for (uint32_t splits = 0; !tasks_.empty();) {
      const Task task = tasks_.top();
      tasks_.pop();
      if (task.ceiling < floor_) continue;
      current_ = task.ceiling + 2 * kTouching * scale_;
      budget_.poll();
      const double gap = (task.ceiling - floor_) / scale_;
      if (gap <= kTouching && exactLevel() && attained_ && staysBelow(plan_, output_, task.box, sign_, *level_))
        continue;
      const std::vector<Box> parts = branching_.split(task.box, premise_.openInputs(task.box));
      const bool isLast = parts.empty() || (isFull && splits >= mostSplits);
      const bool isDue = gap <= tuning::kToleranceBeforeEngine || splits >= tuning::kSplitsBeforeEngine;
      if (isLinear_ && (isLast || (isDue && branching_.isSimple(task.box)))) {
        isLinear_ = (isFull || engineCalls_ < tuning::kSurveyEngineCalls) && askEngine(task.box);
        if (isLinear_) continue;
      }
      if (!isLinear_ && gap <= (isFull ? tuning::kEnclosureTolerance : tuning::kSurveyTolerance)) return;
      if (parts.empty() || splits++ >= mostSplits) return;
      for (const Box& part : parts) {
        if (add(part, task.ceiling)) tryPoint(middleOf(plan_.controller(), part));
      }
    }
    current_ = -DoubleInterval::kInfinity;
  }

  void start() {
    constexpr int kMostClimbs = 3;
    if (!add(wholeBox(plan_.controller()), DoubleInterval::kInfinity)) return;
    const Task root = tasks_.top();
    current_ = root.ceiling;
    const auto isDone = [&] { return root.ceiling - floor_ <= kTouching * scale_; };
    for (const Point& seed : branching_.seeds(root.box)) {
      if (!isDone()) tryPoint(seed);
    }
    bool improved = best_.has_value();
    for (int climb = 0; improved && climb < kMostClimbs; ++climb) {
      improved = false;
      for (const uint32_t input : branching_.inputs()) {
        for (const Rational& value : branching_.landmarks(input, root.box[input])) {
          if (!best_ || isDone()) return;
          Point point = best_->point;
          point[input] = value;
          improved = tryPoint(point) || improved;
        }
      }
    }
  }

  bool add(Box box, double limit) {
    if (!premise_.narrow(box)) return false;
    inference_.moveTo(box);
    const std::optional<double> ceiling = ceilingOf(plan_, output_, inference_.outputSet(output_), sign_, floor_);
    if (!ceiling || *ceiling < floor_) return false;
    const double least = std::min(*ceiling, limit);
    tasks_.push({least, {std::floor(least / scale_ / kTouching), ++made_}, std::move(box)});
    return true;
  }

  bool tryPoint(const Point& point) {
    // A gain within rounding error would only trade a simple witness for an odd one.
    constexpr double kLeastGain = 1e-11;
    budget_.poll();
    inference_.moveTo(boxAt(point));
    const std::optional<DoubleInterval> value = inference_.value(output_);
    if (!value) return false;
    double height = sign_ > 0 ? value->low : -value->high;
    if (height <= floor_ + kLeastGain * scale_ || !premise_.holdsAt({point})) return false;
    const Defuzzifier method = plan_.controller().outputs[output_].defuzzifier;
    if (method != Defuzzifier::Centroid && method < Defuzzifier::WeightedAverage) {
      // Rounding can tip a choice among samples, so such a value is taken exactly.
      height = DoubleInterval::around(valueAt(point).value * sign_).low;
      if (height <= floor_) return false;
    }
    best_ = Witness{point};
    levelIsStale_ = true;
    floor_ = height;
    return true;
  }

  Estimate bestValue() { return valueAt(best_.value().point); }

  Estimate valueAt(const Point& point) {
    atPoint_.moveTo(point);
    const std::optional<Estimate> value = atPoint_.value(output_);
    if (!value) throw Stopped::internalError("a controller's output has no value at its witness");
    return *value;
  }

  /// Brings level_ up to the best witness, and says whether it is exact.
  bool exactLevel() {
    if (std::exchange(levelIsStale_, false)) {
      const Estimate value = bestValue();
      isExact_ = value.exact;
      if (isExact_ && (!level_ || value.range.low * sign_ >= *level_)) raiseLevel(value.range.low * sign_, true);
    }
    return level_ && isExact_;
  }

  void raiseLevel(const Rational& level, bool attained) {
    level_ = level;
    attained_ = attained;
    floor_ = std::max(floor_, DoubleInterval::around(level).low);
  }

  void adopt(Witness witness) {
    best_ = std::move(witness);
    levelIsStale_ = true;
    exactLevel();
  }

  /// Settles a box exactly. Returns false where its formulas are not linear.
  bool askEngine(const Box& box) {
    Graph& graph = embedding_.graph();
    std::optional<std::vector<NodeId>> conditions = premise_.linearConditions(box);
    const std::optional<Ratio> ratio = linearRatio(embedding_, output_, box, budget_);
    if (!conditions || !ratio || (best_ && !exactLevel())) return false;
    ++engineCalls_;
    const NodeId hasValue = compareValues(graph, ratio->denominator, Relation::Greater, Graph::kZero);
    const auto excess = [&] {
      return weightedSum(graph, 0, std::array{Summand{sign_, ratio->numerator}, Summand{-*level_, ratio->denominator}});
    };
    const auto solveWith = [&](NodeId extra) {
      const auto witness =
          solveConditions(embedding_, *conditions, graph.make(Op::Min, {hasValue, extra}), settings_, budget_);
      if (witness) adopt(*witness);
      return witness.has_value();
    };
    if (!level_ && !solveWith(Graph::kOne)) return true;
    std::optional<std::pair<Rational, Rational>> earlier;
    while (true) {
      const Rational level = level_.value();
      const NodeId objective = excess();
      Session session(graph, settings_);
      for (const NodeId condition : *conditions) session.add(condition);

      const Extreme most = optimize(session, {objective, Direction::Maximize}, {}, budget_);
      if (most.verdict == Verdict::Unsat) break;
      budget_.poll();
      if (most.verdict == Verdict::Unknown || !most.witness) throw Stopped(most.reason);
      const Rational amount = inUnits(graph, objective, most.value).rational();
      if (amount <= 0) break;
      if (most.attained) {
        adopt({embedding_.pointOf(*most.witness).value(), *most.witness});
      } else {
        solveWith(compareValues(graph, objective, Relation::Greater, Graph::kZero));
      }
      // Witnesses alone never reach an extreme that is not attained. The greatest excess is convex in the level, so
      // the root of a secant is a level that does not pass the extreme.
      if (!most.attained && earlier) {
        const Rational root = level + amount * (level - earlier->first) / (earlier->second - amount);
        if (root > level_) raiseLevel(root, false);
      }
      earlier = {level, amount};
    }
    if (!attained_) solveWith(compareValues(graph, excess(), Relation::GreaterEqual, Graph::kZero));
    return true;
  }

  /// Of sign · output, rounded up to a few digits.
  Rational outerBound() {
    Rational limit = sign_ > 0 ? range_.high : -range_.low;
    const double ceiling = std::max(current_, floor_);
    if (!std::isfinite(ceiling)) return limit;
    Rational bound = Rational::fromDouble(ceiling);
    if (best_) bound = std::max(bound, sign_ > 0 ? bestValue().range.high : -bestValue().range.low);
    const double digits = std::floor(std::log10(std::max(scale_, 1e-300))) - (effort_ == Effort::Full ? 6 : 4);
    const Rational power = Rational(10).pow(static_cast<uint64_t>(std::abs(digits)));
    const Rational unit = digits < 0 ? power.inverse() : power;
    return std::min(limit, (std::max(bound, level_.value_or(bound)) / unit).ceil() * unit);
  }

  const Embedding& embedding_;
  const Plan& plan_;
  uint32_t output_;
  int sign_;
  Effort effort_;
  const Settings& settings_;
  Budget& budget_;
  Constraint premise_;
  Branching branching_;
  Inference<DoubleInterval> inference_;
  PointInference atPoint_;
  ValueRange range_;
  double scale_ = 1;

  std::priority_queue<Task> tasks_;
  uint64_t made_ = 0;
  /// No box that is still open has a higher ceiling.
  double current_ = DoubleInterval::kInfinity;
  /// sign · output reaches floor_, and reaches or approaches level_.
  double floor_ = -DoubleInterval::kInfinity;
  std::optional<Rational> level_;
  std::optional<Witness> best_;
  bool attained_ = false;
  bool levelIsStale_ = false;
  bool isExact_ = false;
  bool isLinear_ = true;
  uint32_t engineCalls_ = 0;
};

}  // namespace

Reach findReach(const Embedding& embedding, uint32_t output, Direction direction, NodeId premise, Effort effort,
                const Settings& settings, Budget& budget) {
  return ReachSearch(embedding, output, direction == Direction::Maximize ? 1 : -1, premise, effort, settings, budget)
      .run();
}

}  // namespace ht::control
