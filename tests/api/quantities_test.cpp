#include <gtest/gtest.h>

#include <array>
#include <memory>

#include "halftruth/halftruth.h"
#include "halftruth/halftruth.hpp"

namespace halftruth {
namespace {

TEST(QuantitiesInTheInterface, AnswersAreInTheirOwnUnits) {
  Solver solver;
  const Formula temp = solver.quantity("temp", -20, 60);
  solver.add(ramp(temp, 25, 35) >= 0.35);
  solver.add(triangle(temp, 10, 20, 40) > 0.25);
  const Range range = solver.bounds(temp);
  EXPECT_EQ(range.min.value, Number(57, 2));
  EXPECT_EQ(range.max.value, 35);
  EXPECT_EQ(range.min[temp], Number(57, 2));
  EXPECT_EQ(range.min.model().values(), std::vector{Number(57, 2)});
  EXPECT_EQ(solver.minimize(temp + 32).value, Number(121, 2));
  EXPECT_EQ(solver.maximize(-temp / 2).value, Number(-57, 4));
  EXPECT_EQ(solver.solve({temp == 30})["temp"], 30);
  EXPECT_EQ(solver.solve({100 <= temp}).status, Status::Unsat);
  EXPECT_TRUE(solver.valuation({{"temp", -5}}).holds(within(-5, temp, 0)));
  EXPECT_EQ(solver.valuation({})[temp], -20);
  EXPECT_EQ((temp >= 28.5).toString(), "temp >= 28.5");
}

TEST(QuantitiesInTheInterface, AWholeFactorIsOrdinaryInASumInEveryLogic) {
  for (const Logic logic : {Logic::Lukasiewicz, Logic::Godel, Logic::Product}) {
    Solver solver(logic);
    const Formula a = solver.variable("a");
    const Formula b = solver.variable("b");
    const Model model = solver.valuation({{"a", 1}, {"b", 0.5}});
    EXPECT_EQ(model[2 * a], 1);
    EXPECT_EQ(model[2 * (3 * a) - b], 5.5);
    EXPECT_EQ(model[multiple(logic, 2, a) + 0.5 * b], 1.25);
    EXPECT_EQ(solver.maximize(2 * a + b, {a + b <= 1.5}).value, 2.5);
  }
}

TEST(QuantitiesInTheInterface, AreNoTruthValues) {
  Solver solver;
  const Formula temp = solver.quantity("temp", 0, 10);
  const Formula a = solver.variable("a");
  EXPECT_THROW(temp & a, UsageError);
  EXPECT_THROW(solver.add(a + a), UsageError);
  EXPECT_THROW(solver.add(a >= 2), UsageError);
  EXPECT_THROW(solver.quantity("temp", 0, 11), UsageError);
  EXPECT_THROW(solver.quantity("a", 0, 1), UsageError);
  EXPECT_THROW(solver.quantity("flat", 1, 1), UsageError);
  EXPECT_THROW(triangle(temp, 3, 2, 4), UsageError);
  EXPECT_THROW((void)solver.valuation({{"temp", 11}}), UsageError);
  EXPECT_THROW(Solver(Semantics{Logic::Godel, 3}).quantity("t", 0, 1), UsageError);
  EXPECT_THROW(solver.loadText("temp -> a"), UsageError);
  EXPECT_TRUE(solver.quantity("temp", 0, 10).isSameAs(temp));
}

TEST(QuantitiesInTheInterface, KeepTheirUnitsWhenCopiedOrReplaced) {
  Solver first;
  const Formula temp = first.quantity("temp", 10, 30);
  const Formula a = first.variable("a");
  const Model half = first.valuation({{"a", 0.5}});
  EXPECT_EQ(half[substitute(temp + a, {{temp, first.number(25)}})], 25.5);
  EXPECT_EQ(half[substitute(temp, {{temp, 10 * a + 12}})], 17);
  EXPECT_THROW(substitute(temp, {{temp, a}}), UsageError);

  Solver second;
  second.loadText("quantity temp in [10, 30]\ntemp >= 15");
  second.loadText("quantity temp in [10, 30]\ntemp + b <= 20");
  EXPECT_EQ(second.maximize(second.copy(temp + a)).value, 21);
  EXPECT_THROW(second.loadText("quantity temp in [0, 30]\nx"), UsageError);
}

TEST(QuantitiesInTheInterface, WideningsAndRegionsAreInTheirOwnUnits) {
  Solver solver;
  solver.loadText("quantity temp in [0, 100]\nsoft 1: temp >= 30\nsoft 20: a >= 1\ntemp + 10*a <= 30");
  // A degree costs 1, and the ten degrees that a takes would cost 20 to free.
  const Relaxation relaxation = solver.relax();
  EXPECT_EQ(relaxation.cost, 10);
  ASSERT_EQ(relaxation.widenings.size(), 1U);
  EXPECT_EQ(relaxation.widenings[0].before, "temp >= 30");
  EXPECT_EQ(relaxation.widenings[0].after, "temp >= 20");

  const RegionCover cover = solver.regions();
  ASSERT_EQ(cover.regions.size(), 1U);
  EXPECT_EQ(cover.regions[0].lines, std::vector<std::string>{"temp + 10*a <= 30"});
  const LinearConstraint& row = cover.regions[0].constraints.at(0);
  EXPECT_EQ(row.constant / row.terms.at(0).first, -30);
}

TEST(QuantitiesInTheInterface, CertificatesAreInTheirOwnUnits) {
  Solver solver;
  solver.loadText("quantity temp in [-20, 60]\nramp(temp, 25, 35) <= a\na + b <= 0.5");
  const Formula sum = solver.parseFormula("temp + b");
  const Certificate certificate = solver.certifyBounds({{sum, solver.bounds(sum)}});
  const Verification found = solver.check(certificate.text);
  EXPECT_EQ(found.claims, (std::vector<std::string>{"the minimum of temp + b is -20", "the maximum of temp + b is 30"}))
      << found.reason << certificate.whyNone;
  EXPECT_NE(certificate.text.find("value temp 30\n"), std::string::npos);
  EXPECT_EQ(solver.check("halftruth certificate 1\nnode 1 variable a\nnode 2 linear in 0 1 0 2 1\n").reason,
            "a sum with a range must never be clamped");
}

TEST(QuantitiesInTheInterface, ReachC) {
  const std::unique_ptr<halftruth_solver, void (*)(halftruth_solver*)> owner(halftruth_init(nullptr),
                                                                             halftruth_release);
  halftruth_solver* solver = owner.get();
  const halftruth_term temp = halftruth_quantity(solver, "temp", "-20", "60");
  const halftruth_term mild = halftruth_membership(solver, temp, 3, std::array{"10", "20", "30"}.data());
  halftruth_add(solver, halftruth_compare(solver, mild, HALFTRUTH_GE, halftruth_number(solver, "1/2")));
  halftruth_add(solver, halftruth_compare(solver, temp, HALFTRUTH_LE, halftruth_number(solver, "22")));
  const halftruth_term sum = halftruth_sum(solver, 2, std::array{"2", "-1"}.data(), std::array{temp, mild}.data());
  const char* value = nullptr;
  ASSERT_EQ(halftruth_maximize(solver, sum, &value, nullptr), HALFTRUTH_SAT);
  EXPECT_STREQ(value, "216/5");
  ASSERT_EQ(halftruth_value_text(solver, temp, &value), HALFTRUTH_OK);
  EXPECT_STREQ(value, "22");
  EXPECT_EQ(halftruth_add(solver, temp), HALFTRUTH_ERROR_USAGE);
  EXPECT_EQ(halftruth_number(solver, "warm"), HALFTRUTH_ERROR_INPUT);
}

}  // namespace
}  // namespace halftruth
