#include <gtest/gtest.h>

#include <array>

#include "formula/condition.hpp"
#include "kit/z3_oracle.hpp"
#include "logics/logics.hpp"
#include "logics/two_ways.hpp"
#include "queries/threshold.hpp"

namespace ht::testing {
namespace {

/// One to four parts, with borders among the twelfths.
OrdinalSum randomSum(uint64_t seed, uint32_t kinds) {
  Random random(~seed);
  OrdinalSum sum;
  for (int64_t low = 0; low < 12;) {
    const int64_t high = std::min<int64_t>(12, low + (seed % 2 == 0 ? 4 : 3 + random.below(7)));
    sum.push_back({static_cast<Logic>(random.below(kinds)), Rational(low, 12), Rational(high, 12)});
    low = high;
  }
  return sum;
}

Settings withoutExternalSolvers() {
  Settings settings;
  settings.externalFallback = false;
  return settings;
}

TEST(OrdinalSum, ConnectivesHaveTheTextbooksValues) {
  Budget budget;
  for (uint64_t seed = 0; seed < 200; ++seed) {
    SumProblem problem(Logic::Sum, randomSum(seed, 3), 3, seed);
    problem.mixesParts = true;
    const TwoWays formula = problem.formula(3);
    Random random(seed);
    for (int round = 0; round < 5; ++round) {
      Valuation values;
      while (values.size() < 3) values.emplace_back(Rational(random.below(25), 24));
      ASSERT_TRUE(Evaluator(problem.own, values, budget).value(formula.own) ==
                  Evaluator(problem.plain, values, budget).value(formula.plain))
          << "seed " << seed;
    }
  }
}

TEST(OrdinalSum, ConnectivesAreFoundAgainAndLookalikesAreNot) {
  Graph graph;
  graph.setOrdinalSum(evenSum(std::array{Logic::Godel, Logic::Product, Logic::Lukasiewicz}));
  const std::vector<NodeId> operands{graph.variable("x"), graph.variable("y")};
  for (const SumConnective& made :
       {SumConnective{SumConnective::Kind::And, operands, 0}, SumConnective{SumConnective::Kind::Implies, operands, 0},
        SumConnective{SumConnective::Kind::Power, {operands[0]}, 7}}) {
    const std::optional<SumConnective> found = sumConnectiveOf(graph, makeInSum(graph, graph.ordinalSum(), made));
    ASSERT_TRUE(found);
    EXPECT_TRUE(found->kind == made.kind && found->operands == made.operands && found->times == made.times);
    const OrdinalSum other = evenSum(std::array{Logic::Godel, Logic::Product, Logic::Product});
    EXPECT_FALSE(sumConnectiveOf(graph, makeInSum(graph, other, made)));
  }
}

/// Gives how many problems Z3 decided.
int compareSumsWithZ3(uint32_t kinds, bool mixesParts, uint64_t problems) {
  int decided = 0;
  for (uint64_t seed = 200; seed < 200 + problems; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    SumProblem problem(Logic::Sum, randomSum(seed, kinds), 2 + seed % 2, seed);
    problem.mixesParts = mixesParts;
    Logics logics(problem.own, Logic::Sum);
    Session session(problem.own, withoutExternalSolvers(), logics.engineMaker(withoutExternalSolvers()));
    std::vector<NodeId> plain;
    std::vector<NodeId> assumed;
    for (int index = 0; index < 3; ++index) {
      const TwoWays condition = problem.condition();
      plain.push_back(condition.plain);
      if (index == 2) assumed.push_back(condition.own);
      if (index < 2) session.add(condition.own);
    }
    Budget budget;
    const Outcome outcome = session.solve({assumed, std::nullopt}, budget);
    EXPECT_NE(outcome.verdict, Verdict::Unknown) << outcome.message;
    if (outcome.verdict == Verdict::Sat) {
      Evaluator evaluator(problem.plain, outcome.model, budget);
      for (const NodeId condition : plain) EXPECT_TRUE(evaluator.holds(condition));
    }
    if (outcome.verdict != Verdict::Unsat) continue;
    if (outcome.failedAssumptions.empty()) plain.pop_back();
    const Verdict second = problem.askZ3(plain, 2000);
    EXPECT_NE(second, Verdict::Sat);
    if (second == Verdict::Unsat) ++decided;
  }
  return decided;
}

TEST(OrdinalSum, AgreesWithZ3OnLukasiewiczAndGodelParts) {
  SKIP_WITHOUT_Z3();
  EXPECT_GT(compareSumsWithZ3(2, true, seedCount(80)), 20);
}

TEST(OrdinalSum, DecidesProductPartsBesideOthersWithNoExternalSolver) {
  SKIP_WITHOUT_Z3();
  EXPECT_GT(compareSumsWithZ3(3, false, seedCount(80)), 20);
}

TEST(OrdinalSum, ExtremesAreExactAndNothingLiesBeyondThem) {
  int ends = 0;
  for (uint64_t seed = 0; seed < seedCount(40); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    SumProblem problem(Logic::Sum, randomSum(seed, 3), 2, seed);
    Logics logics(problem.own, Logic::Sum);
    Session session(problem.own, withoutExternalSolvers(), logics.engineMaker(withoutExternalSolvers()));
    for (int index = 0; index < 2; ++index) session.add(problem.condition().own);
    const TwoWays subject = problem.formula(seed % 2);
    Budget budget;
    const Extreme most = optimize(session, {subject.own, Direction::Maximize}, {}, budget);
    ASSERT_NE(most.verdict, Verdict::Unknown) << most.reason;
    if (most.verdict == Verdict::Unsat) continue;
    ++ends;
    const auto admits = [&](Relation relation, const Real& value) {
      const std::array assumed{compareWithValue(problem.own, subject.own, relation, value).value()};
      return session.solve({assumed, std::nullopt}, budget).verdict == Verdict::Sat;
    };
    EXPECT_FALSE(admits(most.attained ? Relation::Greater : Relation::GreaterEqual, most.value));
    EXPECT_EQ(most.attained, Evaluator(problem.plain, *most.witness, budget).value(subject.plain) == most.value);
    const Rational justBelow = most.value.enclose(20).first - Rational(1, 10'000);
    EXPECT_TRUE(justBelow.sign() < 0 || admits(Relation::Greater, justBelow));
  }
  EXPECT_GT(ends, 15);
}

TEST(BasicLogic, AgreesWithZ3OnOnePartMoreThanVariables) {
  SKIP_WITHOUT_Z3();
  int refuted = 0;
  int withSeveralParts = 0;
  for (uint64_t seed = 0; seed < seedCount(120); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    SumProblem problem(Logic::Basic, evenSum(std::vector(3, Logic::Lukasiewicz)), 2, seed);
    Logics logics(problem.own, Logic::Basic);
    Session session(problem.own, {}, logics.engineMaker({}));
    std::vector<NodeId> plain;
    for (int index = 0; index < 3; ++index) {
      const TwoWays condition = problem.condition();
      plain.push_back(condition.plain);
      session.add(logics.basic()->translate(condition.own));
    }
    Budget budget;
    const Outcome outcome = session.solve({}, budget);
    ASSERT_NE(outcome.verdict, Verdict::Unknown) << outcome.message;
    // With so few variables the engine needs only fixed sums, so the translations are also put to a plain session.
    Session open(problem.own, {});
    for (const NodeId translation : session.conditions()) open.add(translation);
    EXPECT_EQ(open.solve({}, budget).verdict, outcome.verdict);
    if (outcome.verdict == Verdict::Unsat) {
      const Verdict second = problem.askZ3(plain, 2000);
      EXPECT_NE(second, Verdict::Sat);
      if (second == Verdict::Unsat) ++refuted;
      continue;
    }
    const OrdinalSum sum = logics.basic()->sumOf(outcome.model, budget);
    EXPECT_LE(sum.size(), 3U);
    if (sum.size() > 1) ++withSeveralParts;
    SumProblem again(Logic::Basic, sum, 2, seed);
    for (int index = 0; index < 3; ++index) {
      const NodeId condition = again.condition().plain;
      EXPECT_TRUE(Evaluator(again.plain, outcome.model, budget).holds(condition));
    }
  }
  EXPECT_GT(refuted, 20);
  EXPECT_GT(withSeveralParts, 0);
}

}  // namespace
}  // namespace ht::testing
