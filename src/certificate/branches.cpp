// Take any valuation that satisfies the premises. It gives each neuron a sum within its range. A `bound` keeps that so,
// and a `split` keeps it so in one of two branches. A `close` shows that it is not so, and every branch ends with one.
//
// A strict end of a range is moved inward by an infinitesimal. Every real sum in the range is then still in it.
#include "certificate/refutation.hpp"

#include <algorithm>
#include <utility>

#include "certificate/neurons.hpp"

namespace ht::certificate {
namespace {

/// neuron <= value, or neuron >= value.
struct SumBound {
  uint32_t neuron;
  bool upper;
  DeltaRational value;

  SumBound operator!() const { return {neuron, !upper, {value.real, value.delta + (upper ? 1 : -1)}}; }
};

/// Of ofOutput · output + ofSum · sum, which is linear between the breakpoints. The range is not empty.
DeltaRational greatestOver(const CheckedNeuron& neuron, const Rational& ofOutput, const Rational& ofSum) {
  const DeltaRational zero;
  const DeltaRational one(1);
  if (neuron.kind == CheckedNeuron::Kind::Input || ofOutput.isZero() ||
      (neuron.kind == CheckedNeuron::Kind::Clamp && neuron.low >= zero && neuron.high <= one)) {
    const Rational slope = ofOutput + ofSum;
    return (slope.sign() > 0 ? neuron.high : neuron.low) * slope;
  }
  const auto at = [&](const DeltaRational& sum) { return neuron.output(sum) * ofOutput + sum * ofSum; };
  DeltaRational greatest = std::max(at(neuron.low), at(neuron.high));
  for (const DeltaRational& sum : {zero, neuron.kind == CheckedNeuron::Kind::Step ? DeltaRational(0, -1) : one}) {
    if (neuron.low < sum && sum < neuron.high) greatest = std::max(greatest, at(sum));
  }
  return greatest;
}

class BranchChecker {
 public:
  BranchChecker(const Graph& graph, std::span<const NodeId> premises, Reader& reader, Budget& budget)
      : table_(graph, premises), neurons_(table_.neurons), reader_(reader), budget_(budget) {}

  void check() {
    std::string_view keyword = reader_.nextLine();
    for (; keyword == "unfold" || keyword == "true" || keyword == "false"; keyword = reader_.nextLine()) {
      if (keyword == "unfold") {
        table_.unfold(reader_.node());
      } else {
        table_.demand(reader_.node(), keyword == "true");
      }
    }
    clearDenominators();
    while (!step(keyword)) keyword = reader_.nextLine();
  }

 private:
  /// Gives whether the last branch is closed.
  bool step(std::string_view keyword) {
    budget_.poll();
    if (keyword == "split") {
      const SumBound first = readBound();
      waiting_.emplace_back(changes_.size(), !first);
      assume(first);
    } else if (keyword == "bound") {
      const SumBound bound = readBound();
      const size_t before = changes_.size();
      assume(!bound);
      require(readContradiction(bound.neuron), "the bound does not follow");
      undoTo(before);
      assume(bound);
    } else {
      require(keyword == "close", "a step of the refutation is expected");
      require(readContradiction(std::nullopt), "the sum is no contradiction");
      if (waiting_.empty()) return true;
      undoTo(waiting_.back().first);
      assume(waiting_.back().second);
      waiting_.pop_back();
    }
    return false;
  }

  /// Whole weights and multipliers make most of the arithmetic that of machine integers.
  void clearDenominators() {
    constexpr int64_t kGreatestScale = int64_t{1} << 24U;
    for (const CheckedNeuron& neuron : neurons_) {
      for (const Term& term : neuron.sum.terms) {
        if (term.coefficient.isInteger()) continue;
        const Rational common = lcm(scale_, term.coefficient.denominator());
        if (common <= kGreatestScale) scale_ = common;
      }
    }
    for (CheckedNeuron& neuron : neurons_) {
      for (Term& term : neuron.sum.terms) term.coefficient *= scale_;
      neuron.sum.constant *= scale_;
    }
    factors_.resize(neurons_.size());
  }

  uint32_t readNeuron() { return placeAmong(reader_.word(), neurons_.size()); }

