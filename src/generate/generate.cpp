#include "generate/generate.hpp"

#include <algorithm>
#include <stdexcept>

#include "generate/even_strength.hpp"
#include "generate/family.hpp"
#include "generate/random_formula.hpp"
#include "number/rational.hpp"

namespace ht {
namespace {

constexpr uint64_t kMostVariables = 100'000'000;
constexpr uint64_t kMostLeaves = 1000;
constexpr uint64_t kMostLeavesInAll = 100'000'000;
/// Stands in for the real interval where the paper draws a valuation.
constexpr uint32_t kFineSteps = 1000;

const Family& familyNamed(const std::string& name) {
  std::string known;
  for (const Family& family : familyTable()) {
    if (family.info.name == name) return family;
    known += known.empty() ? "" : ", ";
    known += family.info.name;
  }
  throw std::invalid_argument("unknown family '" + name + "'; the families are " + known);
}

uint32_t sizeWithin(uint64_t size, uint64_t most, const std::string& what) {
  if (size < 1 || size > most) {
    throw std::invalid_argument("the number of " + what + " must be from 1 to " + std::to_string(most) + ", not " +
                                std::to_string(size));
  }
  return static_cast<uint32_t>(size);
}

FamilyInfo sizesOf(const Family& family, const Recipe& recipe) {
  FamilyInfo sizes = family.info;
  sizes.variables = sizeWithin(recipe.variables.value_or(sizes.variables), kMostVariables, "variables");
  sizes.leaves = sizeWithin(recipe.leaves.value_or(sizes.leaves), kMostLeaves, "leaves");
  uint64_t clauses = sizes.clauses;
  if (family.scalesClauses) clauses = clauses * sizes.variables / family.info.variables;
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
        sizes_(sizesOf(family, recipe)),
        planted_(recipe.planted),
        budget_(budget),
        random_(recipe.seed),
        formula_(family.grammar, sizes_.variables, sizes_.leaves),
        strength_(family, random_),
        valuation_(random_.next()) {}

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
    if (family_.rule == BoundsRule::EvenStrength) return strength_.tryBounds(formula_, random_);
    const auto low = static_cast<uint32_t>(valueInSteps().floor().smallNumerator());
    if (family_.rule == BoundsRule::LowFromValuation) return GridBounds{low, family_.gridSteps};
    return GridBounds{low, low + random_.below(family_.gridSteps - low + 1)};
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
  EvenStrength strength_;
  /// A valuation is a seed: each variable's value is hashed from it, so none is stored.
  uint64_t valuation_;
  std::vector<Rational> stack_;
};

}  // namespace

std::string generateProblem(const Recipe& recipe, Budget& budget) {
  return ClauseWriter(familyNamed(recipe.family), recipe, budget).write();
}

}  // namespace ht
