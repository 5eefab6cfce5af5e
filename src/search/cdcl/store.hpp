#pragma once

#include <vector>

#include "search/cdcl/analysis.hpp"
#include "search/cdcl/clauses.hpp"
#include "search/cdcl/variables.hpp"
#include "search/derivation.hpp"
#include "search/icp/propagator.hpp"
#include "support/budget.hpp"

namespace ht::search {

/// The constraints of one search, and the bounds they propagate. Constraints are added at level 0.
class Store {
 public:
  /// `proof` may be null.
  Store(const Scale& cells, Derivation* proof);
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;

  Lit addBoolean(const Atom& meaning);
  /// A clause of the problem, with what justifies it.
  void addClause(std::vector<Lit> clause, Derivation::Lemma::Kind kind, NodeId node);
  /// A clause that another search has learned.
  void addImplied(std::vector<Lit> clause, uint32_t glue);
  /// Does nothing with a null tree.
  void addTree(const Tree* tree, Derivation::Rule::Kind kind, Lit guard, NodeId node);

  /// To a fixpoint; false on a conflict, which is then in `conflict`.
  bool propagate(Budget& budget);
  /// Call it after the trail shrinks.
  void rewind();
  /// Makes these facts the conflict. A derivation has been given their multipliers.
  void failByFarkas(std::vector<Lit> facts);
  /// For a conflict at level 0.
  void refute();
  [[nodiscard]] bool refuted() const { return refuted_; }
  [[nodiscard]] uint64_t ticks() const { return clauses.ticks() + propagator.ticks() + analysis.ticks(); }

  const Scale scale;
  Derivation* const derivation;
  Trail trail;
  Variables variables;
  Clauses clauses;
  Propagator propagator;
  Analysis analysis;
  Conflict conflict;

 private:
  /// Drops what level 0 decides and what another literal covers; false if the clause is always true.
  bool tidy(std::vector<Lit>& clause) const;
  void attach(const std::vector<Lit>& clause, uint32_t glue, uint32_t lemma);
  void grow();

  bool refuted_ = false;
};

}  // namespace ht::search
