// Basic logic through ordinal sums of Łukasiewicz parts (Aglianò and Montagna).
//
// Any finitely many values of any continuous t-norm can be copied into such a sum, with their order and the results of
// the connectives on them; n variables need at most n + 1 parts. So conditions have a solution in some continuous
// t-norm exactly if they have one in such a sum. A value there is a part and a place in it. Two values in one part are
// combined by Łukasiewicz's connective, and to a value in a lower part any higher one acts as 1. Parts are numbers that
// are only compared, so the translation is linear in size however many there are.
#include "logics/basic/positions.hpp"

#include <string>

#include "formula/condition.hpp"
#include "formula/walk.hpp"

namespace ht {
namespace {

void requireBasic(const Graph& graph, NodeId node) {
  if (const std::string fault = whyNotBasic(graph, node); !fault.empty()) throw Unsupported(fault);
}

}  // namespace

Position Positions::positionOf(NodeId formula) {
  return mapUpInSum(source_, source_.ordinalSum(), formula, images_, [&](NodeId node) { return imageOf(node); });
}

NodeId Positions::translate(NodeId condition) { return positionOf(condition).place; }

NodeId Positions::atMost(Position a, Position b) { return combine(Op::AtMost, a, b).place; }

Position Positions::imageOf(NodeId node) {
  const auto fold = [&](Op op, const std::vector<NodeId>& operands) {
    Position result = images_.at(operands[0]);
    for (size_t index = 1; index < operands.size(); ++index) result = combine(op, result, images_.at(operands[index]));
    return result;
  };
  if (const std::optional<SumConnective> connective = sumConnectiveOf(source_, node)) {
    if (connective->kind != SumConnective::Kind::Power) {
      return fold(connective->kind == SumConnective::Kind::And ? Op::LukAnd : Op::LukImplies, connective->operands);
    }
    const Position base = images_.at(connective->operands[0]);
    return {base.part, target_.repeat(Op::LukPower, base.place, connective->times)};
  }
  requireBasic(source_, node);
  if (source_.isConstant(node)) return {node, node};
  if (source_.isVariable(node)) return imageOfVariable(node);
  const Connective& traits = source_.traits(node);
  const std::vector<NodeId> operands(source_.operands(node).begin(), source_.operands(node).end());
  if (traits.operandCount != 1) return fold(source_.op(node), operands);
  const Position operand = images_.at(operands[0]);
  return traits.isNegation() ? combine(Op::AtMost, operand, {Graph::kZero, Graph::kZero})
                             : combine(Op::AtMost, {Graph::kOne, Graph::kOne}, operand);
}

Position Positions::imageOfVariable(NodeId variable) {
  const auto make = [&](const char* suffix) {
    if (&source_ == &target_) return target_.hiddenVariable();
    return target_.variable(source_.variableName(source_.variableId(variable)) + suffix);
  };
  const Position free{make(".part"), make(".place")};
  const auto unlessTop = [&](NodeId own, NodeId other) {
    return target_.make(Op::Max, {own, target_.make(Op::Delta, {other})});
  };
  variables_.push_back({variable, free, {unlessTop(free.part, free.place), unlessTop(free.place, free.part)}});
  return variables_.back().position;
}

std::pair<NodeId, NodeId> Positions::placesInLowerPart(Position a, Position b) {
  const auto seen = [&](Position own, Position other) {
    // A condition has its part at 1 only where its place is.
    if (own.part == other.part || own.part == own.place || other.part == Graph::kOne) return own.place;
    return target_.make(Op::Max, {own.place, compare(target_, own.part, Relation::Greater, other.part)});
  };
  return {seen(a, b), seen(b, a)};
}

Position Positions::combine(Op op, Position a, Position b) {
  const Connective& traits = connective(op);
  const auto both = [&](Op lattice, NodeId x, NodeId y) { return x == y ? x : target_.make(lattice, {x, y}); };
  if (traits.isLattice() && a.part == a.place && b.part == b.place) {
    const NodeId condition = both(op, a.place, b.place);
    return {condition, condition};
  }
  if (traits.isOr()) {
    const auto ifHighest = [&](Position own, Position other) {
      return both(Op::Min, own.place, compare(target_, own.part, Relation::GreaterEqual, other.part));
    };
    return {both(op, a.part, b.part), both(op, ifHighest(a, b), ifHighest(b, a))};
  }
  const auto [first, second] = placesInLowerPart(a, b);
  const NodeId place = target_.make(op, {first, second});
  if (traits.isCrisp()) return {place, place};
  if (traits.isAnd()) return {both(Op::Min, a.part, b.part), place};
  const NodeId isTop = target_.make(Op::Delta, {place});
  return {b.part == Graph::kZero ? isTop : both(Op::Max, b.part, isTop), place};
}

NodeId readInSum(Graph& graph, NodeId formula, const OrdinalSum& sum, std::unordered_map<NodeId, NodeId>& images) {
  return mapUpInSum(graph, graph.ordinalSum(), formula, images, [&](NodeId node) {
    if (std::optional<SumConnective> connective = sumConnectiveOf(graph, node)) {
      for (NodeId& operand : connective->operands) operand = images.at(operand);
      return makeInSum(graph, sum, *connective);
    }
    requireBasic(graph, node);
    return graph.withOperands(node, mappedOperands(graph, node, images));
  });
}

}  // namespace ht
