#pragma once

#include <optional>
#include <vector>

#include "linear/pieces.hpp"
#include "search/atom.hpp"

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

  Unfolder(const Graph& graph, Space space) : graph_(graph), space_(space) {}

  /// Equivalent to `atom`, of which `node` is a term.
  Cases unfold(const Atom& atom, NodeId node);
  /// Where the node is above zero, equivalent to: sign · (its connective's value - the node) >= 0.
  Cases define(NodeId node, int sign);

  /// Among values, the inequality that says the same as an atom about a node's sign.
  [[nodiscard]] Atom asInequality(const Atom& sign) const;
  /// Whether the atom is true, or false, whatever the nodes' values.
  [[nodiscard]] std::optional<bool> judge(const Atom& atom) const;

 private:
  /// Alternatives, of which those that are missing are false.
  using Options = std::vector<std::optional<Atom>>;

  void unfoldSign(NodeId node, bool aboveZero);
  void unfoldTerm(NodeId node);
  /// Requires one of the options, or else that the node jumps (if `taken`) or does not.
  void requireOrJump(Options options, NodeId node, const Pieces::Jump& jump, bool taken);
  void requireOr(Options options, const Comparison& comparison);
  void require(Options options);

  /// The atom that is being unfolded, with the node replaced.
  [[nodiscard]] std::optional<Atom> with(const LinearForm& form) const { return extend(rest_, coefficient_, form); }
  [[nodiscard]] std::optional<Atom> atomOf(const LinearRow& inequality) const;
  /// base + factor · form, with constants and complements resolved. Nothing if that needs the logarithm of zero.
  [[nodiscard]] std::optional<Atom> extend(Atom base, const Rational& factor, const LinearForm& form) const;
  [[nodiscard]] bool isLogarithmic() const { return space_ == Space::Logarithms; }

  const Graph& graph_;
  Space space_;
  /// The atom being unfolded is rest_ + coefficient_ · node.
  Atom rest_;
  Rational coefficient_;
  Cases cases_;
};

}  // namespace ht::search
