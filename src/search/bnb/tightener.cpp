// Bound tightening. A neuron's hull is only as good as its range, and a neuron whose range holds no breakpoint is
// linear and needs no branch. So ranges are narrowed before every linear program.
#include "search/bnb/tightener.hpp"

#include <algorithm>

#include "linear/rounding_error.hpp"
#include "support/tuning.hpp"

namespace ht::bnb {
namespace {

/// A bound that rests on many sums is widened by this part of its neuron's scale. Otherwise it could be tight at a
/// linear program's optimum together with the rows it came from, and floating point would pick a poor basis there.
constexpr double kBoundPadding = 0x1p-22;

DoubleInterval intervalOf(const LinearForm& form, const Network& network, const Ranges& ranges) {
  DoubleInterval interval = DoubleInterval::around(form.constant);
  for (const auto& [neuron, weight] : form.terms)
    interval += DoubleInterval::around(weight) * network[neuron].outputs(ranges[neuron]);
  return interval;
}

}  // namespace

template <class Explain>
bool Tightener::narrow(Subproblem& subproblem, uint32_t neuron, bool upper, double value, const Explain& explain) {
  DoubleInterval& range = subproblem.ranges[neuron];
  if (value != kJustBelowZero) value = upper ? gridAbove(value) : gridBelow(value);
  if (!(upper ? value < range.high : value > range.low)) return true;
  const DoubleInterval narrowed{upper ? range.low : value, upper ? value : range.high};
  const Neuron& own = network_[neuron];
  const bool settles = own.breaksAtZero(range.low, range.high) != own.breaksAtZero(narrowed.low, narrowed.high) ||
                       own.breaksAtOne(range.low, range.high) != own.breaksAtOne(narrowed.low, narrowed.high);
  const bool empty = narrowed.low > narrowed.high;
  if (!settles && !empty && narrowed.width() > (1 - tuning::kBnbLeastNarrowing) * range.width()) return true;
  if (log_ != nullptr) {
    log_->bound(subproblem.branch, neuron, upper, exactEnd(value));
    explain();
    if (empty) logClosed(subproblem, {{neuron, 0}});
  }
  range = narrowed;
  ++narrowings_;
  return !empty;
}

bool Tightener::accept(Subproblem& subproblem, Target target, double bound) {
  return narrow(subproblem, target.neuron, target.sign > 0,
                target.sign * (bound + kBoundPadding * network_[target.neuron].scale),
                [&] { log_->byMultipliers(lagrangian_.proof()); });
}

Tightener::Enclosure Tightener::enclose(const Neuron& neuron, const Ranges& ranges) {
  DoubleInterval sum{gridBelow(neuron.bias.low), gridAbove(neuron.bias.high)};
  for (const auto [operand, weight] : neuron.weights) {
    const DoubleInterval outputs = network_[operand].outputs(ranges[operand]);
    sum.low += std::min(weight * outputs.low, weight * outputs.high);
    sum.high += std::max(weight * outputs.low, weight * outputs.high);
  }
  ticks_ += 20 + 4 * neuron.weights.size();
  return {sum, neuron.whole ? 0 : roundingError(4 * (neuron.mass + 1), neuron.weights.size())};
}

bool Tightener::forward(Subproblem& subproblem, Budget& budget) {
  for (uint32_t index = 0; index < network_.size(); ++index) {
    const Neuron& neuron = network_[index];
    if (neuron.kind == Neuron::Kind::Input) continue;
    budget.pollSometimes();
    const Enclosure sum = enclose(neuron, subproblem.ranges);
    if (neuron.kind == Neuron::Kind::Row) {
      if (sum.interval.high + sum.error >= subproblem.ranges[index].low) continue;
      logClosed(subproblem, {{index, 1}});
      return false;
    }
    for (const bool upper : {false, true}) {
      const double end = upper ? sum.interval.high + sum.error : sum.interval.low - sum.error;
      const auto explain = [&] { log_->byMultipliers(SparseEntries<double>{{index, upper ? 1.0 : -1.0}}); };
      if (!narrow(subproblem, index, upper, end, explain)) return false;
    }
    if (neuron.extreme != kNoNeuron && !forwardLattice(subproblem, index)) return false;
    for (const Target target : {Target{index, 1}, Target{index, -1}}) {
      if (neuron.depth < 2 || !neuron.isUnstable(subproblem.ranges[index])) break;
      if (!accept(subproblem, target, lagrangian_.boundBySubstitution(subproblem.ranges, target))) return false;
    }
  }
  return true;
}

bool Tightener::propagate(Subproblem& subproblem, Budget& budget) {
  for (uint32_t round = 0; round < tuning::kBnbMostRounds; ++round) {
    const uint64_t before = narrowings_;
    if (!backward(subproblem, budget)) return false;
    if (round > 0 && narrowings_ == before) break;
    if (!forward(subproblem, budget)) return false;
  }
  return true;
}

bool Tightener::forwardLattice(Subproblem& subproblem, uint32_t neuron) {
  const Network::Lattice& lattice = network_.lattices[network_[neuron].extreme];
  const DoubleInterval first = intervalOf(lattice.first, network_, subproblem.ranges);
  const DoubleInterval second = intervalOf(lattice.second, network_, subproblem.ranges);
  const DoubleInterval result = lattice.greatest ? maximumOf(first, second) : minimumOf(first, second);
  const auto explain = [&] { log_->byOperands(); };
  ticks_ += 150;
  return narrow(subproblem, neuron, false, result.low, explain) &&
         narrow(subproblem, neuron, true, result.high, explain);
}

bool Tightener::backward(Subproblem& subproblem, Budget& budget) {
  for (uint32_t index = network_.size(); index-- > 0;) {
    if (network_[index].weights.empty()) continue;
    budget.pollSometimes();
    const Enclosure sum = enclose(network_[index], subproblem.ranges);
    if (!backwardFrom(subproblem, index, false, sum) || !backwardFrom(subproblem, index, true, sum)) return false;
  }
  return true;
}

bool Tightener::backwardFrom(Subproblem& subproblem, uint32_t neuron, bool upper, const Enclosure& sum) {
  const Neuron& own = network_[neuron];
  const DoubleInterval range = subproblem.ranges[neuron];
  // How far any one term may be from the end that suits this side.
  const double room = (upper ? gridAbove(range.high) - sum.interval.low : sum.interval.high - range.low) + sum.error;
  if (room < 0 || room >= std::min(2 * own.scale, sum.interval.width())) return true;
  const auto explain = [&] { log_->byMultipliers(SparseEntries<double>{{neuron, upper ? -1.0 : 1.0}}); };
  for (const auto [operand, weight] : own.weights) {
    // Outputs that have narrowed since the sum was taken only make this bound weaker.
    const DoubleInterval outputs = network_[operand].outputs(subproblem.ranges[operand]);
    if (room >= std::abs(weight) * outputs.width()) continue;
    const double reach = own.whole && std::abs(weight) == 1 ? room : room / std::abs(weight) + 1 / kGridPoints;
    const bool caps = upper == (weight > 0);
    double end = caps ? gridAbove(outputs.low + reach) : gridBelow(outputs.high - reach);
    if (caps ? end >= 1 : end <= 0) continue;
    if (network_[operand].kind == Neuron::Kind::Step) end = caps ? kJustBelowZero : 0;
    if (!narrow(subproblem, operand, caps, end, explain)) return false;
  }
  ticks_ += 4 * own.weights.size();
  return true;
}

bool Tightener::byPrograms(Subproblem& subproblem, HullProgram<double>& program, uint64_t ticks, Budget& budget) {
  const uint64_t last = program.simplex().ticks() + ticks;
  const Ranges& ranges = subproblem.ranges;
  program.setRanges(ranges);
  std::vector<uint32_t> wanted;
  for (uint32_t neuron = 0; neuron < network_.size(); ++neuron) {
    if (program.hasHull(neuron) && network_[neuron].isUnstable(ranges[neuron])) wanted.push_back(neuron);
  }
  // No program can move a bound past a sum that an earlier one has reached.
  Ranges seen(wanted.size(), {DoubleInterval::kInfinity, -DoubleInterval::kInfinity});
  for (size_t index = 0; index < wanted.size() && program.simplex().ticks() < last; ++index) {
    const uint32_t neuron = wanted[index];
    for (const Target target : {Target{neuron, 1}, Target{neuron, -1}}) {
      const DoubleInterval range = ranges[neuron];
      const double hope = target.sign > 0 ? range.high - seen[index].high : seen[index].low - range.low;
      if (hope < tuning::kBnbLeastHopedNarrowing * range.width()) continue;
      budget.poll();
      program.maximize(target);
      const LpStatus status = program.solve(budget, ticks);
      if (status == LpStatus::Infeasible) return !refutes(subproblem, program.multipliers(status));
      if (!accept(subproblem, target, lagrangian_.bound(ranges, target, program.multipliers(status)))) return false;
      for (size_t later = index; later < wanted.size(); ++later)
        seen[later] = hullOf(seen[later], DoubleInterval::point(program.sum(wanted[later])));
      ticks_ += 10 * (wanted.size() - index);
    }
    program.setRange(neuron, ranges[neuron].low, ranges[neuron].high);
  }
  return true;
}

bool Tightener::refutes(const Subproblem& subproblem, const SparseEntries<double>& multipliers) {
  if (!(lagrangian_.bound(subproblem.ranges, {}, multipliers) < 0)) return false;
  logClosed(subproblem, lagrangian_.proof());
  return true;
}

void Tightener::logClosed(const Subproblem& subproblem, const SparseEntries<double>& proof) {
  if (log_ == nullptr) return;
  log_->close(subproblem.branch);
  log_->byMultipliers(proof);
}

}  // namespace ht::bnb
