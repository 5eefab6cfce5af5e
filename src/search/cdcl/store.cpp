#include "search/cdcl/store.hpp"

#include <algorithm>
#include <cassert>

namespace ht::search {

Store::Store(const Scale& cells, Derivation* proof)
    : scale(cells),
      derivation(proof),
      variables(trail, scale),
      clauses(trail),
      propagator(trail, scale),
      analysis(trail, clauses, propagator, proof) {
  if (derivation != nullptr) derivation->scale = scale;
}

Lit Store::addBoolean(const Atom& meaning) {
  const Lit lit = variables.addBoolean();
  grow();
  if (derivation != nullptr) derivation->meanings.back().atom = meaning;
  return lit;
}

void Store::grow() {
  clauses.grow();
  propagator.grow();
  if (derivation == nullptr) return;
  for (auto var = static_cast<Var>(derivation->meanings.size()); var < trail.variableCount(); ++var) {
    derivation->meanings.push_back({variables.node(var), std::nullopt});
  }
}

void Store::addClause(std::vector<Lit> clause, Derivation::Lemma::Kind kind, NodeId node) {
  assert(trail.level() == 0);
  grow();
  if (refuted_ || std::ranges::any_of(clause, [&](Lit lit) { return trail.isTrue(lit); })) return;
  const uint32_t lemma = derivation != nullptr ? derivation->addLemma(kind, clause, node) : kNone;
  if (!tidy(clause)) return;
  for (const Lit lit : clause) variables.markRelevant(lit);
  attach(clause, Clauses::kPermanent, lemma);
}

void Store::addImplied(std::vector<Lit> clause, uint32_t glue) {
  assert(trail.level() == 0 && derivation == nullptr);
  if (!refuted_ && tidy(clause)) attach(clause, glue, kNone);
}

bool Store::tidy(std::vector<Lit>& clause) const {
  std::erase_if(clause, [&](Lit lit) { return trail.isFalse(lit); });
  std::sort(clause.begin(), clause.end(),
            [](Lit a, Lit b) { return a.view != b.view ? a.view < b.view : a.bound > b.bound; });
  clause.erase(std::unique(clause.begin(), clause.end(), [](Lit a, Lit b) { return a.view == b.view; }), clause.end());
  const auto coverEverything = [](Lit a, Lit b) { return b.view == opposite(a.view) && (~a).bound <= b.bound; };
  return std::ranges::none_of(clause, [&](Lit lit) { return trail.isTrue(lit); }) &&
         std::adjacent_find(clause.begin(), clause.end(), coverEverything) == clause.end();
}

void Store::attach(const std::vector<Lit>& clause, uint32_t glue, uint32_t lemma) {
  if (clause.empty()) {
    conflict = {{}, kNone, lemma};
    refute();
    return;
  }
  const Clauses::Ref ref = clauses.add(clause, glue, lemma);
  if (clause.size() == 1) trail.assign(clause[0], {Reason::Kind::Clause, ref});
}

void Store::addTree(const Tree* tree, Derivation::Rule::Kind kind, Lit guard, NodeId node) {
  assert(trail.level() == 0);
  grow();
  if (tree == nullptr) return;
  propagator.add(*tree, guard, kind == Derivation::Rule::Kind::Inequality);
  if (derivation == nullptr) return;
  Derivation::Rule& rule = derivation->rules.emplace_back(Derivation::Rule{kind, guard, node, {}});
  for (const Leaf& leaf : tree->leaves) {
    if (varOf(leaf.view) != kZeroVar) rule.leaves.push_back(variables.node(varOf(leaf.view)));
  }
}

bool Store::propagate(Budget& budget) {
  grow();
  while (true) {
    if (const Clauses::Ref ref = clauses.propagate(); ref != kNone) {
      clauses.touch(ref);
      conflict.facts.clear();
      for (const Lit lit : clauses.literals(ref)) conflict.facts.push_back(~lit);
      conflict.tree = kNone;
      conflict.lemma = clauses.lemma(ref);
      return false;
    }
    const uint32_t before = trail.size();
    if (const uint32_t tree = propagator.propagate(); tree != kNone) {
      conflict.facts.clear();
      propagator.explain(tree, kFalseLit, trail.size(), conflict.facts);
      conflict.tree = tree;
      return false;
    }
    if (trail.size() == before) return true;
    budget.pollSometimes();
  }
}

void Store::rewind() {
  clauses.rewind();
  propagator.rewind();
  analysis.rewind();
}

void Store::failByFarkas(std::vector<Lit> facts) {
  conflict = {facts, kNone, kNone};
  for (Lit& fact : facts) fact = ~fact;
  if (derivation != nullptr) conflict.lemma = derivation->addLemma(Derivation::Lemma::Kind::Farkas, facts);
}

void Store::refute() {
  if (!refuted_) analysis.recordRefutation(conflict);
  refuted_ = true;
}

}  // namespace ht::search
