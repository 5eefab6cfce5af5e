#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "search/atom.hpp"
#include "search/branching_proof.hpp"
#include "search/cdcl/literal.hpp"
#include "search/cdcl/scale.hpp"

namespace ht::search {

/// Why each clause of one search holds; a certificate is written from it. A refutation ends with an empty lemma.
///
/// A lemma with a single literal that is marked `root` holds from then on: later lemmas use it without a hint, and
/// hinted clauses may have lost literals that such lemmas make false.
struct Derivation {
  /// A variable is a node's cell on `scale`, or a Boolean that is 1 exactly when its atom is true. Variable 0 is 0.
  struct Meaning {
    NodeId node = kNoNode;
    std::optional<Atom> atom;
  };

  /// A tree, which holds whenever its guard does.
  struct Rule {
    enum class Kind : uint8_t {
      Condition,   // `node` is 1. The guard says that it is, or that a minimum (of minima...) over it is.
      Inequality,  // The guard's atom holds, or among values its negation if the guard is negative.
      Definition,  // The variable of `node` has the value that its connective gives.
    };

    Kind kind;
    Lit guard;
    NodeId node = kNoNode;
    /// The nodes at which evaluation stops and takes the variable's bounds.
    std::vector<NodeId> leaves;
  };

  /// One step of a chain: with `implied` false, the lemma's clause is false, or intervals show that the rule fails.
  struct Hint {
    bool isRule;
    uint32_t source;
    Lit implied;
  };

  struct Lemma {
    enum class Kind : uint8_t {
      Premise,    // Its literal says that the condition `node` holds.
      Unfolding,  // By the cases of the connective at `node`.
      Grid,       // No truth value of a finite logic lies between its two bounds.
      Farkas,     // The negated literals, as inequalities times the multipliers, sum to a contradiction.
      Chain,      // From the negated literals, the hints in order imply kFalseLit.
    };

    Kind kind;
    bool root;
    NodeId node;
    /// Each range starts where the previous lemma's ends.
    uint64_t literalsEnd;
    uint64_t hintsEnd;
    uint64_t multipliersEnd;
  };

  /// Takes as its own the hints and multipliers that were pushed since the last lemma.
  uint32_t addLemma(Lemma::Kind kind, std::span<const Lit> clause, NodeId node = kNoNode, bool root = false) {
    literals.insert(literals.end(), clause.begin(), clause.end());
    lemmas.push_back({kind, root, node, literals.size(), hints.size(), multipliers.size()});
    return static_cast<uint32_t>(lemmas.size() - 1);
  }

  /// If there is one, it is the whole refutation.
  std::optional<BranchingProof> branching;
  std::optional<Scale> scale;
  std::vector<Meaning> meanings;
  std::vector<Rule> rules;
  std::vector<Lemma> lemmas;
  std::vector<Lit> literals;
  std::vector<Hint> hints;
  /// Each scales its inequality with the first nonzero coefficient taken as 1 or -1.
  std::vector<Rational> multipliers;
};

}  // namespace ht::search
