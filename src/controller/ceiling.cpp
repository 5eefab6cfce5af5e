// A centroid is at most c where its excess, the sum of (place - c) · height, is at most 0 (Dinkelbach). Two relaxations
// bound the excess over a box, and the better counts.
//
// The first lets each height move in its interval by itself (Karnik and Mendel). That forgets that all samples of a
// term move together, so it says nothing where a rule's degree can come near 0.
//
// The second keeps them together. Below c a height is at least what any one channel gives it. Above c it is at most
// the sum of what the channels give it, or one channel's share and a constant. So the excess is at most a sum of
// functions of one degree each, and their maxima are found by a sweep. This is exact where one term decides.
#include "controller/ceiling.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace ht::control {
namespace {

/// Relative to the largest place. It outweighs the rounding errors of sums of up to a million terms.
constexpr double kCeilingMargin = 1e-9;
/// A positive degree is taken to reach at least this, so that no product with it underflows.
constexpr double kLeastDegree = 1e-100;
constexpr int kMostCeilingSteps = 12;

double widenedDegree(double degree) { return degree == 0 ? 0 : std::max(degree, kLeastDegree); }
const Rational& widenedDegree(const Rational& degree) { return degree; }

template <class Interval>
class OutputBound {
 public:
  using Number = EndOf<Interval>;

  /// A bound on the excess, and the sum of the heights that give it.
  struct Excess {
    Number amount = 0;
    Number area = 0;

    void add(const Number& weight, const Number& height) {
      amount += weight * height;
      area += height;
    }
  };

  OutputBound(const Plan& plan, uint32_t output, const OutputSet<Interval>& set, int sign)
      : meant_(plan.controller().outputs[output]),
        planned_(plan.output(output)),
        set_(set),
        sign_(sign),
        tool_(plan.controller().tool) {
    for (size_t place = 0; place < set.places.size(); ++place) {
      places_.push_back(sign > 0 ? set.places[place].high : -set.places[place].low);
      if (set.heights[place].high != 0) live_.push_back(place);
    }
  }

  [[nodiscard]] bool canFire() const { return !live_.empty(); }
  [[nodiscard]] bool isAverage() const {
    return meant_.defuzzifier == Defuzzifier::Centroid || meant_.defuzzifier == Defuzzifier::WeightedAverage;
  }
  /// The least and the greatest place that can have a height.
  [[nodiscard]] Interval extent() const {
    Interval hull = Interval::point(places_[live_[0]]);
    for (const size_t place : live_) hull = {std::min(hull.low, places_[place]), std::max(hull.high, places_[place])};
    return hull;
  }

  [[nodiscard]] Excess independentExcess(const Number& level) const {
    Excess excess;
    for (const size_t place : live_) {
      const Interval& height = set_.heights[place];
      excess.add(places_[place] - level, places_[place] > level ? widenedDegree(height.high) : height.low);
    }
    return excess;
  }

  /// Prepares separableExcess(), and says whether it applies.
  bool separate() {
    if (meant_.aggregation == Norm::Drastic || meant_.aggregation == Norm::Nilpotent) return false;
    owners_.resize(places_.size());
    for (uint32_t channel = 0; channel < planned_.channels.size(); ++channel) {
      if (set_.degrees[channel].high == 0 || samplesOf(channel).empty()) continue;
      if (planned_.channels[channel].implication > Norm::Product) return false;
      channels_.push_back(channel);
    }
    // Where channels give a place the same share, its owner is the one whose peak lies furthest in the direction
    // sought.
    const auto peak = [&](uint32_t channel) { return places_[samplesOf(channel).back().place]; };
    std::stable_sort(channels_.begin(), channels_.end(), [&](uint32_t a, uint32_t b) { return peak(a) > peak(b); });
    if (meant_.aggregation == Norm::Sum) return true;
    for (const uint32_t channel : channels_) {
      for (const Sample& sample : samplesOf(channel)) offer(owners_[sample.place], channel, sample);
    }
    return true;
  }

