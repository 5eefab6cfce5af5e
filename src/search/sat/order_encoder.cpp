// The order encoding (Tamura, Taga, Kitagawa and Banbara, 2009), with sums as decision diagrams (Abío and Stuckey,
// 2014).
//
// A Boolean says that a formula reaches a threshold, so a shared subformula has literals of its own, of which learned
// clauses can speak. A bound on one connective unfolds into its cases, as for the simplex. A bound on a sum is split on
// one term: for each value of that term, either the term is better than that or the rest makes up for it. Bounds are
// rounded to the values that their sum can take, so equal rests are found equal.
#include "search/sat/order_encoder.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "support/tuning.hpp"

namespace ht::search {

OrderEncoder::OrderEncoder(const Graph& graph, uint64_t steps, Derivation* derivation)
    : graph_(graph), grid_(graph, steps), unfolder_(graph, Space::Values), derivation_(derivation) {
  assert(steps == 0 || derivation == nullptr);
  if (derivation == nullptr) return;
  *derivation = {};
  derivation->scale = Scale(Space::Values, 1);
  derivation->meanings.emplace_back();
}

void OrderEncoder::require(NodeId condition) {
  addClause(std::array{enforce(condition)}, Derivation::Lemma::Kind::Premise, condition);
}

int OrderEncoder::enforce(Atom atom, NodeId pivot) {
  ticks_ += 300 + 60 * atom.terms.size();
  if (!atom.isInequality()) atom = unfolder_.asInequality(atom);
  if (const std::optional<bool> verdict = unfolder_.judge(atom)) return *verdict ? kTrue : -kTrue;
  if (atom.terms.size() == 1) pivot = kNoNode;
  const int literal = intern(std::move(atom));
  if (queued_.insert(uint64_t{pivot} << 32U | static_cast<uint32_t>(literal)).second) jobs_.push_back({literal, pivot});
  return literal;
}

/// An atom and its negation share one Boolean.
int OrderEncoder::intern(Atom atom) {
  const bool negated = atom.terms[0].coefficient.sign() < 0;
  if (negated) atom.negate();
  atom.normalize();
  atom.roundTo(grid_);
  const uint32_t known = atoms_.size();
  const uint32_t index = atoms_.intern(std::move(atom));
  const int variable = static_cast<int>(index) + 1;
  if (index == known && derivation_ != nullptr) derivation_->meanings.push_back({kNoNode, atoms_[index]});
  if (index == known && atoms_[index].terms.size() == 1) addToLadder(variable);
  return negated ? -variable : variable;
}

Atom OrderEncoder::atomOf(int literal) const {
  Atom atom = atoms_[std::abs(literal) - 1];
  if (literal < 0) atom.negate();
  return atom;
}

void OrderEncoder::addToLadder(int literal) {
  const Atom& atom = atoms_[literal - 1];
  Ladder& ladder = ladders_[atom.terms[0].variable];
  const auto place = ladder.emplace(Threshold{-atom.constant.rationalPart(), atom.isStrict()}, literal).first;
  const auto addStep = [&](int lower, int higher) {
    if (derivation_ != nullptr) derivation_->multipliers.insert(derivation_->multipliers.end(), 2, 1);
    addClause(std::array{-higher, lower}, Derivation::Lemma::Kind::Farkas, kNoNode);
  };
  if (place != ladder.begin()) addStep(std::prev(place)->second, literal);
  if (std::next(place) != ladder.end()) addStep(literal, std::next(place)->second);
}

bool OrderEncoder::advance() {
  if (jobs_.empty()) return false;
  const auto [guard, pivot] = jobs_.front();
  jobs_.pop_front();
  const Atom atom = atomOf(guard);
  const LinearTerms& terms = atom.terms;
  ticks_ += 700;
  const bool atPivot = terms.size() == 2 && (terms[0].variable == pivot || terms[1].variable == pivot);
  if (terms.size() == 1 || atPivot) {
    const LinearTerm& term = terms[terms[0].variable == pivot ? 1 : 0];
    const NodeId node = term.variable;
    if (graph_.isVariable(node)) return true;
    // The cases of an inequality on a test end in the test's sign, which here is that inequality again.
    const bool isSign = !atPivot && graph_.traits(node).isCrisp();
    const Atom sign = term.coefficient.sign() > 0 ? Atom::aboveZero(node) : Atom::zero(node);
    addCases(guard, unfolder_.unfold(isSign ? sign : atom, node), node, pivot);
    return true;
  }
  // The term with the largest step goes first, which keeps the diagram narrow.
  std::optional<size_t> coarsest;
  Rational largest;
  for (size_t index = 0; index < terms.size(); ++index) {
    const uint64_t steps = grid_.stepsOf(terms[index].variable);
    if (steps == 0 || steps > tuning::kMostSplitValues) continue;
    const Rational step = terms[index].coefficient.abs() / static_cast<int64_t>(steps);
    if (step <= largest) continue;
    coarsest = index;
    largest = step;
  }
  exact_ = exact_ && coarsest;
  if (coarsest) {
    splitOnValues(guard, atom, *coarsest);
  } else if (terms.size() == 2 && terms[1].coefficient.abs().isOne()) {
    addComparison(guard, atom);
  }
  return true;
}

void OrderEncoder::addCases(int guard, Unfolder::Cases cases, NodeId node, NodeId pivot) {
  std::vector<int> clause;
  for (Unfolder::Alternatives& alternatives : cases) {
    clause.assign(1, -guard);
    for (Atom& atom : alternatives) clause.push_back(enforce(std::move(atom), pivot));
    addClause(clause, Derivation::Lemma::Kind::Unfolding, node);
  }
}

void OrderEncoder::splitOnValues(int guard, const Atom& atom, size_t term) {
  const LinearTerm& split = atom.terms[term];
  const auto steps = static_cast<int64_t>(grid_.stepsOf(split.variable));
  const int sign = split.coefficient.sign();
  const auto valueAt = [&](int64_t rank) { return Rational(sign > 0 ? rank : steps - rank, steps); };
  Atom rest = atom;
  rest.terms.erase(rest.terms.begin() + static_cast<std::ptrdiff_t>(term));
  const auto restAt = [&](int64_t rank) {
    rest.constant = atom.constant + split.coefficient * valueAt(rank);
    return enforce(rest, kNoNode);
  };
  // From the term's worst value up. Of several values that ask the same of the rest, the best covers the others.
  int needed = restAt(0);
  for (int64_t rank = 0; needed != kTrue; ++rank) {
    const int next = rank < steps ? restAt(rank + 1) : kTrue;
    if (next == needed) continue;
    const int beyond = enforce({Atom::Kind::PositiveSum, {{split.variable, sign}}, valueAt(rank) * -sign}, kNoNode);
    addSplit(guard, split, beyond, needed, rest.terms[0].coefficient.abs());
    needed = next;
  }
}

/// The clause: if `guard` holds, then its `term` is `beyond` some value, or the `rest` of its sum makes up for that.
void OrderEncoder::addSplit(int guard, const LinearTerm& term, int beyond, int rest, const Rational& restScale) {
  const std::array clause{-guard, beyond, rest};
  if (std::abs(beyond) == kTrue || std::abs(rest) == kTrue) {
    return addClause(clause, Derivation::Lemma::Kind::Unfolding, term.variable);
  }
  if (derivation_ != nullptr) {
    derivation_->multipliers.insert(derivation_->multipliers.end(), {1, term.coefficient.abs(), restScale});
  }
  addClause(clause, Derivation::Lemma::Kind::Farkas, kNoNode);
}

void OrderEncoder::addClause(std::span<const int> clause, Derivation::Lemma::Kind kind, NodeId node) {
  if (std::ranges::find(clause, kTrue) != clause.end()) return;
  std::vector<Lit> lemma;
  for (const int literal : clause) {
    if (literal == -kTrue) continue;
    clauses_.push_back(literal);
    if (derivation_ != nullptr) lemma.push_back(literal > 0 ? atLeast(literal, 1) : atMost(-literal, 0));
  }
  clauses_.push_back(0);
  if (derivation_ != nullptr) derivation_->addLemma(kind, lemma, node);
  ++clauseCount_;
  ticks_ += 300;
}

const OrderEncoder::Ladder& OrderEncoder::ladderOf(NodeId node) const {
  static const Ladder kNoThresholds;
  const auto ladder = ladders_.find(node);
  return ladder == ladders_.end() ? kNoThresholds : ladder->second;
}

Valuation OrderEncoder::decode(const std::vector<bool>& assignment) const {
  Valuation valuation(graph_.variableCount());
  for (VariableId id = 0; id < valuation.size(); ++id) {
    const Ladder& ladder = ladderOf(graph_.variableNode(id));
    const auto missed = std::ranges::find_if(ladder, [&](const auto& step) { return !assignment[step.second]; });
    if (missed == ladder.begin()) continue;
    const auto& [value, strict] = std::prev(missed)->first;
    const Rational margin = ((missed == ladder.end() ? 1 : missed->first.value) - value) / 4;
    valuation[id] = strict ? simplestBetween(value + margin, value + 3 * margin) : value;
  }
  return valuation;
}

}  // namespace ht::search
