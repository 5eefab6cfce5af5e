#include "generate/generate.hpp"

#include <algorithm>
#include <array>
#include <cfloat>
#include <limits>
#include "generate/family.hpp"
#include "generate/random_formula.hpp"
#include "generate/structured.hpp"
#include "number/rational.hpp"

namespace ht {
namespace {

constexpr uint64_t kMostVariables = 100'000'000;
constexpr uint64_t kMostLeaves = 1000;
constexpr uint64_t kMostLeavesInAll = 100'000'000;
/// Stands in for the real interval where the paper draws a valuation.
constexpr uint32_t kFineSteps = 1000;

// Only +, -, * and / touch the samples, and IEEE 754 fixes their results, so a seed means the same everywhere.
static_assert(std::numeric_limits<float>::is_iec559 && FLT_EVAL_METHOD == 0);
constexpr uint32_t kSamples = 48;
constexpr uint32_t kWindows = 4096;

/// In steps of the family's grid.
struct GridBounds {
  uint32_t low = 0;
  uint32_t high = 0;
};

uint32_t sizeWithin(uint64_t size, uint64_t most, const std::string& what) {
  if (size < 1 || size > most) {
    throw UsageError("the number of " + what + " must be from 1 to " + std::to_string(most) + ", not " +
                     std::to_string(size));
  }
  return static_cast<uint32_t>(size);
}

FamilyInfo sizesOf(const FamilyInfo& usual, bool scalesClauses, const Recipe& recipe) {
  FamilyInfo sizes = usual;
  sizes.variables = sizeWithin(recipe.variables.value_or(sizes.variables), kMostVariables, "variables");
  sizes.leaves = sizeWithin(recipe.leaves.value_or(sizes.leaves), kMostLeaves, "leaves");
  uint64_t clauses = sizes.clauses;
  if (scalesClauses) clauses = clauses * sizes.variables / usual.variables;
  sizes.clauses = sizeWithin(recipe.clauses ? *recipe.clauses : clauses, kMostLeavesInAll / sizes.leaves, "clauses");
  return sizes;
}

void appendHundredths(std::string& text, uint32_t hundredths) {
  text += static_cast<char>('0' + hundredths / 100);
  text += '.';
  text += static_cast<char>('0' + hundredths / 10 % 10);
  if (hundredths % 10 != 0) text += static_cast<char>('0' + hundredths % 10);
}

class ClauseWriter {
 public:
  ClauseWriter(const Family& family, const Recipe& recipe, Budget& budget)
      : family_(family),
        sizes_(sizesOf(family.info, family.scalesClauses, recipe)),
        planted_(recipe.planted),
        budget_(budget),
        random_(recipe.seed),
        formula_(family.grammar, sizes_.variables, sizes_.leaves),
        pool_(kWindows + kSamples) {
    for (float& value : pool_) value = static_cast<float>(random_.below(family.gridSteps + 1));
    valuation_ = random_.next();
  }

  std::string write() {
    std::string text;
    for (uint32_t clause = 0; clause < sizes_.clauses; ++clause) {
      // In the paper's families each half has a model, so any conflict lies between the halves.
      if (!planted_ && clause == sizes_.clauses / 2) valuation_ = random_.next();
      const GridBounds bounds = drawClause();
      for (const uint32_t bound : {bounds.low, bounds.high}) {
        appendHundredths(text, bound * (100 / family_.gridSteps));
        text += ';';
      }
      formula_.appendTo(text);
      text += '\n';
    }
    return text;
  }

 private:
  GridBounds drawClause() {
    for (;;) {
      budget_.poll();
      formula_.redraw(random_);
      const std::optional<GridBounds> bounds = drawBounds();
      if (bounds && (!planted_ || holds(*bounds))) return *bounds;
    }
  }

  std::optional<GridBounds> drawBounds() {
    if (family_.rule == BoundsRule::EvenStrength) return drawBoundsOfEvenStrength();
    const auto low = static_cast<uint32_t>(valueInSteps().floor().smallNumerator());
    if (family_.rule == BoundsRule::LowFromValuation) return GridBounds{low, family_.gridSteps};
    return GridBounds{low, low + random_.below(family_.gridSteps - low + 1)};
  }

