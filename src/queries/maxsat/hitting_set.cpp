#include "queries/maxsat/hitting_set.hpp"

#include <algorithm>
#include <cmath>

#include "support/tuning.hpp"

namespace ht::maxsat {
namespace {

LinearProgram programWithoutRows(std::span<const SoftConstraint> softs) {
  LinearProgram program;
  for (const SoftConstraint& soft : softs) program.objective.terms.push_back({program.addVariable(), soft.weight});
  return program;
}

}  // namespace

HittingSetSearch::HittingSetSearch(Oracle& oracle, std::span<const SoftConstraint> softs, Incumbent& incumbent)
    : budget_(oracle.budget()),
      softs_(softs),
      incumbent_(incumbent),
      pool_(oracle, softs, incumbent),
      lp_(programWithoutRows(softs)),
      fixings_(softs.size()),
      pseudocosts_(softs.size()) {
  for (const SoftConstraint& soft : softs) unit_ = gcd(unit_, soft.weight);
}

bool HittingSetSearch::run(uint64_t ticks) {
  for (const uint64_t start = ticksSoFar(); !incumbent_.isOptimal() && ticksSoFar() - start < ticks;) {
    if (!step()) return false;
    incumbent_.raiseLowerBound(lowerBound());
    budget_.poll();
  }
  return true;
}

Rational HittingSetSearch::lowerBound() const {
  if (open_.empty()) return incumbent_.cost();
  return (Rational::fromDouble(std::min({open_.back().bound, leastWaiting_, 1e300})) / unit_).ceil() * unit_;
}

double HittingSetSearch::cutoff() const { return DoubleInterval::around(incumbent_.cost() - unit_).high; }

bool HittingSetSearch::step() {
  Branch& branch = open_.back();
  if (branch.bound > cutoff()) return close();
  if (!std::exchange(entered_, true)) enter(branch);
  // The margin lets the safe bound pass the cutoff too.
  constexpr double kMargin = 1e-6;
  LpEstimate estimate = lp_.estimate(budget_, {.cutoff = cutoff() + kMargin * incumbent_.cost().toDouble()});
  ticks_ += 10 * entries_ + 40 * softs_.size();
  if (branch.distance > 0 && std::isfinite(estimate.safeBound)) {
    const double rate = std::max(0.0, estimate.safeBound - branch.bound) /
                        (std::exchange(branch.distance, 0) * softs_[branch.soft].weight.toDouble());
    for (auto* costs : {&pseudocosts_[branch.soft], &allPseudocosts_}) {
      costs->at(branch.drop ? 1 : 0).sum += rate;
      ++costs->at(branch.drop ? 1 : 0).count;
    }
  }
  branch.bound = std::max(branch.bound, estimate.safeBound);
  if (branch.bound > cutoff()) return close();
  incumbent_.raiseLowerBound(lowerBound());

  std::vector<double>& point = estimate.point;
  for (double& share : point) share = share > 0 ? std::min(share, 1.0) : 0;
  const Rational costBefore = incumbent_.cost();
  if (estimate.feasible) {
    fixByReducedCosts(estimate);
    if (!pool_.examine(point, open_.size() == 1 && branch.soft == UINT32_MAX)) return false;
    if (loadNewRows(point) || incumbent_.cost() < costBefore) return true;
    if (const std::optional<uint32_t> soft = chooseSoft(point)) {
      split(*soft, point[*soft]);
      return true;
    }
  }

  // Floating point has neither cut this branch off nor found a fraction in it, so only exact arithmetic can go on.
  const LpSolution exact = lp_.solve(budget_);
  if (!exact.feasible || exact.value > incumbent_.cost() - unit_) return close();
  for (uint32_t soft = 0; soft < softs_.size(); ++soft) {
    point[soft] = exact.point[soft].toDouble();
    if (exact.point[soft].isInteger()) continue;
    split(soft, std::clamp(point[soft], tuning::kLeastCutViolation, 1 - tuning::kLeastCutViolation));
    return true;
  }
  if (!pool_.examine(point, false)) return false;
  loadNewRows(point);
  return true;
}

/// Each dive thus starts from the best bound, until the open branches take too much memory.
bool HittingSetSearch::close() {
  open_.pop_back();
  entered_ = false;
  if (open_.empty() || open_.size() * (softs_.size() + lp_.basis().size()) > tuning::kBnbMostOpenBytes) return true;
  const auto least = std::ranges::min_element(open_, {}, &Branch::bound);
  leastWaiting_ = least->bound;
  std::swap(*least, open_.back());
  ticks_ += 2 * open_.size();
  return true;
}

void HittingSetSearch::enter(const Branch& branch) {
  for (uint32_t soft = 0; soft < softs_.size(); ++soft) fix(soft, branch.fixings[soft]);
  fix(branch.soft, branch.drop ? Fixing::Dropped : Fixing::Kept);
  lp_.setBasis(branch.basis);
}

void HittingSetSearch::fix(uint32_t soft, Fixing fixing) {
  if (std::exchange(fixings_[soft], fixing) == fixing) return;
  lp_.setBounds(soft, {fixing == Fixing::Dropped ? 1 : 0, fixing == Fixing::Kept ? 0 : 1});
}

bool HittingSetSearch::loadNewRows(std::span<const double> point) {
  bool violated = false;
  for (size_t index = lp_.program().rows.size(); index < pool_.rows().size(); ++index) {
    const CoverRow& cover = pool_.rows()[index];
    LinearForm missing{{}, int64_t{cover.dropped}};
    double dropped = 0;
    for (const uint32_t member : cover.members) {
      missing.terms.push_back({member, -1});
      dropped += point[member];
    }
    violated = violated || dropped < cover.dropped - tuning::kLeastCutViolation / 2;
    entries_ += cover.members.size();
    lp_.addRow({std::move(missing)});
  }
  return violated;
}

/// Moving a variable off the end that the duals give it raises their bound by its reduced cost.
void HittingSetSearch::fixByReducedCosts(const LpEstimate& estimate) {
  if (!std::isfinite(estimate.safeBound)) return;
  std::vector<DoubleInterval> paid(softs_.size());
  for (size_t row = 0; row < estimate.multipliers.size(); ++row) {
    if (!(estimate.multipliers[row] > 0)) continue;
    for (const uint32_t member : pool_.rows()[row].members)
      paid[member] += DoubleInterval::point(estimate.multipliers[row]);
  }
  const double room = (DoubleInterval::point(cutoff()) - DoubleInterval::point(estimate.safeBound)).high;
  for (uint32_t soft = 0; soft < softs_.size(); ++soft) {
    if (fixings_[soft] != Fixing::Free) continue;
    const DoubleInterval reduced = DoubleInterval::around(softs_[soft].weight) - paid[soft];
    if (reduced.low > room || -reduced.high > room) fix(soft, reduced.high < 0 ? Fixing::Dropped : Fixing::Kept);
  }
}

/// The fractional variable whose two branches promise the greatest product of rises (Achterberg, Koch and Martin).
/// Until it has been branched on, it is expected to rise as the others did, in proportion to its weight.
std::optional<uint32_t> HittingSetSearch::chooseSoft(std::span<const double> point) const {
  std::optional<uint32_t> best;
  double bestScore = -1;
  for (uint32_t soft = 0; soft < softs_.size(); ++soft) {
    if (fixings_[soft] != Fixing::Free || !(std::min(point[soft], 1 - point[soft]) > tuning::kLeastCutViolation / 2))
      continue;
    double score = point[soft] * (1 - point[soft]);
    for (const size_t side : {0U, 1U}) {
      const Pseudocost& own = pseudocosts_[soft].at(side);
      const double usual = (allPseudocosts_.at(side).sum + 1) / (allPseudocosts_.at(side).count + 1);
      score *= softs_[soft].weight.toDouble() * (own.sum + usual) / (own.count + 1);
    }
    if (!best || score > bestScore) {
      best = soft;
      bestScore = score;
    }
  }
  return best;
}

/// The branch nearer to the point goes on top.
void HittingSetSearch::split(uint32_t soft, double share) {
  const double bound = open_.back().bound;
  leastWaiting_ = std::min(leastWaiting_, bound);
  open_.pop_back();
  for (const bool drop : {share < 0.5, share >= 0.5}) {
    open_.push_back({fixings_, soft, drop, bound, drop ? 1 - share : share, lp_.basis()});
  }
  entered_ = false;
}

}  // namespace ht::maxsat
