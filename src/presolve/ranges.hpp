#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "formula/graph.hpp"
#include "presolve/interval_rules.hpp"
#include "support/index_set.hpp"

namespace ht::presolve {

/// The range of each node. Presolve asserts those of variables in its result. All others follow from them alone, so no
/// statement is simplified by a bound that rests on that statement and is then lost.
class Ranges {
 public:
  explicit Ranges(const Graph& graph);

  /// Whether nothing is known beyond [0, 1].
  [[nodiscard]] bool isFull(NodeId node) const { return slot(node) == 0 && !graph_.isConstant(node); }
  [[nodiscard]] bool isPoint(NodeId node) const { return !isFull(node) && low(node) == high(node); }
  /// References stay valid.
  [[nodiscard]] const Rational& low(NodeId node) const {
    return graph_.isConstant(node) ? graph_.value(node) : distinct_[slot(node)]->low;
  }
  [[nodiscard]] const Rational& high(NodeId node) const {
    return graph_.isConstant(node) ? graph_.value(node) : distinct_[slot(node)]->high;
  }
  [[nodiscard]] ValueRange of(NodeId node) const { return {low(node), high(node)}; }
  /// What the ranges of its operands allow a node that is no leaf.
  [[nodiscard]] ValueRange fromOperands(NodeId node) const;

  /// Intersects the node's range with one that meets it, and returns whether it shrank. Unwieldy ends are ignored.
  bool narrow(NodeId node, const ValueRange& range);
  /// Gives `complement` 1 minus the range of `node`, which is not a constant.
  void mirror(NodeId complement, NodeId node);

 private:
  struct Entry : ValueRange {
    /// The slot of 1 minus this range; 0 until it is asked for.
    uint32_t mirrored = 0;
  };

  [[nodiscard]] uint32_t slot(NodeId node) const { return node < slots_.size() ? slots_[node] : 0; }
  void setSlot(NodeId node, uint32_t entry);
  uint32_t intern(const Rational& low, const Rational& high);

  const Graph& graph_;
  std::vector<uint32_t> slots_;
  /// Most nodes share a few ranges. The first is [0, 1].
  std::vector<std::unique_ptr<Entry>> distinct_;
  IndexSet index_;
};

}  // namespace ht::presolve
