#include "formats/phrase.hpp"

#include <algorithm>
#include <optional>

#include "formats/fz_grammar.hpp"

namespace ht {
namespace {

using Phrase = std::vector<PhrasePart>;

/// A comparison node: low < high or low <= high.
struct Link {
  NodeId low;
  NodeId high;
  bool strict;

  [[nodiscard]] std::string_view rising() const { return strict ? " < " : " <= "; }
  [[nodiscard]] std::string_view falling() const { return strict ? " > " : " >= "; }
};

bool isLink(const Graph& graph, NodeId node) { return graph.op(node) == Op::AtMost || graph.op(node) == Op::Below; }

Link linkOf(const Graph& graph, NodeId node) {
  return {graph.operand(node, 0), graph.operand(node, 1), graph.op(node) == Op::Below};
}

/// The comparisons that `op` joins here; nothing unless there are several and nothing else.
std::vector<Link> linksOf(const Graph& graph, NodeId node, Op op) {
  std::vector<Link> links;
  if (graph.op(node) != op || graph.operandCount(node) < 2) return links;
  for (const NodeId operand : graph.operands(node)) {
    if (!isLink(graph, operand)) return {};
    links.push_back(linkOf(graph, operand));
  }
  return links;
}

bool areMirrored(const std::vector<Link>& links, bool strict) {
  return links.size() == 2 && links[0].strict == strict && links[1].strict == strict && links[0].low == links[1].high &&
         links[0].high == links[1].low;
}

Phrase comparisonPhrase(const Graph& graph, Link link, NodeId subject) {
  const bool aboutHigh = link.high == subject || (graph.isConstant(link.low) && !graph.isConstant(link.high));
  if (!aboutHigh) return {{"", link.low}, {link.rising(), link.high}};
  if (link.low == Graph::kOne && !link.strict && !joinsComparisons(graph, link.high)) return {{"", link.high}};
  return {{"", link.high}, {link.falling(), link.low}};
}

std::optional<Phrase> chainPhrase(const std::vector<Link>& links) {
  if (links.empty()) return std::nullopt;
  if (areMirrored(links, false)) return Phrase{{"", links[1].low}, {" = ", links[1].high}};
  for (const bool rising : {true, false}) {
    Phrase phrase{{"", rising ? links[0].low : links[0].high}};
    for (const Link& link : links) {
      if (phrase.back().formula != (rising ? link.low : link.high)) break;
      phrase.push_back(rising ? PhrasePart{link.rising(), link.high} : PhrasePart{link.falling(), link.low});
    }
    if (phrase.size() == links.size() + 1) return phrase;
  }
  return std::nullopt;
}

std::optional<Phrase> membershipPhrase(const Graph& graph, NodeId condition) {
  if (graph.op(condition) != Op::Max || graph.operandCount(condition) < 2) return std::nullopt;
  Phrase phrase;
  bool afterPoint = false;
  for (const NodeId member : graph.operands(condition)) {
    const std::vector<Link> sides = linksOf(graph, member, Op::Min);
    if (sides.size() != 2 || sides[0].high != sides[1].low) return std::nullopt;
    if (phrase.empty()) phrase.push_back({"", sides[0].high});
    if (sides[0].high != phrase[0].formula) return std::nullopt;
    const bool point = areMirrored(sides, false);
    if (point && afterPoint) {
      phrase.back() = {", ", sides[0].low};
    } else {
      phrase.push_back({phrase.size() == 1 ? " in " : " or ", kNoNode});
      phrase.push_back({point ? "{" : sides[0].strict ? "(" : "[", sides[0].low});
      if (!point) phrase.push_back({", ", sides[1].high});
    }
    phrase.push_back({point ? "}" : sides[1].strict ? ")" : "]", kNoNode});
    afterPoint = point;
  }
  return phrase;
}

}  // namespace

std::vector<PhrasePart> phraseOf(const Graph& graph, NodeId condition, NodeId subject) {
  if (isLink(graph, condition)) return comparisonPhrase(graph, linkOf(graph, condition), subject);
  if (std::optional<Phrase> chain = chainPhrase(linksOf(graph, condition, Op::Min))) return std::move(*chain);
  if (const std::vector<Link> links = linksOf(graph, condition, Op::Max); areMirrored(links, true)) {
    return {{"", links[0].low}, {" != ", links[0].high}};
  }
  if (std::optional<Phrase> membership = membershipPhrase(graph, condition)) return std::move(*membership);
  if (condition == Graph::kZero && subject != kNoNode) return {{"", subject}, {" in {}", kNoNode}};
  return {{"", condition}};
}

}  // namespace ht
