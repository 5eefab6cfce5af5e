#include "linear/exact_lu.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "support/random.hpp"

namespace ht {
namespace {

struct FactoredMatrix {
  template <class EntryAt>
  FactoredMatrix(uint32_t size, const EntryAt& entryAt) : columns(size), all(size) {
    std::iota(all.begin(), all.end(), 0);
    for (const uint32_t column : all) {
      for (const uint32_t row : all) {
        if (const Rational value = entryAt(row, column); !value.isZero()) columns[column].push_back({row, value});
      }
    }
    lu.setBudget(budget);
    regular = lu.factor(columns, all, budget).empty();
  }

  void expectSolves(const std::vector<Rational>& sides, bool transposed) {
    ExactLu::Vector vector;
    vector.reserve(all.size());
    for (const uint32_t index : all) vector.at(index) = sides[index];
    transposed ? lu.solveTransposed(vector) : lu.solve(vector);
    std::vector<Rational> product(all.size());
    for (const uint32_t column : all) {
      for (const auto& [row, value] : columns[column])
        product[transposed ? column : row] += value * vector[transposed ? row : column];
    }
    EXPECT_TRUE(product == sides);
  }

  std::vector<SparseEntries<Rational>> columns;
  std::vector<uint32_t> all;
  Budget budget;
  ExactLu lu;
  bool regular = false;
};

TEST(ExactLu, RefinesToTheExactSolutionAndCanBeStopped) {
  for (uint64_t seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto draw = [&] { return Rational(int64_t{random.below(2001)} - 1000, 1 + random.below(1000)); };
    FactoredMatrix matrix(30, [&](uint32_t row, uint32_t column) {
      return row == column ? Rational(7, 3) : random.chance(0.4) ? draw() : Rational(0);
    });
    ASSERT_TRUE(matrix.regular);
    std::vector<Rational> sides;
    while (sides.size() < 30) sides.push_back(random.chance(0.3) ? 0 : draw() * Rational(1, 7).pow(seed % 3 * 200));
    matrix.expectSolves(sides, false);
    matrix.expectSolves(sides, true);
    // Only refinement polls in a solve.
    matrix.budget = Budget();
    matrix.budget.stopAtPoll = 2;
    EXPECT_THROW(matrix.expectSolves(sides, false), Stopped);
  }
}

TEST(ExactLu, TurnsToRationalsWhereFloatingPointFails) {
  FactoredMatrix hilbert(8, [](uint32_t row, uint32_t column) { return Rational(1, 1 + row + column); });
  const std::vector<Rational> huge(8, Rational(10).pow(400));
  EXPECT_THROW(hilbert.expectSolves(huge, false), ExactLu::Inaccurate);
  EXPECT_TRUE(hilbert.lu.factor(hilbert.columns, hilbert.all, hilbert.budget).empty());
  hilbert.expectSolves(huge, false);
}

}  // namespace
}  // namespace ht
