#include "queries/repair.hpp"

#include <algorithm>
#include <bit>

#include "linear/lp_noise.hpp"
#include "queries/fixture.hpp"
#include "queries/maxsat/core_guided.hpp"
#include "queries/maxsat/hitting_set.hpp"
#include "queries/maxsat/totalizer.hpp"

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

TEST(Repair, FirstTriesTheProblemAsItStands) {
  Loaded loaded("logic product\nsoft x^1000000 = y\nsoft x = 0.999\nsoft ~y >= z");
  loaded.budget.stopAtPoll = 2000;
  const Repair found = repair(loaded.session, loaded.softConstraints(), loaded.budget);
  EXPECT_EQ(found.verdict, Verdict::Sat) << found.reason;
  EXPECT_EQ(found.cost, 0);
}

/// Each of `sets` may be bought, and each clause needs one of its few.
struct Covering {
  Covering(uint64_t seed, uint32_t sets) {
    Random random(seed);
    for (uint32_t set = 0; set < sets; ++set) {
      weights.emplace_back(10 + random.below(10));
      if (seed % 3 == 0 && random.chance(0.5)) weights.back() *= Rational(random.chance(0.5) ? 100 : 1, 10).pow(12);
      text += "soft " + weights.back().toString() + ": s" + std::to_string(set) + " <= 0\n";
    }
    for (uint32_t count = 0; count < 3 * sets; ++count) {
      clauses.push_back(0);
      for (uint32_t left = 2 + random.below(3); left > 0; --left) {
        const uint32_t set = random.below(sets);
        clauses.back() |= 1U << set;
        text += "s" + std::to_string(set) + (left > 1 ? " | " : "\n");
      }
    }
  }

  [[nodiscard]] Rational cheapest() const {
    std::optional<Rational> best;
    for (uint32_t bought = 0; bought < 1U << weights.size(); ++bought) {
      if (std::ranges::any_of(clauses, [&](uint32_t clause) { return (clause & bought) == 0; })) continue;
      Rational cost;
      for (size_t set = 0; set < weights.size(); ++set) cost += (bought >> set & 1U) != 0 ? weights[set] : 0;
      if (!best || cost < *best) best = cost;
    }
    return best.value();
  }

  std::string text;
  std::vector<Rational> weights;
  std::vector<uint32_t> clauses;
};

/// Runs one of the two searches with no help from the other.
template <class Search>
Repair repairBy(Loaded& loaded) {
  const std::vector<SoftConstraint> softs = loaded.softConstraints();
  const std::vector<SoftConstraint> merged = maxsat::mergeSoftConstraints(softs);
  Oracle oracle(loaded.session, loaded.budget);
  Repair best;
  maxsat::Incumbent incumbent(oracle, softs, best);
  incumbent.offer(oracle.decide({}).model);
  Search(oracle, merged, incumbent).run(UINT64_MAX);
  EXPECT_EQ(best.lowerBound, best.cost);
  checkRepairIsWhatItSays(loaded.session, softs, best);
  return best;
}

TEST(Repair, EachSearchFindsTheCheapestCover) {
  for (uint64_t seed = 0; seed < 24; ++seed) {
    const Covering covering(seed, 12);
    const Rational cheapest = covering.cheapest();
    Loaded loaded(covering.text);
    EXPECT_EQ(repairBy<maxsat::HittingSetSearch>(loaded).cost, cheapest) << seed;
    if (seed < 8) {
      EXPECT_EQ(repairBy<maxsat::CoreGuidedSearch>(loaded).cost, cheapest) << seed;
    }
    const LpNoise noise(seed, seed % 2 == 0 ? 1e-9 : 0.1);
    EXPECT_EQ(repairBy<maxsat::HittingSetSearch>(loaded).cost, cheapest) << seed;
  }
}

/// Each element wants a weighted sum of sets to reach a degree, and some may go without at a price.
TEST(Repair, FindsTheCheapestGradedCover) {
  constexpr uint32_t kSets = 9;
  for (uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    std::string text;
    for (uint32_t set = 0; set < kSets; ++set)
      text += "soft " + std::to_string(1 + random.below(9)) + ": s" + std::to_string(set) + " <= 0\n";
    for (uint32_t element = 0; element < 2 * kSets; ++element) {
      text += random.chance(0.3) ? "soft 3: linear(0" : "linear(0";
      for (uint32_t left = 5; left > 0; --left)
        text += ", 0." + std::to_string(2 + random.below(4)) + ", s" + std::to_string(random.below(kSets));
      text += ") >= 0." + std::to_string(2 + random.below(8)) + "\n";
    }
    Loaded loaded(text);
    Rational cheapest = INT32_MAX;
    for (uint32_t bought = 0; bought < 1U << kSets; ++bought) {
      Valuation point;
      for (uint32_t set = 0; set < kSets; ++set) point.emplace_back(int64_t{bought >> set & 1U});
      Evaluator evaluator(loaded.session.graph(), point, loaded.budget);
      Rational cost;
      for (const auto& [condition, weight] : loaded.softConstraints()) cost += evaluator.holds(condition) ? 0 : weight;
      if (evaluator.holdsAll(loaded.session.conditions())) cheapest = std::min(cheapest, cost);
    }
    EXPECT_EQ(repairBy<maxsat::HittingSetSearch>(loaded).cost, cheapest) << seed;
    const LpNoise noise(seed, 0.1);
    EXPECT_EQ(repairBy<maxsat::HittingSetSearch>(loaded).cost, cheapest) << seed;
  }
}

