#include "formats/fz/unparse.hpp"

#include <optional>

#include "formats/fz/grammar.hpp"
#include "formula/comparison.hpp"

namespace ht {
namespace {

using Syntax = std::vector<SyntaxPart>;

std::string_view risingSign(const Comparison& link) { return link.strict ? " < " : " <= "; }
std::string_view fallingSign(const Comparison& link) { return link.strict ? " > " : " >= "; }

std::optional<Comparison> linkOf(const Graph& graph, NodeId node) {
  return graph.traits(node).isComparison() ? comparisonOf(graph, node) : std::nullopt;
}

/// The comparisons that `op` joins here; nothing unless there are several and nothing else.
std::vector<Comparison> linksOf(const Graph& graph, NodeId node, Op op) {
  std::vector<Comparison> links;
  if (graph.op(node) != op || graph.operandCount(node) < 2) return links;
  for (const NodeId operand : graph.operands(node)) {
    const std::optional<Comparison> link = linkOf(graph, operand);
    if (!link) return {};
    links.push_back(*link);
  }
  return links;
}

bool areMirrored(const std::vector<Comparison>& links, bool strict) {
  return links.size() == 2 && links[0].strict == strict && links[1].strict == strict && links[0].low == links[1].high &&
         links[0].high == links[1].low;
}

Syntax unparseComparison(const Graph& graph, Comparison link, NodeId subject) {
  const bool aboutHigh = link.high == subject || (graph.isConstant(link.low) && !graph.isConstant(link.high));
  if (!aboutHigh) return {{"", link.low}, {risingSign(link), link.high}};
  if (link.low == Graph::kOne && !link.strict && !graph.hasRange(link.high) && !joinsComparisons(graph, link.high))
    return {{"", link.high}};
  return {{"", link.high}, {fallingSign(link), link.low}};
}

std::optional<Syntax> unparseChain(const std::vector<Comparison>& links) {
  if (links.empty()) return std::nullopt;
  if (areMirrored(links, false)) return Syntax{{"", links[1].low}, {" = ", links[1].high}};
  for (const bool rising : {true, false}) {
    Syntax syntax{{"", rising ? links[0].low : links[0].high}};
    for (const Comparison& link : links) {
      if (syntax.back().formula != (rising ? link.low : link.high)) break;
      syntax.push_back(rising ? SyntaxPart{risingSign(link), link.high} : SyntaxPart{fallingSign(link), link.low});
    }
    if (syntax.size() == links.size() + 1) return syntax;
  }
  return std::nullopt;
}

std::optional<Syntax> unparseMembership(const Graph& graph, NodeId condition) {
  if (graph.op(condition) != Op::Max || graph.operandCount(condition) < 2) return std::nullopt;
  Syntax syntax;
  bool afterPoint = false;
  for (const NodeId member : graph.operands(condition)) {
    const std::vector<Comparison> sides = linksOf(graph, member, Op::Min);
    if (sides.size() != 2 || sides[0].high != sides[1].low) return std::nullopt;
    if (syntax.empty()) syntax.push_back({"", sides[0].high});
    if (sides[0].high != syntax[0].formula) return std::nullopt;
    const bool point = areMirrored(sides, false);
    if (point && afterPoint) {
      syntax.back() = {", ", sides[0].low};
    } else {
      syntax.push_back({syntax.size() == 1 ? " in " : " or ", kNoNode});
      syntax.push_back({point ? "{" : sides[0].strict ? "(" : "[", sides[0].low});
      if (!point) syntax.push_back({", ", sides[1].high});
    }
    syntax.push_back({point ? "}" : sides[1].strict ? ")" : "]", kNoNode});
    afterPoint = point;
  }
  return syntax;
}

}  // namespace

std::vector<SyntaxPart> unparse(const Graph& graph, NodeId condition, NodeId subject) {
  if (const std::optional<Comparison> link = linkOf(graph, condition)) return unparseComparison(graph, *link, subject);
  if (std::optional<Syntax> chain = unparseChain(linksOf(graph, condition, Op::Min))) return std::move(*chain);
  if (const std::vector<Comparison> links = linksOf(graph, condition, Op::Max); areMirrored(links, true)) {
    return {{"", links[0].low}, {" != ", links[0].high}};
  }
  if (std::optional<Syntax> membership = unparseMembership(graph, condition)) return std::move(*membership);
  if (condition == Graph::kZero && subject != kNoNode) return {{"", subject}, {" in {}", kNoNode}};
  return {{"", condition}};
}

}  // namespace ht
