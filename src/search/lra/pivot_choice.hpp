#pragma once

#include <cstdint>
#include <vector>

#include "search/atom.hpp"

namespace ht::search {

/// Decides which node of an atom is unfolded next. Unfolding several large nodes of one sum multiplies their cases,
/// so past a limit a node turns opaque: as in Tseitin's encoding, atoms then treat it as a variable with a definition.
class PivotChoice {
 public:
  explicit PivotChoice(const Graph& graph) : graph_(graph) {}

  /// kNoNode when the atom is over variables and opaque nodes alone.
  NodeId choose(const Atom& atom);
  /// Call it for each unfolding that is kept.
  void noteUnfolded(NodeId node) { ++factsOf(node).unfoldings; }
  /// Whether the atom unfolds into so little that it is not worth sharing.
  bool isSmall(const Atom& atom);

  void makeOpaque(NodeId node) { factsOf(node).opaque = !graph_.isVariable(node); }
  bool isOpaque(NodeId node) { return factsOf(node).opaque; }

 private:
  struct NodeFacts {
    /// About how many linear inequalities it unfolds into; 0 until measured.
    uint32_t ways = 0;
    uint32_t unfoldings = 0;
    bool opaque = false;
  };

  NodeFacts& factsOf(NodeId node);
  bool isCompound(NodeId node) { return !graph_.isVariable(node) && !isOpaque(node); }
  uint32_t waysOf(const Atom& atom);

  const Graph& graph_;
  std::vector<NodeFacts> facts_;
  std::vector<NodeId> walkStack_;
};

}  // namespace ht::search
