#include "search/nonlinear/factor_table.hpp"

#include <algorithm>

#include "number/elimination.hpp"

namespace ht::nonlinear {

FactorTable::FactorTable(std::span<const RationalInterval> domains, Effort& effort) : effort_(effort) {
  for (const RationalInterval& domain : domains) {
    const auto variable = static_cast<int>(box_.size());
    box_.push_back(DoubleInterval::around(domain.low, domain.high));
    factors_.push_back(Multivariate::withRoot(variable, domain.low));
    factors_.push_back(Multivariate::withRoot(variable, domain.high));
  }
  // Resultants are full of the factors x and x - 1, so those are tried as divisors from the start.
  for (int variable = 0; variable < static_cast<int>(domains.size()); ++variable) {
    if (!domains[variable].low.isZero()) factors_.push_back(Multivariate::withRoot(variable, 0));
    if (!domains[variable].high.isOne()) factors_.push_back(Multivariate::withRoot(variable, 1));
  }
}

bool FactorTable::mayVanish(const Multivariate& polynomial) {
  return !polynomial.isConstant() && polynomial.enclosure(box_, effort_).contains(0);
}

// Projection yields the same factors again and again. Dividing by the known ones finds most of what a full
// factorisation would, and keeps the degrees of later resultants low.
Reason FactorTable::split(Multivariate polynomial) {
  Reason found;
  effort_.charge(100 * factors_.size());
  for (FactorId id = 0; id < factors_.size() && !polynomial.isConstant(); ++id) {
    bool divides = false;
    while (std::optional<Multivariate> rest = polynomial.dividedBy(factors_[id], effort_)) {
      polynomial = *std::move(rest);
      divides = true;
    }
    if (divides && mayVanish(factors_[id])) found.insert(id);
  }
  if (!mayVanish(polynomial)) return found;
  for (Multivariate& factor : squareFreeFactors(polynomial, effort_)) {
    if (mayVanish(factor)) found.insert(static_cast<FactorId>(factors_.size()));
    factors_.push_back(std::move(factor));
  }
  return found;
}

void FactorTable::addFactors(const Multivariate& polynomial, Reason& reason) {
  if (polynomial.isConstant()) return;
  const Multivariate whole = polynomial.primitive(effort_) * polynomial.leadingNumber().sign();
  auto known = factorsOf_.find(whole);
  if (known == factorsOf_.end()) known = factorsOf_.emplace(whole, mayVanish(whole) ? split(whole) : Reason()).first;
  reason.insert(known->second.begin(), known->second.end());
}

void FactorTable::addResultant(FactorId a, FactorId b, Reason& reason) {
  if (a == b) return;
  const auto [entry, isNew] = resultants_.try_emplace(std::minmax(a, b));
  if (isNew) {
    const int variable = factors_[a].mainVariable();
    Multivariate result = resultant(factors_[a], factors_[b], variable, effort_);
    if (result.isZero()) {
      // The discriminants keep the roots of the common factor apart from the others.
      const Multivariate common = greatestCommonDivisor(factors_[a], factors_[b], effort_);
      const Multivariate restOfA = factors_[a].dividedBy(common, effort_).value();
      const Multivariate restOfB = factors_[b].dividedBy(common, effort_).value();
      if (restOfA.degree(variable) != 0 && restOfB.degree(variable) != 0) {
        result = resultant(restOfA, restOfB, variable, effort_);
        if (result.isZero()) throw Stopped::internalError("coprime polynomials have no resultant");
      }
    }
    addFactors(result, entry->second);
  }
  reason.insert(entry->second.begin(), entry->second.end());
}

void FactorTable::addDiscriminant(FactorId id, Reason& reason) {
  const Multivariate& factor = factors_[id];
  const int variable = factor.mainVariable();
  if (factor.degree(variable) < 2) return;
  const auto [entry, isNew] = resultants_.try_emplace({id, id});
  if (isNew) {
    const Multivariate result = resultant(factor, factor.derivative(variable), variable, effort_);
    if (result.isZero()) throw Stopped::internalError("a square-free polynomial has no discriminant");
    addFactors(result.dividedBy(factor.leadingCoefficient(variable), effort_).value(), entry->second);
  }
  reason.insert(entry->second.begin(), entry->second.end());
}

}  // namespace ht::nonlinear
