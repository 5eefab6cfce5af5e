#include "presolve/equalities.hpp"

#include <map>

#include "presolve/sum_builder.hpp"

namespace ht::presolve {
namespace {

/// variable = bias + weight·(a remaining variable), which then lies in `range`.
struct Multiple {
  NodeId variable;
  Rational bias;
  Rational weight;
  ValueRange range;
};

/// Whether the clamp is idle, and the variable can take over the range exactly.
bool canTakeRange(const Ranges& ranges, NodeId variable, const ValueRange& range) {
  return range.low >= ranges.low(variable) && range.high <= ranges.high(variable) && isWorkable(range.low) &&
         isWorkable(range.high);
}

}  // namespace

void keepWidestVariables(Workspace& work, Rewriter& rewriter, std::span<const NodeId> variables) {
  const Graph& graph = work.graph;
  if (graph.truthSteps() != 0) return;
  std::map<NodeId, Multiple> widest;
  LinearForm sum;
  for (const NodeId variable : variables) {
    if (work.definition(variable) == kNoNode) continue;
    const NodeId formula = rewriter.rewrite(variable);
    if (!graph.traits(formula).isClampedSum() || graph.operandCount(formula) != 1) continue;
    readSum(sum, graph, formula);
    if (sum.terms.size() != 1 || !graph.isVariable(sum.terms[0].variable)) continue;
    const auto& [remaining, weight] = sum.terms[0];
    const auto rival = widest.find(remaining);
    if (weight.abs() <= (rival == widest.end() ? 1 : rival->second.weight.abs())) continue;
    const ValueRange range = encloseForm(work, sum);
    if (canTakeRange(work.ranges, variable, range)) widest[remaining] = {variable, sum.constant, weight, range};
  }
  SumBuilder sums(work);
  for (const auto& [remaining, multiple] : widest) {
    work.budget->pollSometimes();
    work.define(multiple.variable, kNoNode);
    work.ranges.narrow(multiple.variable, multiple.range);
    work.define(remaining, sums.affine(-multiple.bias / multiple.weight, multiple.weight.inverse(), multiple.variable));
  }
}

}  // namespace ht::presolve
