// A primal heuristic. With every neuron held to the piece that a point lies on, the problem is one linear program. Its
// optimum lies on the borders of other pieces, so the next program starts from a solution and can only gain.
#include "search/bnb/polisher.hpp"

#include <algorithm>

#include "support/tuning.hpp"

namespace ht::bnb {
namespace {

/// In a neuron's scale, what floating point may be off by.
constexpr double kNearness = 1e-7;

}  // namespace

std::optional<double> Polisher::evaluate(const HullProgram<double>& program) {
  bool holds = true;
  for (uint32_t index = 0; index < network_.size(); ++index) {
    const Neuron& neuron = network_[index];
    double sum = neuron.kind == Neuron::Kind::Input ? program.output(index) : neuron.bias.low;
    for (const auto [operand, weight] : neuron.weights) sum += weight * outputs_[operand];
    const double slack = kNearness * neuron.scale;
    // On a step's edge, the relaxation tells which side is wanted.
    if (neuron.kind == Neuron::Kind::Step && std::abs(sum) < slack && program.hasHull(index))
      sum = program.output(index) < 0.5 ? kJustBelowZero : 0;
    sums_[index] = sum;
    outputs_[index] = neuron.output(sum);
    if (neuron.required && index != network_.aim)
      holds = holds && sum > widest_[index].low - slack && sum < widest_[index].high + slack;
  }
  ticks_ += 10 * uint64_t{network_.size()} + 2 * network_.weightCount;
  return holds ? std::optional(sums_[network_.aim]) : std::nullopt;
}

void Polisher::choosePiece(bool crossing) {
  piece_.resize(network_.size());
  for (uint32_t index = 0; index < network_.size(); ++index) {
    const Neuron& neuron = network_[index];
    const DoubleInterval last = std::exchange(piece_[index], widest_[index]);
    if (!neuron.isUnstable(widest_[index])) continue;
    DoubleInterval& range = piece_[index];
    const bool isStep = neuron.kind == Neuron::Kind::Step;
    for (const double breakpoint : {0.0, 1.0}) {
      if (breakpoint == 0 ? !neuron.breaksAtZero(range.low, range.high) : !neuron.breaksAtOne(range.low, range.high))
        continue;
      bool above = sums_[index] >= breakpoint;
      if (crossing && std::abs(sums_[index] - breakpoint) < kNearness * neuron.scale)
        above = (last.low >= breakpoint) == isStep;
      (above ? range.low : range.high) = isStep && !above ? kJustBelowZero : breakpoint;
    }
  }
}

std::optional<double> Polisher::climb(HullProgram<double>& program, double enough, Budget& budget) {
  const Neuron& aim = network_[network_.aim];
  std::optional<double> best;
  for (int round = 0; round < tuning::kBnbMostClimbs; ++round) {
    choosePiece(round > 0);
    for (uint32_t neuron = 0; neuron < network_.size(); ++neuron) {
      // The aim is left free, so that a point that falls short can still climb.
      program.setRange(neuron, neuron == network_.aim ? -aim.mass - 1 : piece_[neuron].low, piece_[neuron].high);
    }
    ticks_ += 30 * uint64_t{network_.size()};
    if (program.solve(budget) != LpStatus::Optimal) return std::nullopt;
    const bool gained = !best || program.reached() > *best + kNearness * aim.scale;
    best = program.reached();
    if (!gained || *best >= enough || round + 1 == tuning::kBnbMostClimbs) break;
    evaluate(program);
  }
  return best;
}

}  // namespace ht::bnb
