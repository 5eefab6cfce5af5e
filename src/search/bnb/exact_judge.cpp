// At the optimum a subproblem's bound equals the best solution's value, and no rounded bound can show that. There the
// same linear program is solved in rationals. If its optimum lies on every neuron's graph it is a solution, and the
// best one in the subproblem. If not, some neuron is unstable there and can be split, so the search always ends.
#include "search/bnb/exact_judge.hpp"

#include <algorithm>

namespace ht::bnb {

ExactJudge::ExactJudge(const Network& network, Ranges widest, bool optimizing, BranchLog* log)
    : network_(network),
      widest_(std::move(widest)),
      optimizing_(optimizing),
      log_(log),
      floor_(network[network.aim].low) {}

void ExactJudge::beat(const Rational& score, bool attained) {
  floor_ = std::max(floor_, DeltaRational(score, attained ? 1 : 0));
  solvable_ = true;
}

LpStatus ExactJudge::solve(const Ranges& ranges, const Basis& basis, uint64_t ticks,
                           SparseEntries<Rational>& refutation, Budget& budget) {
  if (!program_) {
    program_.emplace(network_, widest_);
    program_->maximize({network_.aim, 1});
  }
  ticks_ += 1000 * uint64_t{network_.size()};
  for (uint32_t index = 0; index < network_.size(); ++index) {
    budget.pollSometimes();
    const Neuron& neuron = network_[index];
    const DeltaRational low = std::max(index == network_.aim ? floor_ : neuron.low, exactEnd(ranges[index].low));
    const DeltaRational high = std::min(neuron.high, exactEnd(ranges[index].high));
    if (low > high) {
      refutation = {{index, 0}};
      return LpStatus::Infeasible;
    }
    program_->setRange(index, low, high);
  }
  if (!isPaused()) program_->simplex().setBasis(basis);
  const LpStatus status = program_->solve(budget, ticks);
  if (status == LpStatus::Infeasible && log_ != nullptr) refutation = program_->multipliers(status);
  return status;
}

void ExactJudge::lookIn(const Ranges& ranges, const Basis& basis, uint64_t ticks, Budget& budget) {
  SparseEntries<Rational> refutation;
  if (solve(ranges, basis, ticks, refutation, budget) == LpStatus::Optimal) tryOptimum(budget);
}

std::optional<Cut> ExactJudge::decide(const Subproblem& subproblem, uint64_t ticks, Budget& budget) {
  SparseEntries<Rational> refutation;
  // Ever longer runs see to it that the pauses never keep the simplex from ending.
  ticks = std::max(ticks, 2 * pausedAfter_);
  const LpStatus status = solve(subproblem.ranges, subproblem.basis, ticks, refutation, budget);
  pausedAfter_ = status == LpStatus::Unfinished ? ticks : 0;
  if (isPaused()) return std::nullopt;
  if (status == LpStatus::Optimal) {
    tryOptimum(budget);
    if (isSatisfied() || program_->reached() < floor_) return std::nullopt;
    return cutOffOptimum(subproblem.ranges);
  }
  if (log_ != nullptr) {
    log_->close(subproblem.branch);
    log_->byMultipliers(refutation);
  }
  return std::nullopt;
}

/// Evaluates the network at the optimum's inputs. It stays on one linear piece for all δ up to `small`.
void ExactJudge::tryOptimum(Budget& budget) {
  std::vector<DeltaRational> outputs(network_.size());
  DeltaRational aim;
  Rational small = 1;
  ticks_ += 300 * network_.weightCount;
  for (uint32_t index = 0; index < network_.size(); ++index) {
    budget.pollSometimes();
    const Neuron& neuron = network_[index];
    DeltaRational sum = neuron.kind == Neuron::Kind::Input ? program_->output(index) : neuron.sum.constant;
    for (const auto& [operand, weight] : neuron.sum.terms) sum += outputs[operand] * weight;
    const DeltaRational& low = index == network_.aim ? floor_ : neuron.low;
    if (sum < low || sum > neuron.high) return;
    keepOrdered(low, sum, small);
    keepOrdered(sum, neuron.high, small);
    for (const int breakpoint : {0, 1}) {
      // The margin of δ keeps a sum that is below a breakpoint strictly so.
      keepOrdered(sum, {breakpoint, -1}, small);
      keepOrdered(Rational(breakpoint), sum, small);
    }
    outputs[index] = neuron.output(sum);
    if (index == network_.aim) aim = outputs[index];
  }
  small = small.inverse().ceil().inverse();
  BestSolution found{{}, aim.delta.sign() > 0 ? aim.at(small) : aim.real, aim.delta.sign() >= 0};
  for (const auto [neuron, variable] : network_.inputs) {
    if (variable >= found.model.size()) found.model.resize(variable + 1);
    found.model[variable] = outputs[neuron].at(small);
  }
  if (optimizing_) beat(found.score, found.attained);
  best_ = std::move(found);
  solvable_ = true;
}

Cut ExactJudge::cutOffOptimum(const Ranges& ranges) const {
  std::optional<Cut> cut;
  DeltaRational widestGap;
  for (uint32_t neuron = 0; neuron < network_.size(); ++neuron) {
    if (!program_->hasHull(neuron)) continue;
    const DeltaRational gap = program_->output(neuron) - network_[neuron].output(program_->sum(neuron));
    const DeltaRational size = std::max(gap, -gap);
    if (size <= widestGap) continue;
    widestGap = size;
    cut = cutAt(network_, ranges, neuron, gap == size);
  }
  if (!cut) throw Stopped::internalError("branch and bound found neither a solution nor a branch");
  return *cut;
}

}  // namespace ht::bnb
