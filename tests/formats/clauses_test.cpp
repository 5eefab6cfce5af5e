#include "formats/reading.hpp"

namespace ht::testing {
namespace {

std::string clauseFormula(const std::string& formula) {
  const Text text("0;1;" + formula);
  return text.spelled(text.statement().subject);
}

TEST(Clauses, AClauseIsTwoBoundsAroundAFormula) {
  const Text text("\n0.25;1.0;N(TW(v8,N(v24)))\n");
  EXPECT_EQ(text.reading.format, Format::Clauses);
  EXPECT_EQ(text.conditions(), "TM(LE(1/4,N(TW(v8,N(v24)))),LE(N(TW(v8,N(v24))),1))");
  EXPECT_EQ(text.statement().line, 2U);
  EXPECT_EQ(text.statement().text, "0.25;1.0;N(TW(v8,N(v24)))");
  EXPECT_EQ(text.variables(), "v8 v24");
  EXPECT_EQ(text.warnings(), "");
}

TEST(Clauses, EveryConnectiveHasAName) {
  for (const char* formula : {"TW(a,b,c)", "SW(a)", "IW(a,b)", "N(a)", "TM(a,b)", "SM(a,b)", "IM(a,b)", "NM(a)",
                              "TP(a,b)", "SP(a,b)", "IP(a,b)", "delta(a)", "TWN(a,3)", "SWN(a,1)", "TPN(a,1000000)",
                              "SPN(a,2)", "LE(a,b)", "LT(a,1/3)", "linear(-2,3/2,a,-1,linear(5))"}) {
    EXPECT_EQ(clauseFormula(formula), formula);
  }
  EXPECT_EQ(clauseFormula("np(Min(a,max(b,c)))"), "NM(TM(a,SM(b,c)))");
  EXPECT_EQ(clauseFormula("TW(TPN(a,0),SWN(a,0))"), "TW(1,0)");
}

TEST(Clauses, ANameIsAnOperatorOnlyBeforeABracket) {
  EXPECT_EQ(clauseFormula("TW(N,N (TW))"), "TW(N,N(TW))");
  EXPECT_EQ(clauseFormula("TM(lnot,min,land,x.y,e1,жар,`a b`)"), "TM(lnot,min,land,x.y,e1,жар,a b)");
}

TEST(Clauses, WhiteSpaceMayStandBetweenAnyTokens) {
  const std::string expected = Text("0.5;1;TW(a,0.25)\n0;1;0.5\n0;0;b").conditions();
  EXPECT_EQ(Text("0.5\n;\n1\n;\nTW\n(\na\n,\n0.25\n)\n0\n;\n1\n;\n0.5\n0\n;\n0\n;\nb").conditions(), expected);
  EXPECT_EQ(Text("0.5\t;\t1 ; TW ( a , 0.25 )0;1;0.5 0;0;b").conditions(), expected);
}

TEST(Clauses, TheFormulaMayBeInfix) {
  EXPECT_EQ(clauseFormula("a land lnot b lor c"), "TW(a,SW(N(b),c))");
  EXPECT_EQ(clauseFormula("lnot a"), "N(a)");
  EXPECT_EQ(clauseFormula("TP(a -> b, c)"), "TP(IW(a,b),c)");
  EXPECT_EQ(clauseFormula("(2*a)^3;;"), "TWN(SWN(a,2),3)");
  EXPECT_EQ(clauseFormula("2*a"), "SWN(a,2)");
}

TEST(Clauses, ErrorsNamePlaceAndCause) {
  EXPECT_TRUE(isRefused("0;1;TQ(a,b)", "1:5", "unknown operator TQ; did you mean TW?"));
  EXPECT_TRUE(isRefused("0;1;x\n0;1;N(IW(a))", "2:7", "IW takes 2 operands, but has 1"));
  EXPECT_TRUE(isRefused("0;1;N(a,b)", "1:5", "N takes 1 operand, but has 2"));
  EXPECT_TRUE(isRefused("0;1;TW()", "1:8", "expected a formula, found ')'"));
  EXPECT_TRUE(isRefused("0;1.5;x", "1:3", "outside [0, 1]"));
  EXPECT_TRUE(isRefused("-0.5;1;x", "1:1", "outside [0, 1]"));
  EXPECT_TRUE(isRefused("0;1;TW(x,2)", "1:10", "outside [0, 1]"));
  EXPECT_TRUE(isRefused("0;1;TW(a,b\n0;1;x\n", "1:11", "expected ')' to close TW("));
  EXPECT_TRUE(isRefused("0;1;TW(a,b))", "1:12", "closes nothing"));
  EXPECT_TRUE(isRefused("0;1;TW(a;b)", "1:9", "commas separate operands"));
  EXPECT_TRUE(isRefused("0;1;x y", "1:7", "unexpected 'y' after the formula"));
  EXPECT_TRUE(isRefused("0;1;x;0.5", "1:7", "fourth cell"));
  EXPECT_TRUE(isRefused(";1;x", "1:1", "empty cell"));
  EXPECT_TRUE(isRefused("0;;x", "1:3", "upper bound is empty"));
  EXPECT_TRUE(isRefused("0;x", "1:3", "expected the upper bound"));
  EXPECT_TRUE(isRefused("0;1;TWN(x,y)", "1:11", "write TWN(formula, n)"));
  EXPECT_TRUE(isRefused("0;1;linear(0,1)", "1:5", "no formula"));
  EXPECT_TRUE(isRefused("0;1;ж€", "1:6", "U+20AC"));
}

TEST(Clauses, TheNextClauseNeverCompletesABrokenOne) {
  EXPECT_TRUE(isRefused("0;1;\n0.5;1;x\n", "1:5", "the formula is missing"));
  EXPECT_TRUE(isRefused("0;1;x\n0;1;\n", "2:5", "the formula is missing"));
  EXPECT_TRUE(isRefused("0\t1\tx\n0\t1\t\n0.5\t1\t0.5\n", "2:5", "the formula is missing"));
  EXPECT_TRUE(isRefused("0;1\n0.5;1;x\n", "1:4", "expected ';'"));
  EXPECT_NE(errorsOf("0;\n0.5;1;x\n"), "accepted");
  EXPECT_NE(errorsOf("0;1;TW(a,\n0.5;1;x\n"), "accepted");
}

TEST(Clauses, SeveralErrorsAreReportedInOneRun) {
  EXPECT_EQ(errorsOf("0;1;TQ(a,\n  b)\n0;1;x\n0;7.5;y\n"),
            "1:5: unknown operator TQ; did you mean TW?\n4:3: the number '7.5' is outside [0, 1]");
  EXPECT_TRUE(errorsOf(repeated("0;1;?\n", 100))
                  .ends_with("20:5: expected a formula, found '?'\n0:0: too many "
                             "errors; the rest was not read"));
}

TEST(Clauses, CrossedBoundsAreKeptWithAWarning) {
  const Text text("0;1;y\n0.75;0.25;x");
  EXPECT_EQ(text.spelled(text.statement(1).condition), "TM(LE(3/4,x),LE(x,1/4))");
  EXPECT_TRUE(text.warnings().starts_with("2:1: the lower bound is above the upper bound"));
}

TEST(Clauses, BoundsOutsideTheUnitIntervalCanBeAccepted) {
  ReadOptions satful;
  satful.anyBounds = true;
  const Text text("0.5;2;a\n-1;0.5;b\n1.5;2;a\n-2;-1;a\n0;1;b", satful);
  EXPECT_EQ(text.conditions(), "TM(LE(1/2,a),LE(a,1))\nTM(LE(0,b),LE(b,1/2))\n0\n0\nTM(LE(0,b),LE(b,1))");
  EXPECT_TRUE(text.warnings().starts_with("1:1: a bound is outside [0, 1], so it rules nothing out"));
  EXPECT_TRUE(text.warnings().ends_with("4:1: a bound is outside [0, 1], so this clause cannot hold"));
  EXPECT_TRUE(isRefused("0;2;TW(a,2)", "1:10", "outside [0, 1]", satful));
}

TEST(Spreadsheets, EveryFormGivesTheSameProblem) {
  const std::string expected = Text("0.25;1;TW(a,0.5)\n0;0.5;b\n0;1;0.75\n").conditions();
  for (const char* saved : {
           "0,25;1;TW(a,0.5)\n0;0,5;b\n0;1;0,75\n",
           "0,25\t1\tTW(a,0.5)\t\t\n\t\t\t\n0\t0,5\tb\n0\t1\t0,75",
           "0.25,1,\"TW(a,0.5)\"\n0,0.5,b\n0,1,0.75,,\n,,\n",
           "0.25, 1, TW(a,0.5)\n0, 0.5, b\n0, 1, 0.75\n",
           "\"0,25\",1,\"TW(a,0.5)\"\n0,\"0,5\",b\n0,1,\"0,75\"\n",
           "\"0.25\";\"1\";\"TW(a,0.5)\";\"\"\n\"\";\"\";\"\"\n\"0\";\"0.5\";\"b\"\n\"0\";\"1\";\"0.75\"\n",
           "\"0.25;1;TW(a,0.5)\"\n0;0.5;b,\n0;1;0.75,\n",
           ";;;\n;0.25;1;TW(a,0.5);;\n;0;0.5;b;;\n;0;1;0.75;;\n",
           "sep=;\nLow;High;Formula\n25%;100 %;tw(a,0.5)\n0,00E+00;5,00E-01;b\n0;1;3/4\n",
           "lower bound,upper bound,formula\n0.25,1,\"TW(a,0.5)\"\n0,0.5,b\n0,1,0.75\n",
           "# note; with; cells\n0.25;1;TW(a,0.5) # why\n// more\n0;0.5;/* in */b\n% last\n0;1;0.75",
       }) {
    const Text text(saved);
    EXPECT_EQ(text.conditions(), expected) << saved;
    EXPECT_EQ(text.warnings(), "") << saved;
  }
}

TEST(Spreadsheets, TitlesAreSkippedWithAWarning) {
  for (const std::string title : {"Boiler rules;;", "Report 2024", "2024 results (draft)", "Exported;2024-01-05;",
                                  "unten;oben;Formel", "Table 3: rules, March 3, 2024", "col1;col2;col3"}) {
    const Text text(title + "\n\nlow;high;formula\n0.5;1;x\n");
    EXPECT_EQ(text.conditions(), "TM(LE(1/2,x),LE(x,1))") << title;
    EXPECT_EQ(text.warnings(), "1:1: this row is taken as a title and skipped") << title;
  }
}

TEST(Spreadsheets, NoFormOfABoundIsTakenForATitle) {
  for (const std::string row : {"62910/65537;62911/65537;x", "00.5;001;x", "5000e-4;9000e-4;x", "12,5%;100,0%;x",
                                "+.5;+1;x", "25%,1000/1000,x"}) {
    EXPECT_EQ(Text(row + "\n0;1;y\n").variables(), "x y") << row;
  }
}

TEST(Spreadsheets, ABrokenFirstClauseIsNoTitle) {
  EXPECT_TRUE(isRefused("Rules\nlogic godel(3)\n0;1;y", "2:1", "use --logic"));
  for (const std::string row : {"O.5;1;x", "O.5;l;x", "low;1;x", "low;high;TW(a,b)", "a;b;TQ(a,b)", ";;N(x)", "0.5 1 x",
                                "0.5;x", "x;0;1", "x >= 0.5", "TW(a,b", "25;75;x", "'0.5';'1';x",
                                "62910/65537;7e-9999999;x", "1999;2000;x", "a,0.5,x", "o,5;l;x", "l;O;0.5"}) {
    EXPECT_TRUE(errorsOf(row + "\n0;1;y\n").starts_with("1:")) << row << ": " << errorsOf(row + "\n0;1;y\n");
  }
  EXPECT_TRUE(isRefused("0;1;y\nlow;high;formula\n", "2:1", "expected the lower bound"));
}

TEST(Spreadsheets, AmbiguousFormsNameTheCause) {
  EXPECT_TRUE(isRefused("0,25,1,x\n", "1:3", "commas both separate them and mark decimals"));
  EXPECT_TRUE(isRefused("0,0,5,TW(a,b)\n", "1:3", "commas both separate them and mark decimals"));
  EXPECT_TRUE(isRefused("0,25;1;TW(0,5,x)\n", "1:11", "write '0,5' with a decimal point"));
  EXPECT_TRUE(isRefused("0;1;TW(x,0,01)\n", "1:10", "write '0,01' with a decimal point"));
  EXPECT_TRUE(isRefused("high;low;formula\n1;1;x\n", "1:1", "order low, high, formula"));
  EXPECT_TRUE(isRefused("0;0,5\n", "1:6", "expected ';'"));
  EXPECT_TRUE(contains(Text("0,25;1;SW(x,0,1)").warnings(), "'0,1' is read as two operands"));
  EXPECT_EQ(Text("0.25;1;SW(x,0,1)").warnings(), "");
}

TEST(Spreadsheets, AnErrorValueIsNoComment) {
  for (const std::string row :
       {"#DIV/0!;1;x", "#N/A;#N/A;x", "#WERT!\t0,5\tx", "#NAME?,1,x", "#ЗНАЧ!;1;x", "####;1;x"}) {
    EXPECT_TRUE(isRefused(row + "\n0;1;y\n", "1:1", "error value")) << row;
    EXPECT_TRUE(isRefused("0;1;y\n" + row, "2:1", "error value")) << row;
  }
  EXPECT_TRUE(isRefused("0;1;y\n\"#REF!\";\"1\";\"x\"", "2:2", "error value"));
  EXPECT_EQ(Text("#0;1;x\n#TODO!, 2 more\n######\n0;1;y").variables(), "y");
}

TEST(Spreadsheets, AHeaderAloneIsAnEmptyProblem) {
  for (const char* saved : {"low;high;formula\n", "low,high,formula\n", "low\thigh\tformula", ";;\n;;\n"}) {
    EXPECT_TRUE(contains(Text(saved).warnings(), "the problem is empty")) << saved;
  }
}

}  // namespace
}  // namespace ht::testing
