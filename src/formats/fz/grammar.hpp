#pragma once

#include <cstdint>

#include "formula/graph.hpp"

/// What the reader and the writer of the halftruth language must agree on.
namespace ht {

/// How tightly a form binds, loosest first. The three Word levels are SATFuL's infix words.
enum class Level : uint8_t {
  Bracket,
  Comparison,
  Sum,
  WordAnd,
  WordOr,
  WordImplies,
  Iff,
  Implies,
  Max,
  Min,
  Or,
  And,
  Prefix,
  Power,
  Atom,
};

constexpr Level tighter(Level level) { return static_cast<Level>(static_cast<uint8_t>(level) + 1); }

/// Whether a formula joins or negates comparisons. Standing alone, such a formula is its own condition; any other
/// must have the value 1.
inline bool joinsComparisons(const Graph& graph, NodeId formula) {
  constexpr int kDeepestLook = 64;
  if (!graph.isCondition(formula)) return false;
  for (int depth = 0; depth < kDeepestLook; ++depth, formula = graph.operand(formula, 0)) {
    const Op op = graph.op(formula);
    if (op != Op::Min && op != Op::Max && op != Op::GodelNot) return op == Op::AtMost || op == Op::Below;
  }
  return false;
}

}  // namespace ht
