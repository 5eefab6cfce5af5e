#include "queries/optimize.hpp"

#include <algorithm>

#include "external/external.hpp"
#include "formats/read.hpp"
#include "kit/paths.hpp"
#include "queries/fixture.hpp"
#include "queries/local_optimum.hpp"
#include "queries/threshold.hpp"

namespace ht::testing {
namespace {

std::string rangeOf(const std::string& text, const std::string& formula, const Settings& settings = {}) {
  Loaded loaded(text, settings);
  const auto [least, greatest] = findRange(loaded.session, loaded.formula(formula), {}, loaded.budget);
  if (least.verdict == Verdict::Unsat && greatest.verdict == Verdict::Unsat) return "no solution";
  if (least.verdict != Verdict::Sat || greatest.verdict != Verdict::Sat) return least.reason + greatest.reason;
  return (least.attained ? "[" : "(") + least.value.toString() + ", " + greatest.value.toString() +
         (greatest.attained ? "]" : ")");
}

TEST(Bounds, SaysWhetherEachEndIsAttained) {
  EXPECT_EQ(rangeOf("a >= 0.7\na -> b >= 0.7", "b"), "[2/5, 1]");
  EXPECT_EQ(rangeOf("0 < x <= 1/2", "x"), "(0, 1/2]");
  EXPECT_EQ(rangeOf("x < y\nx | y < 2/3", "x"), "[0, 1/3)");
  EXPECT_EQ(rangeOf("logic godel\nx < 0.3\ny < x", "x -> y"), "[0, 3/10)");
  EXPECT_EQ(rangeOf("x > 1/2", "1/3"), "[1/3, 1/3]");
  EXPECT_EQ(rangeOf("x > 1/2\nx < 1/3", "x"), "no solution");
}

TEST(Bounds, AreProductsOfPowersInProductLogic) {
  EXPECT_EQ(rangeOf("logic product\nx & x <= 1/2\n!x = 0", "x"), "(0, 2^(-1/2)]");
  EXPECT_EQ(rangeOf("logic product\nx^3 > 1/2\nx^2 < 3/4", "x"), "(2^(-1/3), 2^(-1)*3^(1/2))");
  EXPECT_EQ(rangeOf("logic product\nx^1000 = y\ny^1000 = z\nz^1000 <= 1/2", "x"), "[0, 2^(-1/1000000000)]");
}

TEST(Bounds, MayHaveExponentsThatNoMachineWordHolds) {
  EXPECT_EQ(rangeOf("logic product\n(((x^1000000)^1000000)^1000000)^10 >= 1/2", "x"),
            "[2^(-1/10000000000000000000), 1]");
}

TEST(Bounds, KeepToTheTruthValues) {
  EXPECT_EQ(rangeOf("logic lukasiewicz(5)\n0 < x < 0.7", "x"), "[1/4, 1/2]");
  EXPECT_EQ(rangeOf("logic lukasiewicz(1000001)\n0 < x\n3*x < 1", "x"), "[1/1000000, 333333/1000000]");
}

TEST(Bounds, OfAMixtureAreExactWhereTheyAreSimple) {
  EXPECT_EQ(rangeOf("TP(x, y) >= 1/10\nx < 1/2\nx | y >= 1/2", "x"), "[1/10, 1/2)");
}

TEST(Bounds, OfAMixtureMayBeRoots) { EXPECT_EQ(rangeOf("TP(x, x) <= ~x", "x"), "[0, root(x^2+x-1,2)]"); }

TEST(Bounds, AreExactOnAnEngineThatDoesNotOptimise) {
  const auto isZ3 = [](const EngineInfo& engine) { return engine.engine == halftruth::Engine::Z3 && engine.usable; };
  if (std::ranges::none_of(listEngines(), isZ3)) GTEST_SKIP() << "Z3 is not installed";
  Settings settings;
  settings.engine = EngineKind::Z3;
  EXPECT_EQ(rangeOf("x < y\nx | y < 0.123457\n7*x > 0.001", "x", settings), "(1/7000, 123457/2000000)");
}

TEST(Bounds, OfTheTrainedNetwork) {
  SKIP_WITHOUT_CORPUS();
  Graph graph;
  Budget budget;
  const Problem problem = readFile(graph, corpusFolder() / "neural/FFN.out", {}, budget).problem;
  Session session(graph, {});
  addAll(session, problem.conditions(Role::Hard));
  const NodeId output = readFormula(graph, problem, "phi", "formula");
  const Extreme greatest = optimize(session, {output, Direction::Maximize}, {}, budget);
  ASSERT_EQ(greatest.verdict, Verdict::Sat) << greatest.reason;
  EXPECT_EQ(greatest.value.toString(), "1335062267/2482250000");
  EXPECT_TRUE(greatest.attained);
  EXPECT_TRUE(holdsAll(graph, *greatest.witness, session.conditions()));
}

/// `beyond` and `reaching` are the strict and the weak comparison in the direction of the extreme.
void checkExtreme(RandomCase& test, std::vector<NodeId> conditions, NodeId formula, const Extreme& extreme,
                  Relation beyond, Relation reaching) {
  ASSERT_EQ(extreme.verdict, Verdict::Sat) << extreme.reason;
  EXPECT_TRUE(extreme.exact);
  EXPECT_TRUE(holdsAll(test.graph, *extreme.witness, conditions));
  EXPECT_TRUE(valueOf(test.graph, *extreme.witness, formula) == extreme.witnessValue);
  EXPECT_EQ(extreme.attained, extreme.witnessValue == extreme.value);

  conditions.push_back(*compareWithValue(test.graph, formula, extreme.attained ? beyond : reaching, extreme.value));
  EXPECT_FALSE(test.satisfiable(conditions)) << "a solution lies beyond " << extreme.value.toString();
  test.forEachGridPoint([&](const Valuation& point) { EXPECT_FALSE(holdsAll(test.graph, point, conditions)); });

  const Rational margin(1, 1'000'000'000);
  const auto [low, high] = extreme.value.enclose(64);
  const Rational near = std::clamp<Rational>(beyond == Relation::Greater ? low - margin : high + margin, 0, 1);
  conditions.back() = compare(test.graph, formula, reaching, test.graph.constant(near));
  EXPECT_TRUE(test.satisfiable(conditions)) << "no solution comes near " << extreme.value.toString();
}

TEST(Bounds, NothingLiesBeyondThemAndSomethingNear) {
  forRandomCases(linearFamilies(), 150, [](RandomCase& test) {
    const std::vector<NodeId> conditions = test.conditions(3);
    const NodeId formula = test.formula();
    Session session(test.graph, {});
    addAll(session, {conditions[0], conditions[1]});
    const auto [least, greatest] = findRange(session, formula, std::span(conditions).last(1), test.budget);
    if (!test.satisfiable(conditions)) {
      EXPECT_TRUE(least.verdict == Verdict::Unsat && greatest.verdict == Verdict::Unsat);
      return;
    }
    checkExtreme(test, conditions, formula, least, Relation::Less, Relation::LessEqual);
    checkExtreme(test, conditions, formula, greatest, Relation::Greater, Relation::GreaterEqual);
  });
}

TEST(Bounds, ALocalOptimumLiesBetweenTheModelAndTheExtreme) {
  forRandomCases({Family::LukasiewiczGodel, Family::Product}, 150, [](RandomCase& test) {
    test.graph.setTruthSteps(0);
    const std::vector<NodeId> conditions = test.conditions(2);
    const Objective objective{test.formula(), test.random.chance(0.5) ? Direction::Maximize : Direction::Minimize};
    Session session(test.graph, {});
    addAll(session, conditions);
    const Outcome outcome = session.solve({}, test.budget);
    if (outcome.verdict != Verdict::Sat) return;
    const std::optional<LocalOptimum> local =
        localOptimum(test.graph, conditions, objective, outcome.model, test.budget);
    ASSERT_EQ(local.has_value(), std::ranges::all_of(outcome.model, &Real::isRational));
    if (!local) return;
    const Real own = valueOf(test.graph, outcome.model, objective.formula);
    const Real extreme = optimize(session, objective, {}, test.budget).value;
    EXPECT_TRUE(std::min(own, extreme) <= local->value && local->value <= std::max(own, extreme));
  });
}

TEST(Bounds, AStopLeavesAnEnclosure) {
  forEachStop([](Budget& budget) {
    Loaded loaded("x in [0.1, 0.2] or [0.3, 0.4] or [0.5, 0.6]\ny <= x\nz | y = 0.7");
    const auto [least, greatest] = findRange(loaded.session, loaded.formula("x & ~z"), {}, budget);
    EXPECT_TRUE(least.value == 0);
    EXPECT_TRUE(greatest.value >= Rational(1, 2));
    EXPECT_TRUE(!greatest.witness || greatest.witnessValue <= Rational(1, 2));
    EXPECT_EQ(greatest.reason, greatest.verdict == Verdict::Sat ? "" : "interrupted");
    return greatest.verdict == Verdict::Sat && greatest.value == Rational(1, 2);
  });
}

TEST(Threshold, ComparesWithPowersTooLargeToMultiplyOut) {
  Graph graph;
  const NodeId x = graph.variable("x");
  const LogNumber logarithm = LogNumber::log2(Rational(3, 5)) * Rational(100'003, 7);
  const NodeId above = *compareWithValue(graph, x, Relation::Greater, Real::exp2(logarithm));
  EXPECT_FALSE(holdsAll(graph, {Real::exp2(logarithm)}, {above}));
  EXPECT_TRUE(holdsAll(graph, {Real::exp2(logarithm + Rational(1, 1000))}, {above}));
}

}  // namespace
}  // namespace ht::testing
