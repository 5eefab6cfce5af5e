#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formula/connective.hpp"
#include "number/rational.hpp"
#include "support/index_set.hpp"

namespace ht {

using NodeId = uint32_t;
/// Variables are numbered from 0 in the order they were made.
using VariableId = uint32_t;

constexpr NodeId kNoNode = UINT32_MAX;

/// Formulas as a hash-consed graph: equal formulas have equal handles, and a node's operands have smaller handles
/// than it has. Nodes are stored as written, never rewritten, and never removed.
///
/// A condition is a node that takes only the values 0 and 1; it holds when it is 1.
class Graph {
 public:
  static constexpr NodeId kZero = 0;
  static constexpr NodeId kOne = 1;

  Graph();

  /// `value` lies in [0, 1].
  NodeId constant(const Rational& value);
  /// The variable of this name, made on first use.
  NodeId variable(std::string_view name);
  /// A new variable with no name, for a query's own use. Users never see it, and truthSteps() does not bind it.
  NodeId hiddenVariable();
  /// Any connective that takes only operands. `operands` must not point into this graph.
  NodeId make(Op op, std::span<const NodeId> operands);
  NodeId make(Op op, std::initializer_list<NodeId> operands) { return make(op, std::span(operands)); }
  /// A power or a multiple, with 1 <= times <= kMaxRepeats.
  NodeId repeat(Op op, NodeId operand, uint32_t times);
  NodeId linear(const Rational& bias, std::span<const Rational> weights, std::span<const NodeId> operands);
  /// The connective, and the n or the weights, of `node` over other operands.
  NodeId withOperands(NodeId node, std::span<const NodeId> operands);

  /// Makes room for so many more nodes and operands.
  void reserve(size_t nodes, size_t operands);
  /// A hint that the node will soon be an operand.
  void prefetch(NodeId node) const {
    __builtin_prefetch(nodes_.data() + node);
    __builtin_prefetch(nodes_.data() + std::min(node + 3, size()));
  }

  [[nodiscard]] uint32_t size() const { return static_cast<uint32_t>(nodes_.size()); }
  [[nodiscard]] Op op(NodeId node) const { return nodes_[node].op; }
  /// Valid until the next node is made.
  [[nodiscard]] std::span<const NodeId> operands(NodeId node) const {
    return {words_.data() + nodes_[node].first, nodes_[node].operandCount};
  }
  [[nodiscard]] NodeId operand(NodeId node, uint32_t index) const { return words_[nodes_[node].first + index]; }
  [[nodiscard]] uint32_t operandCount(NodeId node) const { return nodes_[node].operandCount; }
  [[nodiscard]] bool isConstant(NodeId node) const { return op(node) == Op::Constant; }
  [[nodiscard]] bool isVariable(NodeId node) const { return op(node) == Op::Variable; }
  /// Whether its form alone shows that the node is always 0 or 1.
  [[nodiscard]] bool isCondition(NodeId node) const { return nodes_[node].crisp; }
  /// What the connectives of the node and of all below it need.
  [[nodiscard]] Arithmetic arithmetic(NodeId node) const { return nodes_[node].arithmetic; }

  /// Of a constant. References to numbers stay valid as the graph grows.
  [[nodiscard]] const Rational& value(NodeId node) const { return numbers_[parameter(node, 0)]; }
  /// Of a power or a multiple.
  [[nodiscard]] uint32_t times(NodeId node) const { return parameter(node, 0); }
  /// Of a linear node.
  [[nodiscard]] const Rational& bias(NodeId node) const { return numbers_[parameter(node, 0)]; }
  [[nodiscard]] const Rational& weight(NodeId node, uint32_t index) const {
    return numbers_[parameter(node, index + 1)];
  }

  [[nodiscard]] uint32_t variableCount() const { return static_cast<uint32_t>(variableNodes_.size()); }
  [[nodiscard]] VariableId variableId(NodeId node) const { return parameter(node, 0); }
  [[nodiscard]] NodeId variableNode(VariableId id) const { return variableNodes_[id]; }
  /// Empty for a hidden variable.
  [[nodiscard]] const std::string& variableName(VariableId id) const { return names_[id]; }
  [[nodiscard]] bool isHidden(VariableId id) const { return names_[id].empty(); }
  [[nodiscard]] std::optional<NodeId> findVariable(std::string_view name) const;

  /// In a logic with n truth values this is n - 1, and every named variable is a multiple of its inverse.
  /// 0 stands for all of [0, 1]. Set it before anything is solved.
  [[nodiscard]] uint64_t truthSteps() const { return truthSteps_; }
  void setTruthSteps(uint64_t steps) { truthSteps_ = steps; }

 private:
  /// A node's words are its operands, then its parameters.
  struct Node {
    uint32_t first;
    uint32_t operandCount;
    Op op;
    Arithmetic arithmetic;
    bool crisp;
  };

  [[nodiscard]] uint32_t parameter(NodeId node, uint32_t index) const {
    return words_[nodes_[node].first + nodes_[node].operandCount + index];
  }
  uint32_t internNumber(const Rational& value);
  NodeId intern(Op op, std::span<const NodeId> operands, std::span<const uint32_t> parameters);
  NodeId append(Op op, std::span<const NodeId> operands, std::span<const uint32_t> parameters);
  NodeId appendVariable(std::string_view name);

  std::vector<Node> nodes_;
  std::vector<uint32_t> words_;
  IndexSet nodeIndex_;
  std::deque<Rational> numbers_;
  IndexSet numberIndex_;
  std::vector<NodeId> variableNodes_;
  std::vector<std::string> names_;
  IndexSet nameIndex_;
  uint64_t truthSteps_ = 0;
};

}  // namespace ht
