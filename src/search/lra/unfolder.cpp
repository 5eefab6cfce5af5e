#include "search/lra/unfolder.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace ht::search {

Unfolder::Cases Unfolder::unfold(const Atom& atom, NodeId node) {
  cases_.clear();
  if (!atom.isInequality()) {
    unfoldSign(node, atom.kind == Atom::Kind::AboveZero);
    return std::move(cases_);
  }
  rest_ = atom;
  const auto term = std::ranges::find(rest_.terms, node, &Term::node);
  coefficient_ = term->coefficient;
  rest_.terms.erase(term);
  if (coefficient_.isZero()) {
    keepAboveZero(node);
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
  const auto signOf = [&](NodeId other, bool above) { return above ? Atom::aboveZero(other) : Atom::zero(other); };
  const auto connect = [&](bool any, Options options) {
    if (any) return require(std::move(options));
    for (std::optional<Atom>& option : options) require({std::move(option)});
  };
  const auto overOperands = [&](bool anyAboveZeroSuffices) {
    Options options;
    for (const NodeId below : graph_.operands(node)) options.emplace_back(signOf(below, aboveZero));
    connect(anyAboveZeroSuffices == aboveZero, std::move(options));
  };
  switch (graph_.op(node)) {
    case Op::Min:
    case Op::ProductAnd:
    case Op::ProductPower: return overOperands(false);
    case Op::Max:
    case Op::LukOr:
    case Op::LukMultiple:
    case Op::ProductOr:
    case Op::ProductMultiple: return overOperands(true);
    case Op::GodelImplies:
    case Op::ProductImplies:
      return connect(aboveZero,
                     {signOf(graph_.operand(node, 0), !aboveZero), signOf(graph_.operand(node, 1), aboveZero)});
    case Op::GodelNot: return require({signOf(graph_.operand(node, 0), !aboveZero)});
    case Op::Delta:
    case Op::AtMost:
    case Op::Below: return requireOr({}, aboveZero ? testOf(node) : !testOf(node));
    case Op::Constant:
    case Op::Variable:
    case Op::Complement:
    case Op::LukAnd:
    case Op::LukImplies:
    case Op::LukPower:
    case Op::Linear: {
      const Comparison isZero{node, Graph::kZero, false};
      return requireOr({}, aboveZero ? !isZero : isZero);
    }
  }
}

void Unfolder::unfoldTerm(NodeId node) {
  switch (graph_.op(node)) {
    case Op::LukAnd:
    case Op::LukPower: return unfoldClampedSum(node, true, false);
    case Op::LukOr:
    case Op::LukImplies:
    case Op::LukMultiple: return unfoldClampedSum(node, false, true);
    case Op::Linear: return unfoldClampedSum(node, true, true);
    case Op::Min: return unfoldExtreme(node, false);
    case Op::Max: return unfoldExtreme(node, true);
    case Op::GodelImplies: return unfoldGodelImplication(node);
    case Op::ProductAnd:
    case Op::ProductPower: return require({withSumOf(node)});
    case Op::ProductImplies: return unfoldProductImplication(node);
    case Op::GodelNot:
    case Op::Delta:
    case Op::AtMost:
    case Op::Below: return unfoldTest(node);
    case Op::Constant:
    case Op::Variable:
    case Op::Complement:
    case Op::ProductOr:
    case Op::ProductMultiple: throw std::logic_error("this node has no linear cases");
  }
}

void Unfolder::unfoldExtreme(NodeId node, bool greatest) {
  if (!wantsLarge()) keepAboveZero(node);
  Options options;
  for (const NodeId below : graph_.operands(node)) {
    if (greatest == wantsLarge()) {
      options.push_back(with(below));
    } else if (greatest) {
      requireUnlessZero(below, with(below));
    } else {
      require({with(below)});
    }
  }
  if (!options.empty()) require(std::move(options));
}

void Unfolder::unfoldClampedSum(NodeId node, bool clampedBelow, bool clampedAbove) {
  const NodeId best = wantsLarge() ? Graph::kOne : Graph::kZero;
  const NodeId worst = wantsLarge() ? Graph::kZero : Graph::kOne;
  if (wantsLarge() ? clampedAbove : clampedBelow) require({with(best)});
  require({withSumOf(node), (wantsLarge() ? clampedBelow : clampedAbove) ? with(worst) : std::nullopt});
}

void Unfolder::unfoldGodelImplication(NodeId node) {
  const NodeId conclusion = graph_.operand(node, 1);
  const Comparison isOne{graph_.operand(node, 0), conclusion, false};
  if (wantsLarge()) {
    require({with(Graph::kOne)});
    requireOr({with(conclusion)}, isOne);
  } else {
    keepAboveZero(node);
    requireUnlessZero(conclusion, with(conclusion));
    requireOr({with(Graph::kOne)}, !isOne);
  }
}

void Unfolder::unfoldProductImplication(NodeId node) {
  if (wantsLarge()) {
    require({with(Graph::kOne)});
    requireUnlessZero(graph_.operand(node, 0), withSumOf(node));
  } else {
    keepAboveZero(node);
    require({with(Graph::kOne), withSumOf(node)});
  }
}

void Unfolder::unfoldTest(NodeId node) {
  if (logarithmic_) {
    keepAboveZero(node);
    require({with(Graph::kOne)});
    return;
  }
  require({with(wantsLarge() ? Graph::kOne : Graph::kZero)});
  require({with(wantsLarge() ? Graph::kZero : Graph::kOne), wantsLarge() ? Atom::aboveZero(node) : Atom::zero(node)});
}

std::optional<Atom> Unfolder::with(NodeId replacement) const {
  return extend(rest_, coefficient_, std::array{Term{replacement, 1}});
}

/// The piece of a sum or a product that no clamp cuts off.
std::optional<Atom> Unfolder::withSumOf(NodeId node) const {
  const Op op = graph_.op(node);
  std::vector<Term> terms;
  for (uint32_t index = 0; index < graph_.operandCount(node); ++index) {
    const Rational weight = op == Op::Linear          ? graph_.weight(node, index)
                            : connective(op).repeated ? graph_.times(node)
                                                      : 1;
    terms.push_back({graph_.operand(node, index), weight});
  }
  if (op == Op::LukImplies || op == Op::ProductImplies) terms[0].coefficient = -1;
  Rational constant;
  if (op == Op::LukImplies) constant = 1;
  if (op == Op::LukAnd) constant = 1 - static_cast<int64_t>(terms.size());
  if (op == Op::LukPower) constant = 1 - terms[0].coefficient;
  if (op == Op::Linear) constant = graph_.bias(node);
  return extend(rest_, coefficient_, terms, constant);
}

Unfolder::Comparison Unfolder::testOf(NodeId node) const {
  if (graph_.op(node) == Op::Delta) return {Graph::kOne, graph_.operand(node, 0), false};
  return {graph_.operand(node, 0), graph_.operand(node, 1), graph_.op(node) == Op::Below};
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

void Unfolder::requireOr(Options options, Comparison comparison) {
  if (logarithmic_) {
    if (comparison.strict) {
      Options withPositive = options;
      withPositive.emplace_back(Atom::aboveZero(comparison.more));
      require(std::move(withPositive));
    }
    options.emplace_back(Atom::zero(comparison.less));
  }
  const Atom::Kind kind = comparison.strict ? Atom::Kind::PositiveSum : Atom::Kind::NonNegativeSum;
  options.push_back(extend({kind, {}, {}}, 1, std::array{Term{comparison.more, 1}, Term{comparison.less, -1}}));
  require(std::move(options));
}

void Unfolder::requireUnlessZero(NodeId node, std::optional<Atom> atom) {
  require({std::move(atom), logarithmic_ ? std::optional(Atom::zero(node)) : std::nullopt});
}

void Unfolder::keepAboveZero(NodeId node) {
  if (logarithmic_) require({Atom::aboveZero(node)});
}

std::optional<Atom> Unfolder::extend(Atom base, const Rational& factor, std::span<const Term> terms,
                                     const Rational& constant) const {
  base.constant += factor * constant;
  for (const Term& term : terms) {
    NodeId node = term.node;
    Rational coefficient = factor * term.coefficient;
    for (; graph_.op(node) == Op::Complement; node = graph_.operand(node, 0)) {
      base.constant += coefficient;
      coefficient = -coefficient;
    }
    if (!graph_.isConstant(node)) {
      base.terms.push_back({node, std::move(coefficient)});
    } else if (logarithmic_ && node == Graph::kZero) {
      return std::nullopt;
    } else {
      base.constant.addScaled(logarithmic_ ? LogNumber::log2(graph_.value(node)) : graph_.value(node), coefficient);
    }
  }
  std::ranges::sort(base.terms, {}, &Term::node);
  size_t kept = 0;
  for (Term& term : base.terms) {
    if (kept > 0 && base.terms[kept - 1].node == term.node) {
      base.terms[kept - 1].coefficient += term.coefficient;
    } else {
      std::swap(base.terms[kept++], term);
    }
  }
  base.terms.resize(kept);
  if (!logarithmic_) std::erase_if(base.terms, [](const Term& term) { return term.coefficient.isZero(); });
  return base;
}

std::optional<bool> Unfolder::judge(const Atom& atom) const {
  if (!atom.isInequality()) {
    const NodeId node = atom.terms[0].node;
    if (!graph_.isConstant(node)) return std::nullopt;
    return (node == Graph::kZero) == (atom.kind == Atom::Kind::Zero);
  }
  const auto holdsAt = [&](const LogNumber& sum) { return sum.sign() >= (atom.isStrict() ? 1 : 0); };
  if (atom.terms.empty()) return holdsAt(atom.constant);
  Rational least;
  Rational greatest;
  for (const Term& term : atom.terms) (term.coefficient.sign() > 0 ? greatest : least) += term.coefficient;
  if (logarithmic_) return least.isZero() && !holdsAt(atom.constant) ? std::optional(false) : std::nullopt;
  if (!holdsAt(atom.constant + greatest)) return false;
  return holdsAt(atom.constant + least) ? std::optional(true) : std::nullopt;
}

}  // namespace ht::search
