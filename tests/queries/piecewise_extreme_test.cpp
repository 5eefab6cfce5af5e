// Extremes that branch and bound finds.
#include "kit/random_network.hpp"
#include "queries/fixture.hpp"
#include "queries/optimize.hpp"
#include "queries/prove.hpp"

namespace ht::testing {
namespace {

struct NetworkSession {
  NetworkSession(uint32_t inputs, uint32_t width, uint32_t depth, const Settings& settings = {})
      : problem(denseNetwork(graph, inputs, width, depth, 1)), session(graph, settings) {
    addAll(session, problem.conditions);
  }
  Extreme greatest(Budget& limits) { return optimize(session, {problem.formula, Direction::Maximize}, {}, limits); }

  Graph graph;
  ExtremeProblem problem;
  Session session;
  Budget budget;
};

TEST(PiecewiseExtremes, AreThoseThatTheEngineFindsAlone) {
  Settings without;
  without.branchAndBound = false;
  NetworkSession alone(2, 3, 2, without);
  NetworkSession helped(2, 3, 2);
  EXPECT_EQ(helped.greatest(helped.budget).value.toString(), alone.greatest(alone.budget).value.toString());
  EXPECT_GT(helped.session.statistics()["bnb_nodes"], 0U);
  EXPECT_EQ(alone.session.statistics()["bnb_nodes"], 0U);
}

TEST(PiecewiseExtremes, OfAConvexProblemTakeOneProgram) {
  Loaded loaded("a | b >= 0.9\nb | c >= 0.8\nc | a >= 0.7\nb & d <= 0.1\nd > 1/2");
  const NodeId cost = loaded.formula("linear(0, 0.2, a & d, 0.3, b \\/ c, 0.1, a, 0.1, d)");
  const Extreme least = optimize(loaded.session, {cost, Direction::Minimize}, {}, loaded.budget);
  EXPECT_EQ(least.value.toString(), "11/50");
  EXPECT_FALSE(least.attained);
  EXPECT_EQ(loaded.session.statistics()["bnb_nodes"], 1U);
}

TEST(PiecewiseExtremes, AreEnclosedWhereverTheSearchIsStopped) {
  NetworkSession whole(3, 8, 2);
  const Extreme exact = whole.greatest(whole.budget);
  ASSERT_EQ(exact.verdict, Verdict::Sat);
  int useful = 0;
  forEachStop([&](Budget& budget) {
    NetworkSession cut(3, 8, 2);
    const Extreme found = cut.greatest(budget);
    EXPECT_TRUE(found.value >= exact.value);
    EXPECT_TRUE(!found.witness || holdsAll(cut.graph, *found.witness, cut.problem.conditions));
    useful += static_cast<int>(found.verdict == Verdict::Unknown && found.witness && found.value < Real(1));
    return found.verdict == Verdict::Sat;
  });
  EXPECT_GT(useful, 0);
}

TEST(PiecewiseExtremes, AreProvedBeforeClauseLearningHasATurn) {
  NetworkSession bounded(3, 8, 2);
  const Rational beyond = bounded.greatest(bounded.budget).value.rational() + Rational(1, 1000);
  NetworkSession network(3, 8, 2);
  const NodeId past =
      compare(network.graph, network.problem.formula, Relation::Greater, network.graph.constant(beyond));
  EXPECT_EQ(network.session.solve({std::vector{past}, std::nullopt}, network.budget).verdict, Verdict::Unsat);
  Statistics statistics = network.session.statistics();
  EXPECT_GT(statistics["bnb_nodes"], 0U);
  EXPECT_EQ(statistics["box_ticks"] + statistics["case_ticks"], 0U);
}

TEST(PiecewiseExtremes, ShowWhichBoundsCanBeProved) {
  NetworkSession network(3, 8, 2);
  const Rational greatest = network.greatest(network.budget).value.rational();
  const auto validityOf = [&](Relation relation, const Rational& bound) {
    const NodeId goal = compare(network.graph, network.problem.formula, relation, network.graph.constant(bound));
    return prove(network.session, goal, {}, network.budget).validity;
  };
  EXPECT_EQ(validityOf(Relation::LessEqual, greatest), Validity::Valid);
  EXPECT_EQ(validityOf(Relation::Less, greatest), Validity::Invalid);
  EXPECT_EQ(validityOf(Relation::Less, greatest + Rational(1, 1000)), Validity::Valid);
  EXPECT_EQ(validityOf(Relation::LessEqual, greatest - Rational(1, 1000)), Validity::Invalid);
}

}  // namespace
}  // namespace ht::testing
