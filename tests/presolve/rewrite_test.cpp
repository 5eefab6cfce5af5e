#include <gtest/gtest.h>

#include "presolve/examples.hpp"

namespace ht::testing {
namespace {

TEST(Rewrite, FoldsConstants) {
  EXPECT_EQ(rewrittenText("TW(0.75, IP(0.5, 0.25))"), "1/4");
  EXPECT_EQ(rewrittenText("TW(0.75, a, 0.5)"), "TW(1/4,a)");
  EXPECT_EQ(rewrittenText("TW(0.25, a, 0.5)"), "0");
  EXPECT_EQ(rewrittenText("TP(0.5, a, TP(b, 0.5), 1)"), "TP(1/4,a,b)");
  EXPECT_EQ(rewrittenText("IM(a, a)"), "1");
  EXPECT_EQ(rewrittenText("SW(a, b, N(a))"), "1");
}

TEST(Rewrite, FlattensChainsThroughNegations) {
  EXPECT_EQ(rewrittenText("N(N(a))"), "a");
  EXPECT_EQ(rewrittenText("TW(a, N(N(TW(b, N(SW(c, N(d)))))))"), "TW(N(c),a,b,d)");
  EXPECT_EQ(rewrittenText("IW(a, IW(b, c))"), "SW(N(a),N(b),c)");
  EXPECT_EQ(rewrittenText("TM(a, TM(b, a), N(SM(N(c), N(d))))"), "TM(a,b,c,d)");
}

TEST(Rewrite, SeesThatJunctionsOfSharedSubformulasCommute) {
  const std::string left = "TM(IM(a, b), IM(b, a))";
  const std::string right = "TM(IM(b, a), IM(a, b))";
  EXPECT_EQ(rewrittenText("IM(IM(" + left + ", c), IM(" + right + ", c))"), "1");
}

TEST(Rewrite, MergesOnlyClampsThatAreAbsorbedOrIdle) {
  EXPECT_EQ(rewrittenText("2*(3*a)"), "SWN(a,6)");
  EXPECT_EQ(rewrittenText("SW(2*a, 4*b)"), "linear(a*2,b*4,0)");
  EXPECT_EQ(rewrittenText("TW(a, SW(b, c))"), "TW(SW(b,c),a)");
  EXPECT_EQ(PresolvedText("b <= 0.5\nc <= 0.5").rewritten("TW(a, SW(b, c))"), "linear(a*1,b*1,c*1,-1)");
}

TEST(Rewrite, DropsOperandsThatCannotDecide) {
  PresolvedText problem("a <= 0.25\nb >= 0.5");
  EXPECT_EQ(problem.rewritten("TM(a, b, c)"), "TM(a,c)");
  EXPECT_EQ(problem.rewritten("SM(a, b, 0.5)"), "b");
  EXPECT_EQ(problem.rewritten("IM(b, a)"), "a");
}

TEST(Rewrite, TakesCrispNegationThroughProducts) {
  EXPECT_EQ(rewrittenText("NP(TP(a, b))"), "SM(LE(a,0),LE(b,0))");
  EXPECT_EQ(rewrittenText("NP(SP(a, b))"), "TM(LE(a,0),LE(b,0))");
  EXPECT_EQ(rewrittenText("NP(IP(a, b))"), "TM(LE(b,0),LT(0,a))");
  EXPECT_EQ(rewrittenText("NP(NP(a))"), "LT(0,a)");
  EXPECT_EQ(rewrittenText("delta(SP(a, IP(b, c)))"), "SM(LE(1,a),LE(b,c))");
}

TEST(Rewrite, NeedsNoArithmeticForCrispOperands) {
  EXPECT_EQ(rewrittenText("SP(NP(a), b)"), "SM(LE(a,0),b)");
  EXPECT_EQ(rewrittenText("TW(delta(a), b)"), "TM(LE(1,a),b)");
  EXPECT_EQ(rewrittenText("IP(NP(a), b)"), "SM(LT(0,a),b)");
  EXPECT_EQ(rewrittenText("N(NP(a))"), "LT(0,a)");
}

TEST(Rewrite, LeavesHugePowersOfConstantsUnevaluated) {
  EXPECT_EQ(PresolvedText("logic product\n1").rewritten("(0.3^1000000)^1000000"), "TPN(TPN(3/10,1000000),1000000)");
}

}  // namespace
}  // namespace ht::testing
