#include "generate/generate.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "formats/read.hpp"
#include "formula/evaluate.hpp"
#include "generate/family.hpp"
#include "generate/structured.hpp"
#include "support/random.hpp"

namespace ht {
namespace {

std::string textOf(const Recipe& recipe) {
  Budget budget;
  return generateProblem(recipe, budget);
}

Recipe recipeOf(std::string_view family, uint32_t variables, uint32_t clauses, uint64_t seed = 1) {
  Recipe recipe;
  recipe.family = family;
  recipe.variables = variables;
  recipe.clauses = clauses;
  recipe.seed = seed;
  return recipe;
}

/// A generated problem as the solver reads and evaluates it, which shares no code with the generator.
class ReadBack {
 public:
  explicit ReadBack(const Recipe& recipe)
      : conditions_(readBytes(graph_, textOf(recipe), "generated", {}, budget_).problem.conditions(Role::Hard)) {}

  [[nodiscard]] uint32_t variableCount() const { return graph_.variableCount(); }
  [[nodiscard]] size_t clauseCount() const { return conditions_.size(); }

  /// Adds 1 to the count of each clause that holds.
  void countHolding(const Valuation& valuation, std::vector<uint32_t>& counts) {
    Evaluator evaluator(graph_, valuation, budget_);
    for (size_t at = 0; at < counts.size(); ++at) counts[at] += evaluator.holds(conditions_[at]) ? 1 : 0;
  }

  /// Of a problem in two variables.
  bool hasModelOnGrid(uint32_t steps) {
    for (uint32_t point = 0; point < (steps + 1) * (steps + 1); ++point) {
      const Valuation valuation{Rational(point / (steps + 1), steps), Rational(point % (steps + 1), steps)};
      Evaluator evaluator(graph_, valuation, budget_);
      if (std::all_of(conditions_.begin(), conditions_.end(), [&](NodeId c) { return evaluator.holds(c); }))
        return true;
    }
    return false;
  }

