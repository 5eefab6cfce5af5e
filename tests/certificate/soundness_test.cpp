// The checker's two pieces of knowledge about connectives, against exact evaluation.
#include <gtest/gtest.h>

#include "certificate/cases.hpp"
#include "certificate/intervals.hpp"
#include "formula/walk.hpp"
#include "kit/random_problem.hpp"
#include "kit/shrink.hpp"

namespace ht::testing {
namespace {

using certificate::Interval;

/// Every connective node of some random formulas, with a valuation of them.
template <class Visit>
void forEachSample(uint64_t seeds, const Visit& visit) {
  for (uint64_t seed = 0; seed < seeds; ++seed) {
    Graph graph;
    const Family family = kFamilies[seed % kFamilies.size()];
    RandomProblem problem(graph, family, seed, {.maxDepth = 2});
    const std::vector<NodeId> roots = problem.conditions();
    const Valuation valuation = problem.valuation();
    Budget budget;
    Evaluator evaluator(graph, valuation, budget);
    const certificate::Space space{graph, family == Family::Product || seed % 7 == 0};
    Random random(seed);
    for (const NodeId node : reachable(graph, roots)) {
      if (graph.operandCount(node) == 0 || !evaluator.value(node).isRational()) continue;
      SCOPED_TRACE("seed " + std::to_string(seed) + ": " + describe(graph, std::array{node}));
      visit(
          space, node, [&](NodeId other) { return evaluator.value(other).rational(); }, random);
    }
  }
}

TEST(CheckerSoundness, IntervalsHoldTheValueWhereverTheyHoldTheOperands) {
  uint64_t narrow = 0;
  forEachSample(300, [&](const certificate::Space& space, NodeId node, const auto& valueOf, Random& random) {
    for (const int64_t unit : {1, 4, 60, 1 << 20}) {
      const certificate::Cells cells(space, unit);
      const Interval whole = cells.whole();
      const auto slack = [&] {
        return random.chance(0.9) ? random.below(3) : whole.high - whole.low - random.below(2);
      };
      std::vector<Interval> operands;
      for (const NodeId operand : space.graph.operands(node)) {
        const Interval cell = cells.ofConstant(valueOf(operand));
        const certificate::Cell floor = std::min(cell.low, whole.low + random.below(2));
        operands.push_back({std::max(floor, cell.low - slack()), std::min(whole.high, cell.high + slack())});
      }
      const Interval found = cells.apply(node, operands);
      const Interval exact = cells.ofConstant(valueOf(node));
      ASSERT_LE(found.low, exact.low);
      ASSERT_GE(found.high, exact.high);
      narrow += found.high - found.low < 3 ? 1 : 0;
    }
  });
  EXPECT_GT(narrow, 1000U);
}

TEST(CheckerSoundness, CasesRefuteNoTrueValuesAndManyFalseOnes) {
  uint64_t refuted = 0;
  forEachSample(300, [&](const certificate::Space& space, NodeId node, const auto& valueOf, Random& /*random*/) {
    const auto pinned = [&](const Rational& valueOfNode) {
      std::vector<certificate::Fact> facts;
      const auto pin = [&](NodeId other, const Rational& value) {
        if (space.logarithmic && value.isZero()) return facts.push_back(space.fact({{other, 0}}, {}, false).negation());
        const LogNumber coordinate = space.logarithmic ? LogNumber::log2(value) : value;
        facts.push_back(space.fact({{other, 1}}, -coordinate, false));
        facts.push_back(space.fact({{other, -1}}, coordinate, false));
      };
      pin(node, valueOfNode);
      for (const NodeId operand : space.graph.operands(node)) pin(operand, valueOf(operand));
      Budget budget;
      return certificate::refutedByCases(space, facts, node, budget);
    };
    ASSERT_FALSE(pinned(valueOf(node)));
    refuted += pinned(valueOf(node).isOne() ? Rational(1, 3) : 1) ? 1 : 0;
  });
  EXPECT_GT(refuted, 1000U);
}

}  // namespace
}  // namespace ht::testing
