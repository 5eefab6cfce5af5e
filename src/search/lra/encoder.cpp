#include "search/lra/encoder.hpp"

#include <algorithm>

namespace ht::search {
namespace {

using LemmaKind = Derivation::Lemma::Kind;

void multiply(Atom& atom, const Rational& factor) {
  for (LinearTerm& term : atom.terms) term.coefficient *= factor;
  atom.constant = atom.constant * factor;
}

/// Makes the first nonzero coefficient 1 or -1.
void normalize(Atom& atom) {
  for (const LinearTerm& term : atom.terms) {
    if (term.coefficient.isZero()) continue;
    if (!term.coefficient.abs().isOne()) multiply(atom, term.coefficient.abs().inverse());
    return;
  }
}

/// Sets the bit, and says whether it was clear.
bool atomBit(std::vector<bool>& bits, size_t index) {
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
  return std::ranges::lower_bound(named_, boolean, {}, [](const Named& named) { return varOf(named.lit.view); })->atom;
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
  normalize(atom);
  requestDefinitions(atom, defined);
  if (const std::optional<Lit> bound = asBound(atom)) return *bound;
  const Lit lit = intern(atom);
  if (atomBit(enforced_, lit.view)) jobs_.push_back({lit, std::move(atom), defined, 0});
  return lit;
}

/// An atom and its negation share one Boolean.
Lit Encoder::intern(Atom atom) {
  bool negated = atom.kind == Atom::Kind::Zero;
  if (negated) atom.kind = Atom::Kind::AboveZero;
  if (atom.isInequality() && !store_.scale.logarithmic() && atom.terms[0].coefficient.sign() < 0) {
    multiply(atom, -1);
    atom.kind = atom.isStrict() ? Atom::Kind::NonNegativeSum : Atom::Kind::PositiveSum;
    negated = true;
  }
  const auto matches = [&](uint32_t other) { return named_[other].atom == atom; };
  const uint32_t index = namedIndex_.findOrInsert(atom.hash(), matches, [&] {
    const Lit lit = store_.addBoolean(atom);
    named_.push_back({std::move(atom), lit});
    return static_cast<uint32_t>(named_.size() - 1);
  });
  return negated ? ~named_[index].lit : named_[index].lit;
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
  if (atomBit(defined_, size_t{2} * node + (sign > 0 ? 0 : 1))) jobs_.push_back({kTrueLit, {}, node, sign});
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
  constexpr size_t kLongestInlinedInto = 32;
  if (alternatives.size() > kLongestInlinedInto) return false;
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