 private:
  Graph graph_;
  Budget budget_;
  std::vector<NodeId> conditions_;
};

TEST(Generate, ASeedGivesTheSameBytesEverywhere) {
  const std::map<std::string_view, uint64_t> digests{
      {"paper-lukasiewicz", 0xa635c091a5752178}, {"paper-godel", 0xc41f4531d1d113ed},
      {"paper-product", 0x823d5b0705131096},     {"lukasiewicz", 0x881833f045679de},
      {"lukasiewicz-long", 0xebef221fa5ebbc3f},  {"godel", 0x53c5f63c33998b6d},
      {"product", 0xba08f95f6edf81e8},           {"mixed", 0xe9ddb4419adb346c},
  };
  for (const Family& entry : familyTable()) {
    const FamilyInfo& family = entry.info;
    Recipe planted = recipeOf(family.name, 30, 300);
    planted.planted = true;
    uint64_t digest = 0;
    for (const char c : textOf(recipeOf(family.name, 30, 300)) + textOf(planted)) digest = digest * 1'000'003 + c;
    EXPECT_EQ(digest, digests.at(family.name)) << family.name;
    EXPECT_NE(textOf(recipeOf(family.name, 30, 5, 1)), textOf(recipeOf(family.name, 30, 5, 2)));
  }
}

TEST(Generate, HasTheSizesAskedFor) {
  for (const Family& entry : familyTable()) {
    const FamilyInfo& family = entry.info;
    for (const uint32_t leaves : {1, 2, 40}) {
      Recipe recipe = recipeOf(family.name, 3, 41);
      recipe.leaves = leaves;
      const std::string text = textOf(recipe);
      EXPECT_EQ(std::count(text.begin(), text.end(), 'v'), 41 * leaves) << family.name;
      const ReadBack problem(recipe);
      EXPECT_EQ(problem.clauseCount(), 41) << family.name;
      EXPECT_EQ(problem.variableCount(), 3) << family.name;
    }
  }
}

TEST(Generate, TheUsualClauseCountFollowsTheVariables) {
  Recipe recipe;
  recipe.variables = 64;
  recipe.family = "lukasiewicz";
  EXPECT_EQ(ReadBack(recipe).clauseCount(), 384);
  recipe.family = "paper-lukasiewicz";
  EXPECT_EQ(ReadBack(recipe).clauseCount(), 100);
}

TEST(Generate, PlantingMakesAnOverconstrainedProblemSatisfiable) {
  for (const Family& family : familyTable()) {
    if (family.rule != BoundsRule::EvenStrength) continue;
    for (uint64_t seed = 0; seed < 5; ++seed) {
      Recipe recipe = recipeOf(family.info.name, 2, 400, seed);
      EXPECT_FALSE(ReadBack(recipe).hasModelOnGrid(family.gridSteps)) << family.info.name << " " << seed;
      recipe.planted = true;
      EXPECT_TRUE(ReadBack(recipe).hasModelOnGrid(family.gridSteps)) << family.info.name << " " << seed;
    }
  }
}

TEST(Generate, EvenStrengthClausesAdmitTheirShareOfValuations) {
  constexpr uint32_t kClauses = 50;
  constexpr uint32_t kValuations = 100;
  // Both the generator's share and this one are estimates from samples.
  constexpr uint32_t kSlackPercent = 10;
  Random random(7);
  for (const Family& family : familyTable()) {
    if (family.rule != BoundsRule::EvenStrength) continue;
    ReadBack problem(recipeOf(family.info.name, 20, kClauses));
    std::vector<uint32_t> percents(kClauses);
    Valuation valuation(problem.variableCount());
    for (uint32_t round = 0; round < kValuations; ++round) {
      for (Real& value : valuation) value = Rational(random.below(family.gridSteps + 1), family.gridSteps);
      problem.countHolding(valuation, percents);
    }
    const auto fitting = std::count_if(percents.begin(), percents.end(), [&](uint32_t percent) {
      return percent + kSlackPercent >= family.leastAdmittedPercent && percent < kValuations;
    });
    EXPECT_GE(fitting, kClauses * 9 / 10) << family.info.name;
  }
}

TEST(Generate, StructuredFamiliesReadBackAtEverySizeAndKeepTheirBytes) {
  uint64_t digest = 0;
  for (const StructuredFamily& family : structuredFamilies()) {
    Recipe recipe;
    recipe.family = family.info.name;
    for (const uint32_t variables : {1, 2, 9}) {
      recipe.variables = recipe.seed = variables;
      EXPECT_GT(ReadBack(recipe).variableCount(), 0) << recipe.family << " " << variables;
      for (const char c : textOf(recipe)) digest = digest * 1'000'003 + c;
    }
    recipe.planted = true;
    EXPECT_THROW(textOf(recipe), UsageError) << recipe.family;
  }
  EXPECT_EQ(digest, 4093654287377498435U);
}

TEST(Generate, TheTwoAddersDifferOnlyWhereAGateIsWrong) {
  int different = 0;
  for (uint64_t seed = 0; seed < 8; ++seed) {
    Recipe recipe;
    recipe.family = "circuit";
    recipe.variables = 4;
    recipe.seed = seed;
    ReadBack miter(recipe);
    std::vector<uint32_t> differences(1);
    for (uint32_t inputs = 0; inputs < 256; ++inputs) {
      Valuation valuation;
      for (uint32_t bit = 0; bit < 8; ++bit) valuation.emplace_back(Rational(inputs >> bit & 1U));
      miter.countHolding(valuation, differences);
    }
    // A sound miter of 4 bits has 17 strong ands.
    const bool hasWrongGate = std::ranges::count(textOf(recipe), '&') == 16;
    EXPECT_EQ(differences[0] > 0, hasWrongGate) << seed;
    different += hasWrongGate ? 1 : 0;
  }
  EXPECT_GT(different, 0);
  EXPECT_LT(different, 8);
}

TEST(Generate, RefusesWhatItCannotMake) {
  EXPECT_THROW(textOf(recipeOf("circuit", 5, 5)), UsageError);
  EXPECT_THROW(textOf(recipeOf("network", 100'000, 2)), UsageError);
  EXPECT_THROW(textOf(recipeOf("boolean", 5, 5)), UsageError);
  EXPECT_THROW(textOf(recipeOf("godel", 0, 5)), UsageError);
  EXPECT_THROW(textOf(recipeOf("godel", 5, 0)), UsageError);
  EXPECT_THROW(textOf(recipeOf("godel", 5, UINT32_MAX)), UsageError);
}

TEST(Generate, StopsWhenItsBudgetEnds) {
  Budget budget;
  budget.stopAtPoll = 10;
  EXPECT_THROW(generateProblem(recipeOf("mixed", 5, 1000), budget), Stopped);
}

}  // namespace
}  // namespace ht
