#pragma once

#include <climits>
#include <compare>
#include <deque>
#include <map>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include "formula/evaluate.hpp"
#include "formula/value_grid.hpp"
#include "search/derivation.hpp"
#include "search/lra/unfolder.hpp"

namespace ht::search {

/// Turns conditions that qualify (see finite_model.hpp) into plain clauses. Literals are numbered as in DIMACS, and
/// each stands for an atom. A literal is made to imply its atom only once a clause relies on that.
class OrderEncoder {
 public:
  /// It and its negative are constants. No clause holds either.
  static constexpr int kTrue = INT_MAX;

  /// A Boolean that says: the node is at least `value`, or above it.
  struct Threshold {
    Rational value;
    bool strict;

    // NOLINTNEXTLINE(modernize-use-nullptr): a false alarm
    friend std::strong_ordering operator<=>(const Threshold&, const Threshold&) = default;
  };
  using Ladder = std::map<Threshold, int>;

  /// With `steps`, continuous variables are multiples of its inverse. Without, every clause is a true lemma, but those
  /// for a comparison of two continuous values say less than it does. `derivation` may be null, and must be with
  /// `steps`.
  OrderEncoder(const Graph& graph, uint64_t steps, Derivation* derivation);

  /// A literal that implies the condition once the queue is worked off.
  int enforce(NodeId condition) { return enforce(Atom::aboveZero(condition), kNoNode); }
  /// Adds that literal as a clause.
  void require(NodeId condition);
  /// Takes one step of the queued work; false if there was none.
  bool advance();
  /// The clauses since the last call, each ended by 0.
  std::vector<int> takeClauses() { return std::exchange(clauses_, {}); }

  /// Whether the clauses so far say all that their atoms do.
  [[nodiscard]] bool isExact() const { return exact_; }
  [[nodiscard]] int variableCount() const { return static_cast<int>(atoms_.size()); }
  [[nodiscard]] uint64_t clauseCount() const { return clauseCount_; }
  /// The rising thresholds that the clauses mention of this node.
  [[nodiscard]] const Ladder& ladderOf(NodeId node) const;
  /// Values for the variables that agree with these Booleans, which are indexed from 1.
  [[nodiscard]] Valuation decode(const std::vector<bool>& assignment) const;
  [[nodiscard]] uint64_t ticks() const { return ticks_; }

 private:
  /// A literal that is yet to imply its atom.
  struct Job {
    int literal;
    /// A node of the atom that serves as a threshold and is not unfolded, or kNoNode.
    NodeId pivot;
  };

  int enforce(Atom atom, NodeId pivot);
  int intern(Atom atom);
  [[nodiscard]] Atom atomOf(int literal) const;
  void addToLadder(int literal);
  void addCases(int guard, Unfolder::Cases cases, NodeId node, NodeId pivot);
  void splitOnValues(int guard, const Atom& atom, size_t term);
  void addSplit(int guard, const LinearTerm& term, int beyond, int rest, const Rational& restScale);
  void addClause(std::span<const int> clause, Derivation::Lemma::Kind kind, NodeId node);

  // symbolic_thresholds.cpp
  void addComparison(int guard, const Atom& atom);
  void splitAtPivot(int guard, NodeId pivot);

  const Graph& graph_;
  ValueGrid grid_;
  Unfolder unfolder_;
  Derivation* derivation_;

  /// Variable n has atom n - 1, whose first coefficient is 1.
  AtomTable atoms_;
  std::unordered_map<NodeId, Ladder> ladders_;
  /// Each literal and pivot that was ever queued.
  std::unordered_set<uint64_t> queued_;
  std::deque<Job> jobs_;
  std::vector<int> comparisons_;
  std::vector<NodeId> pivots_;

  std::vector<int> clauses_;
  bool exact_ = true;
  uint64_t clauseCount_ = 0;
  uint64_t ticks_ = 0;
};

}  // namespace ht::search
