#pragma once

#include <optional>
#include <span>
#include <vector>

#include "formula/graph.hpp"
#include "linear/infinitesimal.hpp"
#include "linear/linear_form.hpp"
#include "linear/sparse_vector.hpp"
#include "number/double_interval.hpp"
#include "search/branching_proof.hpp"
#include "search/engine.hpp"

namespace ht::bnb {

constexpr uint32_t kNoNeuron = UINT32_MAX;

/// The upper end of a step's range that stands for "below zero". Every other end is zero or much further from it.
constexpr double kJustBelowZero = -1e-100;

/// A linear sum of earlier neurons' outputs, and an output in [0, 1] that rises with that sum.
struct Neuron {
  enum class Kind : uint8_t {
    Input,  // A variable, which counts as its own sum and output.
    Clamp,  // The sum, clamped to [0, 1].
    Step,   // 1 if the sum is at least 0, otherwise 0.
    Row,    // No output: the sum is required to lie in its range.
  };

  Kind kind = Kind::Input;
  /// Whether its range is a demand that nothing else in the network makes.
  bool required = false;
  /// Whether its weights are small whole numbers, so that sums of the ends of ranges are exact in doubles.
  bool whole = false;
  /// For a maximum or a minimum, its place among the network's.
  uint32_t extreme = kNoNeuron;
  /// The longest chain of neurons below it.
  uint32_t depth = 0;

  /// The sum in floating point.
  SparseEntries<double> weights;
  DoubleInterval bias;
  /// The magnitudes of the weights and the bias together, and a power of two near the largest weight.
  double mass = 0;
  double scale = 1;

  /// The sum, and its range in every solution.
  LinearForm sum;
  DeltaRational low;
  DeltaRational high;

  template <class Value>
  [[nodiscard]] Value output(const Value& at) const {
    if (at < Value(0)) return Value(0);
    return kind == Kind::Step || at > Value(1) ? Value(1) : at;
  }
  [[nodiscard]] DoubleInterval outputs(DoubleInterval range) const { return {output(range.low), output(range.high)}; }

  /// Whether the output bends or jumps within the range: at 0, and at 1.
  template <class Value>
  [[nodiscard]] bool breaksAtZero(const Value& from, const Value& to) const {
    return from < Value(0) && (kind == Kind::Step ? to >= Value(0) : kind == Kind::Clamp && to > Value(0));
  }
  template <class Value>
  [[nodiscard]] bool breaksAtOne(const Value& from, const Value& to) const {
    return kind == Kind::Clamp && from < Value(1) && to > Value(1);
  }
  [[nodiscard]] bool isUnstable(DoubleInterval range) const {
    return breaksAtZero(range.low, range.high) || breaksAtOne(range.low, range.high);
  }
};

/// A neuron's sum, or its negative.
struct Target {
  uint32_t neuron = kNoNeuron;
  double sign = 1;
};

/// A piecewise linear problem as a network of neurons. Its solutions are the inputs at which every sum is in its range.
/// Certificates number the neurons as it does, so the translation is a part of their format.
struct Network {
  /// A neuron whose sum is the greater or the lesser of two forms.
  struct Lattice {
    LinearForm first;
    LinearForm second;
    bool greatest;
  };

  struct Input {
    uint32_t neuron;
    VariableId variable;
  };

  /// A row on one neuron's output, as a bound on that neuron's sum.
  struct Fold {
    uint32_t row;
    bool upper;
    DeltaRational bound;
  };

  /// Nothing where a connective is not piecewise linear, or a number is beyond floating point.
  static std::optional<Network> of(const Graph& graph, std::span<const NodeId> conditions,
                                   const std::optional<Objective>& objective, Budget& budget);

  [[nodiscard]] uint32_t size() const { return static_cast<uint32_t>(neurons.size()); }
  const Neuron& operator[](uint32_t neuron) const { return neurons[neuron]; }

  std::vector<Neuron> neurons;
  std::vector<Input> inputs;
  std::vector<Lattice> lattices;
  std::vector<search::BranchingProof::Origin> origins;
  std::vector<Fold> folds;
  /// The row whose sum the search tries to raise. Clamped, it is the objective, or 1 minus it where that is minimised.
  /// Without an objective it is the deepest demand, which is the one that intervals say least about.
  uint32_t aim = 0;
  /// Where that demand is on a clamp, the aim is a row of its own: this target, less a constant.
  Target aimCopies;
  uint64_t weightCount = 0;
};

/// A range for each neuron's sum. The ends lie on a grid, which keeps exact arithmetic on them cheap.
using Ranges = std::vector<DoubleInterval>;

constexpr double kGridPoints = 0x1p32;
inline double gridBelow(double value) { return std::floor(value * kGridPoints) / kGridPoints; }
inline double gridAbove(double value) { return std::ceil(value * kGridPoints) / kGridPoints; }

/// They hold the neurons' exact ranges.
Ranges firstRanges(const Network& network);

}  // namespace ht::bnb
