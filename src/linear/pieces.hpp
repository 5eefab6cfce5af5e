#pragma once

#include <cassert>
#include <optional>
#include <vector>

#include "formula/arithmetic.hpp"
#include "formula/comparison.hpp"
#include "linear/linear_form.hpp"

namespace ht {

/// A connective as a piecewise linear function of its operands. Its value is found in three steps: take the least or
/// the greatest of the pieces, clamp that to [0, 1], and then make the jump if its guard holds. With no jump, a
/// greatest piece that is not capped is convex, and a least piece that is not floored is concave.
///
/// The forms are over nodes, with the operands as written: constants stay terms, and a node may occur twice.
/// Among logarithms each node stands for its logarithm, and the description holds where the node itself is above zero.
struct Pieces {
  struct Piece {
    LinearForm form;
    /// Among logarithms, an operand that may be zero although the node is not. The piece is left out where it is.
    NodeId needs = Graph::kOne;
  };

  struct Jump {
    /// Graph::kZero or Graph::kOne.
    NodeId to;
    /// An inequality.
    LinearRow guard;

    /// Among logarithms the guard is this comparison of two operands, either of which may be zero.
    [[nodiscard]] Comparison comparison() const {
      return {guard.form.terms[0].variable, guard.form.terms[1].variable, guard.isStrict()};
    }
  };

  std::vector<Piece> list;
  bool greatest = false;
  /// Whether the pieces need the clamp from below, and from above.
  bool floored = false;
  bool capped = false;
  std::optional<Jump> jump = std::nullopt;

  [[nodiscard]] bool isLinear() const { return list.size() == 1 && !floored && !capped && !jump; }
};

/// Nothing for a variable, and for a connective that is not piecewise linear in this space.
std::optional<Pieces> piecesOf(const Graph& graph, NodeId node, Space space);

/// The sum that a clamped sum clamps, with one term for each operand, in their order.
LinearForm sumOf(const Graph& graph, NodeId node);
/// Its constant alone, and the weight of one operand.
inline Rational biasOfSum(const Graph& graph, NodeId node) {
  const Connective& traits = graph.traits(node);
  assert(traits.isClampedSum());
  if (traits.weighted) return graph.bias(node);
  if (traits.isAnd()) return 1 - int64_t{traits.repeated ? graph.times(node) : graph.operandCount(node)};
  return traits.isOr() ? 0 : 1;
}
inline Rational weightInSum(const Graph& graph, NodeId node, uint32_t index) {
  const Connective& traits = graph.traits(node);
  if (traits.weighted) return graph.weight(node, index);
  return int64_t{traits.repeated ? graph.times(node) : 1} * graph.slope(node, index);
}

/// low - high <= 0, or < 0, over the two nodes.
LinearRow rowOf(const Comparison& comparison);

}  // namespace ht