  /// Gives the bounds only if they admit neither few nor nearly all valuations. Clauses of even strength leave no easy
  /// start for a search, which is what makes random 3-SAT hard.
  std::optional<GridBounds> drawBoundsOfEvenStrength() {
    // Two grid points cut [0, 1] into three intervals, and any one of them is taken.
    const uint32_t first = random_.below(family_.gridSteps + 1);
    const uint32_t second = random_.below(family_.gridSteps + 1);
    const std::array cuts{0U, std::min(first, second), std::max(first, second), family_.gridSteps};
    const uint32_t interval = random_.below(3);
    const uint64_t salt = random_.next();
    formula_.evaluate<kSamples>(static_cast<float>(family_.gridSteps), samples_, [&](uint32_t variable, float* row) {
      std::copy_n(&pool_[mixBits(salt + variable) % kWindows], kSamples, row);
    });
    const auto low = static_cast<float>(cuts[interval]);
    const auto high = static_cast<float>(cuts[interval + 1]);
    uint32_t admitted = 0;
    for (uint32_t sample = 0; sample < kSamples; ++sample) {
      admitted += static_cast<uint32_t>(samples_[sample] <= high) - static_cast<uint32_t>(samples_[sample] < low);
    }
    const uint32_t percent = 100 * admitted / kSamples;
    if (percent < family_.leastAdmittedPercent || percent > family_.mostAdmittedPercent) return std::nullopt;
    return GridBounds{cuts[interval], cuts[interval + 1]};
  }

  bool holds(GridBounds bounds) {
    const Rational value = valueInSteps();
    return Rational(bounds.low) <= value && value <= Rational(bounds.high);
  }

  /// The formula's exact value under the current valuation.
  Rational valueInSteps() {
    const uint32_t steps = family_.rule == BoundsRule::EvenStrength ? family_.gridSteps : kFineSteps;
    formula_.evaluate<1>(Rational(steps), stack_, [&](uint32_t variable, Rational* value) {
      *value = Random(valuation_ + variable).below(steps + 1);
    });
    return steps == family_.gridSteps ? stack_[0] : stack_[0] * Rational(family_.gridSteps, steps);
  }

  const Family& family_;
  FamilyInfo sizes_;
  bool planted_;
  Budget& budget_;
  Random random_;
  RandomFormula formula_;
  /// Random grid values. A variable's samples are a window into them, which costs one draw instead of one a sample.
  std::vector<float> pool_;
  std::vector<float> samples_;
  /// A valuation is a seed: each variable's value is hashed from it, so none is stored.
  uint64_t valuation_ = 0;
  std::vector<Rational> stack_;
};

std::string writeStructured(const StructuredFamily& family, const Recipe& recipe, Budget& budget) {
  FamilyInfo usual = family.info;
  const auto refuseIf = [&](bool refused, const std::string& what) {
    if (refused) throw UsageError("the family '" + recipe.family + "' has no " + what);
  };
  refuseIf(recipe.planted, "planted form");
  refuseIf(recipe.clauses && usual.clauses == 0, "number of clauses");
  refuseIf(recipe.leaves && usual.leaves == 0, "number of leaves");
  usual.clauses = std::max(usual.clauses, 1U);
  usual.leaves = std::max(usual.leaves, 1U);
  StructuredDraft draft{
      sizesOf(usual, !family.isQuadratic && family.info.clauses != 0, recipe), Random(recipe.seed), budget, {}};
  const double pairs = family.isQuadratic ? draft.sizes.variables : 1;
  const double terms =
      pairs * draft.sizes.variables * std::max(draft.sizes.leaves, family.isQuadratic ? draft.sizes.clauses : 1);
  if (terms > kMostLeavesInAll) throw UsageError("that problem would be too large to write");
  draft.text = "# halftruth " + std::string(family.question) + "\n";
  family.write(draft);
  return std::move(draft.text);
}

}  // namespace

std::vector<FamilyInfo> problemFamilies() {
  std::vector<FamilyInfo> all;
  for (const Family& family : familyTable()) all.push_back(family.info);
  for (const StructuredFamily& family : structuredFamilies()) all.push_back(family.info);
  return all;
}

std::string generateProblem(const Recipe& recipe, Budget& budget) {
  for (const Family& family : familyTable()) {
    if (family.info.name == recipe.family) return ClauseWriter(family, recipe, budget).write();
  }
  for (const StructuredFamily& family : structuredFamilies()) {
    if (family.info.name == recipe.family) return writeStructured(family, recipe, budget);
  }
  std::string known;
  for (const FamilyInfo& family : problemFamilies()) known += (known.empty() ? "" : ", ") + family.name;
  throw UsageError("unknown family '" + recipe.family + "'; the families are " + known);
}

}  // namespace ht
