// Branch and bound (Land and Doig, 1960) over the neurons' cases, as in verifiers of networks (Bunel and others, 2020).
//
// A subproblem's relaxation bounds the aim. If that bound is no better than a known solution, the subproblem is closed.
// Otherwise a neuron on which the relaxation cheats is split at its breakpoint. Floating point chooses every step, and
// proves nothing: ranges and bounds are safe Lagrangian ones, and solutions and ties go to exact arithmetic. Where the
// problem is convex, the first relaxation's optimum is already a solution that meets the bound.
#include "search/bnb/branch_and_bound.hpp"

#include <algorithm>

#include "support/tuning.hpp"

namespace ht::bnb {
namespace {

bool hasLowerBound(const Subproblem& a, const Subproblem& b) { return a.bound < b.bound; }

}  // namespace

BranchAndBound::BranchAndBound(Network network, bool optimizing, bool recording)
    : network_(std::move(network)),
      optimizing_(optimizing),
      log_(recording ? std::make_unique<BranchLog>(network_) : nullptr),
      lagrangian_(network_, recording),
      tightener_(network_, lagrangian_, log_.get()),
      polisher_(network_, widest_),
      current_(Subproblem{firstRanges(network_), {}}),
      ticks_(1500 * uint64_t{network_.size()} + 200 * network_.weightCount) {}

void BranchAndBound::start(Budget& budget) {
  if (!tightener_.forward(*current_, budget)) {
    current_.reset();
    return;
  }
  widest_ = current_->ranges;
  program_.emplace(network_, widest_);
  program_->maximize({network_.aim, 1});
  judge_.emplace(network_, widest_, optimizing_, log_.get());
  if (given_) judge_->beat(given_->first, given_->second);
}

void BranchAndBound::beat(const Rational& score, bool attained) {
  given_.emplace(score, attained);
  if (judge_) judge_->beat(score, attained);
}

bool BranchAndBound::run(uint64_t ticks, Budget& budget) {
  lastTick_ = this->ticks() + ticks;
  if (current_ && !judge_) start(budget);
  while ((current_ || !open_.empty()) && !judge_->isSatisfied()) {
    if (this->ticks() > lastTick_) return false;
    budget.poll();
    if (!current_) current_ = pop();
    if (process(*current_, budget)) current_.reset();
  }
  return true;
}

bool BranchAndBound::process(Subproblem& subproblem, Budget& budget) {
  const Finding finding = judge_->isPaused()           ? Finding::Unsure
                          : subproblem.bound < floor() ? Finding::Closed
                                                       : examine(subproblem, budget);
  if (finding == Finding::Paused) return false;
  if (finding == Finding::Unsure) cut_ = judge_->decide(subproblem, ticksLeft(), budget);
  if (judge_->isPaused()) return false;
  if (finding == Finding::Closed || !cut_) {
    closedShare_ += std::ldexp(1, -static_cast<int>(subproblem.depth));
  } else {
    split(subproblem, *cut_);
  }
  return true;
}

BranchAndBound::Finding BranchAndBound::examine(Subproblem& subproblem, Budget& budget) {
  ++nodes_;
  // The ranges keep well clear of the floor, or they would close in on the optimum until floating point loses it.
  constexpr double kTiesOfClearance = 256;
  subproblem.ranges[network_.aim].low = gridBelow(floor() - kTiesOfClearance * tieMargin());
  Finding finding = relax(subproblem, budget);
  if (finding != Finding::Open) return finding;

  const std::optional<double> aim = polisher_.evaluate(*program_);
  if (aim && *aim > program_->reached() - tieMargin()) return Finding::Unsure;
  // A point that is no solution may still lie on a piece that has some, so those are tried now and then.
  const bool promising = (aim && *aim > floor() + tieMargin()) || (nodes_ & (nodes_ - 1)) == 0;
  const bool improved = promising && polish(budget);
  if (judge_->isSatisfied()) return Finding::Closed;
  if (improved) return examine(subproblem, budget);
  // Splitting the inputs tightens the ranges for less.
  if (subproblem.depth == 0 && network_[cut_->neuron].kind != Neuron::Kind::Input) {
    const bool open =
        tightener_.byPrograms(subproblem, *program_, std::min(ticksLeft(), tuning::kBnbMostTighteningTicks), budget);
    finding = open ? relax(subproblem, budget) : Finding::Closed;
  }
  return finding;
}

BranchAndBound::Finding BranchAndBound::relax(Subproblem& subproblem, Budget& budget) {
  if (!tightener_.propagate(subproblem, budget)) return Finding::Closed;
  if (settles(subproblem, lagrangian_.boundBySubstitution(subproblem.ranges, {network_.aim, 1})))
    return Finding::Closed;
  program_->setRanges(subproblem.ranges);
  ticks_ += 60 * uint64_t{network_.size()};
  program_->maximize({network_.aim, 1});
  if (!subproblem.basis.empty()) program_->simplex().setBasis(subproblem.basis);
  const LpStatus status = program_->solve(budget, ticksLeft(), floor() - tieMargin());
  subproblem.basis = program_->simplex().basis();
  const SparseEntries<double>& multipliers = program_->multipliers(status);
  if (status == LpStatus::Infeasible)
    return tightener_.refutes(subproblem, multipliers) ? Finding::Closed : Finding::Unsure;
  if (settles(subproblem, lagrangian_.bound(subproblem.ranges, {network_.aim, 1}, multipliers))) return Finding::Closed;
  if (status == LpStatus::Unfinished) return Finding::Paused;
  if (status != LpStatus::Optimal || program_->reached() < floor() + tieMargin()) return Finding::Unsure;
  cut_ = chooseCut(network_, subproblem.ranges, *program_, lagrangian_.influences());
  if (cut_) prefersUpper_ = program_->sum(cut_->neuron) > cut_->end;
  return cut_ ? Finding::Open : Finding::Unsure;
}

bool BranchAndBound::settles(Subproblem& subproblem, double bound) {
  subproblem.bound = std::min(subproblem.bound, bound);
  if (!(bound < floor())) return false;
  tightener_.logClosed(subproblem, lagrangian_.proof());
  return true;
}

bool BranchAndBound::polish(Budget& budget) {
  const double enough = optimizing_ ? 1 : floor() + tieMargin();
  const std::optional<double> reached = polisher_.climb(*program_, enough, budget);
  const bool first = !judge_->isSolvable();
  if (!reached || *reached < floor() + (first ? -tieMargin() : tieMargin())) return false;
  const DeltaRational before = judge_->floor();
  judge_->lookIn(polisher_.piece(), program_->simplex().basis(), ticksLeft(), budget);
  return judge_->floor() > before;
}

void BranchAndBound::split(Subproblem& subproblem, Cut cut) {
  ++subproblem.depth;
  Subproblem upper = subproblem;
  subproblem.ranges[cut.neuron].high = cut.end;
  upper.ranges[cut.neuron].low = gridAbove(cut.end);
  if (log_) {
    subproblem.branch = log_->split(subproblem.branch, cut.neuron, exactEnd(cut.end));
    upper.branch = subproblem.branch + 1;
  }
  push(std::move(prefersUpper_ ? subproblem : upper));
  push(std::move(prefersUpper_ ? upper : subproblem));
}

bool BranchAndBound::shouldDive() const {
  constexpr uint64_t kBytesPerNeuron = sizeof(DoubleInterval) + 6 * sizeof(BasisStatus);
  return !judge_->isSolvable() || open_.size() * network_.size() * kBytesPerNeuron > tuning::kBnbMostOpenBytes;
}

void BranchAndBound::push(Subproblem subproblem) {
  open_.push_back(std::move(subproblem));
  if (!diving_) std::push_heap(open_.begin(), open_.end(), hasLowerBound);
}

Subproblem BranchAndBound::pop() {
  const bool wasDiving = std::exchange(diving_, shouldDive());
  if (wasDiving && !diving_) std::make_heap(open_.begin(), open_.end(), hasLowerBound);
  if (!diving_) std::pop_heap(open_.begin(), open_.end(), hasLowerBound);
  Subproblem next = std::move(open_.back());
  open_.pop_back();
  return next;
}

/// A run may go over its ticks by as much as a program needs to get further than it costs to resume.
uint64_t BranchAndBound::ticksLeft() const {
  return std::max(lastTick_, ticks()) - ticks() + 1'000'000 + 20'000 * network_.weightCount;
}

double BranchAndBound::floor() const { return DoubleInterval::around(judge_->floor().real).low; }

double BranchAndBound::tieMargin() const {
  return 1e-7 * network_[network_.aim].scale + 1e-11 * network_[network_.aim].mass;
}

double BranchAndBound::outerBound() const {
  double bound = current_ ? current_->bound : -DoubleInterval::kInfinity;
  for (const Subproblem& subproblem : open_) bound = std::max(bound, subproblem.bound);
  return bound;
}

double BranchAndBound::promise() const {
  return ticks() < tuning::kBnbTrialTicks || closedShare_ > tuning::kBnbHopefulPart ? 1 : tuning::kBnbLostPromise;
}

uint64_t BranchAndBound::ticks() const {
  return ticks_ + lagrangian_.ticks() + tightener_.ticks() + polisher_.ticks() +
         (judge_ ? program_->simplex().ticks() + judge_->ticks() : 0);
}

void BranchAndBound::report(Statistics& statistics) const {
  statistics["bnb_nodes"] += nodes_;
  if (!judge_) return;
  statistics["bnb_programs"] += program_->solves();
  statistics["bnb_pivots"] += program_->simplex().pivots();
  statistics["bnb_exact_programs"] += judge_->programs();
  statistics["bnb_exact_pivots"] += judge_->pivots();
}

}  // namespace ht::bnb
