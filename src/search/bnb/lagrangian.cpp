// Lagrangian bounds on a network (Dvijotham and others, 2018), made safe as by Neumaier and Shcherbina (2004).
//
// Multiply each equation "sum = weights · outputs + bias" by any number, and add them all to the target. What results
// falls into one term for each neuron, c · output - m · sum, which is greatest at an end of the neuron's range or at a
// breakpoint. So any multipliers give a true bound. A linear program's duals give the best one. Choosing each
// multiplier from the top down, as the slope of a line that bounds its neuron, is back-substitution (CROWN, by Zhang
// and others, 2018; DeepPoly, by Singh and others, 2019), which costs one pass over the weights.
#include "search/bnb/lagrangian.hpp"

#include <algorithm>
#include <utility>

#include "linear/rounding_error.hpp"
#include "support/tuning.hpp"

namespace ht::bnb {
namespace {

constexpr double kLargestMultiplier = 1e40;

/// Of ofOutput · output + ofSum · sum.
double greatestTerm(const Neuron& neuron, DoubleInterval range, double ofOutput, double ofSum) {
  double greatest = std::max(ofOutput * neuron.output(range.low) + ofSum * range.low,
                             ofOutput * neuron.output(range.high) + ofSum * range.high);
  if (neuron.breaksAtZero(range.low, range.high))
    greatest = std::max({greatest, 0.0, neuron.kind == Neuron::Kind::Step ? ofOutput : 0});
  return neuron.breaksAtOne(range.low, range.high) ? std::max(greatest, ofOutput + ofSum) : greatest;
}

/// The slope of the neuron's hull at the middle of its range, above or below. That line leaves the least area.
double hullSlope(const Neuron& neuron, DoubleInterval range, bool above) {
  const auto [low, high] = range;
  const bool isStep = neuron.kind == Neuron::Kind::Step;
  if (!neuron.isUnstable(range)) return !isStep && low >= 0 && high <= 1 ? 1 : 0;
  const double top = isStep ? 0 : 1;
  if (above && high > top) return range.middle() >= top ? 0 : (1 - neuron.output(low)) / (top - low);
  if (!above && low < 0) return range.middle() <= 0 ? 0 : neuron.output(high) / high;
  return (neuron.output(high) - neuron.output(low)) / range.width();
}

}  // namespace

Lagrangian::Lagrangian(const Network& network, bool onGrid)
    : network_(network), onGrid_(onGrid), coefficients_(network.size()), given_(network.size()) {
  pending_.reserve(network.size());
}

template <class Choose>
double Lagrangian::sweep(const Ranges& ranges, Target target, const Choose& choose) {
  proof_.clear();
  influences_.clear();
  if (target.neuron != kNoNeuron) pending_.insert(target.neuron);
  double total = 0;
  double mass = 1;
  pending_.drain<false>([&](uint32_t index) {
    const Neuron& neuron = network_[index];
    const DoubleInterval range = ranges[index];
    const double coefficient = std::exchange(coefficients_[index], 0);
    const double own = index == target.neuron ? target.sign : 0;
    influences_.push_back({index, coefficient});
    ticks_ += 15;
    if (neuron.kind == Neuron::Kind::Input) {
      total += (coefficient + own) * (coefficient + own > 0 ? range.high : range.low);
      return;
    }
    double chosen = choose(index, coefficient);
    if (onGrid_) chosen = gridBelow(chosen + 0.5 / kGridPoints);
    if (!(std::abs(chosen) < kLargestMultiplier)) chosen = 0;
    const double multiplier = chosen + own;
    total += greatestTerm(neuron, range, coefficient, -chosen) + multiplier * neuron.bias.low;
    mass += (std::abs(chosen) + std::abs(own)) * (neuron.mass + range.magnitude());
    if (multiplier == 0) return;
    proof_.push_back({index, multiplier});
    for (const auto [operand, weight] : neuron.weights) {
      if (coefficients_[operand] == 0) pending_.insert(operand);
      coefficients_[operand] += multiplier * weight;
    }
    ticks_ += 2 * neuron.weights.size();
  });
  return total + roundingError(mass, 2 * influences_.size());
}

double Lagrangian::bound(const Ranges& ranges, Target target, const SparseEntries<double>& multipliers) {
  for (const auto [neuron, multiplier] : multipliers) {
    given_[neuron] = multiplier;
    pending_.insert(neuron);
  }
  return sweep(ranges, target,
               [&](uint32_t neuron, double /*coefficient*/) { return std::exchange(given_[neuron], 0); });
}

double Lagrangian::boundBySubstitution(const Ranges& ranges, Target target) {
  const uint64_t last = ticks_ + tuning::kBnbMostSubstitutionTicks;
  return sweep(ranges, target, [&](uint32_t neuron, double coefficient) {
    return ticks_ > last ? 0 : coefficient * hullSlope(network_[neuron], ranges[neuron], coefficient > 0);
  });
}

}  // namespace ht::bnb