  Excess separableExcess(const Number& level) {
    Excess excess;
    for (const size_t place : live_) {
      const Owner& owner = owners_[place];
      if (places_[place] > level && standsForAll(owner) && owner.othersHigh > owner.share.low) {
        excess.add(places_[place] - level, owner.othersHigh - owner.share.low);
      }
    }
    for (const uint32_t channel : channels_) {
      const Excess own = greatestExcess(channel, level);
      excess = {excess.amount + own.amount, excess.area + own.area};
    }
    return excess;
  }

  /// For the methods that are no average.
  [[nodiscard]] Number directBound() const {
    if (meant_.defuzzifier == Defuzzifier::WeightedSum) {
      Interval sum;
      for (const size_t place : live_) sum = sum + Interval::point(places_[place]) * set_.heights[place];
      return sum.high;
    }
    Interval tallest;
    Interval before;
    for (const size_t place : live_) {
      tallest = maximumOf(tallest, set_.heights[place]);
      before = before + Interval::point(set_.heights[place].low);
    }
    const Interval tolerance = Interval::around(tieTolerance(tool_));
    // The bisector of fuzzylite and jFuzzyLogic may miss the point of balance by the heights of up to three samples.
    Interval from = tool_ == Tool::Matlab ? Interval() : tallest * Interval::point(3) + tolerance;
    for (size_t step = 0; step + 1 < places_.size(); ++step) {
      const size_t place = sign_ > 0 ? places_.size() - 1 - step : step;
      const Interval& height = set_.heights[place];
      before = before - Interval::point(height.low);
      from = from + height;
      const bool mayBeChosen = meant_.defuzzifier == Defuzzifier::Bisector
                                   ? before.low <= from.high
                                   : (height + tolerance * Interval::point(2)).high >= tallest.low;
      if (mayBeChosen && (height.high != 0 || from.high != 0)) return places_[place];
    }
    return sign_ > 0 ? places_.front() : places_.back();
  }

 private:
  /// The channel that surely gives a place the most.
  struct Owner {
    uint32_t channel = UINT32_MAX;
    Interval share;
    Number othersHigh = 0;
  };

  [[nodiscard]] const std::vector<Sample>& samplesOf(uint32_t channel) const {
    return planned_.columns[planned_.channels[channel].column].samples;
  }

  void offer(Owner& owner, uint32_t channel, const Sample& sample) const {
    const Interval share = IntervalOperators<Interval>::conjoined(planned_.channels[channel].implication,
                                                                  set_.degrees[channel], heightOf<Interval>(sample));
    if (owner.channel == UINT32_MAX || share.low > owner.share.low) {
      owner = {channel, share, std::max(owner.othersHigh, owner.share.high)};
    } else {
      owner.othersHigh = std::max(owner.othersHigh, share.high);
    }
  }

  [[nodiscard]] bool standsForAll(const Owner& owner) const {
    return meant_.aggregation == Norm::Minimum && owner.share.low > 0;
  }

  [[nodiscard]] bool counts(uint32_t channel, size_t place, const Number& level) const {
    if (meant_.aggregation == Norm::Sum || owners_[place].channel == channel) return true;
    return places_[place] > level && !standsForAll(owners_[place]);
  }

  /// The maximum of one channel's part, over the channel's degree.
  Excess greatestExcess(uint32_t channel, const Number& level) {
    counted_.clear();
    below_.assign(1, Excess());
    for (const Sample& sample : samplesOf(channel)) {
      if (!counts(channel, sample.place, level)) continue;
      counted_.emplace_back(places_[sample.place] - level, heightOf<Interval>(sample).high);
      below_.push_back(below_.back());
      below_.back().add(counted_.back().first, counted_.back().second);
    }
    const Number& least = set_.degrees[channel].low;
    Number degree = widenedDegree(set_.degrees[channel].high);
    if (planned_.channels[channel].implication == Norm::Product) {
      if (below_.back().amount <= 0) degree = least;
      return {below_.back().amount * degree, below_.back().area * degree};
    }
    // The part is linear between the heights of the samples. Those from `clipped` on are cut off at the degree.
    std::optional<Excess> best;
    Excess slope;
    for (size_t clipped = counted_.size();;
         degree = clipped == 0 ? least : std::max(least, counted_[clipped - 1].second)) {
      while (clipped > 0 && counted_[clipped - 1].second >= degree) slope.add(counted_[--clipped].first, 1);
      const Excess here{below_[clipped].amount + slope.amount * degree, below_[clipped].area + slope.area * degree};
      if (!best || here.amount > best->amount) best = here;
      if (degree <= least) return *best;
    }
  }

