#include "queries/relax.hpp"

#include <algorithm>

#include "linear/lp_noise.hpp"
#include "queries/fixture.hpp"

namespace ht::testing {
namespace {

/// The least total, then each widened soft constraint with its amount.
std::string relaxed(const std::string& text) {
  Loaded loaded(text);
  const Relaxation found = relax(loaded.session, loaded.softConstraints(), loaded.budget);
  if (found.verdict != Verdict::Sat) return found.verdict == Verdict::Unsat ? "no way" : found.reason;
  EXPECT_TRUE(found.attained && found.cost == found.lowerBound);
  std::string summary = found.cost.toString() + ":";
  for (const Widening& widening : found.widenings) {
    summary += " " + std::to_string(widening.soft) + " by " + widening.amount.toString();
  }
  return summary;
}

TEST(Relax, WidensWhereItIsCheapest) {
  EXPECT_EQ(relaxed("soft 2: x >= 0.7\nsoft 1: 0.1 <= x <= 0.4"), "3/10: 1 by 3/10");
  EXPECT_EQ(relaxed("soft 1: x <= 0.2\nsoft 1: 3*x >= 0.9"), "1/10: 0 by 1/10");
  EXPECT_EQ(relaxed("x = 0.9\ny = 0.5\nsoft 1/2: x <= y"), "1/5: 0 by 2/5");
  EXPECT_EQ(relaxed("soft 1: x <= 0.2\nsoft 1: y > x"), "0:");
  EXPECT_EQ(relaxed("x < 0\nsoft 1: y"), "no way");
}

TEST(Relax, WidensTheNearestPartOfAUnion) {
  EXPECT_EQ(relaxed("x = 0.6\nsoft 1: x in [0, 0.2] or [0.7, 0.8] or [0.9, 1]"), "1/10: 0 by 1/10");
  EXPECT_EQ(relaxed("0.2 <= x <= 0.7\nsoft 1: x in {0, 1}"), "1/5: 0 by 1/5");
}

TEST(Relax, LetsAStrictComparisonAdmitEqualityOnlyWhereItMust) {
  EXPECT_EQ(relaxed("x = 1/2\nsoft 1: y > 0\nsoft 1: x < 1/2\nsoft 1: z < y"), "0: 1 by 0");
}

TEST(Relax, ComesCloseToATotalThatIsNotAttained) {
  Loaded loaded("x < 1/2\nsoft 1: x >= 3/4");
  const Relaxation found = relax(loaded.session, loaded.softConstraints(), loaded.budget);
  EXPECT_EQ(found.verdict, Verdict::Sat);
  EXPECT_FALSE(found.attained);
  EXPECT_EQ(found.lowerBound.toString(), "1/4");
  EXPECT_TRUE(found.cost > found.lowerBound && found.cost <= Rational(250'001, 1'000'000));
}

TEST(Relax, EnclosesTheTotalOfAProductProblem) {
  Settings settings;
  settings.externalFallback = false;
  Loaded loaded("logic product\nsoft 1: x & x >= 1/2\nsoft 1: x <= 0.6", settings);
  const Relaxation found = relax(loaded.session, loaded.softConstraints(), loaded.budget);
  const Real least = Real::exp2(Rational(-1, 2)) - Rational(3, 5);
  EXPECT_TRUE(found.lowerBound <= least && least <= found.cost);
  EXPECT_LT(found.cost.toDouble() - found.lowerBound.toDouble(), 1e-2);
}

NodeId randomComparison(RandomCase& test) {
  const NodeId subject = test.formula();
  const NodeId other = test.random.chance(0.3) ? test.formula() : test.graph.constant(test.source.constant());
  return compare(test.graph, subject, static_cast<Relation>(test.random.below(6)), other);
}

/// Straight from the shapes that statements have.
Real distanceFromHolding(const Graph& graph, Evaluator& values, NodeId condition) {
  const NodeId first = graph.operand(condition, 0);
  const NodeId second = graph.operand(condition, 1);
  if (graph.op(condition) == Op::AtMost || graph.op(condition) == Op::Below) {
    return std::max<Real>(0, values.value(first) - values.value(second));
  }
  const Real a = distanceFromHolding(graph, values, first);
  const Real b = distanceFromHolding(graph, values, second);
  if (graph.op(condition) == Op::Max) return std::min(a, b);
  return first == second ? a : a + b;
}

TEST(Relax, NoValuationNeedsLessWidening) {
  forRandomCases(polyhedralFamilies(), 30, [](RandomCase& test) {
    std::vector<SoftConstraint> softs;
    while (softs.size() < 6) softs.push_back({randomComparison(test), test.random.below(4)});
    const auto costAt = [&](const Valuation& point) {
      Evaluator values(test.graph, point, test.budget);
      Real cost;
      for (const SoftConstraint& soft : softs)
        cost = cost + distanceFromHolding(test.graph, values, soft.condition) * soft.weight;
      return cost;
    };
    Session session(test.graph, {});
    const Relaxation found = relax(session, softs, test.budget);
    ASSERT_EQ(found.verdict, Verdict::Sat) << found.reason;
    EXPECT_TRUE(isAdmissible(test.graph, *found.model) && costAt(*found.model) == found.cost);
    EXPECT_EQ(found.attained, found.cost == found.lowerBound);
    EXPECT_TRUE(found.cost - found.lowerBound <= Rational(1, 1'000'000));
    for (size_t index = 0; index < softs.size(); ++index) {
      EXPECT_EQ(holdsAll(test.graph, *found.model, {softs[index].condition}),
                std::ranges::count(found.widenings, index, &Widening::soft) == 0);
    }
    test.forEachGridPoint([&](const Valuation& point) { EXPECT_TRUE(costAt(point) >= found.lowerBound); });
  });
}

TEST(Relax, KnowsThatNothingIsCheaperThanNothing) {
  EXPECT_EQ(relaxed("logic product\nsoft x < 0\nsoft z^2 = 2/7"), "0: 0 by 0");
  EXPECT_EQ(relaxed("logic product\nsoft z^2 = 2/7\nsoft x > 1"), "0: 1 by 0");
}

TEST(Relax, CountsInAQuantitysOwnUnits) {
  EXPECT_EQ(relaxed("quantity t in [-20, 60]\nsoft 2: t >= 35\nsoft 1: t <= 30"), "5: 1 by 5");
  EXPECT_EQ(relaxed("quantity t in [-20, 60]\nt >= 35\nsoft 1: t in [0, 30] or [42, 50]\nsoft 1: t <= 35"),
            "5: 0 by 5");
}

/// Rules over two or three atoms, evidence, and exclusions, with weights that may differ by 24 orders.
std::string randomRules(Random& random, uint32_t atoms, bool badlyScaled) {
  const auto atom = [&] { return "a" + std::to_string(random.below(atoms)); };
  const auto degree = [&] { return std::to_string(random.below(11)) + "/10"; };
  std::string text;
  for (uint32_t count = 0; count < 4 * atoms; ++count) {
    const std::vector<std::string> forms{
        atom() + " & " + atom() + " -> " + atom(), degree() + " & " + atom() + " -> " + atom() + " | !" + atom(),
        atom() + " >= " + degree(), atom() + " < " + degree(), atom() + " /\\ " + atom() + " >= " + degree()};
    const char* scale = !badlyScaled || random.chance(0.5) ? "" : random.chance(0.5) ? "e12" : "e-12";
    text += "soft " + std::to_string(1 + random.below(4)) + scale + ": " + forms[random.below(5)] + "\n";
    if (count % 8 == 0) text += atom() + " & " + atom() + (random.chance(0.5) ? " <= 0\n" : " < 1/5\n");
  }
  return text;
}

TEST(Relax, OneLinearProgramEqualsTheSearch) {
  for (uint64_t seed = 0; seed < 25; ++seed) {
    Random random(seed);
    const std::string text = randomRules(random, 3, seed % 2 == 1);
    Loaded convex(text);
    Loaded searched(text + "apart in {0, 1}\n");
    const Relaxation expected = relax(searched.session, searched.softConstraints(), searched.budget);
    const LpNoise noise(seed, seed % 3 == 0 ? 0.01 : 0);
    const Relaxation found = relax(convex.session, convex.softConstraints(), convex.budget);
    ASSERT_EQ(found.verdict, Verdict::Sat) << found.reason;
    EXPECT_EQ(found.lowerBound.toString(), expected.lowerBound.toString()) << text;
    EXPECT_EQ(found.attained, expected.attained) << text;
    EXPECT_TRUE(found.cost - found.lowerBound <= Rational(1, 1'000'000)) << text;
  }
}

TEST(Relax, SettlesThousandsOfConvexRules) {
  Random random(1);
  Loaded loaded(randomRules(random, 600, false));
  std::vector<SoftConstraint> softs = loaded.softConstraints();
  std::erase_if(softs, [&](const SoftConstraint& soft) { return loaded.graph.op(soft.condition) == Op::Below; });
  const Relaxation found = relax(loaded.session, softs, loaded.budget);
  ASSERT_EQ(found.verdict, Verdict::Sat) << found.reason;
  EXPECT_TRUE(found.lowerBound > 0 && holdsAll(loaded.graph, *found.model, loaded.session.conditions()));
}

TEST(Relax, AStopLeavesAnEnclosure) {
  forEachStop([](Budget& budget) {
    Loaded loaded("soft 1: x <= 0.2\nsoft 2: x & y >= 0.5\nsoft 3: y in {0, 0.9}");
    const Relaxation found = relax(loaded.session, loaded.softConstraints(), budget);
    EXPECT_TRUE(found.lowerBound <= Rational(2, 5) && (!found.model || found.cost >= Rational(2, 5)));
    EXPECT_EQ(found.reason, found.verdict == Verdict::Sat ? "" : "interrupted");
    return found.verdict == Verdict::Sat;
  });
}

}  // namespace
}  // namespace ht::testing
