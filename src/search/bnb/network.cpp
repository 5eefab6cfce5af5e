// Every piecewise linear connective is a few clamps and steps of linear sums. The greater of p and q is
// p + clamp(q - p), and a comparison is a step. So the search needs hulls and cases for only these two functions.
#include "search/bnb/network.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "formula/walk.hpp"
#include "linear/pieces.hpp"

namespace ht::bnb {
namespace {

/// Far enough below kLargestSafeFactor that sums of weights stay below it.
constexpr double kLargestWeight = 1e30;
constexpr double kLargestWholeMass = 0x1p16;

DoubleInterval onGrid(const Rational& low, const Rational& high) {
  return {gridBelow(DoubleInterval::around(low).low), gridAbove(DoubleInterval::around(high).high)};
}

LinearForm complementOf(const LinearForm& form) { return LinearForm{{}, 1} - form; }

class Translator {
 public:
  Translator(const Graph& graph, Budget& budget) : graph_(graph), budget_(budget) {}

  void demand(NodeId condition) {
    for (std::vector<std::pair<NodeId, bool>> left{{condition, true}}; !left.empty() && !failed_;) {
      const auto [node, truth] = left.back();
      left.pop_back();
      if (!demanded_.emplace(node, truth).second) continue;
      const Connective& traits = graph_.traits(node);
      if (traits.isLattice() && traits.isAnd() == truth) {
        for (const NodeId operand : graph_.operands(node)) left.emplace_back(operand, truth);
      } else if (traits.isNegation() && graph_.isCondition(graph_.operand(node, 0))) {
        left.emplace_back(graph_.operand(node, 0), !truth);
      } else {
        addDemand(node, truth);
      }
    }
  }

  /// An outermost clamp is left out of the aim. Where it saturates, a relaxation would see no way to improve.
  void aimAt(const Objective& objective) {
    LinearForm form = formOf(objective.formula);
    if (failed_) return;
    if (objective.direction == Direction::Minimize) form = complementOf(form);
    if (form.terms.size() == 1) {
      const auto [neuron, factor] = form.terms[0];
      if (network_[neuron].kind == Neuron::Kind::Clamp && factor.abs().isOne())
        form = network_[neuron].sum * factor + LinearForm{{}, form.constant};
    }
    network_.aim = addRow(form, false);
    network_.neurons[network_.aim].low = form.leastInCube();
  }

  void aimAtDeepestRow() {
    network_.aim = kNoNeuron;
    for (uint32_t neuron = 0; neuron < network_.size(); ++neuron) {
      if (network_[neuron].kind != Neuron::Kind::Row) continue;
      if (network_.aim == kNoNeuron || network_[neuron].depth >= network_[network_.aim].depth) network_.aim = neuron;
    }
    if (network_.aim == kNoNeuron) network_.aim = addRow({}, false);
    const std::optional<Network::Fold> fold = foldOf(network_.aim);
    if (!fold) return;
    const uint32_t operand = network_[network_.aim].weights[0].index;
    if (network_[operand].kind != Neuron::Kind::Clamp || isIdle(*fold, network_[operand])) return;
    network_.neurons[network_.aim].required = false;
    network_.folds.push_back(*fold);
    network_.aimCopies = {operand, fold->upper ? -1.0 : 1.0};
    const LinearForm excess = network_[operand].sum - LinearForm{{}, fold->bound.real};
    network_.aim = addRow(fold->upper ? excess * -1 : excess, !fold->bound.delta.isZero());
  }

  std::optional<Network> finish() {
    if (failed_) return std::nullopt;
    for (uint32_t neuron = 0; neuron < network_.size(); ++neuron) {
      if (network_[neuron].kind == Neuron::Kind::Row && network_[neuron].required && neuron != network_.aim)
        fold(neuron);
    }
    return std::move(network_);
  }

 private:
  void addDemand(NodeId node, bool truth) {
    const Comparison comparison = comparisonFor(graph_, node, truth);
    const LinearForm low = formOf(comparison.low);
    addRow(formOf(comparison.high) - low, comparison.strict);
    network_.origins.push_back({node, truth});
  }

  uint32_t addRow(LinearForm sum, bool strict) {
    const uint32_t row = add(Neuron::Kind::Row, std::move(sum));
    Neuron& neuron = network_.neurons[row];
    neuron.required = true;
    neuron.low = {0, strict ? 1 : 0};
    neuron.high = std::max(neuron.high.real, Rational(0)) + 1;
    return row;
  }

  LinearForm formOf(NodeId root) {
    return mapUp(graph_, root, forms_, [&](NodeId node) {
      budget_.pollSometimes();
      if (!graph_.isConstant(node)) network_.origins.push_back({node, std::nullopt});
      return failed_ ? LinearForm() : translate(node);
    });
  }

