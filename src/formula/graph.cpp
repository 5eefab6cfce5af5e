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

constexpr NodeId kNearNodes = 2;

uint64_t hashNode(Op op, std::span<const NodeId> operands, std::span<const uint32_t> parameters) {
  constexpr uint64_t kOddMultiplier = 0x9e3779b97f4a7c15ULL;
  auto hash = static_cast<uint64_t>(op);
  for (const uint32_t word : operands) hash = hash * kOddMultiplier + word;
  for (const uint32_t word : parameters) hash = hash * kOddMultiplier + word;
  return mixBits(hash);
}

/// A table, as the switch in connective() is a jump that the processor cannot foresee.
constexpr auto kArithmeticOf = [] {
  std::array<Arithmetic, kOpCount> table{};
  for (size_t op = 0; op < table.size(); ++op) table.at(op) = connective(static_cast<Op>(op)).arithmetic;
  return table;
}();

bool alwaysCrisp(Op op) { return op == Op::GodelNot || op == Op::Delta || op == Op::AtMost || op == Op::Below; }

}  // namespace

Graph::Graph() {
  constant(0);
  constant(1);
  nodes_[kZero].crisp = nodes_[kOne].crisp = true;
}

NodeId Graph::constant(const Rational& value) {
  assert(value.sign() >= 0 && value <= 1);
  return intern(Op::Constant, {}, std::array{internNumber(value)});
}

NodeId Graph::variable(std::string_view name) {
  assert(!name.empty());
  if (const std::optional<NodeId> known = findVariable(name)) return *known;
  const NodeId node = appendVariable(name);
  nameIndex_.insert(hashName(name), variableId(node));
  return node;
}

NodeId Graph::hiddenVariable() { return appendVariable({}); }

std::optional<NodeId> Graph::findVariable(std::string_view name) const {
  const VariableId id = nameIndex_.find(hashName(name), [&](VariableId other) { return names_[other] == name; });
  if (id == IndexSet::kAbsent) return std::nullopt;
  return variableNodes_[id];
}

NodeId Graph::make(Op op, std::span<const NodeId> operands) {
  assert(!operands.empty() && !connective(op).repeated && op != Op::Linear);
  assert(connective(op).operandCount == Connective::kAnyCount ||
         connective(op).operandCount == static_cast<int>(operands.size()));
  return intern(op, operands, {});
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
  const uint64_t hash = value.hash();
  uint32_t index = numberIndex_.find(hash, [&](uint32_t other) { return numbers_[other] == value; });
  if (index == IndexSet::kAbsent) {
    index = static_cast<uint32_t>(numbers_.size());
    numbers_.push_back(value);
    numberIndex_.insert(hash, index);
  }
  return index;
}

// Most nodes are made right after their newest operand. Those are found there and stay out of the index, which saves
// a cache miss and a slot each.
NodeId Graph::intern(Op op, std::span<const NodeId> operands, std::span<const uint32_t> parameters) {
  const auto matches = [&](NodeId other) {
    const Node& stored = nodes_[other];
    if (stored.op != op || stored.operandCount != operands.size()) return false;
    const uint32_t* words = words_.data() + stored.first;
    const auto isNext = [&](uint32_t word) { return word == *words++; };
    return std::ranges::all_of(operands, isNext) && std::ranges::all_of(parameters, isNext);
  };
  const NodeId newest = operands.empty() ? 0 : std::ranges::max(operands);
  const NodeId nearEnd = operands.empty() ? 0 : newest + kNearNodes + 1;
  const bool isNear = size() < nearEnd;
  const uint64_t hash = isNear ? 0 : hashNode(op, operands, parameters);
  if (!isNear) nodeIndex_.prefetch(hash);
  for (NodeId near = newest + 1; near < std::min(nearEnd, size()); ++near) {
    if (matches(near)) return near;
  }
  if (isNear) return append(op, operands, parameters);

  NodeId node = nodeIndex_.find(hash, matches);
  if (node == IndexSet::kAbsent) {
    node = append(op, operands, parameters);
    nodeIndex_.insert(hash, node);
  }
  return node;
}

void Graph::reserve(size_t nodes, size_t operands) {
  const auto makeRoom = [](auto& table, size_t more) {
    if (table.size() + more > table.capacity()) {
      reserveForRandomReads(table, table.size() + std::max(more, table.size()));
    }
  };
  makeRoom(nodes_, nodes);
  makeRoom(words_, operands);
}

NodeId Graph::append(Op op, std::span<const NodeId> operands, std::span<const uint32_t> parameters) {
  if (words_.size() + operands.size() + parameters.size() >= INT32_MAX) throw Stopped("too many subformulas");
  const auto first = static_cast<uint32_t>(words_.size());
  unsigned arithmetic = kArithmeticOf[static_cast<size_t>(op)];
  bool crispOperands = !operands.empty() && op != Op::Linear;
  for (const NodeId below : operands) {
    arithmetic |= nodes_[below].arithmetic;
    crispOperands = crispOperands && nodes_[below].crisp;
    words_.push_back(below);
  }
  for (const uint32_t word : parameters) words_.push_back(word);
  nodes_.emplace_back() = {first, static_cast<uint32_t>(operands.size()), op, static_cast<Arithmetic>(arithmetic),
                           crispOperands || alwaysCrisp(op)};
  return size() - 1;
}

NodeId Graph::appendVariable(std::string_view name) {
  const NodeId node = append(Op::Variable, {}, std::array{variableCount()});
  // Resizing rather than appending keeps the two tables in step after a failed allocation.
  names_.resize(variableCount() + 1);
  names_.back() = name;
  variableNodes_.push_back(node);
  return node;
}

}  // namespace ht