TEST(Prober, CountsWhatMustBeDroppedAroundEachCondition) {
  Loaded loaded(
      "soft a <= 0\nsoft b <= 0\nsoft c <= 0\nsoft d <= 0\nsoft c | d\nlinear(0, 0.5, a, 0.5, b, 0.5, c)\na -> d");
  Oracle oracle(loaded.session, loaded.budget);
  maxsat::Prober prober(oracle, loaded.softConstraints());
  EXPECT_EQ(prober.neighbourhoods(), (std::vector<maxsat::SoftSet>{{2, 3, 4}, {0, 1, 2}, {0, 3}}));
  EXPECT_EQ(prober.fewestToDrop({2, 3, 4}), 1U);
  EXPECT_EQ(prober.fewestToDrop({0, 1, 2}), 2U);
  EXPECT_EQ(prober.fewestToDrop({0, 3}), 0U);
}

TEST(Repair, CountsWhereAnyFewOfManyClash) {
  std::string text;
  std::string sum = "x0";
  for (int index = 0; index < 12; ++index) {
    text += "soft x" + std::to_string(index) + " >= 1/10\n";
    if (index > 0) sum += " | x" + std::to_string(index);
  }
  Loaded loaded(text + sum + " <= 0.55\n");
  const Repair found = repair(loaded.session, loaded.softConstraints(), loaded.budget);
  EXPECT_EQ(found.verdict, Verdict::Sat) << found.reason;
  EXPECT_EQ(found.cost, 7);
}

TEST(ConflictGraph, FindsPairsThroughHardConditionsAndJoinsThemInCliques) {
  Loaded loaded(
      "a -> p\n!(p & b)\n!(p & c)\n!(b & c)\nd <= 0.5\nsoft a >= 0.6\nsoft b >= 0.6\nsoft c >= 0.6\nsoft c >= "
      "0.4\nsoft d >= 0.6");
  Oracle oracle(loaded.session, loaded.budget);
  const std::vector<SoftConstraint> softs = loaded.softConstraints();
  maxsat::Prober prober(oracle, softs);
  EXPECT_TRUE(prober.cornerSolution({0, 3}) && !prober.cornerSolution({0, 1}));
  maxsat::ConflictGraph conflicts(prober, softs.size(), loaded.budget);
  EXPECT_EQ(conflicts.impossible(), maxsat::SoftSet{4});
  EXPECT_EQ(conflicts.neighbours(0), (maxsat::SoftSet{1, 2}));
  const maxsat::SoftSet order{3, 0, 1, 2, 4};
  EXPECT_EQ(conflicts.violatedCliques(std::vector{0.5, 0.5, 0.5, 0.0, 1.0}, order, loaded.budget),
            (std::vector<maxsat::SoftSet>{{0, 1, 2}}));
  EXPECT_TRUE(conflicts.violatedCliques(std::vector{0.5, 0.5, 1.0, 0.0, 1.0}, order, loaded.budget).empty());
}

TEST(Repair, AStopLeavesTheBestSoFarAndALowerBound) {
  const Covering covering(2, 14);
  const Rational cheapest = covering.cheapest();
  bool sawPartialAnswer = false;
  forEachStop([&](Budget& budget) {
    Loaded loaded(covering.text);
    const Repair found = repair(loaded.session, loaded.softConstraints(), budget);
    EXPECT_LE(found.lowerBound, cheapest);
    if (found.model) checkRepairIsWhatItSays(loaded.session, loaded.softConstraints(), found);
    sawPartialAnswer = sawPartialAnswer || (found.verdict == Verdict::Unknown && found.lowerBound > 0 && found.model);
    EXPECT_EQ(found.reason, found.verdict == Verdict::Sat ? "" : "interrupted");
    return found.verdict == Verdict::Sat && found.cost == cheapest;
  });
  EXPECT_TRUE(sawPartialAnswer);
}

TEST(Totalizer, CountsWithoutArithmetic) {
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
