#include "presolve/interval_sweep.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "presolve/workspace.hpp"
#include "support/huge_pages.hpp"
#include "support/prefetch.hpp"

namespace ht {
namespace {

/// A connective as a strong or a weak conjunction, with complements around it.
struct ConjunctionForm {
  bool strong;
  bool negatesFirst;
  /// The other operands, and the result.
  bool negatesRest;
};

/// A node that has none counts as a free variable.
constexpr std::optional<ConjunctionForm> conjunctionFormOf(Op op) {
  if (op == Op::LukAnd || op == Op::Min) return ConjunctionForm{op == Op::LukAnd, false, false};
  if (op == Op::LukOr || op == Op::Max) return ConjunctionForm{op == Op::LukOr, true, true};
  if (op == Op::LukImplies) return ConjunctionForm{true, false, true};
  if (op == Op::Complement) return ConjunctionForm{false, true, false};
  return std::nullopt;
}

class IntervalSweep {
 public:
  IntervalSweep(const Graph& graph, Budget& budget) : graph_(graph), budget_(budget) {}

  bool refutes(std::span<const NodeId> conditions) {
    constexpr size_t kMostRounds = 16;
    // A large problem gets fewer, as each waits for memory, and a clash is likely to show early in some part of it.
    constexpr size_t kMostGatesRevisited = 500'000;
    // A round is worth another if it tightens one leaf in so many.
    constexpr size_t kLeavesPerTightening = 24;
    gatherClaims(conditions);
    compile();
    for (size_t round = 0; round < kMostRounds && round * gates_.size() <= kMostGatesRevisited; ++round) {
      leafTightenings_ = 0;
      for (size_t index = 0; index < gates_.size(); ++index) passUp(gateAt(index, index + kAhead));
      for (const Comparison& claim : claims_) impose(claim);
      for (size_t index = gates_.size(); index-- > 0;) passDown(gateAt(index, index - kAhead));
      if (clashed_ || leafTightenings_ * kLeavesPerTightening <= leafSignals_ / 2) break;
    }
    return clashed_;
  }

 private:
  /// Truth, in units that the usual constants are multiples of. Sums are exact, and other constants round outward.
  static constexpr int32_t kTruth = 1024 * 9 * 3125 * 7;
  static constexpr size_t kAhead = 16;

  /// A place in `lows_`. Its complement's differs in the last bit, so every bound is a low bound on some signal.
  using Signal = uint32_t;
  using Comparison = presolve::Comparison;

  struct Gate {
    Signal first;
    Signal second;
    Signal result;
    bool strong;
  };

  /// Through one level of conjunction, which is how a clause holds its bounds.
  void gatherClaims(std::span<const NodeId> conditions) {
    reserveInHugePages(claims_, 2 * conditions.size());
    for (const NodeId& condition : conditions) {
      budget_.pollSometimes();
      const bool isConjunction = graph_.op(condition) == Op::Min;
      for (const NodeId part : isConjunction ? graph_.operands(condition) : std::span(&condition, 1)) {
        const Op op = graph_.op(part);
        const Comparison claim = op == Op::AtMost || op == Op::Below
                                     ? Comparison{graph_.operand(part, 0), graph_.operand(part, 1), op == Op::Below}
                                     : Comparison{Graph::kOne, part, false};
        if (claim.strict || (claim.left != Graph::kZero && claim.right != Graph::kOne)) claims_.push_back(claim);
      }
    }
  }

  /// The leaves get the first signals, which keeps those that gates share close together.
  void compile() {
    std::vector<bool> needed(graph_.size());
    for (const Comparison& claim : claims_) needed[claim.left] = needed[claim.right] = true;
    std::vector<NodeId> branches;
    reserveInHugePages(branches, graph_.size());
    reserveInHugePages(signals_, graph_.size());
    signals_.resize(graph_.size());
    for (NodeId node = graph_.size(); node-- > 0;) {
      if (!needed[node]) continue;
      budget_.pollSometimes();
      if (conjunctionFormOf(graph_.op(node))) {
        branches.push_back(node);
        for (const NodeId operand : graph_.operands(node)) needed[operand] = true;
      } else {
        signals_[node] = leafFor(node);
      }
    }
    leafSignals_ = lows_.size();
    reserveInHugePages(gates_, branches.size());
    for (size_t index = branches.size(); index-- > 0;) {
      const std::span<const NodeId> ahead = graph_.operands(branches[index - std::min(index, kAhead)]);
      prefetchAt(signals_, ahead.front());
      prefetchAt(signals_, ahead.back());
      signals_[branches[index]] = gatesFor(branches[index]);
    }
    reserveInHugePages(lows_, nextSignal());
    lows_.resize(nextSignal());
  }

