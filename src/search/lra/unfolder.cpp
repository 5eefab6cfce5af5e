#include "search/lra/unfolder.hpp"

#include <cassert>
#include <stdexcept>
#include <utility>

namespace ht::search {
namespace {

Atom signAtom(NodeId node, bool aboveZero) { return aboveZero ? Atom::aboveZero(node) : Atom::zero(node); }

}  // namespace

Unfolder::Cases Unfolder::unfold(const Atom& atom, NodeId node) {
  cases_.clear();
  if (!atom.isInequality()) {
    unfoldSign(node, atom.kind == Atom::Kind::AboveZero);
    return std::move(cases_);
  }
  rest_ = atom;
  const auto term = findTerm(rest_.terms, node);
  assert(term != rest_.terms.end() && term->variable == node);
  coefficient_ = term->coefficient;
  rest_.terms.erase(term);
  if (coefficient_.isZero()) {
    assert(isLogarithmic());
    require({Atom::aboveZero(node)});
    require({rest_});
  } else {
    unfoldTerm(node);
  }
  return std::move(cases_);
}

Unfolder::Cases Unfolder::define(NodeId node, int sign) {
  cases_.clear();
  rest_ = {Atom::Kind::NonNegativeSum, {{node, -sign}}, {}};
  coefficient_ = sign;
  unfoldTerm(node);
  return std::move(cases_);
}

void Unfolder::unfoldSign(NodeId node, bool aboveZero) {
  const Connective& traits = graph_.traits(node);
  if (!traits.isClassicalAtZero()) {
    return requireOr({}, comparisonOf(graph_, node).value_or(Comparison::positive(node)).negatedUnless(aboveZero));
  }
  Options options;
  for (uint32_t index = 0; index < graph_.operandCount(node); ++index) {
    options.emplace_back(signAtom(graph_.operand(node, index), aboveZero == (graph_.slope(node, index) > 0)));
  }
  if (traits.isAnd() != aboveZero) return require(std::move(options));
  for (std::optional<Atom>& option : options) require({std::move(option)});
}

/// The atom is monotone in the node. So it holds at a clamp or a jump to the node's best end if it holds anywhere, and
/// it holds everywhere if it does at the worst end.
void Unfolder::unfoldTerm(NodeId node) {
  const std::optional<Pieces> pieces = piecesOf(graph_, node, space_);
  if (!pieces) throw std::logic_error("this node has no linear cases");
  const bool wantsLarge = coefficient_.sign() > 0;
  const NodeId best = wantsLarge ? Graph::kOne : Graph::kZero;
  const NodeId worst = wantsLarge ? Graph::kZero : Graph::kOne;
  const bool jumpsToBest = pieces->jump && pieces->jump->to == best;

  // Where the node is wanted large, or is linear, the cases themselves keep it above zero.
  if (isLogarithmic() && (graph_.traits(node).isCrisp() || (!wantsLarge && !pieces->isLinear()))) {
    require({Atom::aboveZero(node)});
  }
  if (jumpsToBest || (wantsLarge ? pieces->capped : pieces->floored)) require({with(LinearForm::of(best))});

  const bool oneSuffices = pieces->greatest == wantsLarge;
  Options options;
  for (const Pieces::Piece& piece : pieces->list) {
    options.push_back(with(piece.form));
    if (oneSuffices && &piece != &pieces->list.back()) continue;
    if (!oneSuffices && piece.needs != Graph::kOne) options.emplace_back(Atom::zero(piece.needs));
    if (wantsLarge ? pieces->floored : pieces->capped) options.push_back(with(LinearForm::of(worst)));
    if (jumpsToBest) {
      requireOrJump(std::exchange(options, {}), node, *pieces->jump, true);
    } else {
      require(std::exchange(options, {}));
    }
  }
  if (pieces->jump && !jumpsToBest) requireOrJump({with(LinearForm::of(worst))}, node, *pieces->jump, false);
}

void Unfolder::requireOrJump(Options options, NodeId node, const Pieces::Jump& jump, bool taken) {
  if (isLogarithmic()) return requireOr(std::move(options), jump.comparison().negatedUnless(taken));
  // A test's own sign says the same as its guard, and shares a Boolean with every other use of the test.
  options.push_back(graph_.traits(node).isCrisp() ? signAtom(node, taken) : atomOf(jump.guard.negatedUnless(taken)));
  require(std::move(options));
}

void Unfolder::require(Options options) {
  Alternatives alternatives;
  for (std::optional<Atom>& option : options) {
    const std::optional<bool> verdict = option ? judge(*option) : false;
    if (verdict == true) return;
    if (!verdict) alternatives.push_back(std::move(*option));
  }
  cases_.push_back(std::move(alternatives));
}

void Unfolder::requireOr(Options options, const Comparison& comparison) {
  // Zero has no logarithm, so the inequality is only about two sides that are above it.
  if (isLogarithmic()) {
    if (comparison.strict) {
      Options withPositive = options;
      withPositive.emplace_back(Atom::aboveZero(comparison.high));
      require(std::move(withPositive));
    }
    options.emplace_back(Atom::zero(comparison.low));
  }
  options.push_back(atomOf(rowOf(comparison)));
  require(std::move(options));
}

Atom Unfolder::asInequality(const Atom& sign) const {
  const bool aboveZero = sign.kind == Atom::Kind::AboveZero;
  const Atom empty{aboveZero ? Atom::Kind::PositiveSum : Atom::Kind::NonNegativeSum, {}, {}};
  return extend(empty, aboveZero ? 1 : -1, {sign.terms, 0}).value();
}

std::optional<Atom> Unfolder::atomOf(const LinearRow& inequality) const {
  return extend({inequality.isStrict() ? Atom::Kind::PositiveSum : Atom::Kind::NonNegativeSum, {}, {}}, -1,
                inequality.form);
}

std::optional<Atom> Unfolder::extend(Atom base, const Rational& factor, const LinearForm& form) const {
  base.constant += factor * form.constant;
  for (const LinearTerm& term : form.terms) {
    NodeId node = term.variable;
    Rational coefficient = factor * term.coefficient;
    for (; graph_.op(node) == Op::Complement; node = graph_.operand(node, 0)) {
      base.constant += coefficient;
      coefficient = -coefficient;
    }
    if (!graph_.isConstant(node)) {
      base.terms.push_back({node, std::move(coefficient)});
    } else if (isLogarithmic() && node == Graph::kZero) {
      return std::nullopt;
    } else {
      base.constant.addScaled(isLogarithmic() ? LogNumber::log2(graph_.value(node)) : graph_.value(node), coefficient);
    }
  }
  mergeTerms(base.terms);
  if (!isLogarithmic()) std::erase_if(base.terms, [](const LinearTerm& term) { return term.coefficient.isZero(); });
  return base;
}

std::optional<bool> Unfolder::judge(const Atom& atom) const {
  if (!atom.isInequality()) {
    const NodeId node = atom.terms[0].variable;
    if (!graph_.isConstant(node)) return std::nullopt;
    return (node == Graph::kZero) == (atom.kind == Atom::Kind::Zero);
  }
  const auto holdsAt = [&](const LogNumber& sum) { return sum.sign() >= (atom.isStrict() ? 1 : 0); };
  if (atom.terms.empty()) return holdsAt(atom.constant);
  Rational least;
  Rational greatest;
  for (const LinearTerm& term : atom.terms) (term.coefficient.sign() > 0 ? greatest : least) += term.coefficient;
  if (isLogarithmic()) return least.isZero() && !holdsAt(atom.constant) ? std::optional(false) : std::nullopt;
  if (!holdsAt(atom.constant + greatest)) return false;
  return holdsAt(atom.constant + least) ? std::optional(true) : std::nullopt;
}

}  // namespace ht::search
