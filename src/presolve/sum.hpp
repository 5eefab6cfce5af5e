#pragma once

#include <vector>

#include "formula/graph.hpp"
#include "presolve/ranges.hpp"
#include "support/budget.hpp"

namespace ht::presolve {

/// Whether the connective is a weighted sum of its operands, clamped to [0, 1].
constexpr bool isClampedSum(Op op) { return connective(op).arithmetic == kSums; }

struct Term {
  NodeId node;
  Rational weight;
};

/// bias + weight·node + ..., with no clamp.
struct Sum {
  Rational bias;
  std::vector<Term> terms;

  void clear() {
    bias = 0;
    terms.clear();
  }
  /// Adds weight·node. A constant goes into the bias, and a complement is opened.
  void add(const Graph& graph, NodeId node, const Rational& weight);
  void add(const Sum& other, const Rational& factor);
  /// Becomes what `node`, a clamped sum, clamps.
  void read(const Graph& graph, NodeId node);
  /// Leaves each node in at most one term, and no weight 0.
  void combine();
  void scale(const Rational& factor);
  [[nodiscard]] bool hasWorkableNumbers() const;

  /// `bounds` has low(node) and high(node).
  template <class Bounds>
  [[nodiscard]] Range range(const Bounds& bounds, Budget& budget) const {
    Range total{bias, bias};
    for (const Term& term : terms) {
      budget.pollSometimes();
      addScaled(total, term.weight, bounds.low(term.node), bounds.high(term.node));
    }
    return total;
  }

  /// total += weight·[low, high]
  static void addScaled(Range& total, const Rational& weight, const Rational& low, const Rational& high);
};

}  // namespace ht::presolve