  Signal leafFor(NodeId node) {
    const auto roundedDown = [](const Rational& value) {
      return static_cast<int32_t>((value * kTruth).floor().smallNumerator());
    };
    const bool fixed = graph_.isConstant(node);
    lows_.push_back(fixed ? roundedDown(graph_.value(node)) : 0);
    lows_.push_back(fixed ? roundedDown(1 - graph_.value(node)) : 0);
    return static_cast<Signal>(lows_.size() - 2);
  }

  Signal gatesFor(NodeId node) {
    budget_.pollSometimes();
    const ConjunctionForm form = conjunctionFormOf(graph_.op(node)).value();
    const std::span<const NodeId> operands = graph_.operands(node);
    const Signal flip = form.negatesRest ? 1 : 0;
    Signal result = signals_[operands.front()] ^ (form.negatesFirst ? 1U : 0U);
    for (const NodeId operand : operands.subspan(1)) {
      gates_.push_back({result, signals_[operand] ^ flip, nextSignal(), form.strong});
      result = gates_.back().result;
    }
    return result ^ flip;
  }

  [[nodiscard]] Signal nextSignal() const { return static_cast<Signal>(leafSignals_ + 2 * gates_.size()); }

  /// Also fetches what the gate at `later`, if there is one, will read.
  const Gate& gateAt(size_t index, size_t later) {
    budget_.pollSometimes();
    if (later < gates_.size()) {
      prefetchAt(lows_, gates_[later].first);
      prefetchAt(lows_, gates_[later].second);
    }
    return gates_[index];
  }

  void tighten(Signal signal, int32_t low) {
    leafTightenings_ += static_cast<size_t>(low > lows_[signal]) & static_cast<size_t>(signal < leafSignals_);
    clashed_ |= low + lows_[signal ^ 1U] > kTruth;
    lows_[signal] = std::min(std::max(low, lows_[signal]), kTruth);
  }

  void passUp(const Gate& gate) {
    const int32_t first = lows_[gate.first];
    const int32_t second = lows_[gate.second];
    const int32_t notFirst = lows_[gate.first ^ 1U];
    const int32_t notSecond = lows_[gate.second ^ 1U];
    tighten(gate.result, gate.strong ? first + second - kTruth : std::min(first, second));
    tighten(gate.result ^ 1U, gate.strong ? std::min(notFirst + notSecond, kTruth) : std::max(notFirst, notSecond));
  }

  void passDown(const Gate& gate) {
    const int32_t result = lows_[gate.result];
    const int32_t notResult = lows_[gate.result ^ 1U];
    for (const auto& [own, other] : {std::pair(gate.first, gate.second), std::pair(gate.second, gate.first)}) {
      // How far the other operand lies above the result at least.
      const int32_t excess = lows_[other] + notResult - kTruth;
      tighten(own, gate.strong && result > 0 ? result + lows_[other ^ 1U] : result);
      tighten(own ^ 1U, gate.strong || excess <= 0 ? excess : notResult);
    }
  }

  void impose(const Comparison& claim) {
    budget_.pollSometimes();
    const Signal left = signals_[claim.left];
    const Signal notRight = signals_[claim.right] ^ 1U;
    clashed_ |= claim.strict && lows_[left] + lows_[notRight] >= kTruth;
    tighten(notRight ^ 1U, lows_[left]);
    tighten(left ^ 1U, lows_[notRight]);
  }

  const Graph& graph_;
  Budget& budget_;
  std::vector<Comparison> claims_;
  /// By node.
  std::vector<Signal> signals_;
  std::vector<Gate> gates_;
  std::vector<int32_t> lows_;
  size_t leafSignals_ = 0;
  size_t leafTightenings_ = 0;
  bool clashed_ = false;
};

}  // namespace

bool intervalsRefute(const Graph& graph, std::span<const NodeId> conditions, Budget& budget) {
  // Gödel and product problems rest on implications, which the sweep does not follow.
  const auto hasSums = [&](NodeId condition) { return (graph.arithmetic(condition) & kSums) != 0; };
  return std::ranges::any_of(conditions, hasSums) && IntervalSweep(graph, budget).refutes(conditions);
}

}  // namespace ht
