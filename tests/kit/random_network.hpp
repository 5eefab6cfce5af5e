#pragma once

#include <vector>

#include "formula/graph.hpp"

namespace ht::testing {

struct ExtremeProblem {
  std::vector<NodeId> conditions;
  NodeId formula = kNoNode;
};

/// A seeded piecewise linear problem, made in a new graph. In turn the seeds give formulas of Łukasiewicz logic, those
/// mixed with Gödel logic, a small network whose simple weights make many ties, and a network with weights of 10^-12
/// beside 10^12. Many of the conditions are strict.
ExtremeProblem randomExtremeProblem(Graph& graph, uint64_t seed);

/// The steady states of neurons that each read an input and most of the others.
ExtremeProblem recurrentNetwork(Graph& graph, uint32_t neurons, uint64_t seed);

/// A dense network with weights of three decimal places, over a box of inputs.
ExtremeProblem denseNetwork(Graph& graph, uint32_t inputs, uint32_t width, uint32_t depth, uint64_t seed);

}  // namespace ht::testing
