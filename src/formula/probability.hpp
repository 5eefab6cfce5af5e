#pragma once

#include <string_view>
#include <vector>

#include "formula/evaluate.hpp"

/// Terms P(φ) for classical formulas φ over events. A term is a hidden variable. Nothing in the graph ties it to φ:
/// that is the work of the engine in src/logics, so a valuation from any other source may be no distribution's.
namespace ht {

/// The event of this name, made on first use. The name must be no variable's.
NodeId makeEvent(Graph& graph, std::string_view name);
/// Whether the formula has only events, 0, 1, Gödel's connectives and 1 - x, which are all classical on 0 and 1.
bool isClassical(const Graph& graph, NodeId formula);
/// The term for a classical formula, made on first use.
NodeId probabilityOf(Graph& graph, NodeId formula);

inline bool hasProbabilities(const Graph& graph) { return !graph.probabilities().formulaOfTerm.empty(); }
inline bool isProbability(const Graph& graph, NodeId node) {
  return graph.probabilities().formulaOfTerm.contains(node);
}
inline bool isEvent(const Graph& graph, NodeId node) { return graph.probabilities().nameOfEvent.contains(node); }

/// The events that are true, as rising nodes.
using World = std::vector<NodeId>;

struct WeightedWorld {
  Real probability;
  World world;
};

/// The probabilities are positive, and add up to 1.
using Distribution = std::vector<WeightedWorld>;

/// Gives every term of the graph its probability.
void setProbabilities(const Graph& graph, const Distribution& distribution, Valuation& valuation, Budget& budget);

}  // namespace ht
