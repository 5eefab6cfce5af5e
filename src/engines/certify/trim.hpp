#pragma once

#include <span>
#include <vector>

#include "engines/native/derivation.hpp"
#include "support/budget.hpp"

namespace ht::certify {

/// A derivation, read lemma by lemma.
class Lemmas {
 public:
  using Lemma = native::Derivation::Lemma;

  explicit Lemmas(const native::Derivation& derivation);

  [[nodiscard]] std::span<const native::Lit> clause(uint32_t lemma) const {
    return slice(derivation_.literals, lemma, &Lemma::literalsEnd);
  }
  [[nodiscard]] std::span<const native::Derivation::Hint> hints(uint32_t lemma) const {
    return slice(derivation_.hints, lemma, &Lemma::hintsEnd);
  }
  [[nodiscard]] std::span<const Rational> multipliers(uint32_t lemma) const {
    return slice(derivation_.multipliers, lemma, &Lemma::multipliersEnd);
  }
  [[nodiscard]] native::Var variableOf(NodeId node) const { return variables_.at(node); }

  /// The lemmas that the last one rests on, and that one, in order.
  [[nodiscard]] std::vector<uint32_t> trimmed(Budget& budget) const;

 private:
  template <class Item>
  [[nodiscard]] std::span<const Item> slice(const std::vector<Item>& all, uint32_t lemma, uint64_t Lemma::*end) const {
    const uint64_t first = lemma == 0 ? 0 : derivation_.lemmas[lemma - 1].*end;
    return std::span(all).subspan(first, derivation_.lemmas[lemma].*end - first);
  }
  /// Marks the views whose lasting bounds this hint may lean on.
  void markViews(const native::Derivation::Hint& hint, std::vector<bool>& views) const;
  [[nodiscard]] bool repeatsItsHint(uint32_t lemma) const;

  const native::Derivation& derivation_;
  /// By node.
  std::vector<native::Var> variables_;
};

}  // namespace ht::certify
