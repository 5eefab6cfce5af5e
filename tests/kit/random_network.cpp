#include "kit/random_network.hpp"

#include <string>

#include "formula/condition.hpp"
#include "kit/random_problem.hpp"

namespace ht::testing {
namespace {

/// Its sum is near 1/2 where its operands are, so that it is seldom clamped throughout.
template <class Draw>
NodeId centredNeuron(Graph& graph, const std::vector<NodeId>& operands, const Rational& centre,
                     const Draw& drawWeight) {
  std::vector<Rational> weights;
  Rational bias = centre;
  while (weights.size() < operands.size()) bias -= weights.emplace_back(drawWeight()) / 2;
  return graph.linear(bias, weights, operands);
}

ExtremeProblem smallNetwork(Graph& graph, Random& random, bool badlyScaled) {
  std::vector<NodeId> nodes;
  for (uint32_t left = 1 + random.below(3); left > 0; --left)
    nodes.push_back(graph.variable("x" + std::to_string(left)));
  const auto any = [&] { return nodes[random.below(static_cast<uint32_t>(nodes.size()))]; };
  const auto drawWeight = [&] {
    const Rational weight(int64_t{random.below(13)} - 6, 2);
    return badlyScaled && random.chance(0.4) ? weight * Rational(random.chance(0.5) ? 100 : 1, 10).pow(12) : weight;
  };
  for (uint32_t left = 2 + random.below(6); left > 0; --left) {
    const std::vector<NodeId> operands{nodes.back(), any(), any()};
    nodes.push_back(random.chance(0.2) ? graph.make(random.chance(0.5) ? Op::Min : Op::Max, operands)
                                       : centredNeuron(graph, operands, {random.below(3), 2}, drawWeight));
  }
  ExtremeProblem problem;
  for (uint32_t left = random.below(4); left > 0; --left) {
    const NodeId subject = any();
    const NodeId other = random.chance(0.7) ? graph.constant({random.below(5), 4}) : any();
    problem.conditions.push_back(compare(graph, subject, static_cast<Relation>(random.below(6)), other));
  }
  problem.formula = centredNeuron(graph, {nodes.back(), any(), any()}, {1, 2}, [&] { return drawWeight() / 16; });
  return problem;
}

}  // namespace

ExtremeProblem randomExtremeProblem(Graph& graph, uint64_t seed) {
  if (seed % 4 >= 2) {
    Random random(seed);
    return smallNetwork(graph, random, seed % 4 == 3);
  }
  ProblemShape shape;
  shape.finiteValued = false;
  RandomProblem source(graph, seed % 4 == 0 ? Family::Lukasiewicz : Family::LukasiewiczGodel, seed, shape);
  return {{source.condition(), source.condition(), source.condition()}, source.formula()};
}

ExtremeProblem recurrentNetwork(Graph& graph, uint32_t neurons, uint64_t seed) {
  Random random(seed);
  std::vector<NodeId> states;
  while (states.size() < neurons) states.push_back(graph.variable("h" + std::to_string(states.size())));
  const auto drawWeight = [&] { return Rational(int64_t{random.below(41)} - 20, 50); };
  ExtremeProblem problem;
  for (const NodeId state : states) {
    std::vector<NodeId> operands{graph.variable("x" + std::to_string(random.below(2)))};
    for (const NodeId other : states) {
      if (other != state && random.chance(0.8)) operands.push_back(other);
    }
    problem.conditions.push_back(
        compare(graph, state, Relation::Equal, centredNeuron(graph, operands, {2, 5}, drawWeight)));
  }
  problem.formula = centredNeuron(graph, states, {1, 2}, drawWeight);
  return problem;
}

ExtremeProblem denseNetwork(Graph& graph, uint32_t inputs, uint32_t width, uint32_t depth, uint64_t seed) {
  Random random(seed);
  ExtremeProblem problem;
  std::vector<NodeId> layer;
  while (layer.size() < inputs) {
    layer.push_back(graph.variable("x" + std::to_string(layer.size())));
    problem.conditions.push_back(within(graph, graph.constant({1, 5}), layer.back(), graph.constant({4, 5})));
  }
  const auto drawWeight = [&] { return Rational(int64_t{random.below(2001)} - 1000, 1000); };
  for (uint32_t level = 0; level < depth; ++level) {
    std::vector<NodeId> next;
    while (next.size() < width) next.push_back(centredNeuron(graph, layer, {1, 5}, drawWeight));
    layer = std::move(next);
  }
  problem.formula = centredNeuron(graph, layer, {1, 2}, [&] { return drawWeight() / 5; });
  return problem;
}

}  // namespace ht::testing
