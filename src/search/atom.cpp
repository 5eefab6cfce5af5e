#include "search/atom.hpp"

#include <cassert>

namespace ht::search {

void Atom::scale(const Rational& factor) {
  for (LinearTerm& term : terms) term.coefficient *= factor;
  constant = constant * factor;
}

void Atom::normalize() {
  for (const LinearTerm& term : terms) {
    if (term.coefficient.isZero()) continue;
    if (!term.coefficient.abs().isOne()) scale(term.coefficient.abs().inverse());
    return;
  }
}

void Atom::negate() {
  assert(isInequality());
  scale(-1);
  kind = isStrict() ? Kind::NonNegativeSum : Kind::PositiveSum;
}

void Atom::roundTo(ValueGrid& grid) {
  assert(isInequality() && constant.terms().empty());
  const Rational step = grid.stepOfSum(terms);
  if (step.isZero()) return;
  constant = roundedConstant(constant.rationalPart(), isStrict(), step);
  kind = Kind::NonNegativeSum;
}

uint32_t AtomTable::intern(Atom atom) {
  const auto matches = [&](uint32_t other) { return atoms_[other] == atom; };
  return index_.findOrInsert(atom.hash(), matches, [&] {
    atoms_.push_back(std::move(atom));
    return size() - 1;
  });
}

}  // namespace ht::search
