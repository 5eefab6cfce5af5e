#include "formats/reading.hpp"

namespace ht::testing {
namespace {

std::string formulaIn(const std::string& logic, const std::string& formula) {
  const Text text("logic " + logic + "\nlet f = " + formula);
  return text.spelled(text.reading.problem.definitions[0].second);
}

std::string formulaOf(const std::string& formula) { return formulaIn("lukasiewicz", formula); }

TEST(Language, SignsMeanTheConnectivesOfTheLogic) {
  const std::string formula = "(a & b) | !(a^3 -> 2*~b)";
  EXPECT_EQ(formulaIn("lukasiewicz", formula), "SW(TW(a,b),N(IW(TWN(a,3),SWN(N(b),2))))");
  EXPECT_EQ(formulaIn("godel", formula), "SM(TM(a,b),NM(IM(a,N(b))))");
  EXPECT_EQ(formulaIn("product", formula), "SP(TP(a,b),NM(IP(TPN(a,3),SPN(N(b),2))))");
  EXPECT_EQ(formulaIn("product", "TW(a <-> b, delta(c))"), "TW(TM(IP(a,b),IP(b,a)),delta(c))");
}

TEST(Language, Precedence) {
  EXPECT_EQ(formulaOf("a \\/ b /\\ c | d & !e^2 -> f1"), "IW(SM(a,TM(b,SW(c,TW(d,N(TWN(e,2)))))),f1)");
  EXPECT_EQ(formulaOf("!a & b | c /\\ d \\/ e"), "SM(TM(SW(TW(N(a),b),c),d),e)");
  EXPECT_EQ(formulaOf("a -> b -> c"), "IW(a,IW(b,c))");
  EXPECT_EQ(formulaOf("a -> b <-> c"), formulaOf("(a -> b) <-> c"));
  EXPECT_EQ(formulaOf("a <-> b <-> c"), formulaOf("(a <-> b) <-> c"));
  EXPECT_EQ(formulaOf("2*a^3 & b"), "TW(SWN(TWN(a,3),2),b)");
  EXPECT_EQ(formulaOf("a & b & (c & d)"), "TW(a,b,TW(c,d))");
  EXPECT_EQ(formulaOf("a^0 & 0*b & c^1"), "TW(1,0,c)");
}

TEST(Language, SatfulWordsHaveTheirOwnOrder) {
  EXPECT_EQ(formulaOf("a lor b land c"), "TW(SW(a,b),c)");
  EXPECT_EQ(formulaOf("a limplies b pimplies c por d"), "SP(IP(IW(a,b),c),d)");
  EXPECT_EQ(formulaOf("a min b pand c max d land e"), "TW(TP(TM(a,b),SM(c,d)),e)");
  EXPECT_EQ(formulaIn("godel", "lnot pnot (a) limplies b"), "IW(N(NM(a)),b)");
  EXPECT_EQ(formulaOf("a min (b max min(c, d))"), "TM(a,SM(b,TM(c,d)))");
  EXPECT_EQ(Text("a\nland b\n  min c\nmin(d, e)").conditions(), "LE(1,TM(TW(a,b),c))\nLE(1,TM(d,e))");
}

TEST(Language, UnicodeSignsAndNames) {
  EXPECT_EQ(formulaOf("¬a ⊗ b ⊙ c ⊕ d ∧ e ∨ Δg → h ↔ i"), formulaOf("!a & b & c | d /\\ e \\/ delta(g) -> h <-> i"));
  EXPECT_EQ(Text("a ≤ b\na ≥ b\na ≠ b\na ∈ {0} ∪ {1}").conditions(),
            Text("a <= b\na >= b\na != b\na in {0} or {1}").conditions());
  EXPECT_EQ(Text("жар→温度 & Δφ & Δ(größe) & Δύναμη & x₁' & a.b").variables(), "жар 温度 φ größe Δύναμη x₁' a.b");
  EXPECT_TRUE(contains(Text("θερμό & Δθερμό").warnings(), "read as one name"));
}

TEST(Language, Comparisons) {
  EXPECT_EQ(Text("a < b\na <= b\na = b\na != b\na >= b\na > b\na -> b").conditions(),
            "LT(a,b)\nLE(a,b)\nTM(LE(b,a),LE(a,b))\nSM(LT(a,b),LT(b,a))\nLE(b,a)\nLT(b,a)\nLE(1,IW(a,b))");
  EXPECT_EQ(Text("0.25 <= x <= 3/4").conditions(), Text("0.25;0.75;x").conditions());
  EXPECT_EQ(Text("1 > a >= b > 0").conditions(), "TM(LT(a,1),LE(b,a),LT(0,b))");
  EXPECT_EQ(Text("(a < 0.5) \\/ (b <= a)").conditions(), "SM(LT(a,1/2),LE(b,a))");
  EXPECT_EQ(Text("(a < 0.5) -> b").conditions(), "LE(1,IW(LT(a,1/2),b))");
  EXPECT_TRUE(contains(Text("0.8 <= x <= 0.2").warnings(), "lower bound is above"));
  EXPECT_TRUE(contains(Text("0.2 > x > 0.8").warnings(), "lower bound is above"));
}

TEST(Language, TheSubjectIsTheSideThatVaries) {
  for (const char* statement : {"x", "x >= 0.5", "0.5 < x", "a <= x <= b", "x < y", "x in {0}", "(0.5 = x)"}) {
    const Text text(statement);
    EXPECT_EQ(text.spelled(text.statement().subject), "x") << statement;
  }
}

TEST(Language, SetsAndIntervals) {
  EXPECT_EQ(Text("x in {0, 1}").conditions(), "SM(TM(LE(0,x),LE(x,0)),TM(LE(1,x),LE(x,1)))");
  EXPECT_EQ(Text("x in [0, 0.2) or (0.8, 1]").conditions(), "SM(TM(LE(0,x),LT(x,1/5)),TM(LT(4/5,x),LE(x,1)))");
  EXPECT_EQ(Text("x in (a, b & c)").conditions(), "TM(LT(a,x),LT(x,TW(b,c)))");
  EXPECT_EQ(Text("x in {}").conditions(), "0");
  EXPECT_EQ(Text("x in {\n0, 0.5,\n1,\n} or\n[0,\n1]").conditions(), Text("x in {0,0.5,1} or [0,1]").conditions());
}

TEST(Language, RolesLabelsAndDefinitions) {
  const Text text(
      "let danger = hot & !vented # a name\n"
      "rule: danger ->\n  alarm >= 0.9   # a label\n"
      "soft 2.5: quiet >= 0.5\n"
      "soft 0.5 <= quiet\n"
      "`my goal`: prove alarm >= 1/2\n"
      "soft 3: wish: hot\n"
      "7: hot\n");
  EXPECT_EQ(text.variables(), "hot vented alarm quiet");
  EXPECT_EQ(text.spelled(text.statement().condition), "LE(9/10,IW(TW(hot,N(vented)),alarm))");
  EXPECT_EQ(text.statement().label, "rule");
  EXPECT_EQ(text.statement().text, "danger ->\n  alarm >= 0.9");
  EXPECT_EQ(text.statement(1).line, 4U);
  EXPECT_EQ(text.statement(1).weight, Rational(5, 2));
  EXPECT_EQ(text.statement(2).role, Role::Soft);
  EXPECT_EQ(text.statement(2).weight, 1);
  EXPECT_EQ(text.statement(3).role, Role::Goal);
  EXPECT_EQ(text.statement(3).label, "my goal");
  EXPECT_EQ(text.statement(4).label, "wish");
  EXPECT_EQ(text.statement(5).label, "7");
}

TEST(Language, KeywordsAreNamesWhereOnlyANameFits) {
  const Text text("soft >= let\nlogic in {0}\nprove in {0}\nland -> in & min\nvar & lnot\nlow\t<\thigh");
  EXPECT_EQ(text.variables(), "soft let logic prove land in min var lnot low high");
  EXPECT_EQ(text.reading.problem.conditions(Role::Hard).size(), 6U);
  EXPECT_EQ(Text("var b, `a\\`\\x41`\nc -> b").variables(), "b a`A c");
}

TEST(Language, TheFileNamesItsLogicBeforeTheOptions) {
  const ReadOptions godel3{.format = {}, .logic = LogicChoice{Logic::Godel, 2}, .roundPlaces = {}, .resolution = {}};
  EXPECT_EQ(Text("a & b", godel3).conditions(), "LE(1,TM(a,b))");
  EXPECT_EQ(Text("0;1;a", godel3).graph.truthSteps(), 2U);
  const Text own("logic Łukasiewicz(5)\na & b", godel3);
  EXPECT_EQ(own.conditions(), "LE(1,TW(a,b))");
  EXPECT_EQ(own.graph.truthSteps(), 4U);
  EXPECT_TRUE(contains(own.warnings(), "its own logic"));
  EXPECT_EQ(Text("logic gödel ( 2 ) # Boolean\nx").graph.truthSteps(), 1U);
}

TEST(Language, OneGraphHasOneSetOfTruthValues) {
  for (const auto& [first, second] :
       {std::pair{"logic godel(3)\nx", "logic godel(4)\ny"}, std::pair{"logic godel(3)\nx", "logic godel\ny"},
        std::pair{"x", "logic godel(3)"}}) {
    Text text(first);
    const uint64_t steps = text.graph.truthSteps();
    EXPECT_THROW(readBytes(text.graph, second, "more", {}, text.budget), InputError) << second;
    readBytes(text.graph, "z", "more", {}, text.budget);
    EXPECT_EQ(text.graph.truthSteps(), steps);
  }
}

TEST(Language, ErrorsSuggestTheMend) {
  EXPECT_TRUE(isRefused("a && b", "1:3", "did you mean & ?"));
  EXPECT_TRUE(isRefused("a => b", "1:3", "did you mean -> or >= ?"));
  EXPECT_TRUE(isRefused("a and b", "1:3", "did you mean & or"));
  EXPECT_TRUE(isRefused("not a", "1:1", "did you mean ! or ~"));
  EXPECT_TRUE(isRefused("a limplys b", "1:3", "expected an operator"));
  EXPECT_TRUE(isRefused("a limplie b", "1:3", "did you mean limplies?"));
  EXPECT_TRUE(isRefused("dleta(a)", "1:1", "did you mean delta?"));
  EXPECT_TRUE(isRefused("proove a", "1:1", "did you mean prove?"));
  EXPECT_TRUE(isRefused("logic godle", "1:7", "did you mean godel?"));
  EXPECT_TRUE(isRefused("a * b", "1:3", "TP(x, y)"));
  EXPECT_TRUE(isRefused("a >= 0,5", "1:7", "decimals with a point"));
  EXPECT_TRUE(isRefused("a >= 80", "1:6", "did you mean 80%?"));
  EXPECT_TRUE(isRefused("a >= 0.5;", "1:9", "ends with its line"));
}

TEST(Language, OtherErrors) {
  EXPECT_TRUE(isRefused("0.5*a", "1:1", "whole number"));
  EXPECT_TRUE(isRefused("a^-1", "1:3", "whole number"));
  EXPECT_TRUE(isRefused("a &\n", "1:4", "expected a formula, found the end of the input"));
  EXPECT_TRUE(isRefused("x & (a | b\nc >= 0.5\n", "1:11", "the '(' on line 1, column 5"));
  EXPECT_TRUE(isRefused("x in {0, 1\nc\n", "1:11", "',' or '}'"));
  EXPECT_TRUE(isRefused("0.2 <= a >= 0.8", "1:10", "one way"));
  EXPECT_TRUE(isRefused("a < b in {0}", "1:7", "either comparisons or 'in'"));
  EXPECT_TRUE(isRefused("logic product(3)", "1:14", "no finite-valued form"));
  EXPECT_TRUE(isRefused("logic godel(1)", "1:12", "from 2"));
  EXPECT_TRUE(isRefused("logic = godel", "1:7", "directly after"));
  EXPECT_TRUE(isRefused("a\nlogic godel", "2:7", "before the first formula"));
  EXPECT_TRUE(isRefused("logic godel\nlogic godel", "2:7", "already named"));
  EXPECT_TRUE(isRefused("let a = b\nlet a = c", "2:5", "already defined"));
  EXPECT_TRUE(isRefused("a\nlet a = c", "2:5", "used as a variable on line 1"));
  EXPECT_TRUE(isRefused("let a = b & a", "1:13", "its own definition"));
  EXPECT_TRUE(isRefused("soft 0: a", "1:6", "greater than 0"));
  EXPECT_TRUE(isRefused("soft 2 a", "1:8", "':' after the weight"));
  EXPECT_TRUE(isRefused("prove\na", "1:6", "a statement after 'prove'"));
  EXPECT_TRUE(isRefused("`a & b", "1:1", "never closed"));
  EXPECT_TRUE(isRefused("a\n/* b\nc ?", "2:1", "never closed"));
  EXPECT_TRUE(isRefused("TQ(a,\n  b,\n  c)\n", "1:1", "unknown operator"));
  EXPECT_TRUE(isRefused("TW(a ?,\n  b\n)\n", "1:6", "found '?'"));
}

TEST(Language, AMessageShowsTheLineWithACaret) {
  try {
    const Text text("ok\n\tжар & TQ(a)\nb ?");
    FAIL();
  } catch (const InputError& error) {
    EXPECT_STREQ(error.what(),
                 "in:2:8: error: unknown operator TQ; did you mean TW?\n"
                 "   жар & TQ(a)\n"
                 "         ^\n"
                 "in:3:3: error: expected an operator or the end of the line, found '?'\n"
                 "  b ?\n"
                 "    ^");
  }
}

TEST(Language, ALongLineIsCutAroundTheCaret) {
  try {
    const Text text(repeated("я & ", 500) + "?" + repeated(" & я", 500));
    FAIL();
  } catch (const InputError& error) {
    const Diagnostic& diagnostic = error.diagnostics().at(0);
    EXPECT_EQ(diagnostic.column, 2001U);
    EXPECT_EQ(diagnostic.rendered.substr(diagnostic.rendered.find('\n') + 1),
              "  …" + repeated("я & ", 14) + "?" + repeated(" & я", 8) + "…\n" + std::string(59, ' ') + "^");
  }
}

TEST(Language, LookalikeNamesGetAWarning) {
  EXPECT_EQ(Text("hot\nx & Hot").warnings(),
            "2:5: 'Hot' and 'hot' (line 1) differ only in case; they are two different names");
  EXPECT_TRUE(contains(Text("let Жар = x\nжар").warnings(), "differ only in case"));
  EXPECT_TRUE(contains(Text("0;1;TW(café,cafe\u0301)").warnings(), "accents"));
  EXPECT_EQ(Text("café & cafe & A & b").warnings(), "");
}

TEST(Language, LoneFormulasAndStatementsUseTheirContext) {
  Text text("logic product\nlet d = a & b\nd");
  Problem& problem = text.reading.problem;
  EXPECT_EQ(text.spelled(readFormula(text.graph, problem, " d | c\n", "arg")), "SP(TP(a,b),c)");
  const Statement goal = readStatement(text.graph, problem, std::string("why: d > 0"), "arg");
  EXPECT_EQ(text.spelled(goal.condition), "LT(0,TP(a,b))");
  EXPECT_EQ(goal.label, "why");
  EXPECT_EQ(goal.text, "d > 0");
  EXPECT_EQ(problem.statements.size(), 1U);
  for (const char* bad : {"", "a b", "a\nb"}) {
    EXPECT_THROW(readFormula(text.graph, problem, bad, "arg"), InputError) << bad;
    EXPECT_THROW(readStatement(text.graph, problem, bad, "arg"), InputError) << bad;
  }
}

}  // namespace
}  // namespace ht::testing
