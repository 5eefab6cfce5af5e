// What a cluster needs of a solver: splits, and parcels of learned clauses.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "halftruth/halftruth.hpp"
#include "support/random.hpp"

namespace halftruth {
namespace {

constexpr size_t kAllBytes = size_t{1} << 24U;

/// It has one of the two clause learning searches alone, so that every answer takes conflicts.
Solver learningSolver(const Recipe& recipe, bool byIntervals = true) {
  Solver solver;
  Options options;
  options.localSearch = options.externalFallback = false;
  options.boxSearch = byIntervals;
  options.caseSearch = !byIntervals;
  solver.setOptions(options);
  solver.loadText(generate(recipe));
  return solver;
}

Recipe refutedByLearning() { return {"lukasiewicz-long", 30, 170, std::nullopt, false, 3}; }

TEST(Mailbox, AParcelSparesItsReceiverMostConflicts) {
  Solver sender = learningSolver(refutedByLearning());
  Solver receiver = learningSolver(refutedByLearning());
  const Mailbox out = sender.openMailbox();
  const Mailbox in = receiver.openMailbox();
  ASSERT_EQ(sender.solve().status, Status::Unsat);
  ASSERT_TRUE(in.give(out.take(kAllBytes)));
  EXPECT_EQ(out.take(kAllBytes), "");
  EXPECT_EQ(receiver.solve().status, Status::Unsat);
  EXPECT_GT(receiver.statistics().at("imported_clauses"), 100U);
  EXPECT_LT(4 * receiver.statistics().at("conflicts"), sender.statistics().at("conflicts"));
}

TEST(Mailbox, CarriesClausesAboutLinearInequalities) {
  const Recipe jobShop{"scheduling", 10, std::nullopt, 10, false, 2};
  Solver sender = learningSolver(jobShop, false);
  Solver receiver = learningSolver(jobShop, false);
  const Mailbox out = sender.openMailbox();
  const Mailbox in = receiver.openMailbox();
  ASSERT_EQ(sender.solve().status, Status::Unsat);
  ASSERT_TRUE(in.give(out.take(kAllBytes)));
  EXPECT_EQ(receiver.solve().status, Status::Unsat);
  EXPECT_LT(2 * receiver.statistics().at("conflicts"), sender.statistics().at("conflicts"));
}

TEST(Mailbox, ClausesLearnedUnderAssumptionsLoseNoModel) {
  for (const auto& [family, variables, clauses, byIntervals] : {std::tuple("lukasiewicz", 30U, 300U, true),
                                                                {"lukasiewicz-long", 16U, 160U, true},
                                                                {"godel", 40U, 600U, true},
                                                                {"product", 14U, 280U, true},
                                                                {"lukasiewicz", 24U, 140U, false},
                                                                {"godel", 12U, 100U, false},
                                                                {"product", 5U, 40U, false}}) {
    uint64_t imported = 0;
    for (uint64_t seed = 0; seed < 4; ++seed) {
      const Recipe recipe{family, variables, clauses, std::nullopt, true, seed};
      Solver sender = learningSolver(recipe, byIntervals);
      Solver receiver = learningSolver(recipe, byIntervals);
      const Mailbox out = sender.openMailbox();
      const Mailbox in = receiver.openMailbox();
      ht::Random random(seed);
      const std::vector<Formula> all = sender.variables();
      const Formula half = sender.constant(Number(1, 2));
      for (int query = 0; query < 6; ++query) {
        const auto any = [&] { return all[random.below(static_cast<uint32_t>(all.size()))]; };
        static_cast<void>(sender.solve({any() <= half, any() > half, any() <= any()}));
      }
      ASSERT_TRUE(in.give(out.take(kAllBytes)));
      EXPECT_EQ(receiver.solve().status, Status::Sat) << family << seed;
      imported += receiver.statistics()["imported_clauses"];
    }
    EXPECT_GT(imported, 0U) << family;
  }
}

TEST(Mailbox, RefusesAParcelThatIsDamagedOrAboutAnotherProblem) {
  Solver sender = learningSolver(refutedByLearning());
  const Mailbox out = sender.openMailbox();
  static_cast<void>(sender.solve());
  const std::string parcel = out.take(500);
  ASSERT_GT(parcel.size(), 400U);
  ASSERT_LE(parcel.size(), 500U);

  const Mailbox twin = learningSolver(refutedByLearning()).openMailbox();
  EXPECT_TRUE(twin.give(parcel));
  for (size_t place = 0; place < parcel.size(); ++place) {
    std::string damaged = parcel;
    damaged[place] ^= 1;
    EXPECT_FALSE(twin.give(damaged)) << place;
    EXPECT_EQ(twin.give(parcel.substr(0, place)), place == 0) << place;
  }
  Solver other = learningSolver(refutedByLearning());
  other.addText("v0 <= v1");
  EXPECT_FALSE(other.openMailbox().give(parcel));
}

TEST(Mailbox, SendsNothingThatRestsOnALaterStatement) {
  Solver sender = learningSolver(refutedByLearning());
  const Mailbox out = sender.openMailbox();
  sender.addText("v0 <= 0.9");
  ASSERT_EQ(sender.solve().status, Status::Unsat);
  ASSERT_GT(sender.statistics().at("conflicts"), 10U);
  EXPECT_EQ(out.take(kAllBytes), "");
}

TEST(BestSplit, IsOpenUnderTheAssumptionsAndOnTheProblemsGrid) {
  for (const Recipe& recipe : {Recipe{"lukasiewicz-long", 100, 560, std::nullopt, false, 0},
                               Recipe{"product", 80, 900, std::nullopt, false, 0}}) {
    Solver solver = learningSolver(recipe);
    std::vector<Condition> cube;
    std::vector<std::string> seen;
    for (int depth = 0; depth < 2; ++depth) {
      Limits limits;
      const uint64_t enough = solver.statistics()["conflicts"] + 20;
      for (limits.polls = 4; solver.statistics()["conflicts"] < enough; limits.polls += 4) {
        solver.setLimits(limits);
        ASSERT_EQ(solver.solve(cube).status, Status::Unknown) << recipe.family;
      }
      const std::optional<Split> split = solver.bestSplit();
      ASSERT_TRUE(split) << recipe.family;
      const double tenths = 10 * split->threshold.toDouble();
      EXPECT_NEAR(tenths, std::round(tenths), 1e-9) << recipe.family;
      seen.push_back(split->variable.toString() + split->threshold.toString());
      EXPECT_EQ(std::ranges::count(seen, seen.back()), 1) << recipe.family;
      cube.push_back(split->variable > solver.constant(split->threshold));
    }
  }
}

TEST(BestSplit, LeavesTheSearchAbleToGoOn) {
  for (const bool planted : {false, true}) {
    Recipe recipe = refutedByLearning();
    recipe.planted = planted;
    Solver solver = learningSolver(recipe);
    Limits limits;
    Status status = Status::Unknown;
    for (limits.polls = 1; status == Status::Unknown; limits.polls += 3) {
      solver.setLimits(limits);
      status = solver.solve().status;
      static_cast<void>(solver.bestSplit());
    }
    EXPECT_EQ(status, planted ? Status::Sat : Status::Unsat);
  }
}

}  // namespace
}  // namespace halftruth
