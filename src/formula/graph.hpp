#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>
#include <deque>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formula/connective.hpp"
#include "formula/node_head.hpp"
#include "formula/semantics.hpp"
#include "number/rational.hpp"
#include "support/huge_pages.hpp"
#include "support/index_set.hpp"
#include "support/prefetch.hpp"

namespace ht {

using NodeId = uint32_t;
/// Variables are numbered from 0 in the order they were made.
using VariableId = uint32_t;

constexpr NodeId kNoNode = UINT32_MAX;

/// A closed interval. The range of a quantity or of an ordinary sum has low < high; see formula/quantity.hpp.
struct ValueRange {
  Rational low = 0;
  Rational high = 1;

  [[nodiscard]] Rational width() const { return high - low; }
  /// The number that a node's value in [0, 1] stands for.
  [[nodiscard]] Rational at(const Rational& value) const { return low + width() * value; }
  bool operator==(const ValueRange&) const = default;
};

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
  /// The same for a name that the caller knows to be new. It enters the index only once some name is looked up.
  NodeId newVariable(std::string_view name);
  /// A variable with a range. The name is new, or that of a quantity with the same range.
  NodeId quantity(std::string_view name, const ValueRange& range);
  /// A new variable with no name, for a query's own use. Users never see it, and truthSteps() does not bind it.
  NodeId hiddenVariable();
  /// Any connective that takes only operands. `operands` must not point into this graph.
  NodeId make(Op op, std::span<const NodeId> operands) {
    assert(takesOnlyOperands(op, operands.size()));
    if (operands.size() > 2) return intern(op, operands, {});
    return makeSmall(op, static_cast<uint8_t>(operands.size()), operands.front(), operands.back());
  }
  NodeId make(Op op, std::initializer_list<NodeId> operands) { return make(op, std::span(operands)); }
  /// A power or a multiple, with 1 <= times <= kMaxRepeats.
  NodeId repeat(Op op, NodeId operand, uint32_t times);
  /// The range does not change the node's value, but nodes that differ in it are distinct.
  NodeId linear(const Rational& bias, std::span<const Rational> weights, std::span<const NodeId> operands,
                const std::optional<ValueRange>& range = std::nullopt);
  /// The connective, and the n or the weights and the range, of `node` over other operands.
  NodeId withOperands(NodeId node, std::span<const NodeId> operands);

  /// Makes room for so many more nodes and variables.
  void reserve(size_t nodes, size_t variables);
  /// A hint that the node will soon be read.
  void prefetchNode(NodeId node) const { prefetchAddress(&nodes_[node]); }
  /// A hint that the node will soon be an operand, and that its user will be looked for near it.
  void prefetchOperand(NodeId node) const {
    prefetchAddress(&nodes_[node].head);
    prefetchAddress(&nodes_[std::min(node + kNearNodes, size() - 1)]);
  }

  [[nodiscard]] uint32_t size() const { return static_cast<uint32_t>(size_); }
  [[nodiscard]] Op op(NodeId node) const { return nodes_[node].head.op(); }
  [[nodiscard]] const Connective& traits(NodeId node) const { return connective(op(node)); }
  /// 1 if the node rises with this operand, -1 if it falls, and 0 for a weight of 0.
  [[nodiscard]] int slope(NodeId node, uint32_t index) const {
    if (traits(node).weighted) return weight(node, index).sign();
    return index == 0 && traits(node).firstFalls ? -1 : 1;
  }
  /// Valid until the next node is made.
  [[nodiscard]] std::span<const NodeId> operands(NodeId node) const {
    return {wordsOf(nodes_[node]), operandCount(node)};
  }
  [[nodiscard]] NodeId operand(NodeId node, uint32_t index) const { return wordsOf(nodes_[node])[index]; }
  [[nodiscard]] uint32_t operandCount(NodeId node) const {
    const Node& stored = nodes_[node];
    return stored.head.count() == kSpilled ? stored.words[1] : stored.head.count();
  }
  [[nodiscard]] bool isConstant(NodeId node) const { return op(node) == Op::Constant; }
  [[nodiscard]] bool isVariable(NodeId node) const { return op(node) == Op::Variable; }
  /// Whether its form alone shows that the node is always 0 or 1.
  [[nodiscard]] bool isCondition(NodeId node) const { return !nodes_[node].head.isGraded(); }
  /// What the connectives of the node and of all below it need.
  [[nodiscard]] Arithmetic arithmetic(NodeId node) const { return nodes_[node].head.arithmetic(); }

  /// Of a constant. References to numbers stay valid as the graph grows.
  [[nodiscard]] const Rational& value(NodeId node) const { return numbers_[parameter(node, 0)]; }
  /// Of a power or a multiple.
  [[nodiscard]] uint32_t times(NodeId node) const { return parameter(node, 0); }
  /// Of a linear node.
  [[nodiscard]] const Rational& bias(NodeId node) const { return numbers_[parameter(node, 0)]; }
  [[nodiscard]] const Rational& weight(NodeId node, uint32_t index) const {
    return numbers_[parameter(node, index + 1)];
  }

  /// Only variables and linear nodes can have a range.
  [[nodiscard]] bool hasRanges() const { return hasRanges_; }
  [[nodiscard]] bool hasRange(NodeId node) const { return hasRanges_ && rangeEnds(node) != kNoRange; }
  [[nodiscard]] std::optional<ValueRange> range(NodeId node) const;

