// Interval branch and bound (Moore and Skelboe), finished by exact algebra.
//
// The region with the highest bound is cut in two, and each half is pruned. That settles an extreme at a corner, in
// any number of variables. It never settles an equation, boundaries that touch, or an extreme inside, but it does
// confine them to small regions in which few variables and few cases are left. So rounds of algebra come in between,
// each longer than the last. A round tries the hull of all open regions, and then the best of them one by one.
#include "search/nonlinear/branch_and_bound.hpp"

#include <algorithm>
#include <tuple>

#include "support/tuning.hpp"

namespace ht::nonlinear {
namespace {

/// Among equal bounds, few dimensions suit algebra, and large regions come first so that none waits for ever.
bool comesLater(const Region& a, const Region& b) {
  return std::tie(a.bound, b.dimension, b.depth) < std::tie(b.bound, a.dimension, a.depth);
}

}  // namespace

BranchAndBound::BranchAndBound(const Graph& graph, std::span<const NodeId> conditions,
                               std::optional<Objective> objective, uint64_t seed, Budget& budget)
    : problem_(lower(graph, conditions, objective, budget)),
      direction_(objective ? objective->direction : Direction::Maximize),
      random_(seed),
      intervalTicks_(2000 * tape_.steps.size()),
      pruner_(tape_, axes_, intervalTicks_),
      atPoint_(tape_, axes_, intervalTicks_),
      allowance_(tuning::kFirstAlgebraTicks),
      algebraDue_(intervalTicks_ + allowance_ / tuning::kAlgebraPerIntervalTick) {
  if (graph.truthSteps() > Axis::kMostSteps) throw Stopped("there are too many truth values for the nonlinear search");
  for (const RationalInterval& domain : tape_.domains) axes_.emplace_back(domain, problem_.truthSteps[axes_.size()]);
}

BranchAndBound::Status BranchAndBound::run(uint64_t ticks, Budget& budget) {
  const uint64_t until = this->ticks() + ticks;
  if (!started_) {
    Region root;
    for (const Axis& axis : axes_) root.sides.push_back(axis.whole());
    if (std::optional<Region> pruned = explore(std::move(root), budget)) keep(*std::move(pruned));
    started_ = true;
  }
  for (;;) {
    while (next() != nullptr && !mayImprove(next()->bound)) dropNext();
    if (next() == nullptr) std::erase_if(uncut_, [&](const Region& region) { return !mayImprove(region.bound); });
    const bool solved = next() == nullptr && uncut_.empty();
    const bool stuck = next() == nullptr || uncut_.size() >= tuning::kMostUncutRegions;
    const bool givesUp = (allowance_ > tuning::kMostAlgebraTicks && (stuck || !tape_.score)) ||
                         (allowance_ > tuning::kAlgebraTicksOnceEnclosed && isEnclosed());
    if (solved || givesUp || this->ticks() >= until) {
      settle(budget);
      return solved ? Status::Solved : givesUp ? Status::GaveUp : Status::Open;
    }
    if (stuck || intervalTicks_ >= algebraDue_) {
      useAlgebra(budget);
    } else {
      expand(budget);
    }
  }
}

const Region* BranchAndBound::next() const {
  return !stack_.empty() ? &stack_.back() : heap_.empty() ? nullptr : &heap_.front();
}

void BranchAndBound::dropNext() {
  if (stack_.empty()) std::ranges::pop_heap(heap_, comesLater);
  (stack_.empty() ? heap_ : stack_).pop_back();
}

void BranchAndBound::keep(Region region) {
  const uint64_t bytes = sizeof(Region) + sizeof(DoubleInterval) * axes_.size();
  if (!stack_.empty() || heap_.size() * bytes >= tuning::kRegionHeapBytes) return stack_.push_back(std::move(region));
  heap_.push_back(std::move(region));
  std::ranges::push_heap(heap_, comesLater);
}

double BranchAndBound::highestBound() const {
  double highest = std::max(floor_, heap_.empty() ? floor_ : heap_.front().bound);
  for (const Region& region : stack_) highest = std::max(highest, region.bound);
  for (const Region& region : uncut_) highest = std::max(highest, region.bound);
  return highest;
}

bool BranchAndBound::isEnclosed() const {
  constexpr double kNinePlaces = 0x1p-31;
  const auto isNear = [&](double bound) { return bound - floor_ < kNinePlaces; };
  return tape_.score && (heap_.empty() || isNear(heap_.front().bound)) && isNear(highestBound());
}

// The region leaves the heap last, so that nothing is lost if a limit is reached on the way.
void BranchAndBound::expand(Budget& budget) {
  const Region parent = *next();
  std::vector<Region> halves;
  if (parent.cut) {
    const Axis& axis = axes_[*parent.cut];
    const DoubleInterval side = parent.sides[*parent.cut];
    const double middle = axis.middleOf(side);
    for (const DoubleInterval part : {DoubleInterval{side.low, middle}, {middle + axis.isFinite(), side.high}}) {
      Region half = parent;
      half.sides[*parent.cut] = part;
      ++half.depth;
      if (std::optional<Region> pruned = explore(std::move(half), budget)) halves.push_back(*std::move(pruned));
    }
  } else if (parent.dimension == 0) {
    evaluateExactly(parent.sides, budget);
  } else {
    uncut_.push_back(parent);
  }
  dropNext();
  std::ranges::sort(halves, comesLater);
  for (Region& half : halves) keep(std::move(half));
}

std::optional<Region> BranchAndBound::explore(Region region, Budget& budget) {
  ++regions_;
  intervalTicks_ += 1000;
  if (!tape_.score) region.bound = 0;
  if (!pruner_.prune(region, floor_, budget)) return std::nullopt;
  for (const Sides& point : pruner_.candidates()) {
    if (region.dimension != 0) offer(point, budget);
  }
  return region;
}

void BranchAndBound::offer(const Sides& point, Budget& budget) {
  if (isLimit(axes_, point)) return;
  atPoint_.evaluate(point);
  const double score = tape_.score ? atPoint_[*tape_.score].low : 0;
  double holds = 1;
  for (const StepId condition : tape_.conditions) {
    if (atPoint_[condition].high == 0) return;
    holds = std::min(holds, atPoint_[condition].low);
  }
  if (score <= floor_) return;
  if (holds == 0) return evaluateExactly(point, budget);
  pending_ = point;
  floor_ = score;
  floorAttained_ = true;
}

void BranchAndBound::evaluateExactly(const Sides& point, Budget& budget) {
  intervalTicks_ += 300 * tape_.steps.size();
  std::vector<Real> exact;
  for (size_t variable = 0; variable < axes_.size(); ++variable) {
    exact.emplace_back(axes_[variable].valueAt(point[variable].low));
  }
  const std::vector<Real> values = tape_.evaluate(exact, budget);
  if (std::ranges::any_of(tape_.conditions, [&](StepId condition) { return values[condition].sign() == 0; })) return;
  const bool limit = isLimit(axes_, point);
  accept({tape_.score ? values[*tape_.score] : Real(), !limit, limit ? std::vector<Real>() : std::move(exact)});
}

void BranchAndBound::settle(Budget& budget) {
  if (pending_) evaluateExactly(*pending_, budget);
  pending_.reset();
}

void BranchAndBound::accept(RegionBest found) {
  const std::strong_ordering order = best_ ? found.score <=> best_->value : std::strong_ordering::greater;
  const bool better = std::is_gt(order) || (std::is_eq(order) && found.attained && !best_->attained);
  if (!found.point.empty() && (better || solution_.empty())) solution_ = std::move(found.point);
  if (!better) return;
  const double floor = DoubleInterval::around(found.score.enclose(64).first).low;
  if (floor >= floor_) {
    floorAttained_ = found.attained || (floor == floor_ && floorAttained_);
    floor_ = floor;
  }
  best_ = {std::move(found.score), found.attained};
}

void BranchAndBound::writeSolution(Valuation& valuation) const {
  for (size_t index = 0; index < solution_.size(); ++index) valuation[problem_.variables[index]] = solution_[index];
}

std::optional<RegionOptimum> BranchAndBound::inner() const {
  if (!best_ || direction_ == Direction::Maximize) return best_;
  return RegionOptimum{-best_->value, best_->attained};
}

Rational BranchAndBound::outer() const {
  const double top = direction_ == Direction::Maximize ? 1 : 0;
  const double best = best_ ? DoubleInterval::around(best_->value.enclose(64).second).high : top - 1;
  const double bound = std::min(started_ ? std::max(highestBound(), best) : top, top);
  return Rational::fromDouble(direction_ == Direction::Maximize ? bound : -bound);
}

void BranchAndBound::report(Statistics& statistics) const {
  statistics["nonlinear_regions"] += regions_;
  statistics["nonlinear_coverings"] += coverings_;
  statistics["nonlinear_ticks"] += ticks();
}

}  // namespace ht::nonlinear
