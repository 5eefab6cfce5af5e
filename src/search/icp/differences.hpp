#pragma once

#include <algorithm>
#include <vector>

#include "search/cdcl/trail.hpp"
#include "search/icp/tree.hpp"

namespace ht::search {

/// Propagates the trees that say a + b >= need of two views, among values. The trees still give the reasons.
class Differences {
 public:
  explicit Differences(Trail& trail) : trail_(trail) {}

  /// Takes the tree of an inequality if it has that form. `guard` is a Boolean, and guards no other tree.
  bool add(const Tree& tree, Lit guard, uint32_t id);
  /// To a fixpoint. Returns a tree that cannot hold, or kNone.
  uint32_t propagate(Cell leastStep, Cell widest);
  /// Call it after the trail shrinks.
  void rewind() { head_ = std::min(head_, trail_.size()); }
  [[nodiscard]] uint64_t ticks() const { return ticks_; }

 private:
  /// One direction of a constraint: the upper bound of `from` gives a lower bound on `to`.
  struct Arc {
    View from;
    View to;
    Cell need;
    Lit guard;
    uint32_t tree;
  };

  Trail& trail_;
  /// By view, the arcs to look at when it tightens: those from it, or those that it guards.
  std::vector<std::vector<Arc>> arcs_;
  /// Those that were never looked at.
  std::vector<Arc> fresh_;
  uint32_t head_ = 0;
  uint64_t ticks_ = 0;
};

}  // namespace ht::search
