#include <gtest/gtest.h>

#include <array>

#include "formula/condition.hpp"
#include "formula/quantity.hpp"
#include "kit/z3_oracle.hpp"
#include "logics/logics.hpp"
#include "logics/probability/mini_buckets.hpp"
#include "logics/probability/world_search.hpp"
#include "logics/two_ways.hpp"

namespace ht::testing {
namespace {

bool holdsInWorld(const Graph& graph, NodeId formula, std::span<const NodeId> events, uint32_t world) {
  Valuation truths(graph.variableCount());
  for (size_t index = 0; index < events.size(); ++index) truths[graph.variableId(events[index])] = world >> index & 1U;
  Budget budget;
  return Evaluator(graph, truths, budget).holds(formula);
}

/// Random conditions over probabilities. In the plain graph each of the worlds has a variable.
class ListedWorlds {
 public:
  ListedWorlds(uint32_t eventCount, uint64_t seed) : random_(seed) {
    while (events.size() < eventCount) events.push_back(makeEvent(own, "e" + std::to_string(events.size())));
    std::vector<Summand> all;
    while (all.size() < 1U << eventCount) all.push_back({1, plain.variable("w" + std::to_string(all.size()))});
    plainConditions.push_back(compareValues(plain, weightedSum(plain, 0, all), Relation::Equal, Graph::kOne));
  }

  NodeId eventFormula(uint32_t depth) {
    if (depth == 0) return events[random_.below(static_cast<uint32_t>(events.size()))];
    const NodeId first = eventFormula(depth - 1);
    const Op op = std::array{Op::Min, Op::Max, Op::GodelImplies, Op::Complement, Op::GodelNot}[random_.below(5)];
    return connective(op).isNegation() ? own.make(op, {first})
                                       : own.make(op, {first, eventFormula(random_.below(depth))});
  }

  TwoWays term() {
    const NodeId formula = eventFormula(random_.below(3));
    std::vector<Summand> holding;
    for (uint32_t world = 0; world < 1U << events.size(); ++world) {
      if (holdsInWorld(own, formula, events, world)) holding.push_back({1, plain.variableNode(world)});
    }
    return {probabilityOf(own, formula), holding.empty() ? Graph::kZero : clampedSum(plain, 0, holding)};
  }

  /// It joins the plain conditions.
  NodeId condition() {
    TwoWays left = term();
    if (random_.chance(0.4)) {
      const TwoWays other = term();
      const Op op = std::array{Op::LukAnd, Op::LukImplies, Op::Max, Op::GodelImplies}[random_.below(4)];
      left = {own.make(op, {left.own, other.own}), plain.make(op, {left.plain, other.plain})};
    }
    const Rational bound(random_.below(11), 10);
    const TwoWays right = random_.chance(0.2) ? term() : TwoWays{own.constant(bound), plain.constant(bound)};
    const auto relation = static_cast<Relation>(random_.below(6));
    plainConditions.push_back(compare(plain, left.plain, relation, right.plain));
    return compare(own, left.own, relation, right.own);
  }

  [[nodiscard]] Valuation plainValuation(const Distribution& distribution) const {
    Valuation valuation(plain.variableCount());
    for (const auto& [probability, world] : distribution) {
      size_t number = 0;
      for (const NodeId event : world) number |= size_t{1} << (std::ranges::find(events, event) - events.begin());
      valuation[number] = valuation[number] + probability;
    }
    return valuation;
  }

  Graph own;
  Graph plain;
  std::vector<NodeId> events;
  std::vector<NodeId> plainConditions;

