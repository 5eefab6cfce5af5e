#pragma once

#include <cstdint>
#include <vector>

#include "formula/graph.hpp"
#include "formula/value_grid.hpp"

namespace ht::search {

/// Finds the conditions that are Boolean in all but name, and a grid of values that is enough to decide them.
class FiniteModelBound {
 public:
  /// What some conditions need together.
  struct Needs {
    /// The formula sizes of the conditions that qualify, and of those that do not.
    uint64_t covered = 0;
    uint64_t uncovered = 0;
    /// A common denominator of the numbers that meet continuous values; 0 if it is very large.
    uint64_t denominator = 1;
    /// The strict comparisons that a model may need at once.
    uint64_t stricts = 0;
    /// Whether two continuous values are compared, a continuous value is subtracted, and finite values are added up or
    /// compared with each other.
    bool compares = false;
    bool mirrors = false;
    bool counts = false;
    /// Whether subformulas are shared so much that some condition, as a tree, is far larger than the whole graph.
    bool shares = false;
  };

  explicit FiniteModelBound(const Graph& graph) : graph_(graph), finite_(graph), coarsest_(graph, 1) {}

  /// Whether an order encoding can express the condition.
  bool qualifies(NodeId condition) { return factsOf(condition).qualifies; }
  void add(Needs& needs, NodeId condition);

  /// If the qualifying conditions have a model, they have one whose continuous variables are multiples of the inverse
  /// of this. It is 0 where thresholds alone decide, and at most UINT32_MAX.
  [[nodiscard]] uint64_t steps(const Needs& needs) const;
  /// About how many Booleans each formula takes.
  [[nodiscard]] uint64_t width(const Needs& needs) const;

 private:
  struct Facts {
    uint64_t denominator = 1;
    /// As a tree; 0 until it is measured.
    uint32_t size = 0;
    /// The strict comparisons that keep its value from falling, and from rising.
    uint32_t strictsToStayHigh = 0;
    uint32_t strictsToStayLow = 0;
    /// The most continuous terms in one of its linear pieces.
    uint8_t degree = 0;
    bool qualifies = true;
    bool compares = false;
    bool mirrors = false;
    bool counts = false;
  };

  const Facts& factsOf(NodeId node);
  Facts measure(NodeId node);
  void countStricts(NodeId node, Facts& facts);

  const Graph& graph_;
  ValueGrid finite_;
  ValueGrid coarsest_;
  std::vector<Facts> facts_;
  std::vector<NodeId> stack_;
  /// In all that was measured. Each is a bound on the strict comparisons that matter.
  uint64_t variables_ = 0;
  uint64_t stricts_ = 0;
};

}  // namespace ht::search
