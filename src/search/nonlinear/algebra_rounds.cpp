// When, where and for how long the branch and bound uses exact algebra.
#include <algorithm>

#include "search/nonlinear/branch_and_bound.hpp"
#include "search/nonlinear/restoration.hpp"
#include "support/tuning.hpp"

namespace ht::nonlinear {

void BranchAndBound::useAlgebra(Budget& budget) {
  settle(budget);
  if (next() != nullptr && !isUnconstrained()) searchFaces(*next(), budget);
  Sides hull;
  size_t count = 0;
  for (const std::vector<Region>* regions : {&heap_, &stack_, &uncut_}) {
    for (const Region& region : *regions) {
      if (!mayImprove(region.bound)) continue;
      if (count++ == 0) hull = region.sides;
      for (size_t index = 0; index < hull.size(); ++index) hull[index] = hullOf(hull[index], region.sides[index]);
    }
  }
  // A side that is an open end stands for a limit from inside. That was shown for one region, and not for a hull.
  if (count == 0 || ((count == 1 || !isLimit(axes_, hull)) && attempt(hull, allowance_, budget))) {
    heap_.clear();
    stack_.clear();
    uncut_.clear();
  }
  const uint64_t until = algebraTicks_ + allowance_ / 2;
  while (algebraTicks_ < until && (!uncut_.empty() || next() != nullptr)) {
    const Region& region = uncut_.empty() ? *next() : uncut_.back();
    if (mayImprove(region.bound) && !attempt(region.sides, until - algebraTicks_, budget)) break;
    uncut_.empty() ? dropNext() : uncut_.pop_back();
  }
  ++rounds_;
  allowance_ = std::min(allowance_ * tuning::kAlgebraGrowth, UINT64_MAX / 1024);
  algebraDue_ = intervalTicks_ + allowance_ / tuning::kAlgebraPerIntervalTick;
}

// Sampling seldom meets a border, and never an equation, so such solutions come from algebra on a face of few
// dimensions.
void BranchAndBound::searchFaces(Region region, Budget& budget) {
  if (!pruner_.prune(region, floor_, budget)) return;
  if (pruner_.face() && *pruner_.face() != region.sides) attempt(*pruner_.face(), allowance_ / 2, budget);
  if (best_ && pruner_.face()) return;
  Sides start = pruner_.candidates().back();
  for (size_t variable = 0; variable < start.size() && rounds_ % 2 == 1; ++variable) {
    start[variable] = DoubleInterval::point(axes_[variable].positionAt(region.sides[variable], random_.fraction()));
  }
  const std::optional<Sides> face = restoreFeasibility(tape_, axes_, region.sides, std::move(start), atPoint_, budget);
  if (!face) return;
  if (std::ranges::all_of(*face, [](DoubleInterval side) { return side.width() == 0; })) return offer(*face, budget);
  attempt(*face, allowance_ / 2, budget);
}

/// Whether algebra has dealt with the region.
bool BranchAndBound::attempt(const Sides& sides, uint64_t limit, Budget& budget) {
  const std::optional<uint32_t> dimension = dimensionForAlgebra(axes_, sides);
  if (!dimension || limit > tuning::kMostAlgebraTicks) return false;
  ++coverings_;
  // Each free variable makes success less likely, and so shortens the try. Without conditions the try is shorter
  // still, since intervals will soon fix more variables.
  const uint32_t usual = isUnconstrained() ? 1 : tuning::kUsualAlgebraDimension - (tape_.score ? 1 : 0);
  limit >>= 2 * (std::max(*dimension, usual) - usual);
  // Solving for one variable is only root isolation, which nearly always succeeds, so short tries would be wasted.
  if (*dimension == 1 && !tape_.score) limit = std::min<uint64_t>(32 * limit, tuning::kMostAlgebraTicks);
  Effort effort(budget, limit);
  try {
    // The order of the variables can change the cost a thousandfold, and no rule finds the best.
    Random* shuffle = rounds_ % 2 == 1 ? &random_ : nullptr;
    std::optional<RegionBest> found = solveRegion(tape_, axes_, sides, scoresLeft(), direction_, shuffle, effort);
    if (found) accept(*std::move(found));
    algebraTicks_ += effort.spent();
    return true;
  } catch (const Stopped& stop) {
    if (stop.reason() != StopReason::GaveUp) throw;
    algebraTicks_ += effort.spent();
    return false;
  }
}

/// From about the best score to about the highest bound, with short ends.
RationalInterval BranchAndBound::scoresLeft() const {
  if (!tape_.score) return {};
  const Rational margin(1, tuning::kAlgebraMarginDivisor);
  const Rational least = direction_ == Direction::Maximize ? 0 : -1;
  const Rational high = Rational::fromDouble(highestBound());
  RationalInterval scores{least, simplestBetween(high, high + margin)};
  if (best_ && best_->value.isRational() && best_->value.rational().isSmall() && best_->attained &&
      best_->value.rational().smallDenominator() <= tuning::kAlgebraMarginDivisor) {
    scores.low = best_->value.rational();
    scores.lowOpen = true;
  } else if (best_) {
    const Rational low = best_->value.enclose(64).first;
    scores.low = simplestBetween(low - margin, low);
  }
  if (scores.high <= scores.low) scores.high = scores.low + margin;
  return scores;
}

}  // namespace ht::nonlinear
