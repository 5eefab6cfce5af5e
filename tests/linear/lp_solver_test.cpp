// An answer is checked by its own evidence: a point that meets the rows, and multipliers that prove its value.
#include "linear/lp_solver.hpp"

#include <gtest/gtest.h>

#include "linear/lp_noise.hpp"
#include "linear/random_program.hpp"

namespace ht {
namespace {

/// Gives whether the program is feasible.
bool expectProvedAndBounded(LpSolver& solver) {
  Budget budget;
  const double bound = solver.estimate(budget).safeBound;
  const LpSolution solution = solver.solve(budget);
  testing::expectProved(solver.program(), solution);
  if (solution.feasible) {
    EXPECT_TRUE(std::isinf(bound) ? bound < 0 : Rational::fromDouble(bound) <= solution.value);
  }
  return solution.feasible;
}

void expectProvedThroughChanges() {
  int feasible = 0;
  constexpr int kPrograms = 600;
  for (uint64_t seed = 0; seed < kPrograms; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    LpSolver solver(testing::randomProgram(random, true));
    feasible += static_cast<int>(expectProvedAndBounded(solver));
    const auto variables = static_cast<uint32_t>(solver.program().bounds.size());
    const uint32_t row = solver.addRow({testing::randomForm(random, variables, true)});
    solver.setBounds(random.below(variables), {{1, 2}, 3});
    expectProvedAndBounded(solver);
    solver.addVariable({0, 5}, -1, {{row, int64_t{random.below(5)} - 2}});
    expectProvedAndBounded(solver);
    solver.setObjective(testing::randomForm(random, variables + 1, true));
    expectProvedAndBounded(solver);
  }
  EXPECT_GT(feasible, kPrograms / 4);
  EXPECT_LT(feasible, kPrograms - kPrograms / 20);
}

TEST(LpSolver, ProvesItsAnswersThroughChanges) { expectProvedThroughChanges(); }

TEST(LpSolver, ProvesItsAnswersWhenFloatingPointRepliesAreWrong) {
  const LpNoise noise(1, 0.01);
  expectProvedThroughChanges();
  EXPECT_GT(noise.disturbed(), 0U);
}

/// The least total violation of weighted rules over `width` atoms.
LinearProgram hingeProgram(uint32_t atoms, uint32_t width) {
  Random random(1);
  LinearProgram program;
  while (program.bounds.size() < atoms) program.objective.terms.push_back({program.addVariable(), 1});
  const auto addHinge = [&](LinearForm form, int weight) {
    form.terms.push_back({program.addVariable(), -1});
    program.objective.terms.push_back({form.terms.back().variable, weight});
    form.normalize();
    program.rows.push_back({std::move(form)});
  };
  for (uint32_t atom = 0; atom < atoms; ++atom) {
    if (atom % 2 == 0) program.rows.push_back({{{{atom, 1}, {atom + 1, 1}}, -1}});
    if (random.chance(0.3)) addHinge({{{atom, -1}}, {50 + random.below(51), 100}}, 5);
    for (int rule = 0; rule < 3; ++rule) {
      LinearForm form{{{atom, -1}}, Rational(60 + random.below(41), 100) - int64_t{width - 1}};
      while (form.terms.size() < width) form.terms.push_back({random.below(atoms), 1});
      addHinge(std::move(form), 1 + static_cast<int>(random.below(3)));
    }
  }
  return program;
}

TEST(LpSolver, FloatingPointFindsTheBasisOfALargeSparseProgram) {
  for (const uint32_t width : {2U, 3U}) {
    LpSolver solver(hingeProgram(1000, width));
    Budget budget;
    const double bound = solver.estimate(budget).safeBound;
    EXPECT_NEAR(bound, solver.solve(budget).value.toDouble(), 1e-6);
    EXPECT_TRUE(expectProvedAndBounded(solver));
    EXPECT_EQ(solver.exactPivots(), 0U);
  }
}

TEST(LpSolver, TakesTheBasisOfSoftRowsFromTheDualProgram) {
  LpSolver solver(hingeProgram(300, 3));
  EXPECT_TRUE(expectProvedAndBounded(solver));
  EXPECT_EQ(solver.pivots(), 0U);
}

TEST(LpSolver, ProvesItsAnswersOnSoftRowsOfAnyScaleBesideHardOnes) {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    LinearProgram program = testing::randomProgram(random, true);
    const auto variables = static_cast<uint32_t>(program.bounds.size());
    for (uint32_t soft = 0; soft < 2 * variables; ++soft) {
      const uint32_t penalty = program.addVariable(-int64_t{random.below(2)}, int64_t{random.below(9)});
      program.rows.push_back({testing::randomForm(random, variables, seed % 4 == 0) - LinearForm::of(penalty)});
      program.objective.terms.push_back({penalty, 1 + int64_t{random.below(5)}});
    }
    LpSolver solver(std::move(program));
    expectProvedAndBounded(solver);
  }
}

/// Dense rows make the exact simplex refine, and those of a Hilbert matrix defeat that. Noise makes it pivot.
TEST(LpSolver, ProvesItsAnswersOnDenseRows) {
  uint64_t exactPivots = 0;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    LinearProgram program;
    constexpr uint32_t kVariables = 16;
    while (program.bounds.size() < kVariables) program.addVariable(-1, 1);
    for (uint32_t row = 0; row < 8 + seed % 7; ++row) {
      LinearForm form = testing::randomForm(random, kVariables, seed % 4 == 1);
      for (uint32_t column = 0; column < kVariables && seed % 4 == 0; ++column)
        form = (column == 0 ? LinearForm() : form) + LinearForm::of(column, {1, 1 + row + column});
      program.rows.push_back({std::move(form), row == 0 ? LinearRow::Kind::Below : LinearRow::Kind::Equal});
    }
    program.objective = testing::randomForm(random, kVariables);
    LpSolver plain(program);
    expectProvedAndBounded(plain);
    const LpNoise noise(seed, 0.01);
    LpSolver disturbed(program);
    expectProvedAndBounded(disturbed);
    exactPivots += disturbed.exactPivots();
  }
  EXPECT_GT(exactPivots, 0U);
}

TEST(LpSolver, RaisesItsBoundWhileTheDualProgramPauses) {
  LpSolver solver(hingeProgram(1000, 2));
  Budget budget;
  const LpEstimate early = solver.estimate(budget, {400'000});
  EXPECT_FALSE(early.finished);
  EXPECT_GT(early.safeBound, 0);
  EXPECT_LT(early.safeBound, solver.solve(budget).value.toDouble());
}

TEST(LpSolver, GoesOnAfterEveryStop) {
  Budget unlimited;
  const Rational value = LpSolver(hingeProgram(60, 2)).solve(unlimited).value;
  for (uint64_t poll = 1; poll <= 3; ++poll) {
    LpSolver solver(hingeProgram(60, 2));
    Budget budget;
    budget.stopAtPoll = poll;
    EXPECT_THROW(solver.solve(budget), Stopped);
    EXPECT_TRUE(solver.solve(unlimited).value == value);
  }
}

}  // namespace
}  // namespace ht
