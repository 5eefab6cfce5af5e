#include "formula/graph.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "support/budget.hpp"
#include "support/huge_pages.hpp"
#include "support/random.hpp"

namespace ht {
namespace {

uint64_t hashName(std::string_view name) { return std::hash<std::string_view>{}(name); }

uint64_t hashNode(Op op, std::span<const NodeId> operands, std::span<const uint32_t> parameters) {
  constexpr uint64_t kOddMultiplier = 0x9e3779b97f4a7c15ULL;
  auto hash = static_cast<uint64_t>(op);
  for (const uint32_t word : operands) hash = hash * kOddMultiplier + word;
  for (const uint32_t word : parameters) hash = hash * kOddMultiplier + word;
  return mixBits(hash);
}

[[maybe_unused]] bool takesOnlyOperands(Op op, size_t count) {
  const Connective rule = connective(op);
  return count != 0 && !rule.repeated && op != Op::Linear &&
         (rule.operandCount == Connective::kAnyCount || static_cast<size_t>(rule.operandCount) == count);
}

constexpr NodeId kMostNodes = INT32_MAX;

[[noreturn]] void refuseMoreNodes() { throw Stopped("too many subformulas"); }

}  // namespace

Graph::Graph() {
  constant(0);
  constant(1);
  nodes_[kZero].traits = nodes_[kOne].traits = 0;
}

NodeId Graph::constant(const Rational& value) {
  assert(value.sign() >= 0 && value <= 1);
  return intern(Op::Constant, {}, std::array{internNumber(value)});
}

NodeId Graph::variable(std::string_view name) {
  assert(!name.empty());
  const auto matches = [&](VariableId other) { return names_[other] == name; };
  return variableNodes_[nameIndex_.findOrInsert(hashName(name), matches,
                                                [&] { return variableId(appendVariable(name)); })];
}

void Graph::prefetchVariable(std::string_view name) const { nameIndex_.prefetch(hashName(name)); }

NodeId Graph::hiddenVariable() { return appendVariable({}); }

std::optional<NodeId> Graph::findVariable(std::string_view name) const {
  const VariableId id = nameIndex_.find(hashName(name), [&](VariableId other) { return names_[other] == name; });
  if (id == IndexSet::kAbsent) return std::nullopt;
  return variableNodes_[id];
}

NodeId Graph::make(Op op, std::span<const NodeId> operands) {
  assert(takesOnlyOperands(op, operands.size()));
  if (operands.size() > 2) return intern(op, operands, {});
  return makeSmall(op, static_cast<uint8_t>(operands.size()), operands.front(), operands.back());
}

NodeId Graph::repeat(Op op, NodeId operand, uint32_t times) {
  assert(connective(op).repeated && times >= 1 && times <= kMaxRepeats);
  return intern(op, std::array{operand}, std::array{times});
}

NodeId Graph::linear(const Rational& bias, std::span<const Rational> weights, std::span<const NodeId> operands) {
  assert(weights.size() == operands.size());
  std::vector<uint32_t> parameters{internNumber(bias)};
  for (const Rational& factor : weights) parameters.push_back(internNumber(factor));
  return intern(Op::Linear, operands, parameters);
}

NodeId Graph::withOperands(NodeId node, std::span<const NodeId> operands) {
  if (std::ranges::equal(operands, this->operands(node))) return node;
  if (connective(op(node)).repeated) return repeat(op(node), operands[0], times(node));
  if (op(node) != Op::Linear) return make(op(node), operands);
  std::vector<uint32_t> parameters(operands.size() + 1);
  for (uint32_t index = 0; index < parameters.size(); ++index) parameters[index] = parameter(node, index);
  return intern(Op::Linear, operands, parameters);
}

uint32_t Graph::internNumber(const Rational& value) {
  const auto matches = [&](uint32_t other) { return numbers_[other] == value; };
  return numberIndex_.findOrInsert(value.hash(), matches, [&] {
    numbers_.push_back(value);
    return static_cast<uint32_t>(numbers_.size() - 1);
  });
}

template <class Hash, class Matches, class Append>
inline NodeId Graph::findOrAppend(NodeId newest, const Hash& hash, const Matches& matches, const Append& append) {
  const NodeId count = size();
  for (NodeId distance = 1; distance <= kNearNodes; ++distance) {
    if (newest + distance == count) return append();
    if (matches(newest + distance)) return newest + distance;
  }
  return nodeIndex_.findOrInsert(hash(), matches, append);
}

inline NodeId Graph::append(const Node& node) {
  const NodeId id = size();
  if (id >= kMostNodes) refuseMoreNodes();
  nodes_.push_back(node);
  return id;
}

inline uint16_t Graph::traitsOf(Op op, unsigned ofOperands) {
  struct Rule {
    uint8_t kept;
    uint8_t added;
  };
  // A table, as the switch in connective() is a jump that the processor cannot foresee.
  static constexpr auto kRules = [] {
    std::array<Rule, kOpCount> table{};
    for (size_t index = 0; index < table.size(); ++index) {
      const auto each = static_cast<Op>(index);
      const bool crisp = each == Op::GodelNot || each == Op::Delta || each == Op::AtMost || each == Op::Below;
      const bool graded = each == Op::Constant || each == Op::Variable || each == Op::Linear;
      table.at(index) = {static_cast<uint8_t>(kSumsAndProducts | (crisp ? 0 : kGraded)),
                         static_cast<uint8_t>(connective(each).arithmetic | (graded ? kGraded : 0))};
    }
    return table;
  }();
  const Rule& rule = kRules[static_cast<size_t>(op)];
  return (ofOperands & rule.kept) | rule.added;
}

inline Graph::Node Graph::smallNode(Op op, uint8_t count, NodeId a, NodeId b) const {
  return {a, b, op, count, traitsOf(op, nodes_[a].traits | nodes_[b].traits)};
}

NodeId Graph::makeSmall(Op op, uint8_t count, NodeId a, NodeId b) {
  assert(takesOnlyOperands(op, count));
  // Nothing can use the newest node yet. This commonest case calls nothing, and so saves no registers.
  const NodeId id = std::max(a, b) + 1;
  const bool hasRoom = nodes_.size() != nodes_.capacity() && id < kMostNodes;
  if (nodes_.begin() + id != nodes_.end() || !hasRoom) return internSmall(op, count, a, b);
  const uint16_t traits = traitsOf(op, nodes_[a].traits | nodes_[b].traits);
  nodes_.emplace_back(a, b, op, count, traits);
  return id;
}

[[gnu::noinline]] NodeId Graph::internSmall(Op op, uint8_t count, NodeId a, NodeId b) {
  const auto matches = [&](NodeId other) {
    const Node& stored = nodes_[other];
    return ((stored.words[0] ^ a) | (stored.words[1] ^ b)) == 0 && stored.op == op && stored.count == count;
  };
  return findOrAppend(
      std::max(a, b), [&] { return hashSmall(op, a, b); }, matches, [&] { return append(smallNode(op, count, a, b)); });
}

NodeId Graph::intern(Op op, std::span<const NodeId> operands, std::span<const uint32_t> parameters) {
  const auto matches = [&](NodeId other) {
    if (nodes_[other].op != op || operandCount(other) != operands.size()) return false;
    const uint32_t* words = wordsOf(nodes_[other]);
    const auto isNext = [&](uint32_t word) { return word == *words++; };
    return std::ranges::all_of(operands, isNext) && std::ranges::all_of(parameters, isNext);
  };
  // A node with no operands counts as lying above one before the first.
  const NodeId newest = operands.empty() ? kNoNode : std::ranges::max(operands);
  return findOrAppend(
      newest, [&] { return hashNode(op, operands, parameters); }, matches,
      [&] { return append(op, operands, parameters); });
}

void Graph::reserve(size_t nodes) {
  if (size() + nodes > nodes_.capacity()) reserveInHugePages(nodes_, size() + std::max<size_t>(nodes, size()));
}

NodeId Graph::append(Op op, std::span<const NodeId> operands, std::span<const uint32_t> parameters) {
  unsigned traits = 0;
  for (const NodeId below : operands) traits |= nodes_[below].traits;
  Node node{0, 0, op, kSpilled, traitsOf(op, traits)};
  const size_t wordCount = operands.size() + parameters.size();
  if (wordCount <= node.words.size()) {
    node.words = {operands.empty() ? parameters.front() : operands.front(), parameters.back()};
    node.count = static_cast<uint8_t>(operands.size());
    return append(node);
  }
  if (spilled_.size() + wordCount >= INT32_MAX) refuseMoreNodes();
  node.words = {static_cast<uint32_t>(spilled_.size()), static_cast<uint32_t>(operands.size())};
  spilled_.insert(spilled_.end(), operands.begin(), operands.end());
  spilled_.insert(spilled_.end(), parameters.begin(), parameters.end());
  return append(node);
}

NodeId Graph::appendVariable(std::string_view name) {
  const NodeId node = append({variableCount(), variableCount(), Op::Variable, 0, kGraded});
  // Resizing rather than appending keeps the two tables in step after a failed allocation.
  names_.resize(variableCount() + 1);
  names_.back() = name;
  variableNodes_.push_back(node);
  return node;
}

}  // namespace ht
