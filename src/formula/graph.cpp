#include "formula/graph.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "support/budget.hpp"
#include "support/random.hpp"

namespace ht {
namespace {

uint64_t hashName(std::string_view name) { return std::hash<std::string_view>{}(name); }

uint32_t hashSmall(Op op, uint32_t a, uint32_t b) {
  const uint64_t word = uint64_t{a} << 32U | (b ^ static_cast<uint32_t>(op) << 27U);
  const __uint128_t product = static_cast<__uint128_t>(word) * 0x9e3779b97f4a7c15ULL;
  return static_cast<uint32_t>(product >> 64U) ^ static_cast<uint32_t>(product >> 32U);
}

uint64_t hashNode(Op op, std::span<const NodeId> operands, std::span<const uint32_t> parameters) {
  constexpr uint64_t kOddMultiplier = 0x9e3779b97f4a7c15ULL;
  auto hash = static_cast<uint64_t>(op);
  for (const uint32_t word : operands) hash = hash * kOddMultiplier + word;
  for (const uint32_t word : parameters) hash = hash * kOddMultiplier + word;
  return mixBits(hash);
}

[[noreturn]] void refuseMoreNodes() { throw Stopped("too many subformulas"); }

}  // namespace

bool Graph::takesOnlyOperands(Op op, size_t count) {
  const Connective& rule = connective(op);
  return count != 0 && !rule.repeated && !rule.weighted &&
         (rule.operandCount == Connective::kAnyCount || static_cast<size_t>(rule.operandCount) == count);
}

Graph::Graph() {
  constant(0);
  constant(1);
  nodes_[kZero].head = nodes_[kOne].head = NodeHead::ofCrispConstant();
}

NodeId Graph::constant(const Rational& value) {
  assert(value.sign() >= 0 && value <= 1);
  const uint32_t number = internNumber(value);
  while (number >= constantNodes_.size()) constantNodes_.push_back(kNoNode);
  NodeId& node = constantNodes_[number];
  if (node == kNoNode) node = append({number, number, NodeHead(Op::Constant, 0, NodeHead::ofNothing())});
  return node;
}

NodeId Graph::variable(std::string_view name) {
  assert(!name.empty());
  indexNames();
  const auto matches = [&](VariableId other) { return names_[other] == name; };
  const VariableId id = nameIndex_.findOrInsert(hashName(name), matches, [&] { return variableId(newVariable(name)); });
  indexedVariables_ = variableCount();
  return variableNodes_[id];
}

NodeId Graph::quantity(std::string_view name, const ValueRange& range) {
  const RangeEnds ends = internRange(range);
  const NodeId node = variable(name);
  if (variableId(node) >= quantityRanges_.size()) quantityRanges_.resize(variableId(node) + 1, kNoRange);
  quantityRanges_[variableId(node)] = ends;
  return node;
}

Graph::RangeEnds Graph::internRange(const ValueRange& range) {
  assert(range.low < range.high);
  hasRanges_ = true;
  return {internNumber(range.low), internNumber(range.high)};
}

Graph::RangeEnds Graph::rangeEnds(NodeId node) const {
  if (op(node) == Op::Linear) return {parameter(node, operandCount(node) + 1), parameter(node, operandCount(node) + 2)};
  return isVariable(node) && variableId(node) < quantityRanges_.size() ? quantityRanges_[variableId(node)] : kNoRange;
}

std::optional<ValueRange> Graph::range(NodeId node) const {
  if (!hasRange(node)) return std::nullopt;
  const auto [low, high] = rangeEnds(node);
  return ValueRange{numbers_[low], numbers_[high]};
}

NodeId Graph::hiddenVariable() { return newVariable({}); }

std::optional<NodeId> Graph::findVariable(std::string_view name) const {
  indexNames();
  const VariableId id = nameIndex_.find(hashName(name), [&](VariableId other) { return names_[other] == name; });
  if (id == IndexSet::kAbsent) return std::nullopt;
  return variableNodes_[id];
}

void Graph::indexNames() const {
  if (indexedVariables_ == variableCount()) return;
  nameIndex_.reserve(variableCount() - indexedVariables_);
  for (VariableId& id = indexedVariables_; id < variableCount(); ++id) {
    if (!isHidden(id)) nameIndex_.insert(hashName(names_[id]), id);
  }
}

NodeId Graph::repeat(Op op, NodeId operand, uint32_t times) {
  assert(connective(op).repeated && times >= 1 && times <= kMaxRepeats);
  return intern(op, std::array{operand}, std::array{times});
}

NodeId Graph::linear(const Rational& bias, std::span<const Rational> weights, std::span<const NodeId> operands,
                     const std::optional<ValueRange>& range) {
  assert(weights.size() == operands.size());
  std::vector<uint32_t> parameters{internNumber(bias)};
  for (const Rational& factor : weights) parameters.push_back(internNumber(factor));
  for (const uint32_t end : range ? internRange(*range) : kNoRange) parameters.push_back(end);
  return intern(Op::Linear, operands, parameters);
}

NodeId Graph::withOperands(NodeId node, std::span<const NodeId> operands) {
  if (std::ranges::equal(operands, this->operands(node))) return node;
  if (connective(op(node)).repeated) return repeat(op(node), operands[0], times(node));
  if (!traits(node).weighted) return make(op(node), operands);
  std::vector<uint32_t> parameters(1 + operands.size() + kNoRange.size());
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

template <class Matches>
inline NodeId Graph::findNear(NodeId newest, const Matches& matches) const {
  for (NodeId distance = 1; distance <= kNearNodes; ++distance) {
    if (newest + distance == size() || matches(newest + distance)) return newest + distance;
  }
  return kNoNode;
}

[[gnu::noinline]] NodeId Graph::appendInNewRoom(Node node) {
  makeRoom(1);
  nodes_[size_] = node;
  return static_cast<NodeId>(size_++);
}

inline NodeId Graph::append(Node node) {
  if (size_ == room_) return appendInNewRoom(node);
  nodes_[size_] = node;
  return static_cast<NodeId>(size_++);
}

inline bool Graph::isSmall(NodeId node, NodeId a, NodeId b, NodeHead head) const {
  const Node& stored = nodes_[node];
  return stored.words[0] == a && stored.words[1] == b && stored.head == head;
}

NodeId Graph::makeSmall(Op op, uint8_t count, NodeId a, NodeId b) {
  const NodeHead head(op, count, nodes_[a].head | nodes_[b].head);
  const NodeId near = findNear(std::max(a, b), [&](NodeId other) { return isSmall(other, a, b, head); });
  if (near == kNoNode) return internSmallFar(a, b, head);
  return near == size() ? append({a, b, head}) : near;
}

[[gnu::noinline]] NodeId Graph::internSmallFar(NodeId a, NodeId b, NodeHead head) {
  if (unindexed_ != kNoNode) nodeIndex_.insert(unindexedHash_, unindexed_);
  unindexed_ = kNoNode;
  const uint32_t hash = hashSmall(head.op(), a, b);
  const auto bitOfA = static_cast<uint16_t>(1U << (hash & 15U));
  const auto bitOfB = static_cast<uint16_t>(1U << (hash >> 4U & 15U));
  const bool mayExist = (nodes_[a].farUsers & bitOfA) != 0 && (nodes_[b].farUsers & bitOfB) != 0;
  nodes_[a].farUsers |= bitOfA;
  nodes_[b].farUsers |= bitOfB;
  const auto matches = [&](NodeId other) { return isSmall(other, a, b, head); };
  const auto add = [&] { return append({a, b, head}); };
  if (mayExist) return nodeIndex_.findOrInsert(hash, matches, add);
  nodeIndex_.prefetch(hash);
  unindexedHash_ = hash;
  return unindexed_ = add();
}

NodeId Graph::intern(Op op, std::span<const NodeId> operands, std::span<const uint32_t> parameters) {
  const auto matches = [&](NodeId other) {
    if (this->op(other) != op || operandCount(other) != operands.size()) return false;
    const uint32_t* words = wordsOf(nodes_[other]);
    const auto isNext = [&](uint32_t word) { return word == *words++; };
    return std::ranges::all_of(operands, isNext) && std::ranges::all_of(parameters, isNext);
  };
  // Without operands, the search starts at node 0, since kNoNode + 1 wraps around to it.
  const NodeId near = findNear(operands.empty() ? kNoNode : std::ranges::max(operands), matches);
  const auto add = [&] { return append(op, operands, parameters); };
  if (near == kNoNode) return nodeIndex_.findOrInsert(hashNode(op, operands, parameters), matches, add);
  return near == size() ? add() : near;
}

void Graph::reserve(size_t nodes, size_t variables) {
  if (size_ + nodes > room_) makeRoom(nodes);
  // Most nodes are found near their operands, and stay out of the index.
  nodeIndex_.reserve(nodes / 8);
  if (variableCount() != 0) return;
  names_.reserve(variables);
  variableNodes_.reserve(variables);
}

[[gnu::noinline]] void Graph::makeRoom(size_t nodes) {
  constexpr size_t kMostNodes = INT32_MAX;
  if (size_ == kMostNodes) refuseMoreNodes();
  const size_t room = std::min(size_ + std::max(nodes, size_), kMostNodes);
  LargeTable<Node> larger(room);
  std::copy_n(nodes_.begin(), size_, larger.begin());
  nodes_ = std::move(larger);
  room_ = room;
}

NodeId Graph::append(Op op, std::span<const NodeId> operands, std::span<const uint32_t> parameters) {
  NodeHead below = NodeHead::ofNothing();
  for (const NodeId operand : operands) below = below | nodes_[operand].head;
  const auto count = static_cast<uint32_t>(operands.size());
  const size_t wordCount = count + parameters.size();
  if (wordCount < kSpilled) {
    const NodeHead head(op, static_cast<uint8_t>(count), below);
    return append({operands.empty() ? parameters.front() : operands.front(), parameters.back(), head});
  }
  if (spilled_.size() + wordCount >= INT32_MAX) refuseMoreNodes();
  const Node node{static_cast<uint32_t>(spilled_.size()), count, NodeHead(op, kSpilled, below)};
  spilled_.insert(spilled_.end(), operands.begin(), operands.end());
  spilled_.insert(spilled_.end(), parameters.begin(), parameters.end());
  return append(node);
}

NodeId Graph::newVariable(std::string_view name) {
  const NodeId node = append({variableCount(), variableCount(), NodeHead::ofVariable()});
  // A failed allocation may have left a name without a node.
  if (names_.size() != variableCount()) names_.pop_back();
  names_.emplace_back(name);
  variableNodes_.push_back(node);
  return node;
}

}  // namespace ht
