#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "search/atom.hpp"
#include "search/cdcl/variables.hpp"
#include "search/icp/tree.hpp"

namespace ht::search {

/// Turns formulas into trees. A subformula that is large or shared is cut off: it becomes a variable, tied to its
/// connective by a tree of its own. That bounds the depth of every tree, and lets learned clauses speak of it.
///
/// Each result is valid until the next call, and null where the tree would be too wide; leaving it out loses only
/// propagation.
class TreeBuilder {
 public:
  /// The variable of `node` is at most (sign 1) or at least (sign -1) what its connective gives.
  struct Definition {
    NodeId node;
    int sign;
  };

  TreeBuilder(const Graph& graph, const Scale& scale, Variables& variables)
      : graph_(graph), scale_(scale), variables_(variables) {}

  /// Call it for all conditions that are known before the first tree is made, so that what they share is seen.
  void measure(NodeId root);
  const Tree* ofCondition(NodeId condition);
  /// Every node of the inequality is taken as a variable.
  const Tree* ofInequality(const Atom& atom);
  const Tree* ofDefinition(Definition definition);

  /// One that an earlier tree relies on and that was not yet handed out.
  std::optional<Definition> takeMissingDefinition();

 private:
  /// A leaf's index, or a gate's index with kGateBit set.
  using Slot = uint32_t;
  static constexpr Slot kGateBit = 1U << 15U;

  struct NodeFacts {
    uint16_t size = 0;
    uint8_t definedSigns = 0;
    /// The connectives that use it, up to 2. Bounds on it do not count.
    uint8_t users = 0;
  };

  void start();
  const Tree* finish(Cell need);
  [[nodiscard]] bool isCutOff(NodeId node) const;

  /// These give the value of a node times `sign`.
  Slot operand(NodeId node, int sign);
  Slot expand(NodeId node, int sign);
  Slot expandLinear(NodeId node, int sign);
  Slot test(NodeId less, NodeId more, bool strict, int sign);
  Slot fold(NodeId node, int sign, Gate gate, Cell operandShift = 0);

  Slot leaf(View view, Cell offset);
  Slot join(Gate gate, Slot a, Slot b);
  /// Joins and removes the waiting slots from `first` on.
  Slot joinAll(const Gate& gate, size_t first);
  Slot shift(Slot slot, Cell offset);
  Slot scaled(Slot slot, const Rational& factor, Gate gate);
  /// A gate whose result, `bias` times `sign` included, ranges over the truth values times `sign`.
  [[nodiscard]] Gate truthGate(Gate::Kind kind, int sign, Cell bias = 0) const;

  const Graph& graph_;
  const Scale& scale_;
  Variables& variables_;
  std::vector<NodeFacts> facts_;
  std::vector<Definition> missing_;
  std::vector<NodeId> walkStack_;
  std::vector<Slot> slots_;
  Tree tree_;
};

}  // namespace ht::search
