#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "formula/comparison.hpp"
#include "formula/evaluate.hpp"
#include "presolve/interval_rules.hpp"
#include "support/budget.hpp"

namespace ht::presolve {

/// Interval constraint propagation on the formula graph, in exact arithmetic (HC4: Benhamou, Goualard, Granvilliers
/// and Puget). It keeps a range for each loaded node. A node's rule narrows it to what its operands allow, and the
/// operands to what it allows. No rule removes a value that some solution has, so the ranges enclose all solutions at
/// any time, and an empty range shows that there are none.
class IntervalPropagator {
 public:
  enum class Precision : uint8_t {
    Exact,
    /// Rounds outward to multiples of the constants' common denominator. Only weights and products need rounding.
    Grid,
  };

  explicit IntervalPropagator(const Graph& graph, Precision precision = Precision::Exact)
      : graph_(graph), precision_(precision) {}

  /// Starts afresh with the rules of these nodes, which come operands first. An operand that is not among them is
  /// loaded as a free unknown. After the first call the cost does not depend on the size of the graph.
  void load(std::span<const NodeId> nodes);
  /// Loads the conditions and the formulas, assumes the conditions and propagates. False if there is no solution.
  bool start(std::span<const NodeId> conditions, std::span<const NodeId> formulas, uint32_t visits, Budget& budget);
  /// From now on, each rule may be applied so many times on average.
  void allowVisits(uint32_t visits) {
    stepsLeft_ = static_cast<int64_t>(visits * cells_.size() + visits * uses_.size());
  }
  [[nodiscard]] bool hasVisitsLeft() const { return stepsLeft_ > 0; }

  /// These take loaded nodes.
  void narrow(NodeId node, const ValueRange& range);
  void assume(NodeId condition) { raise(sideOf_[condition], one_); }
  /// Applies the comparison once, as a weak one. Where a side is a constant, that is all there is to it.
  void impose(const Comparison& comparison);
  [[nodiscard]] ValueRange range(NodeId node) const;
  [[nodiscard]] std::vector<NodeId> loadedVariables() const;
  /// Each loaded variable at that end of its range.
  [[nodiscard]] Valuation corner(Rational ValueRange::*end) const;
  /// Of the sum under a clamped sum.
  ValueRange rangeOfSum(NodeId node);

  /// Applies rules until nothing changes or the visits are used up. Returns false if there is no solution.
  bool propagate(Budget& budget);

  /// A state to come back to. Take it after propagate() has returned true.
  size_t checkpoint();
  void backtrack(size_t checkpoint);
  /// The node of each narrowing since then.
  [[nodiscard]] std::vector<NodeId> narrowedSince(size_t checkpoint) const;

 private:
  using CellId = uint32_t;
  /// Twice a cell, plus 1 for its complement. Complements thus need no rule, and every bound is a low bound.
  using Side = uint32_t;
  static constexpr uint32_t kNone = UINT32_MAX;

  struct Cell {
    /// Of the node and of its complement, times `one_`.
    std::array<ValueRange, 2> ranges;
    NodeId node = kNoNode;
    /// The head of the list of its users, in `uses_`.
    uint32_t firstUse = kNone;
    bool hasRule = false;
  };
  struct Use {
    CellId user;
    uint32_t next;
  };

  void addCell(NodeId node);
  ValueRange& rangeAt(Side side) { return cells_[side / 2].ranges[side % 2]; }
  void chooseUnit();
  void sweep(bool upward, Budget& budget);
  void schedule(CellId cell);
  void raise(Side side, const Rational& low) {
    if (low > rangeAt(side).low) tighten(side, low);
  }
  void lower(Side side, const Rational& high) {
    if (high < rangeAt(side).high) tighten(side ^ 1U, one_ - high);
  }
  void tighten(Side side, Rational low);
  void setLow(Side side, Rational low);

  // In interval_narrowing.cpp. They work on the node whose operands are in `operands_`.
  void gatherOperands(NodeId node);
  void revise(NodeId node);
  void reviseSum(NodeId node);
  void narrowImplication(NodeId node, const ValueRange& result);
  void narrowJunction(NodeId node, const ValueRange& result);
  void narrowFactors(NodeId node, const ValueRange& result);

  const Graph& graph_;
  Precision precision_;
  /// A common denominator of the constants. With it, most ends are whole numbers, which add fast.
  Rational one_ = 1;
  /// By node; kNone for all but those in `loaded_`.
  std::vector<Side> sideOf_;
  std::vector<NodeId> loaded_;
  std::vector<Cell> cells_;
  std::vector<Use> uses_;
  std::vector<const ValueRange*> operands_;

  /// A bit for each cell whose rule is due. All lie between the two cells below.
  std::vector<uint64_t> due_;
  int64_t firstDue_ = INT64_MAX;
  int64_t lastDue_ = -1;
  int64_t stepsLeft_ = 0;
  bool refuted_ = false;

  /// Earlier low bounds, kept from the first checkpoint on.
  std::vector<std::pair<Side, Rational>> trail_;
  bool keepsTrail_ = false;
};

}  // namespace ht::presolve
