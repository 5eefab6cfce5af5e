#include "presolve/equalities.hpp"

#include <optional>
#include <utility>

#include "presolve/sum_builder.hpp"
#include "support/index_set.hpp"
#include "support/random.hpp"

namespace ht::presolve {
namespace {

/// A binary clause: two literals that add up to at least 1, which is the same for a <= b and for 1 - b <= 1 - a.
/// Each is packed as twice its node, plus 1 if negated; the lesser node comes first.
struct Clause {
  uint32_t first;
  uint32_t second;

  [[nodiscard]] Clause converse() const { return {first ^ 1U, second ^ 1U}; }
  [[nodiscard]] uint64_t hash() const { return mixBits(uint64_t{first} << 32U | second); }
  bool operator==(const Clause&) const = default;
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

std::optional<Clause> makeClause(const Graph& graph, Literal a, Literal b) {
  if (!isUseful(graph, a.node, b.node)) return std::nullopt;
  const uint32_t first = packLiteral(graph, a.node, a.negated);
  const uint32_t second = packLiteral(graph, b.node, b.negated);
  if ((first ^ second) == 1) return std::nullopt;
  return first < second ? Clause{first, second} : Clause{second, first};
}

std::optional<Clause> clauseOf(const Graph& graph, Comparison constraint) {
  if (constraint.strict) return std::nullopt;
  const bool isOne = constraint.low == Graph::kOne;
  if (!isOne && constraint.high != Graph::kZero)
    return makeClause(graph, {constraint.low, true}, {constraint.high, false});
  const NodeId node = isOne ? constraint.high : constraint.low;
  const Op op = graph.op(node);
  const bool implies = connective(op).isImplication();
  if (graph.operandCount(node) != 2 || !(isOne ? implies || op == Op::LukOr : op == Op::LukAnd)) return std::nullopt;
  return makeClause(graph, {graph.operand(node, 0), implies || !isOne}, {graph.operand(node, 1), !isOne});
}

/// What a clause and its converse say together. A complement goes on the side that is not a variable.
Equality equalityOf(Workspace& work, Clause clause) {
  NodeId plain = clause.first / 2;
  NodeId other = clause.second / 2;
  if (((clause.first ^ clause.second) & 1U) != 0) return {plain, other};
  if (work.graph.isVariable(other) || work.graph.isConstant(plain)) std::swap(plain, other);
  return {plain, work.complement(other)};
}

}  // namespace

std::vector<Equality> takeEqualities(Workspace& work, std::vector<Comparison>& constraints) {
  constexpr Comparison kTaken{kNoNode, kNoNode};
  std::vector<Equality> equalities;
  IndexSet earlier;
  const auto find = [&](Clause clause) {
    return earlier.find(clause.hash(), [&](uint32_t other) {
      return constraints[other] != kTaken && clauseOf(work.graph, constraints[other]) == clause;
    });
  };
  for (uint32_t index = 0; index < constraints.size(); ++index) {
    work.budget->pollSometimes();
    const std::optional<Clause> clause = clauseOf(work.graph, constraints[index]);
    if (!clause) continue;
    if (const uint32_t partner = find(clause->converse()); partner != IndexSet::kAbsent) {
      constraints[partner] = constraints[index] = kTaken;
      equalities.push_back(equalityOf(work, *clause));
    } else if (find(*clause) == IndexSet::kAbsent) {
      earlier.insert(clause->hash(), index);
    }
  }
  if (!equalities.empty()) std::erase(constraints, kTaken);
  return equalities;
}

}  // namespace ht::presolve
