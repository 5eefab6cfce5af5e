#pragma once

#include <unordered_map>
#include <vector>

#include "certificate/intervals.hpp"

namespace ht::certificate {

/// Something that is always true, and that the bounds of a refutation's variables can be too narrow for.
class Rule {
 public:
  /// The variables whose bounds stand in for their nodes, by node.
  using Leaves = std::unordered_map<NodeId, uint32_t>;

  /// The node has the value 1.
  static Rule holding(const Graph& graph, const Cells& cells, NodeId node, const Leaves& leaves);
  /// The node, which is a leaf, has the value that its connective gives.
  static Rule defining(const Graph& graph, const Cells& cells, NodeId node, const Leaves& leaves);
  /// The fact, whose nodes are leaves, holds if the Boolean `guard` has the value `when`.
  static Rule stating(const Space& space, const Cells& cells, Fact fact, const Leaves& leaves, uint32_t guard,
                      Cell when);

  /// `bounds` has a nonempty interval for each variable.
  bool failsWithin(const Cells& cells, std::span<const Interval> bounds);

 private:
  static constexpr uint32_t kNoVariable = UINT32_MAX;

  /// A connective to apply; its result goes to values_[slot].
  struct Step {
    NodeId node;
    uint32_t slot;
    uint32_t operandCount;
  };

  void compile(const Graph& graph, const Cells& cells, NodeId root, const Leaves& leaves, bool expandRoot);
  [[nodiscard]] bool sumFailsWithin(std::span<const Interval> bounds) const;

  /// By slot; the root's is last.
  std::vector<Interval> values_;
  /// Pairs of a slot and the variable that fills it.
  std::vector<std::pair<uint32_t, uint32_t>> loads_;
  std::vector<Step> steps_;
  /// The slots of each step's operands in turn.
  std::vector<uint32_t> operands_;
  std::vector<Interval> gathered_;
  /// The variable that the root must meet; otherwise it must reach 1.
  uint32_t defined_ = kNoVariable;

  /// Its constant is multiplied by the unit, and its terms name variables instead of nodes.
  Fact sum_;
  uint32_t guard_ = kNoVariable;
  Cell when_ = 0;
  bool logarithmic_ = false;
};

}  // namespace ht::certificate
