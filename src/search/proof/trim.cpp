// Goes backwards from the empty lemma. Hints name the lemmas a chain needs, except the lasting bounds: of those it
// keeps, for each view that a hint touches, the latest before the chain.
#include "search/proof/trim.hpp"

#include <algorithm>

namespace ht::certify {

Lemmas::Lemmas(const search::Derivation& derivation) : derivation_(derivation) {
  for (search::Var var = 1; var < derivation.meanings.size(); ++var) {
    const NodeId node = derivation.meanings[var].node;
    if (node == kNoNode) continue;
    if (node >= variables_.size()) variables_.resize(node + 1, search::kNone);
    variables_[node] = var;
  }
}

std::vector<uint32_t> Lemmas::trimmed(Budget& budget) const {
  const auto count = static_cast<uint32_t>(derivation_.lemmas.size());
  std::vector<bool> needed(count);
  std::vector<bool> wantedViews(2 * derivation_.meanings.size() + 2);
  // A source's views stay marked until some lasting bound is taken, which starts a new round.
  std::vector<uint32_t> markedInRound(count + derivation_.rules.size());
  uint32_t round = 1;
  std::vector<uint32_t> kept;
  needed.back() = true;
  for (uint32_t lemma = count; lemma-- > 0;) {
    budget.pollSometimes();
    if (derivation_.lemmas[lemma].root && wantedViews[clause(lemma)[0].view]) {
      wantedViews[clause(lemma)[0].view] = false;
      needed[lemma] = true;
      ++round;
    }
    if (!needed[lemma]) continue;
    if (!repeatsItsHint(lemma)) kept.push_back(lemma);
    for (const search::Derivation::Hint& hint : hints(lemma)) {
      if (!hint.isRule) needed.at(hint.source) = true;
      if (std::exchange(markedInRound[hint.source + (hint.isRule ? count : 0)], round) != round) {
        markViews(hint, wantedViews);
      }
    }
  }
  std::ranges::reverse(kept);
  return kept;
}

void Lemmas::markViews(const search::Derivation::Hint& hint, std::vector<bool>& views) const {
  if (!hint.isRule) {
    for (const search::Lit lit : clause(hint.source)) views[search::opposite(lit.view)] = true;
    return;
  }
  const search::Derivation::Rule& rule = derivation_.rules[hint.source];
  if (rule.kind == search::Derivation::Rule::Kind::Inequality) views[rule.guard.view] = true;
  for (const NodeId leaf : rule.leaves) {
    views[search::plus(variableOf(leaf))] = true;
    views[search::minus(variableOf(leaf))] = true;
  }
}

/// In a certificate every lemma with one literal lasts, so there is no need to say it twice.
bool Lemmas::repeatsItsHint(uint32_t lemma) const {
  return derivation_.lemmas[lemma].root && !hints(lemma)[0].isRule &&
         std::ranges::equal(clause(lemma), clause(hints(lemma)[0].source));
}

}  // namespace ht::certify
