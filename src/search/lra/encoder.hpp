#pragma once

#include <deque>
#include <vector>

#include "search/cdcl/store.hpp"
#include "search/icp/tree_builder.hpp"
#include "search/lra/linear_theory.hpp"
#include "search/lra/order_theory.hpp"
#include "search/lra/pivot_choice.hpp"
#include "search/lra/unfolder.hpp"

namespace ht::search {

/// Clause form for CDCL(LRA): unfolds atoms into clauses over linear inequalities, which the exact theories then
/// decide. As in Plaisted and Greenbaum's encoding, a literal implies its atom but not the reverse. That is enough,
/// because clauses use the literal only positively. It is done for a literal only once a clause relies on it.
class Encoder {
 public:
  Encoder(const Graph& graph, ValueGrid& grid, Store& store, TreeBuilder& trees, LinearTheory& linear,
          OrderTheory& order)
      : graph_(graph),
        store_(store),
        trees_(trees),
        linear_(linear),
        order_(order),
        grid_(grid),
        unfolder_(graph, store.scale.space()),
        pivots_(graph) {}

  /// The literal that names a condition. No clause ties it to the condition until it is enforced.
  Lit nameCondition(NodeId condition);
  /// A literal that implies the atom once the queue is worked off.
  Lit enforce(Atom atom) { return enforce(std::move(atom), kNoNode); }
  /// The same for: sign · (node - coordinate) >= 0.
  Lit enforceBound(NodeId node, int sign, const LogNumber& coordinate);
  /// Gives the node a simplex variable for an objective: at most its value if `sign` is 1, and at least it if -1.
  void expose(NodeId node, int sign);

  [[nodiscard]] const Atom& meaningOf(Var boolean) const;

  /// Takes one step of the queued work, at level 0; false if there was none.
  bool advance();
  [[nodiscard]] uint64_t ticks() const { return ticks_; }

 private:
  /// Either a literal to be made to imply its atom, or an opaque node to be defined.
  struct Job {
    Lit guard;
    Atom atom;
    /// The node whose definition this is part of, or kNoNode.
    NodeId defined;
    /// Not 0 for the definition itself.
    int sign;
  };

  Lit enforce(Atom atom, NodeId defined);
  Lit intern(Atom atom);
  std::optional<Lit> asBound(const Atom& atom);
  void requestDefinitions(const Atom& atom, NodeId defined);
  void requestDefinition(NodeId node, int sign);
  void addCases(Lit guard, Unfolder::Cases cases, NodeId pivot, NodeId defined);
  bool inlineOne(Unfolder::Alternatives& alternatives, Unfolder::Cases& cases);
  void attachLinear(Lit guard, const Atom& atom);

  const Graph& graph_;
  Store& store_;
  TreeBuilder& trees_;
  LinearTheory& linear_;
  OrderTheory& order_;
  ValueGrid& grid_;
  Unfolder unfolder_;
  PivotChoice pivots_;

  AtomTable atoms_;
  /// Beside the atoms.
  std::vector<Var> booleans_;
  /// The first is by view. The second is by twice the node, plus one for the sign -1.
  std::vector<bool> enforced_;
  std::vector<bool> defined_;
  std::deque<Job> jobs_;
  uint64_t ticks_ = 0;
};

}  // namespace ht::search
