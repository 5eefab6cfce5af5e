#include "queries/repair.hpp"

#include <algorithm>
#include <bit>

#include "queries/counting.hpp"
#include "queries/fixture.hpp"

namespace ht::testing {
namespace {

void checkRepairIsWhatItSays(const Session& session, const std::vector<SoftConstraint>& softs, const Repair& found) {
  ASSERT_TRUE(found.model);
  EXPECT_TRUE(holdsAll(session.graph(), *found.model, session.conditions()));
  Rational cost;
  for (size_t index = 0; index < softs.size(); ++index) {
    const bool dropped = std::ranges::binary_search(found.dropped, index);
    EXPECT_NE(holdsAll(session.graph(), *found.model, {softs[index].condition}), dropped);
    if (dropped) cost += softs[index].weight;
  }
  EXPECT_EQ(cost, found.cost);
}

std::optional<Rational> cheapestOfAllSubsets(RandomCase& test, const std::vector<NodeId>& hard,
                                             const std::vector<SoftConstraint>& softs) {
  std::optional<Rational> cheapest;
  for (uint32_t dropped = 0; dropped < 1U << softs.size(); ++dropped) {
    std::vector<NodeId> kept = hard;
    Rational cost;
    for (size_t index = 0; index < softs.size(); ++index) {
      if ((dropped >> index & 1U) == 0) {
        kept.push_back(softs[index].condition);
      } else {
        cost += softs[index].weight;
      }
    }
    if ((!cheapest || cost < *cheapest) && test.satisfiable(kept)) cheapest = cost;
  }
  return cheapest;
}

TEST(Repair, DropsTheHeaviestSoftConstraintWhenTheOthersOutweighIt) {
  Loaded loaded("y <= x\nsoft 3: x <= 0.2\nsoft 2: x >= 0.5\nsoft 2: y >= 0.4");
  std::vector<SoftConstraint> softs = loaded.softConstraints();
  softs.push_back({loaded.condition("z = y"), 0});
  const Repair found = repair(loaded.session, softs, loaded.budget);
  EXPECT_EQ(found.verdict, Verdict::Sat);
  EXPECT_EQ(found.dropped, std::vector<size_t>{0});
  EXPECT_EQ(found.cost, 3);
}

TEST(Repair, EqualsBruteForce) {
  forRandomCases(linearFamilies(), 30, [](RandomCase& test) {
    const std::vector<NodeId> hard = test.conditions(test.random.below(2));
    std::vector<SoftConstraint> softs;
    for (const NodeId condition : test.conditions(7)) softs.push_back({condition, Rational(test.random.below(7), 2)});
    softs.push_back(softs[0]);
    Session session(test.graph, {});
    addAll(session, hard);
    const Repair found = repair(session, softs, test.budget);
    EXPECT_EQ(session.conditions(), hard);
    const std::optional<Rational> cheapest = cheapestOfAllSubsets(test, hard, softs);
    ASSERT_EQ(found.verdict, cheapest ? Verdict::Sat : Verdict::Unsat) << found.reason;
    if (!cheapest) return;
    EXPECT_EQ(found.cost, *cheapest);
    checkRepairIsWhatItSays(session, softs, found);
  });
}

TEST(Repair, OfManySoftConstraintsEqualsTheBestValuation) {
  forFiniteValuedCases(40, [](RandomCase& test) {
    const uint32_t heaviest = test.random.chance(0.5) ? 1 : 20;
    std::vector<SoftConstraint> softs;
    for (const NodeId condition : test.conditions(30)) softs.push_back({condition, 1 + test.random.below(heaviest)});
    Rational cheapest = INT32_MAX;
    test.forEachGridPoint([&](const Valuation& point) {
      Evaluator evaluator(test.graph, point, test.budget);
      Rational cost;
      for (const SoftConstraint& soft : softs) cost += evaluator.holds(soft.condition) ? 0 : soft.weight;
      cheapest = std::min(cheapest, cost);
    });
    Session session(test.graph, {});
    const Repair found = repair(session, softs, test.budget);
    ASSERT_EQ(found.verdict, Verdict::Sat) << found.reason;
    EXPECT_EQ(found.cost, cheapest);
    checkRepairIsWhatItSays(session, softs, found);
  });
}

TEST(Repair, AStopLeavesTheBestSoFarAndALowerBound) {
  bool sawPartialAnswer = false;
  forEachStop([&](Budget& budget) {
    Loaded loaded("soft 1: x = 0.1\nsoft 2: x = 0.2\nsoft 4: x = 0.3\nsoft 3: x < 0.25\nsoft 1: x = 0.4");
    const Repair found = repair(loaded.session, loaded.softConstraints(), budget);
    EXPECT_LE(found.lowerBound, 6);
    if (found.model) checkRepairIsWhatItSays(loaded.session, loaded.softConstraints(), found);
    sawPartialAnswer = sawPartialAnswer || (found.verdict == Verdict::Unknown && found.lowerBound > 0 && found.model);
    EXPECT_EQ(found.reason, found.verdict == Verdict::Sat ? "" : "interrupted");
    return found.verdict == Verdict::Sat && found.cost == 6;
  });
  EXPECT_TRUE(sawPartialAnswer);
}

TEST(Counting, CountsWithoutArithmetic) {
  Graph graph;
  Budget budget;
  std::vector<NodeId> conditions;
  for (const char* name : {"a", "b", "c", "d", "e", "f", "g"})
    conditions.push_back(isTrue(graph, graph.variable(name)));
  for (size_t count = 1; count <= conditions.size(); ++count) {
    const NodeId enough = atLeast(graph, conditions, count, budget);
    EXPECT_EQ(graph.arithmetic(enough), kOrderOnly);
    for (uint32_t bits = 0; bits < 1U << conditions.size(); ++bits) {
      Valuation point;
      for (size_t index = 0; index < conditions.size(); ++index) point.emplace_back(int64_t{bits >> index & 1U});
      EXPECT_EQ(holdsAll(graph, point, {enough}), static_cast<size_t>(std::popcount(bits)) >= count);
    }
  }
}

}  // namespace
}  // namespace ht::testing
