#include "search/lra/pivot_choice.hpp"

#include <algorithm>

#include "formula/walk.hpp"

namespace ht::search {
namespace {

constexpr uint32_t kMostWays = 128;
constexpr uint32_t kMostTerms = 32;
/// A shared node reached along many paths would otherwise be unfolded once for each.
constexpr uint32_t kMostUnfoldingsOfLarge = 64;

uint32_t saturate(uint64_t ways) { return static_cast<uint32_t>(std::min<uint64_t>(ways, 1U << 24U)); }

}  // namespace

PivotChoice::NodeFacts& PivotChoice::factsOf(NodeId node) {
  if (node >= facts_.size()) facts_.resize(graph_.size());
  walkUp(
      graph_, node, walkStack_, [&](NodeId other) { return facts_[other].ways != 0; },
      [&](NodeId other) {
        const Op op = graph_.op(other);
        const bool picksOne = op == Op::Min || op == Op::Max;
        uint64_t ways = picksOne ? 0 : 1;
        for (const NodeId below : graph_.operands(other)) {
          ways = saturate(picksOne ? ways + facts_[below].ways : ways * facts_[below].ways);
        }
        facts_[other].ways =
            saturate(ways + (picksOne || op == Op::Complement || graph_.operandCount(other) == 0 ? 0 : 1));
      });
  return facts_[node];
}

uint32_t PivotChoice::waysOf(const Atom& atom) {
  uint64_t ways = 1;
  for (const Term& term : atom.terms) {
    if (!atom.isInequality() || isCompound(term.node)) ways = saturate(ways * factsOf(term.node).ways);
  }
  return static_cast<uint32_t>(ways);
}

bool PivotChoice::isSmall(const Atom& atom) { return waysOf(atom) <= kMostWays; }

NodeId PivotChoice::choose(const Atom& atom) {
  if (!atom.isInequality()) return atom.terms[0].node;
  std::vector<NodeId> compound;
  for (const Term& term : atom.terms) {
    if (term.coefficient.isZero()) return term.node;
    const NodeFacts& facts = factsOf(term.node);
    if (atom.terms.size() > kMostTerms || (facts.ways > kMostWays && facts.unfoldings >= kMostUnfoldingsOfLarge)) {
      makeOpaque(term.node);
    }
    if (isCompound(term.node)) compound.push_back(term.node);
  }
  while (compound.size() > 1 && !isSmall(atom)) {
    const auto largest = std::ranges::max_element(compound, {}, [&](NodeId node) { return facts_[node].ways; });
    makeOpaque(*largest);
    compound.erase(largest);
  }
  // The highest node first, so that equal nodes below meet and cancel.
  return compound.empty() ? kNoNode : compound.back();
}

}  // namespace ht::search
