#pragma once

#include <vector>

#include "presolve/equalities.hpp"
#include "presolve/sum.hpp"
#include "presolve/workspace.hpp"

namespace ht::presolve {

/// An equality with its idle clamps opened. It says the same as sum = 0 together with each premise >= 0.
/// Terms are variables, and nodes that could not be opened.
struct Row {
  Sum sum;
  /// That the clamps which probing showed idle are so.
  std::vector<Sum> premises;
};

/// The equality's sides are simplified, and neither is the constant 0 or 1.
Row makeRow(Workspace& work, Equality equality);

}  // namespace ht::presolve
