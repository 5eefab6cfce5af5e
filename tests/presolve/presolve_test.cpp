#include <gtest/gtest.h>

#include "presolve/examples.hpp"

namespace ht::testing {
namespace {

TEST(Presolve, DropsWhatSaysNothingAndSplitsConjunctions) {
  EXPECT_EQ(presolvedText("0 <= TW(a, b) <= 1\na -> a"), "");
  EXPECT_EQ(presolvedText("TM(IW(a, b), IP(c, d))"), "LE(a,b); LE(c,d)");
  EXPECT_EQ(presolvedText("a >= 0.5\nN(a) >= 0.75"), "0");
}

TEST(Presolve, KeepsATwoSidedStatementOnOneFormula) {
  EXPECT_EQ(presolvedText("0.25 <= N(TW(a, b)) <= 0.5"), "LE(1/2,TW(a,b)); LE(1/2,a); LE(1/2,b); LE(TW(a,b),3/4)");
  EXPECT_EQ(presolvedText("0.25 <= TM(a, b) <= 0.5"), "LE(1/4,TM(a,b)); LE(TM(a,b),1/2)");
}

TEST(Presolve, RemovesFixedVariablesAndAssertsOtherBounds) {
  PresolvedText problem("TW(a, N(b))\nc >= 0.5\nc > 0.25\nTP(a, c, d) >= SW(b, e)");
  EXPECT_EQ(problem.conditions(), "LE(1/2,c); LE(e,TP(c,d))");
  EXPECT_EQ(problem.simplifier.removedVariableCount(), 2);
}

TEST(Presolve, LowersMixturesToOneArithmetic) {
  EXPECT_EQ(PresolvedText("SP(a, b) >= 1\nSP(c, d) <= 0\nTP(a, b) <= 0.5").arithmetic(), kProducts);
  EXPECT_EQ(PresolvedText("N(TP(a, b)) >= 0.5\nIW(a, c)").arithmetic(), kProducts);
  EXPECT_EQ(PresolvedText("SP(N(a), N(b)) >= 0.5").arithmetic(), kProducts);
  EXPECT_EQ(PresolvedText("SM(N(a), TP(a, b)) >= 0.5").arithmetic(), kProducts);
  EXPECT_EQ(PresolvedText("SW(TP(0.5, a), IP(0.75, b), SP(0.5, c)) <= 0.9").arithmetic(), kSums);
  EXPECT_EQ(PresolvedText("SW(TP(a, b), c) <= 0.9\nTW(a, 0.5) >= 0.25\nSW(a, 0.1) <= 0.85").arithmetic(), kSums);
  EXPECT_EQ(PresolvedText("SW(TP(a, b), c) <= 0.9").arithmetic(), kSumsAndProducts);
}

TEST(Presolve, ScalesByConstantsOnlyBesideSums) {
  EXPECT_EQ(PresolvedText("TP(a, b) <= 0.5").rewritten("TP(0.5, a)"), "TP(1/2,a)");
  EXPECT_EQ(PresolvedText("TW(a, b) <= 0.5").rewritten("TP(0.5, a)"), "linear(a*1/2,0)");
}

TEST(Definitions, AreRecognisedInEveryForm) {
  for (const char* text : {"x = TM(a, b)", "x <-> TM(a, b)", "IM(x, TM(a, b))\nIP(TM(a, b), x)",
                           "SW(N(x), TM(a, b))\nN(TW(TM(a, b), N(x)))", "N(x) <= N(TM(a, b))\nx <= TM(a, b)"}) {
    PresolvedText problem(text);
    EXPECT_EQ(problem.conditions(), "") << text;
    EXPECT_EQ(problem.rewritten("x"), "TM(a,b)") << text;
  }
  EXPECT_EQ(PresolvedText("x <-> N(x)").rewritten("x"), "1/2");
}

TEST(Definitions, PassOnTheBoundsOfTheirVariables) {
  EXPECT_EQ(presolvedText("x = TP(a, b)\nx >= 0.5"), "LE(1/2,TP(a,b))");
}

TEST(Definitions, FormNoCycle) {
  PresolvedText problem("x = TP(y, a)\ny = TP(x, b)");
  EXPECT_EQ(problem.conditions(), "LE(TP(a,b,y),y); LE(y,TP(a,b,y))");
}

TEST(Definitions, ProbingFindsEncodedConstants) {
  EXPECT_EQ(PresolvedText("x <-> N(6*x)").rewritten("x"), "1/7");
  EXPECT_EQ(PresolvedText("y <-> 2*x\nz <-> 2*y\nx <-> N(y | z)").rewritten("z"), "4/7");
}

TEST(Definitions, ProbingKeepsClampsThatCut) {
  // It holds at 0 and at 1, where the clamp saturates.
  EXPECT_EQ(presolvedText("x <-> 2*x"), "LE(SWN(x,2),x); LE(x,SWN(x,2))");
}

TEST(Definitions, KeepTheWidestOfProportionalVariables) {
  PresolvedText problem("input <-> 5*part\npart <= 0.2");
  EXPECT_EQ(problem.conditions(), "");
  EXPECT_EQ(problem.rewritten("part"), "linear(input*1/5,0)");
}

TEST(Definitions, EliminationSolvesLinearSystems) {
  PresolvedText problem("a | b = 0.5\nb | c = 0.75\na | c = 0.5");
  EXPECT_EQ(problem.conditions(), "");
  EXPECT_EQ(problem.rewritten("a"), "1/8");
  EXPECT_EQ(presolvedText("a | b = 0.1\nb | c = 0.9\na | c = 0.1"), "0");
  EXPECT_EQ(presolvedText("a | b = 0.5"), "LE(a,1/2)");
}

TEST(Definitions, RespectFinitelyManyTruthValues) {
  EXPECT_EQ(presolvedText("logic lukasiewicz(4)\nx <-> N(x)"), "0");
  EXPECT_EQ(PresolvedText("logic lukasiewicz(4)\nx = a & b").rewritten("x"), "TW(a,b)");
  EXPECT_EQ(PresolvedText("logic lukasiewicz(4)\nx = TP(a, b)").rewritten("x"), "x");
  EXPECT_EQ(PresolvedText("logic godel(4)\n0 < x < 0.5").rewritten("x"), "1/3");
}

TEST(Definitions, AreCompletedFromIrrationalValues) {
  PresolvedText problem("TP(a, a) = 0.5\nx = TP(a, a, a, a)");
  const auto idOf = [&](const char* name) { return problem.graph.variableId(problem.graph.variable(name)); };
  Valuation valuation(idOf("a") + 1);
  valuation[idOf("a")] = Real::fromString("2^(-1/2)").value_or(0);
  Budget budget;
  problem.simplifier.complete(valuation, budget);
  EXPECT_TRUE(valuation[idOf("x")] == Rational(1, 4));
}

}  // namespace
}  // namespace ht::testing
