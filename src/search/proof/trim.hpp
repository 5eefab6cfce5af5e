#pragma once

#include <span>
#include <vector>

#include "search/derivation.hpp"
#include "support/budget.hpp"

namespace ht::certify {

/// A derivation, read lemma by lemma.
class Lemmas {
 public:
  using Lemma = search::Derivation::Lemma;

  explicit Lemmas(const search::Derivation& derivation);

  [[nodiscard]] std::span<const search::Lit> clause(uint32_t lemma) const {
    return slice(derivation_.literals, lemma, &Lemma::literalsEnd);
  }
  [[nodiscard]] std::span<const search::Derivation::Hint> hints(uint32_t lemma) const {
    return slice(derivation_.hints, lemma, &Lemma::hintsEnd);
  }
  [[nodiscard]] std::span<const Rational> multipliers(uint32_t lemma) const {
    return slice(derivation_.multipliers, lemma, &Lemma::multipliersEnd);
  }
  [[nodiscard]] search::Var variableOf(NodeId node) const { return variables_.at(node); }

  /// The lemmas that the last one rests on, and that one, in order.
  [[nodiscard]] std::vector<uint32_t> trimmed(Budget& budget) const;

 private:
  template <class Item>
  [[nodiscard]] std::span<const Item> slice(const std::vector<Item>& all, uint32_t lemma, uint64_t Lemma::*end) const {
    const uint64_t first = lemma == 0 ? 0 : derivation_.lemmas[lemma - 1].*end;
    return std::span(all).subspan(first, derivation_.lemmas[lemma].*end - first);
  }
  /// Marks the views whose lasting bounds this hint may lean on.
  void markViews(const search::Derivation::Hint& hint, std::vector<bool>& views) const;
  [[nodiscard]] bool repeatsItsHint(uint32_t lemma) const;

  const search::Derivation& derivation_;
  /// By node.
  std::vector<search::Var> variables_;
};

}  // namespace ht::certify