  const Output& meant_;
  const OutputPlan& planned_;
  const OutputSet<Interval>& set_;
  int sign_;
  Tool tool_;
  /// The greatest value of sign · place.
  std::vector<Number> places_;
  std::vector<size_t> live_;
  std::vector<uint32_t> channels_;
  std::vector<Owner> owners_;
  /// Of one channel: the weight and the height of each sample that counts, and the sums over the first so many.
  std::vector<std::pair<Number, Number>> counted_;
  std::vector<Excess> below_;
};

/// Raises the level until its excess is gone.
template <class ExcessAt>
double leastLevel(double level, double limit, double margin, const ExcessAt& excessAt) {
  for (int step = 0; step < kMostCeilingSteps && level < limit; ++step) {
    const auto excess = excessAt(level);
    if (excess.amount <= 0) return std::min(limit, level + margin);
    level += excess.amount / excess.area + margin;
  }
  return limit;
}

double ceilingOfAverage(OutputBound<DoubleInterval>& bound, double floor) {
  const DoubleInterval extent = bound.extent();
  if (!std::isfinite(extent.magnitude())) return extent.high;
  const double margin = kCeilingMargin * extent.magnitude();
  const double start = std::max(extent.low, floor - 2 * margin);
  const double first =
      leastLevel(start, extent.high, margin, [&](double level) { return bound.independentExcess(level); });
  if (first < floor || !bound.separate()) return first;
  return leastLevel(start, first, margin, [&](double level) { return bound.separableExcess(level); });
}

bool setStaysBelow(const Plan& plan, uint32_t output, const OutputSet<ExactInterval>& set, int sign,
                   const Rational& level) {
  OutputBound<ExactInterval> bound(plan, output, set, sign);
  const Output& meant = plan.controller().outputs[output];
  if (!bound.canFire() || (meant.clamps && level >= (sign > 0 ? meant.high : -meant.low))) return true;
  if (meant.clamps && level < (sign > 0 ? meant.low : -meant.high)) return false;
  if (!bound.isAverage()) return bound.directBound() <= level;
  return (bound.separate() && bound.separableExcess(level).amount <= 0) || bound.independentExcess(level).amount <= 0;
}

}  // namespace

std::optional<double> ceilingOf(const Plan& plan, uint32_t output, const OutputSet<DoubleInterval>& set, int sign,
                                double floor) {
  OutputBound<DoubleInterval> bound(plan, output, set, sign);
  if (!bound.canFire()) return std::nullopt;
  const double ceiling = bound.isAverage() ? ceilingOfAverage(bound, floor) : bound.directBound();
  const Output& meant = plan.controller().outputs[output];
  if (!meant.clamps) return ceiling;
  return std::clamp(ceiling, DoubleInterval::around(sign > 0 ? meant.low : -meant.high).high,
                    DoubleInterval::around(sign > 0 ? meant.high : -meant.low).high);
}

bool staysBelow(const Plan& plan, uint32_t output, const Box& box, int sign, const Rational& level) {
  try {
    Inference<ExactInterval> inference(plan);
    inference.moveTo(box);
    return plan.output(output).hasExactSamples() &&
           setStaysBelow(plan, output, inference.outputSet(output), sign, level);
  } catch (const NotRational&) {
    return false;
  }
}

}  // namespace ht::control
