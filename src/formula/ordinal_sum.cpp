#include "formula/ordinal_sum.hpp"

#include <algorithm>
#include <array>

#include "formula/logic.hpp"

namespace ht {
namespace {

using SumKind = SumConnective::Kind;

/// A power in a Gödel part is a minimum of one operand.
Op opInPart(SumKind kind, Logic logic) {
  if (kind == SumKind::Implies) return implicationOf(logic);
  return kind == SumKind::And ? strongAndOf(logic) : powerOf(logic);
}

/// The formula whose place in the part this node is, or kNoNode.
NodeId formulaOfPlace(const Graph& graph, const SumPart& part, NodeId node) {
  if (!graph.traits(node).weighted || graph.operandCount(node) != 1) return kNoNode;
  const Rational length = part.length();
  const bool fits = (graph.weight(node, 0) * length).isOne() && graph.bias(node) * length == -part.low;
  return fits ? graph.operand(node, 0) : kNoNode;
}

/// x where the node is min(x, delta(below)), or kNoNode.
NodeId withoutGate(const Graph& graph, NodeId node, NodeId below) {
  if (graph.op(node) != Op::Min || graph.operandCount(node) != 2) return kNoNode;
  const NodeId gate = graph.operand(node, 1);
  return graph.op(gate) == Op::Delta && graph.operand(gate, 0) == below ? graph.operand(node, 0) : kNoNode;
}

/// The connective whose place in the part this node is. A power in a Gödel part does not show its n, and has 0.
std::optional<SumConnective> connectiveInPart(const Graph& graph, const SumPart& part, NodeId node) {
  SumConnective found;
  if (graph.operandCount(node) == 1) found.kind = SumKind::Power;
  if (graph.traits(node).isImplication()) found.kind = SumKind::Implies;
  if (graph.op(node) != opInPart(found.kind, part.logic)) return std::nullopt;
  if (graph.traits(node).repeated) found.times = graph.times(node);
  for (const NodeId operand : graph.operands(node)) found.operands.push_back(formulaOfPlace(graph, part, operand));
  if (found.times == 1 || std::ranges::count(found.operands, kNoNode) != 0) return std::nullopt;
  return found;
}

}  // namespace

OrdinalSum evenSum(std::span<const Logic> logics) {
  const auto count = static_cast<int64_t>(logics.size());
  OrdinalSum sum;
  for (int64_t index = 0; index < count; ++index) {
    sum.push_back({logics[index], Rational(index, count), Rational(index + 1, count)});
  }
  return sum;
}

OrdinalSum basicLogicStandIn() { return evenSum(std::array{Logic::Lukasiewicz}); }

NodeId placeIn(Graph& graph, const SumPart& part, NodeId formula) {
  const Rational slope = part.length().inverse();
  return graph.linear(-part.low * slope, std::array{slope}, std::array{formula});
}

NodeId valueOfPlaces(Graph& graph, const OrdinalSum& sum, std::span<const NodeId> places) {
  std::vector<Rational> lengths;
  for (const SumPart& part : sum) lengths.push_back(part.length());
  return graph.linear(0, lengths, places);
}

std::vector<NodeId> placesOfConnective(Graph& graph, const OrdinalSum& sum, const SumConnective& connective,
                                       const std::function<NodeId(NodeId, size_t)>& placeOf) {
  std::vector<NodeId> places;
  for (size_t index = 0; index < sum.size(); ++index) {
    std::vector<NodeId> operands;
    for (const NodeId operand : connective.operands) operands.push_back(placeOf(operand, index));
    const Op op = opInPart(connective.kind, sum[index].logic);
    NodeId place =
        ht::connective(op).repeated ? graph.repeat(op, operands[0], connective.times) : graph.make(op, operands);
    if (connective.kind == SumKind::Implies && index > 0) {
      place = graph.make(Op::Min, {place, graph.make(Op::Delta, {places.back()})});
    }
    places.push_back(place);
  }
  return places;
}

NodeId makeInSum(Graph& graph, const OrdinalSum& sum, const SumConnective& connective) {
  const auto placeOf = [&](NodeId operand, size_t index) { return placeIn(graph, sum[index], operand); };
  return valueOfPlaces(graph, sum, placesOfConnective(graph, sum, connective, placeOf));
}

std::optional<SumConnective> sumConnectiveOf(const Graph& graph, const OrdinalSum& sum, NodeId node) {
  if (!graph.traits(node).weighted || graph.operandCount(node) != sum.size()) return std::nullopt;
  if (sum.empty() || graph.hasRange(node) || !graph.bias(node).isZero()) return std::nullopt;
  std::optional<SumConnective> whole;
  for (uint32_t index = 0; index < sum.size(); ++index) {
    NodeId place = graph.operand(node, index);
    if (whole && whole->kind == SumKind::Implies) place = withoutGate(graph, place, graph.operand(node, index - 1));
    if (place == kNoNode || graph.weight(node, index) != sum[index].length()) return std::nullopt;
    std::optional<SumConnective> own = connectiveInPart(graph, sum[index], place);
    if (!own || (whole && (own->kind != whole->kind || own->operands != whole->operands))) return std::nullopt;
    if (whole && whole->times != 0 && own->times != 0 && own->times != whole->times) return std::nullopt;
    if (!whole || own->times != 0) whole = std::move(own);
  }
  if (whole && whole->kind == SumKind::Power && whole->times == 0) whole->times = 2;
  return whole;
}

std::string whyNotBasic(const Graph& graph, NodeId node) {
  const Connective& traits = graph.traits(node);
  if (graph.isConstant(node) && !graph.isCondition(node)) {
    return "bl has no constants but 0 and 1, as " + graph.value(node).toString() + " has no one place in all t-norms";
  }
  if (sumConnectiveOf(graph, node)) return {};
  if (graph.hasRange(node) || traits.weighted) return "bl has no quantities and no arithmetic";
  if (traits.arithmetic == kOrderOnly) return {};
  if (traits.isNegation()) return "bl has no ~x, and so no x | y and no n*x; it has !x and x \\/ y";
  return "bl has no " + std::string(traits.name) + ", which belongs to one t-norm";
}

}  // namespace ht
