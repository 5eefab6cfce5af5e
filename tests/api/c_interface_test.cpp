#include <gtest/gtest.h>
#include <sys/resource.h>

#include <array>
#include <cstdlib>
#include <memory>
#include <string>

#include "api/hard_problem.hpp"
#include "halftruth/halftruth.h"
#include "kit/paths.hpp"

namespace {

using OwnedSolver = std::unique_ptr<halftruth_solver, void (*)(halftruth_solver*)>;

TEST(CInterface, AnswersAKnowledgeBase) {
  const OwnedSolver owner(halftruth_init(nullptr), halftruth_release);
  const std::string path = ht::testing::sourceFolder() / "examples" / "cars.fdl";
  std::vector<std::string> values;
  const auto keep = [](void* data, const char* /*query*/, const char* /*individual*/, const char* value) {
    static_cast<std::vector<std::string>*>(data)->emplace_back(value);
  };
  EXPECT_EQ(halftruth_query(owner.get(), path.c_str(), &values, keep), HALFTRUTH_SAT);
  EXPECT_EQ(values, (std::vector<std::string>{"18/25", "23/50"}));
  EXPECT_EQ(halftruth_load(owner.get(), path.c_str()), HALFTRUTH_ERROR_INPUT);
}

/// Parses ever more long constants, and exits with the first error's code, negated.
void exhaustMemory(bool throughTheInterface) {
  constexpr uint64_t kLimit = uint64_t{3} << 20U;
  constexpr uint64_t kReserve = uint64_t{16} << 20U;
  const rlimit limit{kLimit + kReserve, kLimit + kReserve};
  if (throughTheInterface) halftruth_limit_process_memory(kLimit, std::abort);
  if (!throughTheInterface) setrlimit(RLIMIT_DATA, &limit);
  halftruth_solver* solver = halftruth_init(nullptr);
  std::string constant = "0." + std::string(9000, '7');
  for (int count = 0; count < 100'000; ++count) {
    constant.replace(2, 6, std::to_string(100'000 + count));
    if (const halftruth_term term = halftruth_parse(solver, constant.c_str()); term < 0) std::_Exit(-term);
  }
}

TEST(CInterface, ReportsThatMemoryRanOutInsideGmp) {
#ifdef HALFTRUTH_SANITIZED
  GTEST_SKIP() << "sanitizers do not work under a limit on data";
#endif
  // In a fresh process, as earlier tests have left memory behind.
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(exhaustMemory(false), ::testing::ExitedWithCode(-HALFTRUTH_ERROR_MEMORY), "");
  EXPECT_EXIT(exhaustMemory(true), ::testing::ExitedWithCode(-HALFTRUTH_ERROR_MEMORY), "");
  EXPECT_EQ(halftruth_limit_process_memory(0, nullptr), HALFTRUTH_ERROR_USAGE);
}

TEST(CInterface, SolvesIncrementally) {
  const OwnedSolver owner(halftruth_init("product"), halftruth_release);
  halftruth_solver* solver = owner.get();
  const halftruth_term x = halftruth_variable(solver, "x");
  const halftruth_term square = halftruth_apply(solver, HALFTRUTH_AND, 2, std::array{x, x}.data());
  const halftruth_term half = halftruth_constant(solver, 1, 2);
  ASSERT_EQ(halftruth_push(solver), HALFTRUTH_OK);
  ASSERT_EQ(halftruth_add(solver, halftruth_compare(solver, square, HALFTRUTH_EQ, half)), HALFTRUTH_OK);

  halftruth_assume(solver, halftruth_compare(solver, x, HALFTRUTH_LT, half));
  ASSERT_EQ(halftruth_solve(solver), HALFTRUTH_UNSAT);
  EXPECT_EQ(halftruth_failed(solver, halftruth_parse_condition(solver, "x < 1/2")), 1);
  EXPECT_EQ(halftruth_failed(solver, x), 0);

  ASSERT_EQ(halftruth_solve(solver), HALFTRUTH_SAT);
  const char* text = nullptr;
  int64_t numerator = 0;
  int64_t denominator = 0;
  ASSERT_EQ(halftruth_value_text(solver, x, &text), HALFTRUTH_OK);
  EXPECT_STREQ(text, "2^(-1/2)");
  EXPECT_EQ(halftruth_value_fraction(solver, x, &numerator, &denominator), HALFTRUTH_ERROR_UNSUPPORTED);
  ASSERT_EQ(halftruth_value_fraction(solver, halftruth_power(solver, x, 4), &numerator, &denominator), HALFTRUTH_OK);
  EXPECT_TRUE(numerator == 1 && denominator == 4 && halftruth_exact(solver) == 1);

  ASSERT_EQ(halftruth_pop(solver), HALFTRUTH_OK);
  ASSERT_EQ(halftruth_load_text(solver, "x < 0.5"), HALFTRUTH_OK);
  int attained = 1;
  ASSERT_EQ(halftruth_maximize(solver, square, &text, &attained), HALFTRUTH_SAT);
  EXPECT_STREQ(text, "1/4");
  EXPECT_EQ(attained, 0);
}

TEST(CInterface, BoundsManyFormulas) {
  const OwnedSolver owner(halftruth_init(nullptr), halftruth_release);
  halftruth_solver* solver = owner.get();
  ASSERT_EQ(halftruth_load_text(solver, "quantity t in [10, 30]\nx -> y >= 0.9\nt < 20"), HALFTRUTH_OK);
  const std::array formulas{halftruth_variable(solver, "y"), halftruth_variable(solver, "t")};
  std::array<halftruth_end, 2> least{};
  std::array<halftruth_end, 2> greatest{};
  const auto bound = [&] { return halftruth_bounds(solver, 2, formulas.data(), least.data(), greatest.data()); };
  halftruth_assume(solver, halftruth_parse_condition(solver, "x >= 1/2"));
  ASSERT_EQ(bound(), HALFTRUTH_SAT);
  EXPECT_STREQ(least[0].value, "2/5");
  EXPECT_STREQ(greatest[1].value, "20");
  EXPECT_TRUE(least[0].attained && greatest[1].tight && !greatest[1].attained);

  halftruth_interrupt(solver);
  ASSERT_EQ(bound(), HALFTRUTH_UNKNOWN);
  EXPECT_STREQ(halftruth_message(solver), "interrupted");
  EXPECT_STREQ(least[1].value, "10");
  EXPECT_FALSE(least[1].tight);

  halftruth_assume(solver, halftruth_parse_condition(solver, "t > 25"));
  EXPECT_EQ(bound(), HALFTRUTH_UNSAT);
  EXPECT_EQ(halftruth_bounds(solver, 2, formulas.data(), nullptr, greatest.data()), HALFTRUTH_ERROR_USAGE);
}

TEST(CInterface, ErrorsAreCodes) {
  EXPECT_EQ(halftruth_init("boolean"), nullptr);
  EXPECT_EQ(halftruth_solve(nullptr), HALFTRUTH_ERROR_USAGE);
  const OwnedSolver owner(halftruth_init(nullptr), halftruth_release);
  halftruth_solver* solver = owner.get();
  const halftruth_term x = halftruth_variable(solver, "x");
  double value = 0;
  for (const int code :
       {halftruth_value(solver, x, &value), halftruth_pop(solver), halftruth_variable(solver, nullptr),
        halftruth_constant(solver, 3, 2), halftruth_constant(solver, 1, 0), halftruth_add(solver, 99),
        halftruth_assume(solver, 0), halftruth_apply(solver, HALFTRUTH_IMPLIES, 1, &x),
        halftruth_apply(solver, HALFTRUTH_MIN, 1, nullptr), halftruth_compare(solver, x, HALFTRUTH_AND, x),
        halftruth_set_option(solver, "seed", "one"), halftruth_set_option(solver, "colour", "red")}) {
    EXPECT_EQ(code, HALFTRUTH_ERROR_USAGE);
  }
  EXPECT_EQ(halftruth_add(solver, halftruth_power(solver, halftruth_parse(solver, "x &"), 2)), HALFTRUTH_ERROR_INPUT);
  EXPECT_NE(std::string(halftruth_message(solver)).find(":1:"), std::string::npos);

  ASSERT_EQ(halftruth_solve(solver), HALFTRUTH_SAT);
  EXPECT_EQ(halftruth_failed(solver, x), HALFTRUTH_ERROR_USAGE);
  EXPECT_EQ(halftruth_value(solver, x, nullptr), HALFTRUTH_ERROR_USAGE);
  halftruth_add(solver, x);
  EXPECT_EQ(halftruth_value(solver, x, &value), HALFTRUTH_ERROR_USAGE);
}

TEST(CInterface, StopsWhenAsked) {
  const OwnedSolver owner(halftruth_init(nullptr), halftruth_release);
  halftruth_solver* solver = owner.get();
  ASSERT_EQ(halftruth_load_text(solver, halftruth::hardProblem().c_str()), HALFTRUTH_OK);
  halftruth_set_terminate(solver, solver, [](void* data) {
    return halftruth_push(static_cast<halftruth_solver*>(data)) == HALFTRUTH_ERROR_USAGE ? 1 : 0;
  });
  EXPECT_EQ(halftruth_solve(solver), HALFTRUTH_UNKNOWN);
  EXPECT_STREQ(halftruth_message(solver), "interrupted");
  halftruth_set_terminate(solver, nullptr, nullptr);
  halftruth_set_option(solver, "timeout", "0.01");
  EXPECT_EQ(halftruth_solve(solver), HALFTRUTH_UNKNOWN);
  EXPECT_STREQ(halftruth_message(solver), "time limit");
}

}  // namespace
