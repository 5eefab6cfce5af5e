#include "linear/pieces.hpp"

#include <cassert>

namespace ht {
namespace {

/// Each operand times its weight, or times its slope and the node's n.
LinearForm weightedOperands(const Graph& graph, NodeId node) {
  LinearForm sum;
  sum.terms.reserve(graph.operandCount(node));
  for (uint32_t index = 0; index < graph.operandCount(node); ++index) {
    sum.terms.push_back({graph.operand(node, index), weightInSum(graph, node, index)});
  }
  return sum;
}

Pieces onePiece(LinearForm form, bool floored = false, bool capped = false) {
  Pieces pieces{{}, floored && !capped, floored, capped};
  pieces.list.push_back({std::move(form)});
  return pieces;
}

Pieces extremeOperand(const Graph& graph, NodeId node, bool greatest, bool logarithmic) {
  const bool someMayBeZero = logarithmic && greatest && graph.operandCount(node) > 1;
  Pieces pieces{{}, greatest};
  for (const NodeId operand : graph.operands(node)) {
    pieces.list.push_back({LinearForm::of(operand), someMayBeZero ? operand : Graph::kOne});
  }
  return pieces;
}

/// Among values a product is linear if at most one of its operands is not constant.
std::optional<Pieces> scaledOperand(const Graph& graph, NodeId node) {
  const bool dual = graph.traits(node).isOr();
  Rational factor = 1;
  NodeId varying = kNoNode;
  for (const NodeId operand : graph.operands(node)) {
    if (graph.isConstant(operand)) {
      factor *= dual ? 1 - graph.value(operand) : graph.value(operand);
    } else if (std::exchange(varying, operand) != kNoNode) {
      return std::nullopt;
    }
  }
  if (varying == kNoNode) varying = dual ? Graph::kZero : Graph::kOne;
  return onePiece({{{varying, factor}}, dual ? 1 - factor : 0});
}

}  // namespace

LinearForm sumOf(const Graph& graph, NodeId node) {
  return {weightedOperands(graph, node).terms, biasOfSum(graph, node)};
}

LinearRow rowOf(const Comparison& comparison) {
  return LinearRow::inequality({{{comparison.low, 1}, {comparison.high, -1}}, 0}, comparison.strict);
}

std::optional<Pieces> piecesOf(const Graph& graph, NodeId node, Space space) {
  const bool logarithmic = space == Space::Logarithms;
  if (logarithmic && (graph.traits(node).arithmetic & kSums) != 0) return std::nullopt;
  const auto at = [&](uint32_t index) { return graph.operand(node, index); };
  switch (graph.op(node)) {
    case Op::Variable:
    case Op::ProductMultiple: return std::nullopt;
    case Op::Constant: return onePiece(LinearForm::of(node));
    case Op::Complement: return onePiece(sumOf(graph, node));
    case Op::LukAnd:
    case Op::LukPower: return onePiece(sumOf(graph, node), true, false);
    case Op::LukOr:
    case Op::LukImplies:
    case Op::LukMultiple: return onePiece(sumOf(graph, node), false, true);
    case Op::Linear: return onePiece(sumOf(graph, node), true, true);
    case Op::Min: return extremeOperand(graph, node, false, logarithmic);
    case Op::Max: return extremeOperand(graph, node, true, logarithmic);
    case Op::GodelImplies: {
      Pieces pieces{{{LinearForm::of(at(1)), logarithmic ? at(1) : Graph::kOne}}, true};
      pieces.jump = {Graph::kOne, rowOf({at(0), at(1)})};
      return pieces;
    }
    case Op::GodelNot:
    case Op::Delta:
    case Op::AtMost:
    case Op::Below: {
      // The empty form is the value 0, and also the logarithm of 1, which is a test's only value above zero.
      Pieces pieces{{Pieces::Piece{}}, true};
      if (!logarithmic) pieces.jump = {Graph::kOne, rowOf(comparisonOf(graph, node).value_or(Comparison{}))};
      return pieces;
    }
    case Op::ProductAnd: return logarithmic ? onePiece(weightedOperands(graph, node)) : scaledOperand(graph, node);
    case Op::ProductOr: return scaledOperand(graph, node);
    case Op::ProductPower: return logarithmic ? std::optional(onePiece(weightedOperands(graph, node))) : std::nullopt;
    case Op::ProductImplies:
      if (!logarithmic) return std::nullopt;
      return Pieces{{{weightedOperands(graph, node), at(0)}}, false, false, true};
  }
  return std::nullopt;
}

}  // namespace ht
