// The zero-one principle in a form that a certificate can follow.
//
// That a grid is enough is an argument about all models, which no lemma can state. But where a > b, the value of b is
// itself a threshold that a exceeds and b does not. Whether a node exceeds it unfolds through min and max as for a
// constant, down to one Boolean for each variable, and every clause on the way is true. Each other comparison x <= y
// adds that y exceeds the threshold if x does. Nothing relates two thresholds, so these clauses may have a solution
// where the problem has none.
#include <algorithm>

#include "search/sat/order_encoder.hpp"

namespace ht::search {

void OrderEncoder::addComparison(int guard, const Atom& atom) {
  const bool isDifference = atom.terms[0].coefficient == -atom.terms[1].coefficient && atom.constant.sign() == 0;
  if (isDifference && std::ranges::find(comparisons_, guard) == comparisons_.end()) {
    comparisons_.push_back(guard);
    for (const NodeId pivot : pivots_) splitAtPivot(guard, pivot);
  }
  if (!atom.isStrict()) return;
  const LinearTerm& lesser = atom.terms[atom.terms[0].coefficient.sign() < 0 ? 0 : 1];
  const NodeId pivot = lesser.variable;
  enforce(atom, pivot);
  if (!graph_.isVariable(pivot)) addCases(kTrue, unfolder_.define(pivot, lesser.coefficient.sign()), pivot, pivot);
  if (std::ranges::find(pivots_, pivot) != pivots_.end()) return;
  pivots_.push_back(pivot);
  for (const int comparison : comparisons_) splitAtPivot(comparison, pivot);
}

void OrderEncoder::splitAtPivot(int guard, NodeId pivot) {
  const Atom atom = atomOf(guard);
  const size_t more = atom.terms[0].coefficient.sign() > 0 ? 0 : 1;
  const auto compare = [&](NodeId high, NodeId low, Atom::Kind kind) {
    LinearForm difference = LinearForm::of(high) - LinearForm::of(low);
    return enforce({kind, std::move(difference.terms), {}}, pivot);
  };
  const int beyond = compare(atom.terms[more].variable, pivot, Atom::Kind::PositiveSum);
  const int rest = compare(pivot, atom.terms[1 - more].variable, Atom::Kind::NonNegativeSum);
  addSplit(guard, atom.terms[more], beyond, rest, 1);
}

}  // namespace ht::search
