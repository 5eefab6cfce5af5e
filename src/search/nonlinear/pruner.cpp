// The monotonicity test and the mean value form (Hansen and Walster, Global Optimization Using Interval Analysis).
//
// If neither the score nor any open condition can fall as a variable rises, a best solution has that variable at its
// upper end, so the region loses a dimension. That narrows the other slopes, and often leads on to a single corner.
// The mean value form bounds a function by its value at one point plus the slopes times the distances from it. Its
// error falls with the square of the region's width, and solving it for one variable is an interval Newton step.
//
// Adding multiples of the conditions' surpluses to the score can only raise it in a solution. With the multipliers of
// the linear program of tangents, the slopes along the conditions' borders cancel, so the same form bounds an extreme
// that conditions hold back.
#include "search/nonlinear/pruner.hpp"

#include <algorithm>
#include <cmath>

#include <utility>
#include "support/tuning.hpp"

namespace ht::nonlinear {

Pruner::Pruner(const Tape& tape, const std::vector<Axis>& axes, uint64_t& ticks)
    : tape_(tape), axes_(axes), ticks_(ticks), overBox_(tape, axes, ticks), atCentre_(tape, axes, ticks) {}

bool Pruner::prune(Region& region, double floor, Budget& budget) {
  // Plain intervals often fix most variables of the first region, at a small part of the cost.
  bool tight = region.depth != 0;
  for (uint32_t contractions = 0;;) {
    budget.poll();
    tight ? overBox_.evaluateTightly(region.sides) : overBox_.evaluate(region.sides);
    open_.clear();
    for (const StepId condition : tape_.conditions) {
      if (overBox_[condition].high == 0) return false;
      if (overBox_[condition].low == 0) open_.push_back(condition);
    }
    if (tape_.score) region.bound = std::min(region.bound, overBox_[*tape_.score].high);
    if (region.bound < floor) return false;
    if (fixMonotone(region, budget) || !std::exchange(tight, true)) continue;
    const Change change = contractAll(region, floor, budget);
    if (change == Change::Emptied) return false;
    if (change == Change::None || ++contractions == tuning::kContractionRounds) break;
  }
  chooseCut(region);
  return true;
}

bool Pruner::fixMonotone(Region& region, Budget& budget) {
  std::vector<DoubleInterval> slopes(axes_.size());
  const auto addSlopes = [&](StepId step, DoubleInterval factor) {
    budget.pollSometimes();
    for (const auto& [variable, slope] : overBox_.signsOfSlopes(step)) slopes[variable] += slope * factor;
  };
  // No gain elsewhere makes up for a condition, so only the sign of its slope counts.
  for (const StepId condition : open_) addSlopes(tape_.steps[condition].operand(0), {0, DoubleInterval::kInfinity});
  if (tape_.score) addSlopes(*tape_.score, {1, 1});
  ticks_ += 10 * axes_.size();
  bool fixed = false;
  for (size_t variable = 0; variable < axes_.size(); ++variable) {
    DoubleInterval& side = region.sides[variable];
    const DoubleInterval slope = slopes[variable];
    if (side.low == side.high || (slope.low < 0 && slope.high > 0)) continue;
    const double best = slope.isZero() ? axes_[variable].middleOf(side) : slope.high > 0 ? side.high : side.low;
    // At an open end the score is only approached. That needs it to be continuous, and strictly monotone.
    const bool approached = open_.empty() && !slope.contains(0) && slope.magnitude() < DoubleInterval::kInfinity;
    if (!axes_[variable].admits(best) && !approached) continue;
    side = DoubleInterval::point(best);
    fixed = true;
  }
  return fixed;
}

Pruner::Change Pruner::contractAll(Region& region, double floor, Budget& budget) {
  Sides& sides = region.sides;
  const Sides before = sides;
  weights_.assign(axes_.size(), 0);
  face_.reset();
  Sides middle = sides;
  for (size_t variable = 0; variable < axes_.size(); ++variable) {
    middle[variable] = DoubleInterval::point(axes_[variable].middleOf(sides[variable]));
  }
  candidates_.assign(1, middle);
  if (!open_.empty()) atCentre_.evaluate(middle);
  Change change = Change::None;
  std::vector<WeightedStep> surpluses;
  std::vector<Tangent> tangents;
  for (const StepId condition : open_) {
    budget.pollSometimes();
    const WeightedStep surplus{tape_.steps[condition].operand(0)};
    const std::vector<Slope>& slopes = overBox_.slopes({&surplus, 1});
    weigh(before, slopes);
    if (open_.size() == 1 && !tape_.score) suggestCorner(before, slopes);
    change = std::max(change, contract(sides, middle, slopes, atCentre_[surplus.step]));
    if (change == Change::Emptied) return change;
    if (std::optional<Tangent> tangent = tangentOf(before, middle, slopes, atCentre_[surplus.step])) {
      surpluses.push_back(surplus);
      tangents.push_back(*std::move(tangent));
    }
  }
  if (!tape_.score) return change;

  std::vector<WeightedStep> lagrangian{{*tape_.score}};
  const std::vector<Slope>& slopes = overBox_.slopes(lagrangian);
  weigh(before, slopes);
  const std::optional<Tangent> tangent = tangents.empty() ? std::nullopt : tangentOf(before, middle, slopes, {});
  change = std::max(change, boundScore(region, lagrangian, slopes, floor));
  if (!tangent || change == Change::Emptied) return change;

  const Multipliers multipliers = findMultipliers(*tangent, tangents, axes_.size(), ticks_, budget);
  if (!multipliers.feasible) lagrangian.clear();
  for (size_t index = 0; index < surpluses.size(); ++index) {
    lagrangian.push_back({surpluses[index].step, multipliers.weights[index]});
  }
  if (!multipliers.feasible) {
    atCentre_.evaluate(middle);
    return std::max(change, contract(sides, middle, overBox_.slopes(lagrangian), atCentre_.valueOf(lagrangian)));
  }
  suggestFace(before, multipliers.shares);
  return std::max(change, boundScore(region, lagrangian, overBox_.slopes(lagrangian), floor));
}

/// `sum` has these slopes, and is at least the score in every solution.
Pruner::Change Pruner::boundScore(Region& region, std::span<const WeightedStep> sum, const std::vector<Slope>& slopes,
                                  double floor) {
  // Baumann's centre gives the least upper bound. It lies towards the end that the slope favours.
  Sides centre = candidates_[0];
  for (const auto& [variable, slope] : slopes) {
    if (!(slope.width() < DoubleInterval::kInfinity)) continue;
    const double share = slope.low >= 0 ? 1 : slope.high <= 0 ? 0 : slope.high / slope.width();
    centre[variable] = DoubleInterval::point(axes_[variable].positionAt(region.sides[variable], share));
  }
  if (sum.size() == 1) suggestCorner(region.sides, slopes);
  atCentre_.evaluate(centre);
  const DoubleInterval value = atCentre_.valueOf(sum);
  region.bound = std::min(region.bound, meanValueForm(region.sides, centre, slopes, value).high);
  if (floor == -DoubleInterval::kInfinity) return Change::None;
  return contract(region.sides, centre, slopes, value - DoubleInterval::point(floor));
}

/// Nothing where the function may jump, or there is no score to use tangents for.
std::optional<Tangent> Pruner::tangentOf(const Sides& sides, const Sides& centre, const std::vector<Slope>& slopes,
                                         DoubleInterval atCentre) const {
  if (!tape_.score) return std::nullopt;
  Tangent tangent{atCentre.middle(), {}};
  for (const auto& [variable, slope] : slopes) {
    const DoubleInterval distance = offset(sides, centre, variable);
    if (distance.isZero()) continue;
    tangent.constant += slope.middle() * distance.low;
    tangent.slopes.emplace_back(variable, slope.middle() * distance.width());
    if (!std::isfinite(tangent.slopes.back().second)) return std::nullopt;
  }
  return std::isfinite(tangent.constant) ? std::optional(std::move(tangent)) : std::nullopt;
}

/// The corner that the slopes favour.
void Pruner::suggestCorner(const Sides& sides, const std::vector<Slope>& slopes) {
  Sides corner = candidates_[0];
  for (const auto& [variable, slope] : slopes) {
    const double end = slope.middle() > 0 || slope.low >= 0 ? sides[variable].high : sides[variable].low;
    const bool isBounded = slope.width() < DoubleInterval::kInfinity;
    if (isBounded && axes_[variable].admits(end)) corner[variable] = DoubleInterval::point(end);
  }
  if (corner != candidates_[0]) candidates_.push_back(std::move(corner));
}

/// At the tangents' optimum most variables are at an end, and the others are held by conditions.
void Pruner::suggestFace(const Sides& sides, std::span<const double> shares) {
  face_ = sides;
  Sides point = candidates_[0];
  for (size_t variable = 0; variable < shares.size(); ++variable) {
    if (shares[variable] < 0) continue;
    const double position = axes_[variable].positionAt(sides[variable], shares[variable]);
    if (!axes_[variable].admits(position)) continue;
    point[variable] = DoubleInterval::point(position);
    if (shares[variable] == 0 || shares[variable] == 1) (*face_)[variable] = point[variable];
  }
  candidates_.push_back(std::move(point));
}

/// The variable's distance from the centre. A side that is a point has none, though doubles may not hold its value.
DoubleInterval Pruner::offset(const Sides& sides, const Sides& centre, uint32_t variable) const {
  if (sides[variable] == centre[variable]) return {};
  return axes_[variable].enclose(sides[variable]) - axes_[variable].enclose(centre[variable]);
}

DoubleInterval Pruner::meanValueForm(const Sides& sides, const Sides& centre, const std::vector<Slope>& slopes,
                                     DoubleInterval atCentre) const {
  ticks_ += 40 * slopes.size();
  for (const auto& [variable, slope] : slopes) atCentre += slope * offset(sides, centre, variable);
  return atCentre;
}

/// Keeps the part in which a function may be at least zero. It has these slopes, and `surplus` at the centre.
Pruner::Change Pruner::contract(Sides& sides, const Sides& centre, const std::vector<Slope>& slopes,
                                DoubleInterval surplus) {
  const double greatest = meanValueForm(sides, centre, slopes, surplus).high;
  if (greatest < 0) return Change::Emptied;
  Change change = Change::None;
  for (const auto& [variable, slope] : slopes) {
    DoubleInterval& side = sides[variable];
    if (greatest == DoubleInterval::kInfinity || side.low == side.high || slope.contains(0)) continue;
    ticks_ += 100;
    const Axis& axis = axes_[variable];
    // This variable's term must make up for the most that the others can give.
    const double own = (slope * offset(sides, centre, variable)).high;
    const DoubleInterval needed{(DoubleInterval::point(own) - DoubleInterval::point(greatest)).low,
                                DoubleInterval::kInfinity};
    const DoubleInterval kept = axis.intersect(side, axis.enclose(centre[variable]) + needed / slope);
    if (kept.low > kept.high || (kept.low == kept.high && !axis.admits(kept.low))) return Change::Emptied;
    if (kept.width() > (1 - tuning::kLeastContraction) * side.width()) continue;
    side = kept;
    change = Change::Shrunk;
  }
  return change;
}

/// Shares out a weight of 1 among the variables, by how much each can change the function (the smear rule).
void Pruner::weigh(const Sides& sides, const std::vector<Slope>& slopes) {
  constexpr double kSteepest = 1e6;
  const auto smear = [&](const Slope& slope) {
    const DoubleInterval side = sides[slope.variable];
    if (!Axis::isSplittable(side)) return 0.0;
    return std::min(slope.value.magnitude(), kSteepest) * axes_[slope.variable].enclose(side).width();
  };
  double total = 0;
  for (const Slope& slope : slopes) total += smear(slope);
  for (const Slope& slope : slopes) weights_[slope.variable] += total > 0 ? smear(slope) / total : 0;
}

void Pruner::chooseCut(Region& region) const {
  region.dimension = 0;
  region.cut.reset();
  double heaviest = -1;
  for (uint32_t variable = 0; variable < axes_.size(); ++variable) {
    const DoubleInterval side = region.sides[variable];
    if (side.low != side.high) ++region.dimension;
    if (!Axis::isSplittable(side)) continue;
    // The width counts too, so that no side stays long for ever beside one whose slope is unbounded.
    const double weight = (weights_[variable] + tuning::kWidthWeight) * axes_[variable].enclose(side).width();
    if (weight > heaviest) region.cut = variable;
    heaviest = std::max(heaviest, weight);
  }
}

}  // namespace ht::nonlinear
