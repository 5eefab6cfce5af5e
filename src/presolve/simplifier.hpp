#pragma once

#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "formula/evaluate.hpp"
#include "formula/graph.hpp"
#include "support/budget.hpp"

namespace ht {

/// The time of each pass of presolve, by its name.
using PassSeconds = std::map<std::string, double>;

/// Rewrites formulas into simpler ones in the same graph, and removes variables that equalities define.
/// No solution is lost or gained, so formulas that arrive later can be rewritten under the same facts.
class Simplifier {
 public:
  explicit Simplifier(Graph& graph);
  ~Simplifier();

  /// Takes conditions that hold from now on, and returns conditions over the remaining variables with the same
  /// solutions. Call it first and at most once; after it throws, discard the simplifier.
  std::vector<NodeId> presolve(std::span<const NodeId> conditions, Budget& budget, PassSeconds* seconds = nullptr);

  /// A formula over the remaining variables that has the value of `formula` in every solution of what presolve()
  /// returned. A condition stays a condition.
  NodeId rewrite(NodeId formula, Budget& budget);

  /// Gives the removed variables their values, from a solution for the remaining ones.
  void complete(Valuation& valuation, Budget& budget) const;

  [[nodiscard]] uint32_t removedVariableCount() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ht
