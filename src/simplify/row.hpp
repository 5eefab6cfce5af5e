#pragma once

#include <vector>

#include "simplify/equalities.hpp"
#include "simplify/sum.hpp"
#include "simplify/workspace.hpp"

namespace ht::simplify {

/// An equality with its idle clamps opened. It says the same as sum = 0 together with each premise >= 0.
/// Terms are variables, and nodes that could not be opened.
struct Row {
  Sum sum;
  /// That the clamps which probing showed idle are so.
  std::vector<Sum> premises;
};

/// The equality's sides are simplified, and neither is the constant 0 or 1.
Row makeRow(Workspace& work, Equality equality);

}  // namespace ht::simplify