  SumBound readBound() {
    const uint32_t neuron = readNeuron();
    const std::string_view relation = reader_.word();
    require(relation == "<=" || relation == "<" || relation == ">=" || relation == ">", "a comparison is expected");
    const bool upper = relation[0] == '<';
    return {neuron, upper, {reader_.number<Rational>(), relation.size() == 2 ? 0 : upper ? -1 : 1}};
  }

  bool readContradiction(std::optional<uint32_t> subject) {
    require(reader_.skip("by"), "'by' is expected");
    const bool empty = subject && neurons_[*subject].low > neurons_[*subject].high;
    return (subject && reader_.skip("operands") ? choiceFails(neurons_[*subject]) : sumFails()) || empty;
  }

  [[nodiscard]] bool choiceFails(const CheckedNeuron& neuron) const {
    require(neuron.choice.has_value(), "this neuron is no maximum or minimum");
    const auto end = [&](bool upper) {
      const auto endOf = [&](const Sum& sum) {
        DeltaRational total = sum.constant;
        for (const Term& term : sum.terms) {
          const CheckedNeuron& operand = neurons_[term.node];
          total +=
              operand.output((term.coefficient.sign() > 0) == upper ? operand.high : operand.low) * term.coefficient;
        }
        return total;
      };
      const DeltaRational first = endOf(neuron.choice->first);
      const DeltaRational second = endOf(neuron.choice->second);
      return neuron.choice->greatest ? std::max(first, second) : std::min(first, second);
    };
    return end(true) < neuron.low || end(false) > neuron.high;
  }

  /// The multiples of "weights · outputs + bias - sum" add up to zero, so they cannot be below zero all over the
  /// ranges.
  bool sumFails() {
    DeltaRational greatest;
    const auto factorsOf = [&](uint32_t neuron) -> Factors& {
      if (!std::exchange(factors_[neuron].used, true)) used_.push_back(neuron);
      return factors_[neuron];
    };
    while (reader_.lineHasMore()) {
      const uint32_t neuron = readNeuron();
      const auto multiplier = reader_.number<Rational>();
      require(neurons_[neuron].kind != CheckedNeuron::Kind::Input || multiplier.isZero(), "an input has no equation");
      factorsOf(neuron).ofSum -= multiplier * scale_;
      greatest += multiplier * neurons_[neuron].sum.constant;
      for (const Term& term : neurons_[neuron].sum.terms)
        factorsOf(term.node).ofOutput += multiplier * term.coefficient;
    }
    bool empty = false;
    for (const uint32_t neuron : used_) {
      budget_.pollSometimes();
      const Factors factors = std::exchange(factors_[neuron], {});
      empty = empty || neurons_[neuron].low > neurons_[neuron].high;
      if (!empty) greatest += greatestOver(neurons_[neuron], factors.ofOutput, factors.ofSum);
    }
    used_.clear();
    return empty || greatest < DeltaRational();
  }

  void assume(const SumBound& bound) {
    DeltaRational& end = bound.upper ? neurons_[bound.neuron].high : neurons_[bound.neuron].low;
    if (bound.upper ? bound.value < end : bound.value > end)
      changes_.push_back({bound.neuron, bound.upper, std::exchange(end, bound.value)});
  }

  void undoTo(size_t count) {
    for (; changes_.size() > count; changes_.pop_back()) {
      SumBound& old = changes_.back();
      (old.upper ? neurons_[old.neuron].high : neurons_[old.neuron].low) = std::move(old.value);
    }
  }

  struct Factors {
    Rational ofOutput;
    Rational ofSum;
    bool used = false;
  };

  NeuronTable table_;
  std::vector<CheckedNeuron>& neurons_;
  Reader& reader_;
  Budget& budget_;
  /// What every neuron's weights and bias have been multiplied by.
  Rational scale_ = 1;
  /// The ends that were replaced.
  std::vector<SumBound> changes_;
  /// For each split whose second branch is still to come: the number of changes before it, and that branch's bound.
  std::vector<std::pair<size_t, SumBound>> waiting_;
  std::vector<Factors> factors_;
  std::vector<uint32_t> used_;
};

}  // namespace

void checkBranches(const Graph& graph, std::span<const NodeId> premises, Reader& reader, Budget& budget) {
  BranchChecker(graph, premises, reader, budget).check();
}

}  // namespace ht::certificate
