// Where to branch (after Bunel and others, 2020).
//
// Splitting a neuron takes away the height of its hull, and the bound gains about that height times the neuron's
// influence. Where few inputs feed many unstable neurons, halving an input settles many at once.
#include "search/bnb/branching.hpp"

#include <algorithm>

#include "support/tuning.hpp"

namespace ht::bnb {
namespace {

/// Smaller gaps may be rounding errors.
constexpr double kLeastGap = 1e-7;
/// So that the heights still decide where the multipliers say nothing.
constexpr double kLeastInfluence = 1e-6;

/// How far the hull reaches from the graph, at the breakpoint that the cut is at.
double hullHeight(const Neuron& neuron, DoubleInterval range, Cut cut) {
  if (neuron.kind == Neuron::Kind::Step) return 1;
  const double flat = cut.end == 0 ? -range.low : range.high - 1;
  const double rise = neuron.outputs(range).width();
  return flat * rise / (flat + rise);
}

/// The input that moves the unstable neurons most, halved.
std::optional<Cut> cutOfInput(const Network& network, const Ranges& ranges) {
  std::vector<double> pulls(network.size());
  for (uint32_t index = network.size(); index-- > 0;) {
    const Neuron& neuron = network[index];
    if (neuron.kind == Neuron::Kind::Row || neuron.outputs(ranges[index]).width() == 0) continue;
    const double pull = std::min(pulls[index], 1e6) + (neuron.isUnstable(ranges[index]) ? 1 : 0);
    for (const auto [operand, weight] : neuron.weights) pulls[operand] += pull * std::abs(weight);
  }
  std::optional<Cut> best;
  double bestScore = 0;
  for (const Network::Input& input : network.inputs) {
    const double score = pulls[input.neuron] * ranges[input.neuron].width();
    if (score <= bestScore) continue;
    bestScore = score;
    best = Cut{input.neuron, gridBelow(ranges[input.neuron].middle())};
  }
  return best && ranges[best->neuron].width() > tuning::kBnbLeastSplitWidth ? best : std::nullopt;
}

}  // namespace

Cut cutAt(const Network& network, const Ranges& ranges, uint32_t index, bool above) {
  const Neuron& neuron = network[index];
  if (neuron.kind == Neuron::Kind::Step) return {index, kJustBelowZero};
  const auto [low, high] = ranges[index];
  return {index, !neuron.breaksAtOne(low, high) || (above && neuron.breaksAtZero(low, high)) ? 0.0 : 1.0};
}

std::optional<Cut> chooseCut(const Network& network, const Ranges& ranges, const HullProgram<double>& program,
                             const SparseEntries<double>& influences) {
  std::vector<double> influenceOf(network.size());
  for (const auto [neuron, coefficient] : influences) influenceOf[neuron] = coefficient;
  std::optional<Cut> best;
  double bestScore = 0;
  size_t unstable = 0;
  for (uint32_t index = 0; index < network.size(); ++index) {
    const Neuron& neuron = network[index];
    if (!program.hasHull(index) || !neuron.isUnstable(ranges[index])) continue;
    ++unstable;
    const double gap = program.output(index) - neuron.output(program.sum(index));
    if (std::abs(gap) < kLeastGap) continue;
    const Cut cut = cutAt(network, ranges, index, gap > 0);
    const double score = (std::max(gap > 0 ? influenceOf[index] : -influenceOf[index], 0.0) + kLeastInfluence) *
                         hullHeight(neuron, ranges[index], cut);
    if (best && score <= bestScore) continue;
    bestScore = score;
    best = cut;
  }
  if (best && unstable > tuning::kBnbUnstablePerInput * network.inputs.size())
    return cutOfInput(network, ranges).value_or(*best);
  return best;
}

}  // namespace ht::bnb
