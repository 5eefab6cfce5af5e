#include "formats/reading.hpp"
#include "formula/evaluate.hpp"
#include "formula/quantity.hpp"
#include "support/random.hpp"

namespace ht::testing {
namespace {

const std::string kDeclared = "logic lukasiewicz\nquantity temp in [-20, 60]\nvar a, b\n";

/// The value of a formula in its own units, where temp is 30, a is 3/4 and b is 1/2.
std::string valueAtSample(const std::string& formula) {
  Text text(kDeclared + "let f = " + formula);
  const NodeId node = text.reading.problem.definitions[0].second;
  const Valuation sample{Rational(5, 8), Rational(3, 4), Rational(1, 2)};
  return inUnits(text.graph, node, Evaluator(text.graph, sample, text.budget).value(node)).toString();
}

TEST(Arithmetic, IsOrdinaryAndUnclamped) {
  for (const auto& [formula, value] :
       std::vector<std::pair<std::string, std::string>>{{"a + b", "5/4"},
                                                        {"a-1", "-1/4"},
                                                        {"a -b - 2", "-7/4"},
                                                        {"-a + 2*b", "1/4"},
                                                        {"temp/4", "15/2"},
                                                        {"2*temp", "60"},
                                                        {"a*0.5", "3/8"},
                                                        {"!a/2", "1/8"},
                                                        {"a & b + a", "1"},
                                                        {"1 - a | b", "0"},
                                                        {"-2*(a - temp)", "117/2"},
                                                        {"a +\n b", "5/4"},
                                                        {"linear(0, 0.01, temp, -1, 0.1)", "1/5"},
                                                        {"ramp(temp, 25, 35)", "1/2"},
                                                        {"ramp(temp - 10*a, 30, 20)", "3/4"},
                                                        {"triangle(temp, 10, 20, 40)", "1/2"},
                                                        {"trapezoid(temp, 30, 30, 40, 50)", "1"},
                                                        {"Triangle(a, 0, 0.5, 1)", "1/2"},
                                                        {"temp >= 30", "1"},
                                                        {"temp > 30", "0"},
                                                        {"temp < 100", "1"},
                                                        {"-40 <= temp - 60 <= a", "1"},
                                                        {"a + b <= 1", "0"}}) {
    EXPECT_EQ(valueAtSample(formula), value) << formula;
  }
}

TEST(Arithmetic, AWholeFactorIsTheLogicsMultipleUnlessItsSideIsArithmetic) {
  for (const auto& [formula, value] :
       std::vector<std::pair<std::string, std::string>>{{"2*a", "1"},
                                                        {"2*a + 0", "3/2"},
                                                        {"(2*a) + b", "2"},
                                                        {"b + 2*(3*a)", "5"},
                                                        {"0.5*(2*a)", "3/4"},
                                                        {"2*a <= b + 0.5", "1"},
                                                        {"SWN(a, 2) + b", "3/2"},
                                                        {"(2*a & 1) + b", "3/2"},
                                                        {"2000000*a - b", "2999999/2"}}) {
    EXPECT_EQ(valueAtSample(formula), value) << formula;
  }
  EXPECT_EQ(Text("logic godel\n2*a + b <= 1").fz(), "logic godel\n2*a + b <= 1\n");
}

TEST(Arithmetic, IsWrittenBackInItsOwnUnits) {
  const std::string file =
      "logic lukasiewicz\nquantity temp in [-20, 60]\n"
      "let hot = ramp(temp, 25, 35)\nlet total = a + b\n"
      "temp >= 28.5\ntemp >= 60\n10 < temp <= 100\ntemp in {0, 5} or (10, 20]\n0.5*a + 0.25*b - c <= 0.7\n"
      "total <= c\n2*a + 0 <= 1.5\n-temp + SWN(a, 2) - 3 != 0\n(5 < temp) -> hot\n";
  EXPECT_EQ(Text(file).fz(), file);
  EXPECT_EQ(Text("a\nquantity s, t in [0, 5]\nb").fz(),
            "logic lukasiewicz\nvar a\nquantity s in [0, 5]\nquantity t in [0, 5]\nvar b\na\nb\n");
  EXPECT_EQ(Text("a + b <= 1").clauses(), "0;0.5;linear(0,0.5,a,0.5,b)\n");
  EXPECT_THROW(Text(file).clauses(), Unsupported);
}

TEST(Arithmetic, RandomStatementsKeepTheirMeaningWhenWrittenAndRead) {
  Random random(1);
  const auto any = [&](std::initializer_list<const char*> texts) {
    return std::string(texts.begin()[random.below(texts.size())]);
  };
  const auto side = [&] {
    std::string text =
        any({"", "", "-", "2*", "0.5*"}) + any({"a", "temp", "(a | b)", "SWN(b, 2)", "30", "(a - b)", "0.5"});
    while (random.chance(0.4)) text += any({" + ", " - "}) + any({"b", "2*a", "temp/40", "1", "ramp(temp, 40, 0)"});
    return text;
  };
  int read = 0;
  for (int round = 0; round < 300; ++round) {
    std::string file = kDeclared + "(" + side() + any({" < ", " <= ", " = "}) + side() + ")";
    if (random.chance(0.5)) file += " /\\ (" + side() + " <= " + side() + " <= " + side() + ")";
    if (errorsOf(file) != "accepted") continue;
    ++read;
    Text first(file);
    Text second(first.fz());
    for (int sample = 0; sample < 8; ++sample) {
      const Valuation valuation{Rational(random.below(9), 8), Rational(random.below(3), 2),
                                Rational(random.below(3), 2)};
      ASSERT_EQ(Evaluator(first.graph, valuation, first.budget).holds(first.statement().condition),
                Evaluator(second.graph, valuation, first.budget).holds(second.statement().condition))
          << file << '\n'
          << first.fz();
    }
  }
  EXPECT_GT(read, 250);
}

TEST(Arithmetic, TheNewWordsAreStillNames) {
  const Text text(
      "quantity in [0, 1]\nquantity\nquantity: ramp -> triangle & trapezoid\nquantity land\n ramp\nquantity in\n{0}");
  EXPECT_EQ(text.variables(), "quantity ramp triangle trapezoid");
  EXPECT_FALSE(text.graph.hasRanges());
  EXPECT_EQ(text.reading.problem.statements.size(), 5U);
  EXPECT_EQ(Text("quantity min in [1, 2]\nquantity quantity in [1, 2]\nquantity + min > 3").variables(),
            "min quantity");
}

TEST(Arithmetic, ErrorsSayWhatStandsWhere) {
  EXPECT_TRUE(isRefused(kDeclared + "a & temp", "4:5", "'temp' is a quantity"));
  EXPECT_TRUE(isRefused(kDeclared + "temp", "4:1", "'temp' is a quantity"));
  EXPECT_TRUE(isRefused("a + b", "1:3", "SW(x, y)"));
  EXPECT_TRUE(isRefused("!(my-name)", "1:5", "backquotes"));
  EXPECT_TRUE(isRefused("0;1;0.5*a", "1:5", "whole number"));
  EXPECT_TRUE(isRefused("2*a <= 1.5", "1:8", "outside [0, 1]"));
  EXPECT_TRUE(isRefused("a in [0, 80]", "1:10", "did you mean 80%?"));
  EXPECT_TRUE(isRefused("a/2/3 <= b", "1:3", "one number"));
  EXPECT_TRUE(isRefused("a/0 <= b", "1:3", "divides by zero"));
  EXPECT_TRUE(isRefused("ramp(a, 1)", "1:1", "3 operands, (x, from, to)"));
  EXPECT_TRUE(isRefused("triangle(a, 0, b, 1)", "1:16", "write triangle(x, a, b, c)"));
  EXPECT_TRUE(isRefused("triangle(a, 0, 1, 0.5)", "1:1", "rising order"));
  EXPECT_TRUE(isRefused("quantity t", "1:11", "'in' and a range"));
  EXPECT_TRUE(isRefused("quantity t in (0, 1)", "1:15", "'['"));
  EXPECT_TRUE(isRefused("quantity t in [5, 5]", "1:10", "lower number to a higher"));
  EXPECT_TRUE(isRefused("t\nquantity t in [0, 5]", "2:10", "used as a variable on line 1"));
  EXPECT_TRUE(isRefused(kDeclared + "quantity temp in [0, 5]", "4:10", "already a quantity"));
  EXPECT_TRUE(isRefused("logic godel(3)\nquantity t in [0, 5]", "2:10", "all truth values"));
}

TEST(Names, OfEveryLengthAreKeptApartAmongThousands) {
  std::string lines;
  size_t count = 6000;
  for (size_t index = 0; index < count; ++index) lines += "!v" + std::to_string(index) + "\n";
  for (size_t length = 1; length <= 12; ++length) {
    for (size_t marked = 0; marked <= length; ++marked, ++count) {
      lines += "!" + (repeated("a", marked) + "b" + repeated("a", length)).substr(0, length) + "\n";
    }
  }
  const Text text(lines + lines);
  EXPECT_EQ(text.graph.variableCount(), count);
  for (size_t index = 0; index < count; ++index)
    ASSERT_EQ(text.statement(index).condition, text.statement(index + count).condition);
}

}  // namespace
}  // namespace ht::testing
