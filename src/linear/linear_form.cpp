#include "linear/linear_form.hpp"

#include <algorithm>

#include "support/random.hpp"

namespace ht {

void mergeTerms(LinearTerms& terms) {
  std::sort(terms.begin(), terms.end(),
            [](const LinearTerm& a, const LinearTerm& b) { return a.variable < b.variable; });
  size_t kept = 0;
  for (LinearTerm& term : terms) {
    if (kept > 0 && terms[kept - 1].variable == term.variable) {
      terms[kept - 1].coefficient += term.coefficient;
    } else {
      std::swap(terms[kept++], term);
    }
  }
  terms.resize(kept);
}

LinearTerms::const_iterator findTerm(const LinearTerms& terms, uint32_t variable) {
  return std::partition_point(terms.begin(), terms.end(),
                              [&](const LinearTerm& term) { return term.variable < variable; });
}

uint64_t hashTerms(const LinearTerms& terms) {
  uint64_t hash = 0;
  for (const LinearTerm& term : terms) hash = mixBits(hash + term.variable + term.coefficient.hash());
  return hash;
}

void LinearForm::append(const LinearForm& other, const Rational& factor) {
  if (!other.constant.isZero()) constant += other.constant * factor;
  for (const LinearTerm& term : other.terms) terms.push_back({term.variable, term.coefficient * factor});
}

void LinearForm::normalize() {
  mergeTerms(terms);
  std::erase_if(terms, [](const LinearTerm& term) { return term.coefficient.isZero(); });
}

void LinearForm::scale(const Rational& factor) {
  if (factor.isZero()) terms.clear();
  for (LinearTerm& term : terms) term.coefficient *= factor;
  constant *= factor;
}

Rational LinearForm::at(std::span<const Rational> point) const {
  Rational value = constant;
  for (const LinearTerm& term : terms) {
    if (!point[term.variable].isZero()) value += term.coefficient * point[term.variable];
  }
  return value;
}

void LinearForm::addScaled(const LinearForm& other, const Rational& factor) {
  if (factor.isZero()) return;
  constant += other.constant * factor;
  if (other.terms.empty()) return;
  LinearTerms sum;
  sum.reserve(terms.size() + other.terms.size());
  auto own = terms.begin();
  for (const LinearTerm& term : other.terms) {
    for (; own != terms.end() && own->variable < term.variable; ++own) sum.push_back(*own);
    Rational coefficient = term.coefficient * factor;
    if (own != terms.end() && own->variable == term.variable) coefficient += (own++)->coefficient;
    if (!coefficient.isZero()) sum.push_back({term.variable, std::move(coefficient)});
  }
  sum.insert(sum.end(), own, terms.end());
  terms = std::move(sum);
}

Rational LinearForm::coefficientOf(uint32_t variable) const {
  const auto term = findTerm(terms, variable);
  return term != terms.end() && term->variable == variable ? term->coefficient : 0;
}

Rational LinearForm::leastInCube() const {
  Rational value = constant;
  for (const LinearTerm& term : terms) {
    if (term.coefficient.sign() < 0) value += term.coefficient;
  }
  return value;
}

Rational LinearForm::greatestInCube() const {
  Rational value = constant;
  for (const LinearTerm& term : terms) {
    if (term.coefficient.sign() > 0) value += term.coefficient;
  }
  return value;
}

}  // namespace ht
