#include "linear/simplex.hpp"

#include <map>

#include "linear/lp_solver.hpp"
#include "random_program.hpp"

namespace ht {
namespace {

TEST(LinearForm, AddsAndCancels) {
  LinearForm form{{{3, 1}, {1, 2}, {3, -1}, {0, 0}, {1, 1}}, 5};
  form.normalize();
  EXPECT_EQ(form, (LinearForm{{{1, 3}}, 5}));
  EXPECT_EQ(form - LinearForm::of(1, 3) + LinearForm::of(0) * -2, (LinearForm{{{0, -2}}, 5}));
  EXPECT_EQ(form.coefficientOf(0), 0);
  EXPECT_EQ(form.greatestInCube(), 8);
}

TEST(Simplex, PausesAndGoesOn) {
  Budget budget;
  Simplex simplex;
  for (int pair = 0; pair < 3; ++pair) {
    const Column x = simplex.addVariable();
    const Column sum = simplex.addForm({{x, 1}, {simplex.addVariable(), 1}});
    ASSERT_TRUE(simplex.assertBound(sum, Simplex::kLower, {Rational(1), 0}, pair));
  }
  int pauses = 0;
  while (simplex.check(budget, 0) && simplex.isPaused()) ++pauses;
  EXPECT_EQ(pauses, 2);
  EXPECT_EQ(simplex.pivots(), 3U);
}

TEST(Simplex, ExplainsAConflictAndRecoversFromIt) {
  Budget budget;
  Simplex simplex;
  const Column x = simplex.addVariable();
  const Column y = simplex.addVariable();
  const Column sum = simplex.addForm({{x, 1}, {y, 2}});
  ASSERT_TRUE(simplex.assertBound(x, Simplex::kUpper, {Rational(1), 0}, 10));
  ASSERT_TRUE(simplex.assertBound(sum, Simplex::kLower, {Rational(3), 0}, 11));
  ASSERT_TRUE(simplex.assertBound(y, Simplex::kUpper, {Rational(1), -1}, 12));
  ASSERT_FALSE(simplex.check(budget));
  std::map<Simplex::Reason, Rational> used;
  for (const auto& [reason, multiplier] : simplex.conflict()) used[reason] = multiplier;
  ASSERT_EQ(used.size(), 3U);
  EXPECT_EQ(used[10], used[11]);
  EXPECT_EQ(used[12], 2 * used[11]);

  simplex.retractTo(2);
  ASSERT_TRUE(simplex.check(budget));
  EXPECT_FALSE(simplex.optimize(y, Simplex::kUpper, budget));
  ASSERT_TRUE(simplex.optimize(y, Simplex::kLower, budget));
  EXPECT_EQ(simplex.value(y), (DeltaNumber{Rational(1), 0}));
}

TEST(Simplex, ComparesLogarithmsExactly) {
  for (const int product : {15, 16}) {
    Budget budget;
    Simplex simplex;
    const Column x = simplex.addVariable();
    const Column y = simplex.addVariable();
    simplex.assertBound(x, Simplex::kUpper, {LogNumber::log2(3), 0}, 0);
    simplex.assertBound(y, Simplex::kUpper, {LogNumber::log2(5), 0}, 1);
    simplex.assertBound(simplex.addForm({{x, 1}, {y, 1}}), Simplex::kLower, {LogNumber::log2(product), 0}, 2);
    EXPECT_EQ(simplex.check(budget), product == 15);
  }
}

TEST(Simplex, KeepsItsInvariantsAsBoundsComeAndGo) {
  Budget budget;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    Simplex simplex;
    LinearProgram fresh;
    for (int count = 0; count < 4; ++count) {
      simplex.assertBound(simplex.addVariable(), Simplex::kLower, {Rational(-1), 0}, 0);
      simplex.assertBound(fresh.addVariable(-1, 1), Simplex::kUpper, {Rational(1), 0}, 0);
    }
    for (int step = 0; step < 25; ++step) {
      const LinearForm form = testing::randomForm(random, 4) + LinearForm{{}, 1};
      if (form.terms.empty()) continue;
      fresh.rows.push_back(LinearRow::inequality(form, random.chance(0.3)));
      simplex.assertBound(simplex.addForm(form.terms), Simplex::kUpper,
                          {-form.constant, fresh.rows.back().isStrict() ? -1 : 0}, 0);
      const bool feasible = simplex.check(budget);
      ASSERT_TRUE(simplex.isConsistent()) << seed;
      const Column chosen = random.below(4);
      fresh.objective = LinearForm::of(chosen);
      const LpSolution expected = LpSolver(fresh).solve(budget);
      ASSERT_EQ(feasible, expected.feasible) << seed;
      if (feasible) {
        ASSERT_TRUE(simplex.optimize(chosen, Simplex::kLower, budget) && simplex.isConsistent()) << seed;
        ASSERT_EQ(simplex.value(chosen).real.rationalPart(), expected.value) << seed;
        ASSERT_EQ(simplex.value(chosen).delta.isZero(), expected.attained) << seed;
        continue;
      }
      fresh.rows.resize(random.below(static_cast<uint32_t>(fresh.rows.size())));
      simplex.retractTo(2 * fresh.bounds.size() + fresh.rows.size());
    }
  }
}

}  // namespace
}  // namespace ht
