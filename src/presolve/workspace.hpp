#pragma once

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

#include "formula/comparison.hpp"
#include "formula/graph.hpp"
#include "presolve/ranges.hpp"
#include "support/budget.hpp"

namespace ht::presolve {

/// An operand with no more operands than this is copied into its user whether or not others share it.
constexpr uint32_t kFewOperands = 8;

/// A node, or 1 minus it.
struct Literal {
  NodeId node;
  bool negated = false;
};

/// Rules that are applied only where they make a nonlinear problem linear.
struct Linearization {
  /// Write a product with a constant as a linear node.
  bool scaling = false;
  /// Take every constant bound through min, max and Gödel implication.
  bool unfolding = false;
};

/// Limits the steps that could be repeated for each user of a shared node. Each node that is read allows a few more,
/// which keeps the total linear in the input. A rule that would pass the limit is skipped.
class EffortLimit {
 public:
  void earn(size_t nodesRead) { left_ += kStepsPerNode * nodesRead; }
  bool spend(size_t steps) {
    if (steps > left_) return false;
    left_ -= steps;
    return true;
  }

 private:
  static constexpr size_t kStepsPerNode = 4;
  size_t left_ = 1U << 16U;
};

/// What all parts of one simplifier share.
struct Workspace {
  explicit Workspace(Graph& formulas) : graph(formulas), ranges(formulas) {}

  Graph& graph;
  Ranges ranges;
  /// By VariableId, the formula that replaces a variable, or kNoNode. They form no cycle.
  std::vector<NodeId> definitions;
  /// Variables whose definition or range changed since the rewriter last caught up.
  std::vector<NodeId> changed;
  EffortLimit effort;
  /// The budget of the call in progress.
  Budget* budget = nullptr;
  /// The node being rewritten. It is often its own result, which then costs no look-up in the graph.
  NodeId original = Graph::kZero;

  [[nodiscard]] NodeId definition(NodeId variable) const {
    const VariableId id = graph.variableId(variable);
    return id < definitions.size() ? definitions[id] : kNoNode;
  }

  void define(NodeId variable, NodeId formula) {
    definitions.resize(graph.variableCount(), kNoNode);
    definitions[graph.variableId(variable)] = formula;
    changed.push_back(variable);
  }

  [[nodiscard]] bool isOriginal(Op op, std::span<const NodeId> operands) const {
    const std::span<const NodeId> known = graph.operands(original);
    return graph.op(original) == op && std::equal(known.begin(), known.end(), operands.begin(), operands.end());
  }

  NodeId make(Op op, std::span<const NodeId> operands) {
    return isOriginal(op, operands) ? original : graph.make(op, operands);
  }
  NodeId make(Op op, std::initializer_list<NodeId> operands) { return make(op, std::span(operands)); }

  NodeId constant(const Rational& value) {
    if (value.isZero()) return Graph::kZero;
    return value.isOne() ? Graph::kOne : graph.constant(value);
  }

  /// The node, which now has this range, or the constant that it is.
  NodeId withRange(NodeId node, const ValueRange& range) {
    if (range.low == range.high) return constant(range.low);
    ranges.narrow(node, range);
    return node;
  }
  NodeId withRange(NodeId node) { return withRange(node, ranges.fromOperands(node)); }

  NodeId complement(NodeId node) {
    if (graph.isConstant(node)) return constant(1 - graph.value(node));
    if (graph.op(node) == Op::Complement) return graph.operand(node, 0);
    const NodeId result = make(Op::Complement, {node});
    ranges.mirror(result, node);
    return result;
  }

  NodeId nodeOf(Literal literal) { return literal.negated ? complement(literal.node) : literal.node; }
};

}  // namespace ht::presolve
