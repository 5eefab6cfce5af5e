#include "formula/probability.hpp"

#include <algorithm>
#include <unordered_map>

#include "formula/walk.hpp"

namespace ht {

NodeId makeEvent(Graph& graph, std::string_view name) {
  ProbabilityTable& table = graph.probabilities();
  if (const auto known = table.eventOfName.find(name); known != table.eventOfName.end()) return known->second;
  const NodeId event = graph.hiddenVariable();
  table.nameOfEvent.emplace(event, name);
  table.eventOfName.emplace(name, event);
  return event;
}

bool isClassical(const Graph& graph, NodeId formula) {
  std::unordered_map<NodeId, bool> known;
  return mapUp(graph, formula, known, [&](NodeId node) {
    const Connective& traits = graph.traits(node);
    const bool isGodel = traits.arithmetic == kOrderOnly && traits.classical != Connective::Classical::None;
    return (isGodel || traits.isNegation() || node <= Graph::kOne || isEvent(graph, node)) &&
           std::ranges::all_of(graph.operands(node), [&](NodeId operand) { return known.at(operand); });
  });
}

NodeId probabilityOf(Graph& graph, NodeId formula) {
  ProbabilityTable& table = graph.probabilities();
  if (const auto known = table.termOfFormula.find(formula); known != table.termOfFormula.end()) return known->second;
  const NodeId term = graph.hiddenVariable();
  table.formulaOfTerm.emplace(term, formula);
  table.termOfFormula.emplace(formula, term);
  return term;
}

void setProbabilities(const Graph& graph, const Distribution& distribution, Valuation& valuation, Budget& budget) {
  const auto& terms = graph.probabilities().formulaOfTerm;
  valuation.resize(graph.variableCount());
  for (const auto& [term, formula] : terms) valuation[graph.variableId(term)] = 0;
  for (const auto& [probability, world] : distribution) {
    Valuation truths(graph.variableCount());
    for (const NodeId event : world) truths[graph.variableId(event)] = 1;
    Evaluator evaluator(graph, truths, budget);
    for (const auto& [term, formula] : terms) {
      Real& total = valuation[graph.variableId(term)];
      if (evaluator.holds(formula)) total = total + probability;
    }
  }
  for (const auto& [term, formula] : terms) {
    Real& total = valuation[graph.variableId(term)];
    total = total.simplified();
  }
}

}  // namespace ht
