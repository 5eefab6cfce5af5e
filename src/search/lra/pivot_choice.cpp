#include "search/lra/pivot_choice.hpp"

#include <algorithm>

#include "formula/walk.hpp"
#include "support/tuning.hpp"

namespace ht::search {
namespace {

uint32_t saturate(uint64_t ways) { return static_cast<uint32_t>(std::min<uint64_t>(ways, 1U << 24U)); }

}  // namespace

PivotChoice::NodeFacts& PivotChoice::factsOf(NodeId node) {
  if (node >= facts_.size()) facts_.resize(graph_.size());
  walkUp(
      graph_, node, walkStack_, [&](NodeId other) { return facts_[other].ways != 0; },
      [&](NodeId other) {
        const bool picksOne = graph_.traits(other).isLattice();
        uint64_t ways = picksOne ? 0 : 1;
        for (const NodeId below : graph_.operands(other)) {
          ways = saturate(picksOne ? ways + facts_[below].ways : ways * facts_[below].ways);
        }
        const bool addsCase = !picksOne && graph_.op(other) != Op::Complement && !graph_.traits(other).isLeaf();
        facts_[other].ways = saturate(ways + (addsCase ? 1 : 0));
      });
  return facts_[node];
}

uint32_t PivotChoice::waysOf(const Atom& atom) {
  uint64_t ways = 1;
  for (const LinearTerm& term : atom.terms) {
    if (!atom.isInequality() || isCompound(term.variable)) ways = saturate(ways * factsOf(term.variable).ways);
  }
  return static_cast<uint32_t>(ways);
}

bool PivotChoice::isSmall(const Atom& atom) { return waysOf(atom) <= tuning::kMostWays; }

NodeId PivotChoice::choose(const Atom& atom) {
  if (!atom.isInequality()) return atom.terms[0].variable;
  std::vector<NodeId> compound;
  for (const LinearTerm& term : atom.terms) {
    if (term.coefficient.isZero()) return term.variable;
    const NodeFacts& facts = factsOf(term.variable);
    if (atom.terms.size() > tuning::kMostUnfoldedTerms ||
        (facts.ways > tuning::kMostWays && facts.unfoldings >= tuning::kMostUnfoldingsOfLarge)) {
      makeOpaque(term.variable);
    }
    if (isCompound(term.variable)) compound.push_back(term.variable);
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
