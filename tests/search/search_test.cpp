#include <gtest/gtest.h>

#include "generate/generate.hpp"
#include "search/solving.hpp"

namespace ht::testing {
namespace {

std::string generated(const std::string& family, uint32_t variables, uint32_t clauses, uint64_t seed, bool planted) {
  Budget budget;
  return generateProblem({family, variables, clauses, std::nullopt, planted, seed}, budget);
}

TEST(Search, OneSeedRepeatsExactly) {
  const std::string text = generated("lukasiewicz", 40, 185, 26, false);
  const SolvedText first(text);
  EXPECT_GT(first.statistics.at("conflicts"), 20U);
  EXPECT_EQ(first.statistics, SolvedText(text).statistics);
}

TEST(Search, PausedQueriesResumeWhereTheyStopped) {
  const std::string text = generated("lukasiewicz", 40, 185, 26, false);
  Graph graph;
  Budget budget;
  Session session(graph, nativeAlone());
  for (const NodeId condition : readBytes(graph, text, "test", {}, budget).problem.conditions(Role::Hard)) {
    session.add(condition);
  }
  int pauses = 0;
  while (session.solve({{}, std::nullopt, 100'000}, budget).paused) ++pauses;
  EXPECT_GT(pauses, 1);
  EXPECT_EQ(session.statistics(), SolvedText(text).statistics);
}

// Small problems never fill a batch, so these are the ones that test batches against the simplex.
TEST(Search, IntervalsAgreeWithTheSimplexNearTheThreshold) {
  Settings icp = nativeAlone();
  icp.localSearch = false;
  Settings lra = icp;
  icp.lra = lra.icp = false;
  for (const auto& [family, variables, clauses] :
       {std::tuple("lukasiewicz", 10, 50), {"lukasiewicz-long", 5, 26}, {"godel", 12, 100}, {"product", 5, 50}}) {
    int satisfiable = 0;
    constexpr int kSeeds = 12;
    for (int seed = 0; seed < kSeeds; ++seed) {
      const std::string text = generated(family, variables, clauses, seed, seed == 0);
      const Verdict verdict = SolvedText(text, icp).outcome.verdict;
      ASSERT_NE(verdict, Verdict::Unknown) << family << seed;
      ASSERT_EQ(verdict, SolvedText(text, lra).outcome.verdict) << family << seed;
      satisfiable += verdict == Verdict::Sat ? 1 : 0;
    }
    EXPECT_GT(satisfiable, 0) << family;
    EXPECT_LT(satisfiable, kSeeds) << family;
  }
}

TEST(Search, IntervalsNeverRefuteAPlantedProblem) {
  Settings settings = nativeAlone();
  settings.localSearch = false;
  for (const std::string family : {"lukasiewicz", "lukasiewicz-long", "godel", "product", "mixed"}) {
    for (int seed = 0; seed < 4; ++seed) {
      const Verdict verdict = SolvedText(generated(family, 12, 120, seed, true), settings).outcome.verdict;
      // A mixture's only solutions may be single points, which intervals need not hit.
      EXPECT_TRUE(verdict == Verdict::Sat || (verdict == Verdict::Unknown && family == "mixed")) << family << seed;
    }
  }
}

// Without a slope to follow, a few clauses that need two moves at once kept failing for ever.
TEST(Search, LocalSearchTakesFewStepsOnSparseProblems) {
  for (const std::string family : {"lukasiewicz", "godel", "product"}) {
    const SolvedText solved(generated(family, 2000, 4000, 1, true));
    EXPECT_EQ(solved.outcome.verdict, Verdict::Sat) << family;
    EXPECT_LT(solved.statistics.at("local_steps"), 4000U) << family;
  }
}

TEST(Search, DeepFormulaThatDoesNotSimplify) {
  constexpr int kDepth = 40'000;
  std::string text = "0.5;0.75;";
  for (int level = 0; level < kDepth; ++level) text.append("N(TW(x").append(std::to_string(level % 50)).append(",");
  text.append("y").append(size_t{2} * kDepth, ')');
  EXPECT_EQ(SolvedText(text).outcome.verdict, Verdict::Sat);
}

// Only a clause of another thread counts as imported. How soon that thread runs is up to the system, so the search is
// resumed until it has.
TEST(Search, SecondThreadStartsAndSharesAClause) {
  Graph graph;
  Budget unlimited;
  Settings settings = nativeAlone();
  settings.threads = 2;
  Session session(graph, settings);
  const std::string text = generated("lukasiewicz", 300, 1500, 1, false);
  for (const NodeId condition : readBytes(graph, text, "test", {}, unlimited).problem.conditions(Role::Hard)) {
    session.add(condition);
  }
  for (uint64_t polls = 64; polls <= 65'536 && session.statistics()["imported_clauses"] == 0; polls *= 2) {
    Budget budget;
    budget.stopAtPoll = polls;
    ASSERT_EQ(session.solve({}, budget).verdict, Verdict::Unknown);
  }
  EXPECT_GT(session.statistics()["imported_clauses"], 0U);
}

TEST(Search, ThreadsThatShareClausesAgreeWithOne) {
  Settings threaded = nativeAlone();
  threaded.threads = 3;
  for (const auto& [family, variables, clauses, seed] : {std::tuple("lukasiewicz", 40, 185, 26),
                                                         {"lukasiewicz-long", 24, 135, 10},
                                                         {"godel", 90, 740, 10},
                                                         {"product", 18, 240, 11}}) {
    const std::string text = generated(family, variables, clauses, seed, false);
    const Verdict verdict = SolvedText(text, threaded).outcome.verdict;
    EXPECT_NE(verdict, Verdict::Unknown) << family;
    EXPECT_EQ(verdict, SolvedText(text).outcome.verdict) << family;
  }
}

}  // namespace
}  // namespace ht::testing
