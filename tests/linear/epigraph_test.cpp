#include "linear/epigraph.hpp"

#include <gtest/gtest.h>

#include "formula/evaluate.hpp"
#include "kit/print.hpp"
#include "kit/random_problem.hpp"
#include "linear/lp_solver.hpp"
#include "linear/pieces.hpp"

namespace ht {
namespace {

LpSolution solveAt(LinearProgram program, const Valuation& point) {
  for (size_t id = 0; id < point.size(); ++id) program.bounds[id] = {point[id].rational(), point[id].rational()};
  Budget budget;
  return LpSolver(std::move(program)).solve(budget);
}

TEST(Epigraph, WritesARuleAsOneRow) {
  Graph graph;
  Budget budget;
  const NodeId body = graph.make(Op::LukAnd, {graph.variable("a"), graph.variable("b")});
  const NodeId rule = graph.make(Op::LukImplies, {body, graph.variable("c")});
  Epigraph epigraph(graph, budget);
  ASSERT_TRUE(epigraph.addPenalty(Comparison::one(rule), 3));
  const LinearProgram program = epigraph.takeProgram();
  EXPECT_EQ(program.rows, (std::vector<LinearRow>{{{{{0, 1}, {1, 1}, {2, -1}, {3, -1}}, -1}}}));
  EXPECT_EQ(program.objective, LinearForm::of(3, 3));

  // Its distance from 1 is flat where the sum is clamped, but the points that reach 1 are convex.
  EXPECT_FALSE(Epigraph(graph, budget).addPenalty(Comparison::one(body), 1));
  EXPECT_TRUE(Epigraph(graph, budget).require(Comparison::one(body)));
}

TEST(Epigraph, AgreesWithTheEvaluatorWhereItAccepts) {
  int penalties = 0;
  int requirements = 0;
  for (uint64_t seed = 0; seed < 1500; ++seed) {
    Graph graph;
    Budget budget;
    testing::RandomProblem problem(graph, seed % 4 == 0 ? testing::Family::Mixed : testing::Family::Lukasiewicz, seed);
    Comparison comparison{problem.formula(), seed % 3 == 0 ? problem.formula() : graph.constant(problem.constant())};
    if (seed % 5 < 2) comparison.strict = true;
    if (seed % 7 < 3) std::swap(comparison.low, comparison.high);
    const Valuation point = problem.valuation();
    Evaluator evaluator(graph, point, budget);
    const Rational excess = (evaluator.value(comparison.low) - evaluator.value(comparison.high)).rational();
    if (Epigraph epigraph(graph, budget); epigraph.addPenalty(comparison, 2)) {
      ++penalties;
      ASSERT_EQ(solveAt(epigraph.takeProgram(), point).value, std::max<Rational>(0, 2 * excess)) << seed;
    }
    if (Epigraph epigraph(graph, budget); epigraph.require(comparison)) {
      ++requirements;
      ASSERT_EQ(solveAt(epigraph.takeProgram(), point).feasible, rowOf(comparison).admits(excess)) << seed;
    }
  }
  EXPECT_GT(penalties, 200);
  EXPECT_GT(requirements, 200);
}

}  // namespace
}  // namespace ht
