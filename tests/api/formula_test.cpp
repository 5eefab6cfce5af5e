#include <gtest/gtest.h>

#include <cmath>

#include "halftruth/halftruth.hpp"

namespace halftruth {
namespace {

TEST(Number, ReadsEveryKindOfLiteralExactly) {
  EXPECT_EQ(Number(0.1).toString(), "1/10");
  EXPECT_EQ(Number(0.1F).toString(), "1/10");
  EXPECT_EQ(Number(0.1 + 0.2).toString(), "7500000000000001/25000000000000000");
  EXPECT_EQ(Number(1e-7).toString(), "1/10000000");
  EXPECT_EQ(Number(-1e22).toString(), "-10000000000000000000000");
  EXPECT_EQ(Number(6, -8).toString(), "-3/4");
  EXPECT_EQ(Number(UINT64_MAX).toString(), "18446744073709551615");
  EXPECT_EQ(Number(INT64_MIN).toString(), "-9223372036854775808");
  EXPECT_EQ(Number("25%").toFraction(), std::pair(int64_t{1}, int64_t{4}));
  EXPECT_EQ(Number("1e-30").toFraction(), std::nullopt);
}

TEST(Number, ComputesWithIrrationals) {
  const Number root("2^(-1/2)");
  EXPECT_FALSE(root.isRational());
  EXPECT_EQ(root.toDouble(), std::sqrt(0.5));
  EXPECT_EQ((root * root).toString(), "1/2");
  EXPECT_TRUE(root > Number("0.70710678118654752") && root < Number("0.70710678118654753"));
}

TEST(Number, RefusesWhatIsNoNumber) {
  EXPECT_THROW(Number(1, 0), UsageError);
  EXPECT_THROW(Number(1) / 0, UsageError);
  EXPECT_THROW(Number{NAN}, UsageError);
  EXPECT_THROW(Number{HUGE_VAL}, UsageError);
  EXPECT_THROW(Number("half"), InputError);
  EXPECT_THROW(Number("1e-999999999"), InputError);
}

/// The values of one formula of each kind at x = 3/4, y = 1/2.
std::string valuesUnder(Logic logic) {
  Solver solver(logic);
  const Formula x = solver.variable("x");
  const Formula y = solver.variable("y");
  const Model point = solver.valuation({{"x", 0.75}, {"y", 0.5}});
  std::string values;
  for (const Formula& formula : {x & y, x | y, implies(x, y), equivalent(y, x), !x, power(x, 2), 2 * y, ~x, delta(x),
                                 minimum({x, y}), maximum({x, y, 0.8}), linear(-1, {{3, x}, {Number(-3, 2), y}})}) {
    values += point[formula].toString() + " ";
  }
  return values;
}

TEST(Formula, OperatorsTakeTheLogicOfTheirSolver) {
  EXPECT_EQ(valuesUnder(Logic::Lukasiewicz), "1/4 1 3/4 3/4 1/4 1/2 1 1/4 0 1/2 4/5 1/2 ");
  EXPECT_EQ(valuesUnder(Logic::Godel), "1/2 3/4 1/2 1/2 0 3/4 1/2 1/4 0 1/2 4/5 1/2 ");
  EXPECT_EQ(valuesUnder(Logic::Product), "3/8 7/8 2/3 2/3 0 9/16 3/4 1/4 0 1/2 4/5 1/2 ");
}

TEST(Formula, NamedConnectivesMixLogics) {
  Solver solver;
  const Formula x = solver.variable("x");
  const Formula mixed = strongAnd(Logic::Product, {x, implies(Logic::Godel, x, 0.25)});
  EXPECT_TRUE(mixed.isSameAs(solver.parseFormula("TP(x, IM(x, 1/4))")));
  EXPECT_TRUE(mixed.isSameAs(solver.parseFormula(mixed.toString())));
  EXPECT_EQ(strongAnd(Logic::Product, {0.5, 0.5}).toString(), "1/4");
  EXPECT_EQ(strongOr(Logic::Godel, {}).toString(), "0");
}

TEST(Formula, ComparisonsGiveConditions) {
  Solver solver;
  const Formula x = solver.variable("x");
  const Model point = solver.valuation({{"x", 0.5}});
  std::string held;
  for (const Condition& condition : {x<0.5, x <= 0.5, x == 0.5, x != 0.5, x >= 0.5, x> 0.5, 0.25 < x, Condition(x),
                                     within(0.5, x, 1), x < 0.5 || !(x == 1), x > 0 && x > 0.5, allOf({}), anyOf({})}) {
    held += point.holds(condition) ? 'y' : 'n';
  }
  EXPECT_EQ(held, "nyynynynyynyn");
}

TEST(Formula, SubstitutesAllVariablesAtOnce) {
  Solver solver;
  const Formula x = solver.variable("x");
  const Formula y = solver.variable("y");
  EXPECT_TRUE(substitute(implies(x, power(y, 3)), {{x, y}, {y, x}}).isSameAs(implies(y, power(x, 3))));
  EXPECT_TRUE(substitute(x < y, {{y, 0.5}}).isSameAs(x < 0.5));
  EXPECT_THROW(substitute(x, {{!x, y}}), UsageError);
  EXPECT_THROW(substitute(x, {{x, y}, {x, x}}), UsageError);
}

TEST(Formula, IsCopiedBetweenSolversAtAnyDepth) {
  Solver source;
  Formula deep = linear(0.5, {{Number(1, 2), source.variable("x")}});
  for (int level = 0; level < 50'000; ++level) deep = ~deep;
  Solver target;
  const Formula copy = target.copy(deep, [](const std::string& name) { return name + "2"; });
  ASSERT_EQ(copy.variables().size(), 1U);
  EXPECT_EQ(copy.variables()[0].variableName(), "x2");
  EXPECT_EQ(target.valuation({{"x2", 0.5}})[copy].toString(), "3/4");
}

TEST(Formula, OutlivesItsSolver) {
  Formula x;
  Result result;
  {
    Solver solver;
    x = solver.variable("x");
    solver.add(x == 0.25);
    result = solver.solve();
  }
  EXPECT_EQ(result[!x].toString(), "3/4");
}

TEST(Formula, MisuseThrows) {
  Solver solver;
  Solver other;
  Formula x = solver.variable("x");
  EXPECT_THROW(x & other.variable("x"), UsageError);
  EXPECT_THROW(other.add(x), UsageError);
  EXPECT_THROW(other.solve({x > 0}), UsageError);
  EXPECT_THROW(static_cast<void>(other.solve()[x]), UsageError);
  EXPECT_THROW(solver.add(x <= 1.5), UsageError);
  EXPECT_THROW(solver.add(x >= -1), UsageError);
  EXPECT_THROW(solver.add(x == Number("2^(-1/2)")), UsageError);
  EXPECT_THROW(power(x, -1), UsageError);
  EXPECT_THROW(2'000'000 * x, UsageError);
  EXPECT_THROW(!Formula(0.5), UsageError);
  EXPECT_THROW(solver.add(Condition()), UsageError);
  const Formula taken = std::move(x);
  EXPECT_THROW(x | taken, UsageError);  // NOLINT(*-use-after-move,*.Move)
}

}  // namespace
}  // namespace halftruth
