#pragma once

#include <span>
#include <vector>

#include "formula/graph.hpp"
#include "number/real.hpp"
#include "support/budget.hpp"

namespace ht {

/// A value for each variable, by VariableId. Variables past its end are 0.
using Valuation = std::vector<Real>;

/// The value of `node`'s connective on these operand values. `node` is not a variable.
Real applyConnective(const Graph& graph, NodeId node, std::span<const Real> operands);

/// Whether every value lies in [0, 1], and on the graph's truth values where they are finitely many.
bool isAdmissible(const Graph& graph, const Valuation& valuation);

/// Exact values of formulas under one valuation; each node is computed once. The graph may grow meanwhile.
class Evaluator {
 public:
  /// Keeps references to all three.
  Evaluator(const Graph& graph, const Valuation& valuation, Budget& budget);

  Real value(NodeId formula);
  bool holds(NodeId condition);

 private:
  const Graph& graph_;
  const Valuation& valuation_;
  Budget& budget_;
};

}  // namespace ht
