#pragma once

#include <cstdint>
#include <vector>

#include "presolve/workspace.hpp"

namespace ht::presolve {

/// Takes conditions apart into constraints, which are comparisons that together say the same. It reads them as written,
/// since rewriting would hide that two implications are each other's converse.
class Splitter {
 public:
  explicit Splitter(Workspace& workspace) : work_(workspace) {}

  /// Appends the condition's constraints, but for those that say nothing and some that an earlier call gave.
  void split(NodeId condition, std::vector<Comparison>& constraints);

 private:
  bool splitExtreme(NodeId node, bool isOne);
  bool isNew(NodeId node, bool isOne);

  Workspace& work_;
  std::vector<Comparison> pending_;
  /// For each node, a bit for each of the values 0 and 1 that it was already split for.
  std::vector<uint8_t> split_;
};

}  // namespace ht::presolve
