#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "formula/graph.hpp"
#include "support/index_set.hpp"

namespace ht::presolve {

/// Numbers that simplification derives stop growing at this size, so that long chains cost linear time.
constexpr uint64_t kMaxDerivedBits = 512;

inline bool isWorkable(const Rational& value) { return value.isSmall() || value.bitSize() <= kMaxDerivedBits; }

/// A closed interval.
struct Range {
  Rational low = 0;
  Rational high = 1;
};

/// An enclosure of each node's values. Those of variables are facts that presolve asserts; all others follow from
/// them alone, so a statement may be simplified by any range without assuming itself.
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

  /// Intersects the node's range with one that meets it, and returns whether it shrank. Unwieldy ends are ignored.
  bool narrow(NodeId node, const Range& range);
  /// Gives `complement` 1 minus the range of `node`, which is not a constant.
  void mirror(NodeId complement, NodeId node);

 private:
  struct Entry : Range {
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
