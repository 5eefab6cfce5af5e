#pragma once

#include <gtest/gtest.h>

#include "kit/print.hpp"
#include "linear/linear_program.hpp"
#include "support/random.hpp"

namespace ht::testing {

inline LinearForm randomForm(Random& random, uint32_t variables, bool badlyScaled = false) {
  LinearForm form{{}, Rational(int64_t{random.below(9)} - 6, 2)};
  for (uint32_t variable = 0; variable < variables; ++variable) {
    Rational coefficient = int64_t{random.below(7)} - 3;
    if (badlyScaled && random.chance(0.3)) coefficient *= Rational(random.chance(0.5) ? 100 : 1, 10).pow(12);
    if (random.chance(0.6)) form.terms.push_back({variable, coefficient});
  }
  form.normalize();
  return form;
}

/// Small whole coefficients give many ties.
inline LinearProgram randomProgram(Random& random, bool withStrictRows) {
  LinearProgram program;
  const uint32_t variables = 1 + random.below(6);
  const bool badlyScaled = random.chance(0.2);
  for (uint32_t count = 0; count < variables; ++count)
    program.addVariable(-int64_t{random.below(2)}, int64_t{random.below(3)});
  for (uint32_t count = random.below(8); count > 0; --count) {
    const bool strict = withStrictRows && random.chance(0.3);
    program.rows.push_back(LinearRow::inequality(randomForm(random, variables, badlyScaled), strict));
    if (random.chance(0.12)) program.rows.back().kind = LinearRow::Kind::Equal;
  }
  program.objective = randomForm(random, variables, badlyScaled);
  return program;
}

/// The multipliers and the point prove the answer, so no second solver is needed.
inline void expectProved(const LinearProgram& program, const LpSolution& solution) {
  LinearForm sum = solution.feasible ? program.objective : LinearForm{};
  bool usesStrictRow = false;
  for (size_t index = 0; index < program.rows.size(); ++index) {
    const LinearRow& row = program.rows[index];
    EXPECT_TRUE(row.isEquation() || solution.multipliers[index].sign() >= 0);
    EXPECT_TRUE(!solution.feasible || row.holdsAt(solution.point));
    usesStrictRow = usesStrictRow || (row.isStrict() && !solution.multipliers[index].isZero());
    sum.append(row.form, solution.multipliers[index]);
  }
  sum.normalize();
  Rational least = sum.constant;
  for (const auto& [variable, coefficient] : sum.terms) {
    least += coefficient * (coefficient.sign() > 0 ? program.bounds[variable].low : program.bounds[variable].high);
  }
  if (!solution.feasible) {
    EXPECT_GE(least.sign(), usesStrictRow ? 0 : 1);
    return;
  }
  for (size_t variable = 0; variable < program.bounds.size(); ++variable) {
    EXPECT_LE(program.bounds[variable].low, solution.point[variable]);
    EXPECT_LE(solution.point[variable], program.bounds[variable].high);
  }
  EXPECT_EQ(least, solution.value);
  EXPECT_EQ(solution.attained, !usesStrictRow);
  EXPECT_EQ(solution.attained, program.objective.at(solution.point) == solution.value);
}

}  // namespace ht::testing
