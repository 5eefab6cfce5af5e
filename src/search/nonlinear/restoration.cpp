// Feasibility restoration by Kaczmarz's method: each step moves the point straight to the tangent of the condition that
// fails most. That nearly solves a few equations in many variables. By the implicit function theorem an exact solution
// is then close by, even with all variables fixed but one for each equation, and so algebra can afford to find it.
#include "search/nonlinear/restoration.hpp"

#include <algorithm>
#include <cmath>

#include "number/multivariate.hpp"
#include "support/tuning.hpp"

namespace ht::nonlinear {
namespace {

/// The point must come this near to each border. The fixed variables are then rounded to the grain, and the free ones
/// get the radius to make up for both.
constexpr double kNearBorder = 0x1p-30;
constexpr double kFaceGrain = 0x1p-16;
constexpr double kFaceRadius = 0x1p-8;

/// Returns false if no variable can bring the surplus nearer to zero.
bool moveToTangent(const Sides& box, Sides& point, const std::vector<Slope>& slopes, double surplus) {
  const auto usableSlope = [&](const Slope& slope) {
    const double value = slope.value.middle();
    const DoubleInterval side = box[slope.variable];
    return std::isfinite(value) && point[slope.variable].low != (value > 0 ? side.high : side.low) ? value : 0;
  };
  double length = 0;
  for (const Slope& slope : slopes) length += usableSlope(slope) * usableSlope(slope);
  if (!std::isnormal(length)) return false;
  for (const Slope& slope : slopes) {
    const DoubleInterval side = box[slope.variable];
    const double moved = point[slope.variable].low - surplus * usableSlope(slope) / length;
    point[slope.variable] = DoubleInterval::point(std::clamp(moved, side.low, side.high));
  }
  return true;
}

/// Gaussian elimination on the gradients of the tight conditions. Its pivots are the variables to leave free.
std::vector<uint32_t> pivotsOfTight(const Tape& tape, const Sides& box, const Sides& point, TapeIntervals& atPoint) {
  std::vector<uint32_t> pivots;
  std::vector<std::vector<double>> rows;
  for (const StepId condition : tape.conditions) {
    const WeightedStep surplus{tape.steps[condition].operand(0)};
    if (atPoint[surplus.step].low > kFaceGrain || pivots.size() == Multivariate::kMaxVariables) continue;
    std::vector<double> row(box.size());
    double largest = 0;
    for (const auto& [variable, slope] : atPoint.slopes({&surplus, 1})) {
      if (box[variable].width() != 0 && std::isfinite(slope.middle())) row[variable] = slope.middle();
      largest = std::max(largest, std::abs(row[variable]));
    }
    for (size_t index = 0; index < rows.size(); ++index) {
      const double factor = row[pivots[index]] / rows[index][pivots[index]];
      for (size_t variable = 0; variable < row.size(); ++variable) row[variable] -= factor * rows[index][variable];
    }
    // A pivot should have room on both sides.
    double best = 0;
    uint32_t pivot = 0;
    for (uint32_t variable = 0; variable < row.size(); ++variable) {
      const double room = std::min(point[variable].low - box[variable].low, box[variable].high - point[variable].low);
      const double merit = std::abs(row[variable]) * std::clamp(room, kFaceGrain, kFaceRadius);
      if (merit > best) pivot = variable;
      best = std::max(best, merit);
    }
    if (best <= largest * kNearBorder * kFaceRadius) continue;
    pivots.push_back(pivot);
    rows.push_back(std::move(row));
  }
  return pivots;
}

}  // namespace

std::optional<Sides> restoreFeasibility(const Tape& tape, const std::vector<Axis>& axes, const Sides& box, Sides point,
                                        TapeIntervals& atPoint, Budget& budget) {
  if (std::ranges::any_of(axes, &Axis::isFinite)) return std::nullopt;
  for (uint32_t steps = 0;; ++steps) {
    budget.pollSometimes();
    atPoint.evaluate(point);
    std::optional<WeightedStep> worst;
    double least = -kNearBorder;
    for (const StepId condition : tape.conditions) {
      if (!tape.steps[condition].isTest()) return std::nullopt;
      const StepId surplus = tape.steps[condition].operand(0);
      if (atPoint[surplus].high < least) worst = {surplus};
      least = std::min(least, atPoint[surplus].high);
    }
    if (!worst) break;
    if (steps == tuning::kRestorationSteps || !moveToTangent(box, point, atPoint.slopes({&*worst, 1}), least)) {
      return std::nullopt;
    }
  }
  Sides face = point;
  for (size_t variable = 0; variable < box.size(); ++variable) {
    const DoubleInterval side = box[variable];
    const double grain = std::ldexp(kFaceGrain, std::ilogb(std::max(side.width(), kNearBorder)));
    double position = std::clamp(std::round(point[variable].low / grain) * grain, side.low, side.high);
    if (!axes[variable].admits(position)) position += position == side.low ? grain : -grain;
    face[variable] = side.width() < grain ? side : DoubleInterval::point(position);
  }
  for (const uint32_t variable : pivotsOfTight(tape, box, point, atPoint)) {
    face[variable] =
        axes[variable].intersect(box[variable], point[variable] + DoubleInterval{-kFaceRadius, kFaceRadius});
  }
  return face;
}

}  // namespace ht::nonlinear
