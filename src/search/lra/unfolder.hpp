#pragma once

#include <optional>
#include <span>
#include <vector>

#include "search/atom.hpp"
#include "search/cdcl/scale.hpp"

namespace ht::search {

/// Replaces one node of an atom by the cases of its connective.
///
/// In its space each connective is the least or the greatest of a few linear pieces, some behind a test. An atom
/// that wants the node large holds for a greatest piece if it holds for some piece, and for a least if for all.
class Unfolder {
 public:
  /// At least one holds.
  using Alternatives = std::vector<Atom>;
  /// All hold. Atoms that the nodes' ranges decide are already resolved.
  using Cases = std::vector<Alternatives>;

  Unfolder(const Graph& graph, Space space) : graph_(graph), logarithmic_(space == Space::Logarithms) {}

  /// Equivalent to `atom`, of which `node` is a term.
  Cases unfold(const Atom& atom, NodeId node);
  /// Where the node is above zero, equivalent to: sign · (its connective's value - the node) >= 0.
  Cases define(NodeId node, int sign);

  /// base + factor · terms, with constants and complements resolved. Nothing if that needs the logarithm of zero.
  [[nodiscard]] std::optional<Atom> extend(Atom base, const Rational& factor, std::span<const Term> terms,
                                           const Rational& constant = 0) const;
  /// Whether the atom is true, or false, whatever the nodes' values.
  [[nodiscard]] std::optional<bool> judge(const Atom& atom) const;

 private:
  /// less <= more, or less < more.
  struct Comparison {
    NodeId less;
    NodeId more;
    bool strict;

    Comparison operator!() const { return {more, less, !strict}; }
  };
  using Options = std::vector<std::optional<Atom>>;

  void unfoldSign(NodeId node, bool aboveZero);
  void unfoldTerm(NodeId node);
  void unfoldExtreme(NodeId node, bool greatest);
  void unfoldClampedSum(NodeId node, bool clampedBelow, bool clampedAbove);
  void unfoldGodelImplication(NodeId node);
  void unfoldProductImplication(NodeId node);
  void unfoldTest(NodeId node);

  /// The atom with the node replaced.
  [[nodiscard]] std::optional<Atom> with(NodeId replacement) const;
  [[nodiscard]] std::optional<Atom> withSumOf(NodeId node) const;
  [[nodiscard]] Comparison testOf(NodeId node) const;
  [[nodiscard]] bool wantsLarge() const { return coefficient_.sign() > 0; }

  void require(Options options);
  void requireOr(Options options, Comparison comparison);
  /// Among logarithms a piece exists only where its node is above zero.
  void requireUnlessZero(NodeId node, std::optional<Atom> atom);
  void keepAboveZero(NodeId node);

  const Graph& graph_;
  bool logarithmic_;
  /// The atom being unfolded is rest_ + coefficient_ · node.
  Atom rest_;
  Rational coefficient_;
  Cases cases_;
};

}  // namespace ht::search
