// A polarity-aware definitional encoding (Plaisted and Greenbaum, 1986) of bounds on formulas into linear inequalities.
//
// Each atom gets a Boolean, and clauses say that the Boolean implies one of the atom's cases. The converse is never
// needed, since no clause gains from an atom that is false. Where values are finitely many, each inequality is rounded
// to the step of its sum, which lets the simplex see that an equation has no solution for lack of divisibility.
#include "search/lra/encoder.hpp"

#include <algorithm>

#include "support/tuning.hpp"

namespace ht::search {
namespace {

using LemmaKind = Derivation::Lemma::Kind;

/// Sets the bit, and says whether it was clear.
bool setIfClear(std::vector<bool>& bits, size_t index) {
  if (index >= bits.size()) bits.resize(2 * index + 2);
  const bool clear = !bits[index];
  bits[index] = true;
  return clear;
}

}  // namespace

Lit Encoder::nameCondition(NodeId condition) {
  if (graph_.isConstant(condition)) return condition == Graph::kZero ? kFalseLit : kTrueLit;
  return intern(Atom::aboveZero(condition));
}

const Atom& Encoder::meaningOf(Var boolean) const {
  return atoms_[static_cast<uint32_t>(std::ranges::lower_bound(booleans_, boolean) - booleans_.begin())];
}

Lit Encoder::enforceBound(NodeId node, int sign, const LogNumber& coordinate) {
  return enforce({Atom::Kind::NonNegativeSum, {{node, sign}}, coordinate * -sign});
}

void Encoder::expose(NodeId node, int sign) {
  pivots_.makeOpaque(node);
  store_.variables.of(node);
  if (pivots_.isOpaque(node)) requestDefinition(node, sign);
}

Lit Encoder::enforce(Atom atom, NodeId defined) {
  ticks_ += 200;
  if (const std::optional<bool> verdict = unfolder_.judge(atom)) return *verdict ? kTrueLit : kFalseLit;
  atom.normalize();
  if (atom.isInequality() && !store_.scale.logarithmic()) atom.roundTo(grid_);
  requestDefinitions(atom, defined);
  if (const std::optional<Lit> bound = asBound(atom)) return *bound;
  const Lit lit = intern(atom);
  if (setIfClear(enforced_, lit.view)) jobs_.push_back({lit, std::move(atom), defined, 0});
  return lit;
}

/// An atom and its negation share one Boolean.
Lit Encoder::intern(Atom atom) {
  bool negated = atom.kind == Atom::Kind::Zero;
  if (negated) atom.kind = Atom::Kind::AboveZero;
  if (atom.isInequality() && !store_.scale.logarithmic() && atom.terms[0].coefficient.sign() < 0) {
    atom.negate();
    atom.roundTo(grid_);
    negated = true;
  }
  const uint32_t index = atoms_.intern(std::move(atom));
  if (index == booleans_.size()) booleans_.push_back(varOf(store_.addBoolean(atoms_[index]).view));
  return negated ? atMost(booleans_[index], 0) : atLeast(booleans_[index], 1);
}

std::optional<Lit> Encoder::asBound(const Atom& atom) {
  const Scale& scale = store_.scale;
  const NodeId node = atom.terms[0].variable;
  const bool exactlyItsVariable =
      graph_.isVariable(node) || (atom.isInequality() && !scale.logarithmic() && pivots_.isOpaque(node));
  if (atom.terms.size() != 1 || !exactlyItsVariable) return std::nullopt;
  if (!atom.isInequality()) {
    const Lit zero = atMost(store_.variables.of(node), scale.bottom());
    return atom.kind == Atom::Kind::Zero ? zero : ~zero;
  }
  const int sign = atom.terms[0].coefficient.sign();
  const Cell cell = scale.cellOfCoordinate(atom.constant);
  if (cell % 2 != 0 || (scale.logarithmic() && sign <= 0)) return std::nullopt;
  return Lit{signedView(store_.variables.of(node), -sign), atom.isStrict() ? cell - 1 : cell};
}

void Encoder::requestDefinitions(const Atom& atom, NodeId defined) {
  if (!atom.isInequality()) return;
  for (const LinearTerm& term : atom.terms) {
    if (term.variable != defined && !term.coefficient.isZero() && pivots_.isOpaque(term.variable)) {
      requestDefinition(term.variable, term.coefficient.sign());
    }
  }
}

void Encoder::requestDefinition(NodeId node, int sign) {
  if (setIfClear(defined_, size_t{2} * node + (sign > 0 ? 0 : 1))) jobs_.push_back({kTrueLit, {}, node, sign});
}

bool Encoder::advance() {
  if (jobs_.empty()) return false;
  const Job job = std::move(jobs_.front());
  jobs_.pop_front();
  if (job.sign != 0) {
    const Lit guard = store_.scale.logarithmic() ? nameCondition(job.defined) : kTrueLit;
    addCases(guard, unfolder_.define(job.defined, job.sign), job.defined, job.defined);
  } else if (const NodeId pivot = pivots_.choose(job.atom); pivot != kNoNode) {
    pivots_.noteUnfolded(pivot);
    addCases(job.guard, unfolder_.unfold(job.atom, pivot), pivot, job.defined);
  } else {
    requestDefinitions(job.atom, job.defined);
    attachLinear(job.guard, job.atom);
  }
  return true;
}

void Encoder::addCases(Lit guard, Unfolder::Cases cases, NodeId pivot, NodeId defined) {
  while (!cases.empty()) {
    Unfolder::Alternatives alternatives = std::move(cases.back());
    cases.pop_back();
    ticks_ += 400;
    // A derivation needs a clause for each step.
    if (store_.derivation == nullptr && inlineOne(alternatives, cases)) continue;
    std::vector<Lit> clause{~guard};
    for (Atom& atom : alternatives) clause.push_back(enforce(std::move(atom), defined));
    store_.addClause(std::move(clause), LemmaKind::Unfolding, pivot);
  }
}

/// Replaces one alternative by its own cases where that saves a Boolean and repeats nothing.
bool Encoder::inlineOne(Unfolder::Alternatives& alternatives, Unfolder::Cases& cases) {
  if (alternatives.size() > tuning::kLongestInlinedInto) return false;
  for (Atom& atom : alternatives) {
    if (!pivots_.isSmall(atom)) continue;
    const NodeId pivot = pivots_.choose(atom);
    if (pivot == kNoNode || graph_.isVariable(pivot)) continue;
    Unfolder::Cases inner = unfolder_.unfold(atom, pivot);
    ticks_ += 400;
    if (inner.size() > 1 && alternatives.size() > 1) continue;
    std::swap(atom, alternatives.back());
    alternatives.pop_back();
    for (Unfolder::Alternatives& replacement : inner) {
      replacement.insert(replacement.end(), alternatives.begin(), alternatives.end());
      cases.push_back(std::move(replacement));
    }
    return true;
  }
  return false;
}

void Encoder::attachLinear(Lit guard, const Atom& atom) {
  ticks_ += 800;
  if (store_.scale.logarithmic()) {
    for (const LinearTerm& term : atom.terms) {
      store_.addClause({~guard, enforce(Atom::aboveZero(term.variable))}, LemmaKind::Unfolding, term.variable);
    }
  }
  store_.addTree(trees_.ofInequality(atom), Derivation::Rule::Kind::Inequality, guard, kNoNode);
  linear_.addInequality(guard, atom);
  order_.addInequality(guard, atom);
}

}  // namespace ht::search