 private:
  Random random_;
};

TEST(Probabilities, VerdictsAndExtremesAgreeWithAllWorldsListed) {
  SKIP_WITHOUT_Z3();
  std::array<int, 2> confirmed{};
  for (uint64_t seed = 0; seed < seedCount(70); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    ListedWorlds problem(seed < 6 ? 8 - seed / 2 : 2 + seed % 3, seed);
    const TwoWays subject = problem.term();
    Logics logics(problem.own, Logic::Lukasiewicz);
    Session session(problem.own, {}, logics.engineMaker({}));
    for (size_t index = 0; index < 2 + problem.events.size(); ++index) session.add(problem.condition());
    Budget budget;
    const Extreme least = optimize(session, {subject.own, Direction::Minimize}, {}, budget);
    ASSERT_NE(least.verdict, Verdict::Unknown) << least.reason;
    const auto z3SaysWith = [&](Relation relation, const Rational& bound) {
      std::vector<NodeId> conditions = problem.plainConditions;
      conditions.push_back(compare(problem.plain, subject.plain, relation, problem.plain.constant(bound)));
      return Z3Oracle::shared().decide(problem.plain, conditions);
    };
    const bool solvable = least.verdict == Verdict::Sat;
    const Rational bound = solvable ? least.value.rational() : 1;
    const Verdict beyond = z3SaysWith(solvable && least.attained ? Relation::Less : Relation::LessEqual, bound);
    EXPECT_NE(beyond, Verdict::Sat);
    if (beyond == Verdict::Unsat) ++confirmed[solvable ? 1 : 0];
    if (!solvable) continue;

    const Distribution distribution = logics.distributions().distributionOf(*least.witness);
    EXPECT_LE(distribution.size(), problem.own.probabilities().formulaOfTerm.size() + 1);
    const Valuation listed = problem.plainValuation(distribution);
    Evaluator evaluator(problem.plain, listed, budget);
    for (const NodeId condition : problem.plainConditions) EXPECT_TRUE(evaluator.holds(condition));
    EXPECT_EQ(least.attained, evaluator.value(subject.plain) == least.value);
    if (!least.attained) {
      EXPECT_NE(z3SaysWith(Relation::Less, bound + Rational(1, 100'000)), Verdict::Unsat);
    }
  }
  EXPECT_GT(confirmed[0], 10);
  EXPECT_GT(confirmed[1], 10);
}

TEST(Probabilities, TheBestWorldIsFoundForNarrowAndWideFormulasAndAnyWeights) {
  for (uint64_t seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    ListedWorlds problem(1, seed);
    Graph& graph = problem.own;
    while (problem.events.size() < 11) problem.events.push_back(makeEvent(graph, "f" + std::to_string(graph.size())));
    std::vector<NodeId> terms;
    std::vector<Rational> weights;
    for (int index = 0; index < 10; ++index) {
      const bool isWide = index == 0 && seed % 2 == 0;
      terms.push_back(probabilityOf(graph, isWide ? graph.make(Op::Max, problem.events) : problem.eventFormula(2)));
      // Some differences are too small for any machine word.
      weights.push_back(Rational(random.below(7), 1) - 3 + (seed % 3 == 0 ? Rational(1, 3).pow(50 + index) : 0));
    }
    WorldSearch search(graph, terms, {});
    std::optional<Rational> best;
    for (uint32_t number = 0; number < 1U << problem.events.size(); ++number) {
      World world;
      for (size_t index = 0; index < problem.events.size(); ++index) {
        if ((number >> index & 1U) != 0) world.push_back(problem.events[index]);
      }
      const auto score = scoreOf<Rational>(search.holdingIn(search.truthsOf(world)), weights);
      best = best ? std::max(*best, score) : score;
    }
    Budget budget;
    const std::vector<WorldSearch::Truths> rising = search.findAbove(weights, -100, 100, budget);
    ASSERT_FALSE(rising.empty());
    EXPECT_TRUE(scoreOf<Rational>(search.holdingIn(rising.back()), weights) == *best);
    EXPECT_TRUE(search.findAbove(weights, *best, 100, budget).empty());
  }
}

TEST(MiniBuckets, FindTheMaximumWhereBucketsMustBeSplit) {
  constexpr uint32_t kVariables = 13;
  for (uint64_t seed = 0; seed < 3; ++seed) {
    Random random(seed);
    std::vector<Factor> factors;
    for (uint32_t a = 0; a < kVariables; ++a) {
      for (uint32_t b = 0; b < a; ++b) {
        factors.push_back({{a, b}, {}});
        while (factors.back().table.size() < 4) factors.back().table.push_back(int64_t{random.below(41)} - 20);
      }
    }
    const auto sumAt = [&](uint32_t bits) {
      int64_t sum = 0;
      for (const auto& [scope, table] : factors) sum += table[(bits >> scope[0] & 1U) + 2 * (bits >> scope[1] & 1U)];
      return sum;
    };
    int64_t best = INT32_MIN;
    for (uint32_t bits = 0; bits < 1U << kVariables; ++bits) best = std::max(best, sumAt(bits));
    int64_t found = INT32_MIN;
    const auto sink = [&](const std::vector<bool>& truths) {
      uint32_t bits = 0;
      for (uint32_t index = 0; index < kVariables; ++index) bits |= truths[index] ? 1U << index : 0;
      EXPECT_GT(sumAt(bits), found);
      return found = sumAt(bits);
    };
    Budget budget;
    EXPECT_TRUE(searchAssignments(factors, kVariables, found, sink, budget));
    EXPECT_EQ(found, best);
  }
}

}  // namespace
}  // namespace ht::testing
