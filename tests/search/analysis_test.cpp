#include <gtest/gtest.h>

#include <algorithm>

#include "search/cdcl/store.hpp"
#include "search/icp/tree_builder.hpp"
#include "support/random.hpp"

namespace ht::search {
namespace {

/// A store whose variables range over the cells 0 to 9, with clauses and decisions given by hand.
struct ConflictBench {
  explicit ConflictBench(uint32_t count) {
    for (uint32_t index = 0; index < count; ++index) {
      add({atMost(store.variables.of(graph.hiddenVariable()), 9)});
    }
  }

  void add(std::vector<Lit> clause) { store.addClause(std::move(clause), Derivation::Lemma::Kind::Premise, kNoNode); }

  /// False on a conflict.
  bool decide(Lit lit) {
    store.trail.openLevel();
    store.trail.assign(lit, {});
    return store.propagate(budget);
  }

  const Analysis::LearnedClause& learn() {
    return store.analysis.learn(store.conflict, store.analysis.levelOf(store.conflict));
  }

  Graph graph;
  Budget budget;
  Store store{Scale(Space::Values, 1), nullptr};
};

TEST(Analysis, StopsAtTheFirstImplicationPointAndJumpsOverUnrelatedLevels) {
  ConflictBench bench(6);
  const auto on = [](Var var) { return atLeast(var, 5); };
  bench.add({~on(3), on(4)});
  bench.add({~on(4), on(5)});
  bench.add({~on(4), ~on(1), on(6)});
  bench.add({~on(5), ~on(6)});
  ASSERT_TRUE(bench.decide(on(1)));
  ASSERT_TRUE(bench.decide(on(2)));
  ASSERT_FALSE(bench.decide(on(3)));
  const Analysis::LearnedClause& learned = bench.learn();
  EXPECT_EQ(learned.clause, (std::vector{~on(4), ~on(1)}));
  EXPECT_EQ(learned.level, 1U);
  EXPECT_EQ(learned.glue, 2U);
}

TEST(Analysis, KeepsOnlyAsMuchOfEachBoundAsTheConflictNeeds) {
  ConflictBench bench(3);
  bench.add({atMost(1, 2), atMost(2, 3), atLeast(3, 7)});
  bench.add({atMost(1, 4), atMost(2, 1), atMost(3, 5)});
  ASSERT_TRUE(bench.decide(atLeast(1, 9)));
  ASSERT_FALSE(bench.decide(atLeast(2, 9)));
  EXPECT_EQ(bench.learn().clause, (std::vector{atMost(2, 3), atMost(1, 4)}));
}

TEST(Analysis, DropsALiteralThatTheOthersImply) {
  ConflictBench bench(4);
  const auto on = [](Var var) { return atLeast(var, 5); };
  bench.add({~on(1), on(2)});
  bench.add({~on(3), ~on(1), on(4)});
  bench.add({~on(3), ~on(2), ~on(4)});
  ASSERT_TRUE(bench.decide(on(1)));
  ASSERT_FALSE(bench.decide(on(3)));
  EXPECT_EQ(bench.learn().clause, (std::vector{~on(3), ~on(1)}));
}

TEST(Analysis, NamesOnlyTheDecisionsBehindAFact) {
  ConflictBench bench(4);
  bench.add({atMost(1, 4), atMost(3, 4), atLeast(4, 5)});
  for (const Var var : {1, 2, 3}) ASSERT_TRUE(bench.decide(atLeast(var, 6)));
  EXPECT_EQ(bench.store.analysis.decisionsBehind(std::vector{atLeast(4, 2)}),
            (std::vector{atLeast(3, 6), atLeast(1, 6)}));
}

// x + y <= 1, with x at 1/2 and y at 3/4. The slack of 1/4 weakens the later bound.
TEST(Analysis, LiftsTheExplanationOfASum) {
  ConflictBench bench(0);
  Graph& graph = bench.graph;
  Store& store = bench.store;
  const NodeId x = graph.variable("x");
  const NodeId y = graph.variable("y");
  TreeBuilder trees(graph, store.scale, store.variables);
  const NodeId condition = graph.make(Op::AtMost, {graph.make(Op::LukAnd, {x, y}), Graph::kZero});
  store.addTree(trees.ofCondition(condition), Derivation::Rule::Kind::Condition, kTrueLit, condition);
  const Cell half = store.scale.cellOfValue({1, 2});
  store.trail.openLevel();
  store.trail.assign(atLeast(store.variables.of(x), half), {});
  ASSERT_FALSE(bench.decide(atLeast(store.variables.of(y), store.scale.cellOfValue({3, 4}))));
  EXPECT_EQ(bench.learn().clause,
            (std::vector{atMost(store.variables.of(y), half), ~atLeast(store.variables.of(x), half)}));
}

TEST(Analysis, EveryLearnedClauseFollowsFromTheClauses) {
  constexpr uint32_t kVariables = 4;
  int conflicts = 0;
  for (uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const auto randomLit = [&] {
      const Lit lit = atMost(1 + random.below(kVariables), 3 * static_cast<Cell>(random.below(3)));
      return random.chance(0.5) ? lit : ~lit;
    };
    ConflictBench bench(kVariables);
    std::vector<std::vector<Lit>> clauses(24);
    for (std::vector<Lit>& clause : clauses) bench.add(clause = {randomLit(), randomLit(), randomLit()});
    if (bench.store.refuted() || !bench.store.propagate(bench.budget)) continue;
    bool conflict = false;
    for (int tries = 0; tries < 30 && !conflict; ++tries) {
      const Lit lit = randomLit();
      conflict = bench.store.trail.isOpen(lit) && !bench.decide(lit);
    }
    if (!conflict) continue;
    ++conflicts;
    const std::vector<Lit> learned = bench.learn().clause;
    // The cells 0, 3, 6 and 9 stand for all, since the literals cut only between them.
    for (uint32_t point = 0; point < 1U << (2 * kVariables); ++point) {
      const auto holds = [&](const std::vector<Lit>& clause) {
        return std::ranges::any_of(clause, [&](Lit lit) {
          const auto cell = static_cast<Cell>(3 * (point >> (2 * varOf(lit.view) - 2) & 3U));
          return (isPlus(lit.view) ? cell : -cell) <= lit.bound;
        });
      };
      ASSERT_TRUE(holds(learned) || !std::ranges::all_of(clauses, holds)) << "seed " << seed;
    }
  }
  EXPECT_GT(conflicts, 30);
}

}  // namespace
}  // namespace ht::search