  [[nodiscard]] uint32_t variableCount() const { return static_cast<uint32_t>(variableNodes_.size()); }
  [[nodiscard]] VariableId variableId(NodeId node) const { return parameter(node, 0); }
  [[nodiscard]] NodeId variableNode(VariableId id) const { return variableNodes_[id]; }
  /// Empty for a hidden variable.
  [[nodiscard]] const std::string& variableName(VariableId id) const { return names_[id]; }
  [[nodiscard]] bool isHidden(VariableId id) const { return names_[id].empty(); }
  /// Not for two threads at once.
  [[nodiscard]] std::optional<NodeId> findVariable(std::string_view name) const;

  /// In a logic with n truth values this is n - 1, and every named variable is a multiple of its inverse.
  /// 0 stands for all of [0, 1]. Set it before anything is solved.
  [[nodiscard]] uint64_t truthSteps() const { return truthSteps_; }
  /// The same for one node. It is 0 for all but named variables.
  [[nodiscard]] uint64_t truthStepsOf(NodeId node) const {
    return truthSteps_ != 0 && isVariable(node) && !isHidden(variableId(node)) ? truthSteps_ : 0;
  }
  void setTruthSteps(uint64_t steps) { truthSteps_ = steps; }
  /// Empty unless the logic is an ordinal sum or basic logic. Set it before any formula is made.
  [[nodiscard]] const OrdinalSum& ordinalSum() const { return ordinalSum_; }
  void setOrdinalSum(OrdinalSum sum) { ordinalSum_ = std::move(sum); }
  [[nodiscard]] const ProbabilityTable& probabilities() const { return probabilities_; }
  ProbabilityTable& probabilities() { return probabilities_; }

 private:
  /// As indices into `numbers_`. They are a linear node's last two parameters.
  using RangeEnds = std::array<uint32_t, 2>;
  static constexpr RangeEnds kNoRange{0, 0};
  static constexpr uint8_t kSpilled = 3;
  /// Most nodes are made right after their newest operand. Those within this distance of it are found there and stay
  /// out of the index, which saves a cache miss and a slot each.
  static constexpr NodeId kNearNodes = 2;

  /// A node's words are its operands, then its parameters. Up to two stand in the node, a single one twice. Where
  /// there are more, the node holds their place in `spilled_` and the number of operands.
  struct Node {
    /// Leaves unused room untouched.
    Node() {}  // NOLINT(modernize-use-equals-default,*-member-init)
    Node(uint32_t a, uint32_t b, NodeHead ownHead) : words{a, b}, head(ownHead), farUsers(0) {}

    std::array<uint32_t, 2> words;
    /// Its count is that of the operands, or kSpilled.
    NodeHead head;
    /// A Bloom filter of the users that internSmallFar() made. It shows most new nodes to be new, so that making them
    /// need not wait for the index to come from memory.
    uint16_t farUsers;
  };

  [[nodiscard]] const uint32_t* wordsOf(const Node& node) const {
    return node.head.count() == kSpilled ? spilled_.data() + node.words[0] : node.words.data();
  }
  [[nodiscard]] uint32_t parameter(NodeId node, uint32_t index) const {
    return wordsOf(nodes_[node])[operandCount(node) + index];
  }
  uint32_t internNumber(const Rational& value);
  RangeEnds internRange(const ValueRange& range);
  [[nodiscard]] RangeEnds rangeEnds(NodeId node) const;
  static bool takesOnlyOperands(Op op, size_t count);
  void makeRoom(size_t nodes);
  [[nodiscard]] bool isSmall(NodeId node, NodeId a, NodeId b, NodeHead head) const;
  /// As make() on one or two operands: `a` is the first and `b` the last.
  NodeId makeSmall(Op op, uint8_t count, NodeId a, NodeId b);
  NodeId internSmallFar(NodeId a, NodeId b, NodeHead head);
  NodeId intern(Op op, std::span<const NodeId> operands, std::span<const uint32_t> parameters);
  /// The node that matches among those near `newest`; size() if the node belongs there but is new; or else kNoNode.
  template <class Matches>
  [[nodiscard]] NodeId findNear(NodeId newest, const Matches& matches) const;
  NodeId append(Op op, std::span<const NodeId> operands, std::span<const uint32_t> parameters);
  NodeId append(Node node);
  NodeId appendInNewRoom(Node node);
  void indexNames() const;

  /// The first `size_` are in use.
  LargeTable<Node> nodes_;
  size_t size_ = 0;
  /// The size of `nodes_`, which takes a division to ask for.
  size_t room_ = 0;
  std::vector<uint32_t> spilled_;
  IndexSet nodeIndex_;
  /// The latest node that a filter showed to be new. It enters the index later, once its slot has been prefetched.
  NodeId unindexed_ = kNoNode;
  uint32_t unindexedHash_ = 0;
  std::deque<Rational> numbers_;
  IndexSet numberIndex_;
  /// By number; kNoNode for one that is only a weight.
  std::vector<NodeId> constantNodes_;
  std::vector<NodeId> variableNodes_;
  LargeTable<std::string> names_;
  /// Of the first `indexedVariables_`.
  mutable IndexSet nameIndex_;
  mutable VariableId indexedVariables_ = 0;
  uint64_t truthSteps_ = 0;
  OrdinalSum ordinalSum_;
  ProbabilityTable probabilities_;
  /// By variable, up to the last quantity.
  std::vector<RangeEnds> quantityRanges_;
  bool hasRanges_ = false;
};

}  // namespace ht