  LinearForm translate(NodeId node) {
    if (graph_.isConstant(node)) return {{}, graph_.value(node)};
    if (graph_.isVariable(node)) {
      network_.inputs.push_back({add(Neuron::Kind::Input, {}), graph_.variableId(node)});
      network_.neurons.back().high = Rational(1);
      return LinearForm::of(network_.inputs.back().neuron);
    }
    const std::optional<Pieces> pieces = piecesOf(graph_, node, Space::Values);
    const bool clamped = pieces && (pieces->floored || pieces->capped);
    failed_ = !pieces || (clamped && pieces->list.size() > 1);
    if (failed_) return {};
    LinearForm value = overNeurons(pieces->list[0].form);
    for (size_t index = 1; index < pieces->list.size(); ++index)
      value = extremeOf(value, overNeurons(pieces->list[index].form), pieces->greatest);
    if (clamped) value = LinearForm::of(add(Neuron::Kind::Clamp, std::move(value)));
    if (!pieces->jump) return value;

    const LinearForm guard = overNeurons(pieces->jump->guard.form);
    const bool strict = pieces->jump->guard.isStrict();
    LinearForm jumps = LinearForm::of(add(Neuron::Kind::Step, strict ? guard : guard * -1));
    if (strict) jumps = complementOf(jumps);
    if (graph_.traits(node).isCrisp()) return jumps;
    return pieces->jump->to == Graph::kOne ? extremeOf(value, jumps, true)
                                           : extremeOf(value, complementOf(jumps), false);
  }

  [[nodiscard]] LinearForm overNeurons(const LinearForm& overNodes) const {
    LinearForm form{{}, overNodes.constant};
    for (const auto& [node, coefficient] : overNodes.terms) {
      if (graph_.isConstant(node)) {
        form.constant += coefficient * graph_.value(node);
      } else {
        form.append(forms_.at(node), coefficient);
      }
    }
    form.normalize();
    return form;
  }

  /// The outer clamp changes no value. It gives the result a range of its own, and keeps the sums of a chain short.
  LinearForm extremeOf(const LinearForm& first, const LinearForm& second, bool greatest) {
    const uint32_t gain = add(Neuron::Kind::Clamp, greatest ? second - first : first - second);
    const uint32_t result = add(Neuron::Kind::Clamp, first + LinearForm::of(gain, greatest ? 1 : -1));
    Neuron& neuron = network_.neurons[result];
    neuron.low = Rational(0);
    neuron.high = Rational(1);
    neuron.extreme = static_cast<uint32_t>(network_.lattices.size());
    network_.lattices.push_back({first, second, greatest});
    return LinearForm::of(result);
  }

  uint32_t add(Neuron::Kind kind, LinearForm sum) {
    Neuron neuron;
    neuron.kind = kind;
    neuron.whole = true;
    double largest = 0;
    neuron.weights.reserve(sum.terms.size());
    for (const auto& [operand, coefficient] : sum.terms) {
      const double weight = coefficient.toDouble();
      neuron.weights.push_back({operand, weight});
      neuron.mass += std::abs(weight);
      neuron.whole = neuron.whole && coefficient.isInteger();
      neuron.depth = std::max(neuron.depth, network_[operand].depth + 1);
      largest = std::max(largest, std::abs(weight));
    }
    neuron.bias = DoubleInterval::around(sum.constant);
    neuron.mass += neuron.bias.magnitude();
    neuron.whole = neuron.whole && neuron.mass < kLargestWholeMass;
    failed_ = failed_ || neuron.mass > kLargestWeight;
    if (!failed_ && largest > 1 / kLargestWeight) neuron.scale = std::ldexp(1, std::ilogb(largest));
    neuron.low = sum.leastInCube();
    neuron.high = sum.greatestInCube();
    neuron.sum = std::move(sum);
    network_.weightCount += neuron.weights.size();
    network_.neurons.push_back(std::move(neuron));
    return network_.size() - 1;
  }

  /// Nothing for a row that cannot hold, which stays for the search to refute.
  [[nodiscard]] std::optional<Network::Fold> foldOf(uint32_t index) const {
    const Neuron& row = network_[index];
    if (row.sum.terms.size() != 1) return std::nullopt;
    const auto& [operand, weight] = row.sum.terms[0];
    const Neuron& neuron = network_[operand];
    const bool upper = weight.sign() < 0;
    const DeltaRational bound(-row.sum.constant / weight, row.low.delta * weight.sign());
    if (neuron.kind == Neuron::Kind::Step ||
        (upper ? bound < neuron.output(neuron.low) : bound > neuron.output(neuron.high)))
      return std::nullopt;
    return Network::Fold{index, upper, bound};
  }

  static bool isIdle(const Network::Fold& fold, const Neuron& neuron) {
    return fold.upper ? fold.bound >= neuron.output(neuron.high) : fold.bound <= neuron.output(neuron.low);
  }

  void fold(uint32_t row) {
    const std::optional<Network::Fold> fold = foldOf(row);
    if (!fold) return;
    network_.neurons[row].required = false;
    Neuron& neuron = network_.neurons[network_[row].weights[0].index];
    if (isIdle(*fold, neuron)) return;
    (fold->upper ? neuron.high : neuron.low) = fold->bound;
    neuron.required = true;
    network_.folds.push_back(*fold);
  }

  const Graph& graph_;
  Budget& budget_;
  Network network_;
  /// Each node's value, over neurons. It has at most one term.
  std::unordered_map<NodeId, LinearForm> forms_;
  std::set<std::pair<NodeId, bool>> demanded_;
  bool failed_ = false;
};

}  // namespace

std::optional<Network> Network::of(const Graph& graph, std::span<const NodeId> conditions,
                                   const std::optional<Objective>& objective, Budget& budget) {
  Translator translator(graph, budget);
  for (const NodeId condition : conditions) translator.demand(condition);
  if (objective) {
    translator.aimAt(*objective);
  } else {
    translator.aimAtDeepestRow();
  }
  return translator.finish();
}

Ranges firstRanges(const Network& network) {
  Ranges ranges;
  for (const Neuron& neuron : network.neurons) ranges.push_back(onGrid(neuron.low.real, neuron.high.real));
  return ranges;
}

}  // namespace ht::bnb
