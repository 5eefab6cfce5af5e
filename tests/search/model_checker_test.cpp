#include "search/model_checker.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "kit/random_problem.hpp"

namespace ht::testing {
namespace {

TEST(ModelChecker, AgreesWithEvaluatingEverything) {
  int accepted = 0;
  int refused = 0;
  for (uint64_t seed = 0; seed < 100; ++seed) {
    Graph graph;
    RandomProblem problem(graph, kFamilies[seed % kFamilies.size()], seed);
    ModelChecker checker(graph);
    Budget budget;
    Valuation valuation = problem.valuation();
    std::vector<NodeId> conditions;
    for (size_t round = 0; round < 30; ++round) {
      if (round % 10 == 0) conditions.push_back(problem.condition());
      const size_t moved = round % valuation.size();
      valuation[moved] = problem.valuation()[moved];
      Evaluator evaluator(graph, valuation, budget);
      const bool holds = std::ranges::all_of(conditions, [&](NodeId node) { return evaluator.holds(node); });
      ASSERT_EQ(checker.accepts(valuation, conditions, {}, budget), holds) << seed;
      ++(holds ? accepted : refused);
    }
  }
  EXPECT_GT(accepted, 100);
  EXPECT_GT(refused, 100);
}

}  // namespace
}  // namespace ht::testing
