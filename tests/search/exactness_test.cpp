#include <gtest/gtest.h>

#include "search/solving.hpp"

namespace ht::testing {
namespace {

/// With everything on, and with each search alone on the formulas as written.
class Exactness : public ::testing::TestWithParam<int> {
 protected:
  static SolvedText solve(const std::string& text) {
    Settings settings = nativeAlone();
    settings.presolve = settings.localSearch = GetParam() == 0;
    settings.icp = GetParam() != 1;
    settings.lra = GetParam() != 2;
    return SolvedText(text, settings);
  }
  static Verdict verdictOf(const std::string& text) { return solve(text).outcome.verdict; }
};

TEST_P(Exactness, NegatedImplicationIsCrisp) {
  EXPECT_EQ(verdictOf("0.75;0.75;IP(NP(IP(x1,x2)),x3)\n0;0.5;x3"), Verdict::Unsat);
}

TEST_P(Exactness, SquareRootIsExact) { EXPECT_EQ(solve("0.5;0.5;TP(x,x)").valueOf("x"), "2^(-1/2)"); }

TEST_P(Exactness, TinyIsNotZero) { EXPECT_EQ(verdictOf("0;0;NP(x)\n0;1e-40;x"), Verdict::Sat); }

TEST_P(Exactness, SeventeenDigitsOfASquareRoot) {
  EXPECT_EQ(verdictOf("0.5;0.5;TP(x,x)\n0.70710678118654753;1;x"), Verdict::Unsat);
  EXPECT_EQ(verdictOf("0.5;0.5;TP(x,x)\n0.70710678118654752;1;x"), Verdict::Sat);
}

TEST_P(Exactness, PrelinearityLeavesNoGap) {
  for (const std::string implies : {"IW", "IM", "IP"}) {
    std::string clause = "0;0.999999999999;SM(";
    clause.append(implies).append("(a,b),").append(implies).append("(b,a))");
    EXPECT_EQ(verdictOf(clause), Verdict::Unsat) << implies;
  }
}

TEST_P(Exactness, StrictCycleIsRefuted) {
  EXPECT_EQ(verdictOf("logic godel\na <= b\nb <= c\nc < a"), Verdict::Unsat);
  EXPECT_EQ(verdictOf("logic godel\na <= b\nb <= c\nc <= a"), Verdict::Sat);
}

TEST_P(Exactness, ModelIsRationalWhereThereIsRoom) {
  const SolvedText solved = solve("logic product\nx^3 & y^2 >= 1/7\nx^3 & y^2 <= 1000001/7000000\nx < y\ny < 1");
  ASSERT_EQ(solved.outcome.verdict, Verdict::Sat);
  for (const Real& value : solved.outcome.model) EXPECT_TRUE(value.isRational()) << value.toString();
}

TEST_P(Exactness, FiniteLogicHasNoValuesBetween) {
  EXPECT_EQ(verdictOf("logic lukasiewicz(1000)\nx = !x"), Verdict::Unsat);
  EXPECT_EQ(solve("logic lukasiewicz(1001)\nx = !x").valueOf("x"), "1/2");
}

TEST_P(Exactness, SumsAndProductsThatNeverMeetAreDecided) {
  const SolvedText solved = solve("0.5;0.5;TP(x,x)\n0.3;0.3;SW(y,y,y,y,y,y,y)");
  ASSERT_EQ(solved.outcome.verdict, Verdict::Sat);
  EXPECT_EQ(solved.valueOf("x"), "2^(-1/2)");
  EXPECT_EQ(solved.valueOf("y"), "3/70");
}

INSTANTIATE_TEST_SUITE_P(AllCasesBoxes, Exactness, ::testing::Range(0, 3));

// Trying rational values fixes variables for a moment; a stop must not leave them fixed.
TEST(Stopping, WhileLookingForRationalValuesLosesNoModel) {
  Settings settings = nativeAlone();
  settings.presolve = settings.localSearch = settings.icp = false;
  for (uint64_t poll = 1;; ++poll) {
    Graph graph;
    Budget unlimited;
    Session session(graph, settings);
    const Reading reading =
        readBytes(graph, "logic product\nx & y = 1/2\nx & z = 1/2\ny & z = 1/2", "test", {}, unlimited);
    for (const NodeId condition : reading.problem.conditions(Role::Hard)) session.add(condition);
    Budget limited;
    limited.stopAtPoll = poll;
    if (session.solve({}, limited).verdict == Verdict::Sat) break;
    ASSERT_EQ(session.solve({}, unlimited).verdict, Verdict::Sat) << poll;
  }
}

}  // namespace
}  // namespace ht::testing
