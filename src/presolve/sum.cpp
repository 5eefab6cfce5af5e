#include "presolve/sum.hpp"

#include <algorithm>

#include "linear/pieces.hpp"

namespace ht::presolve {

void addOperand(LinearForm& sum, const Graph& graph, NodeId node, const Rational& weight) {
  if (graph.isConstant(node)) {
    sum.constant += weight.isOne() ? graph.value(node) : weight * graph.value(node);
  } else if (graph.op(node) == Op::Complement) {
    sum.constant += weight;
    sum.terms.push_back({graph.operand(node, 0), -weight});
  } else {
    sum.terms.push_back({node, weight});
  }
}

void readSum(LinearForm& sum, const Graph& graph, NodeId node) {
  sum.terms.clear();
  sum.constant = biasOfSum(graph, node);
  for (uint32_t index = 0; index < graph.operandCount(node); ++index) {
    addOperand(sum, graph, graph.operand(node, index), weightInSum(graph, node, index));
  }
}

void combineTerms(LinearForm& sum) {
  if (sum.terms.size() > kFewOperands) return sum.normalize();
  for (auto term = sum.terms.begin(); term != sum.terms.end(); ++term) {
    const auto first = std::ranges::find(sum.terms.begin(), term, term->variable, &LinearTerm::variable);
    if (first != term) first->coefficient += std::exchange(term->coefficient, 0);
  }
  std::erase_if(sum.terms, [](const LinearTerm& term) { return term.coefficient.isZero(); });
}

bool hasWorkableNumbers(const LinearForm& sum) {
  return isWorkable(sum.constant) && std::ranges::all_of(sum.terms, isWorkable, &LinearTerm::coefficient);
}

ValueRange encloseForm(const Workspace& work, const LinearForm& sum) {
  ValueRange total{sum.constant, sum.constant};
  for (const auto& [node, weight] : sum.terms) {
    work.budget->pollSometimes();
    addScaled(total, weight, work.ranges.low(node), work.ranges.high(node));
  }
  return total;
}

}  // namespace ht::presolve
