#include "presolve/equalities.hpp"

#include <optional>
#include <utility>

#include "presolve/sum.hpp"
#include "support/index_set.hpp"
#include "support/random.hpp"

namespace ht::presolve {
namespace {

/// Says that two literals add up to at least 1, which is the same for a <= b and for 1 - b <= 1 - a.
/// Each is packed as twice its node, plus 1 if negated; the lesser node comes first.
struct Cover {
  uint32_t first;
  uint32_t second;

  [[nodiscard]] Cover converse() const { return {first ^ 1U, second ^ 1U}; }
  [[nodiscard]] uint64_t hash() const { return mixBits(uint64_t{first} << 32U | second); }
  bool operator==(const Cover&) const = default;
};

uint32_t packLiteral(const Graph& graph, NodeId node, bool negated) {
  for (uint32_t depth = 0; depth < kFewOperands && graph.op(node) == Op::Complement; ++depth) {
    node = graph.operand(node, 0);
    negated = !negated;
  }
  return 2 * node + (negated ? 1 : 0);
}

/// A constant's equality with anything but a sum says no more to presolve than its two bounds.
bool isUseful(const Graph& graph, NodeId a, NodeId b) {
  if (graph.isConstant(a)) return graph.traits(b).isClampedSum() || graph.isVariable(b);
  return !graph.isConstant(b) || graph.traits(a).isClampedSum() || graph.isVariable(a);
}

std::optional<Cover> makeCover(const Graph& graph, Literal a, Literal b) {
  if (!isUseful(graph, a.node, b.node)) return std::nullopt;
  const uint32_t first = packLiteral(graph, a.node, a.negated);
  const uint32_t second = packLiteral(graph, b.node, b.negated);
  if ((first ^ second) == 1) return std::nullopt;
  return first < second ? Cover{first, second} : Cover{second, first};
}

std::optional<Cover> coverOf(const Graph& graph, Comparison constraint) {
  if (constraint.strict) return std::nullopt;
  const bool isOne = constraint.low == Graph::kOne;
  if (!isOne && constraint.high != Graph::kZero)
    return makeCover(graph, {constraint.low, true}, {constraint.high, false});
  const NodeId node = isOne ? constraint.high : constraint.low;
  const Op op = graph.op(node);
  const bool implies = connective(op).isImplication();
  if (graph.operandCount(node) != 2 || !(isOne ? implies || op == Op::LukOr : op == Op::LukAnd)) return std::nullopt;
  return makeCover(graph, {graph.operand(node, 0), implies || !isOne}, {graph.operand(node, 1), !isOne});
}

/// What a cover and its converse say together. A complement goes on the side that is not a variable.
Equality equalityOf(Workspace& work, Cover cover) {
  NodeId plain = cover.first / 2;
  NodeId other = cover.second / 2;
  if (((cover.first ^ cover.second) & 1U) != 0) return {plain, other};
  if (work.graph.isVariable(other) || work.graph.isConstant(plain)) std::swap(plain, other);
  return {plain, work.complement(other)};
}

}  // namespace

std::vector<Equality> takeEqualities(Workspace& work, std::vector<Comparison>& constraints) {
  constexpr Comparison kTaken{kNoNode, kNoNode};
  std::vector<Equality> equalities;
  IndexSet earlier;
  const auto find = [&](Cover cover) {
    return earlier.find(cover.hash(), [&](uint32_t other) {
      return constraints[other] != kTaken && coverOf(work.graph, constraints[other]) == cover;
    });
  };
  for (uint32_t index = 0; index < constraints.size(); ++index) {
    work.budget->pollSometimes();
    const std::optional<Cover> cover = coverOf(work.graph, constraints[index]);
    if (!cover) continue;
    if (const uint32_t partner = find(cover->converse()); partner != IndexSet::kAbsent) {
      constraints[partner] = constraints[index] = kTaken;
      equalities.push_back(equalityOf(work, *cover));
    } else if (find(*cover) == IndexSet::kAbsent) {
      earlier.insert(cover->hash(), index);
    }
  }
  if (!equalities.empty()) std::erase(constraints, kTaken);
  return equalities;
}

}  // namespace ht::presolve
