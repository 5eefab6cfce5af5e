#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "formula/condition.hpp"
#include "formula/walk.hpp"
#include "kit/z3_oracle.hpp"
#include "presolve/planted_problem.hpp"
#include "presolve/simplifier.hpp"

namespace ht::testing {
namespace {

/// HALFTRUTH_SIMPLIFY_SEEDS asks for a longer run.
uint64_t simplifySeeds() {
  const char* wanted = std::getenv("HALFTRUTH_SIMPLIFY_SEEDS");  // NOLINT(concurrency-mt-unsafe): one thread
  return wanted == nullptr ? 4000 : std::strtoull(wanted, nullptr, 10);
}

PlantedProblem plantedFromSeed(uint64_t seed) {
  return {seed, static_cast<Arithmetic>(seed % 4), seed % 5 == 0 ? 2 + seed / 5 % 3 : 0};
}

unsigned arithmeticOfAll(const Graph& graph, std::span<const NodeId> nodes) {
  unsigned arithmetic = kOrderOnly;
  for (const NodeId node : nodes) arithmetic |= graph.arithmetic(node);
  return arithmetic;
}

bool allHoldAt(const Graph& graph, std::span<const NodeId> conditions, const Valuation& valuation) {
  Budget budget;
  Evaluator evaluator(graph, valuation, budget);
  return std::all_of(conditions.begin(), conditions.end(), [&](NodeId node) { return evaluator.holds(node); });
}

TEST(SimplifyProperty, RewritingKeepsValuesConditionsAndArithmetic) {
  uint64_t changed = 0;
  for (uint64_t seed = 0; seed < simplifySeeds(); ++seed) {
    PlantedProblem problem = plantedFromSeed(seed);
    const Graph& graph = problem.graph;
    Simplifier simplifier(problem.graph);
    Budget budget;
    std::vector<std::pair<NodeId, NodeId>> pairs;
    for (int depth = 5; depth > 0; --depth) {
      const NodeId before = problem.formula(depth);
      const NodeId after = simplifier.rewrite(before, budget);
      ASSERT_EQ(graph.arithmetic(before) | graph.arithmetic(after), graph.arithmetic(before)) << "seed " << seed;
      ASSERT_TRUE(!graph.isCondition(before) || graph.isCondition(after)) << "seed " << seed;
      if (before != after) pairs.emplace_back(before, after);
    }
    changed += pairs.size();
    for (int sample = 0; sample < 20; ++sample) {
      const Valuation valuation = problem.nearbyValuation();
      Evaluator evaluator(graph, valuation, budget);
      for (const auto& [before, after] : pairs) {
        ASSERT_TRUE(evaluator.value(before) == evaluator.value(after)) << "seed " << seed;
      }
    }
  }
  EXPECT_GT(changed, simplifySeeds());
}

/// A problem, what presolve made of it, and a formula rewritten afterwards.
class PresolvedProblem {
 public:
  explicit PresolvedProblem(uint64_t seed)
      : problem(plantedFromSeed(seed)),
        simplifier(problem.graph),
        given_(problem.statements()),
        reduced_(simplifier.presolve(given_, budget_)),
        later_(problem.formula(3)),
        laterRewritten_(simplifier.rewrite(later_, budget_)) {}

  void checkForm() {
    const Graph& graph = problem.graph;
    EXPECT_EQ(arithmeticOfAll(graph, given_) | arithmeticOfAll(graph, reduced_), arithmeticOfAll(graph, given_));
    for (const NodeId condition : reduced_) EXPECT_TRUE(graph.isCondition(condition));
    for (const NodeId node : reachable(graph, reduced_)) EXPECT_FALSE(graph.isVariable(node) && isRemoved(node));
  }

  /// Returns whether the values of the remaining variables are a solution.
  bool checkAt(const Valuation& valuation) {
    const Graph& graph = problem.graph;
    const bool solvesGiven = allHoldAt(graph, given_, valuation);
    if (!allHoldAt(graph, reduced_, valuation)) {
      EXPECT_FALSE(solvesGiven) << "a solution was lost";
      return false;
    }
    Valuation completed = valuation;
    for (VariableId id = 0; id < completed.size(); ++id) {
      if (isRemoved(graph.variableNode(id))) completed[id] = Rational(1, 7);
    }
    const Real laterValue = Evaluator(graph, completed, budget_).value(laterRewritten_);
    simplifier.complete(completed, budget_);
    EXPECT_TRUE(isAdmissible(graph, completed));
    EXPECT_TRUE(allHoldAt(graph, given_, completed)) << "a solution was gained";
    EXPECT_TRUE(!solvesGiven || completed == valuation);
    EXPECT_TRUE(Evaluator(graph, completed, budget_).value(later_) == laterValue);
    return true;
  }

  /// Holds where the given problem differs from the reduced one with the removed variables' formulas.
  NodeId difference() {
    Graph& graph = problem.graph;
    std::vector<NodeId> restored = reduced_;
    for (VariableId id = 0; id < graph.variableCount(); ++id) {
      const NodeId variable = graph.variableNode(id);
      restored.push_back(compare(graph, variable, Relation::Equal, simplifier.rewrite(variable, budget_)));
    }
    return compare(graph, allOf(graph, given_), Relation::NotEqual, allOf(graph, restored));
  }

  PlantedProblem problem;
  Simplifier simplifier;

 private:
  bool isRemoved(NodeId variable) { return simplifier.rewrite(variable, budget_) != variable; }

  Budget budget_;
  std::vector<NodeId> given_;
  std::vector<NodeId> reduced_;
  NodeId later_;
  NodeId laterRewritten_;
};

TEST(SimplifyProperty, PresolveKeepsExactlyTheSolutions) {
  uint64_t solutionsCompleted = 0;
  for (uint64_t seed = 0; seed < simplifySeeds(); ++seed) {
    PresolvedProblem presolved(seed);
    presolved.checkForm();
    presolved.checkAt(presolved.problem.planted);
    for (int sample = 0; sample < 30; ++sample) {
      const bool isSolution = presolved.checkAt(presolved.problem.nearbyValuation());
      solutionsCompleted += isSolution && presolved.simplifier.removedVariableCount() > 0 ? 1 : 0;
    }
    ASSERT_FALSE(HasFailure()) << "seed " << seed;
  }
  EXPECT_GT(solutionsCompleted, 5 * simplifySeeds());
}

/// Sampling seldom hits the thin sets that equalities leave; a solver looks everywhere.
TEST(SimplifyProperty, Z3FindsNoValuationThatPresolveTreatsDifferently) {
  SKIP_WITHOUT_Z3();
  const uint64_t count = simplifySeeds() / 100;
  uint64_t proved = 0;
  for (uint64_t index = 0; index < count; ++index) {
    const uint64_t seed = 4 * index + kSums;
    PresolvedProblem presolved(seed);
    const Verdict verdict = Z3Oracle::shared().decide(presolved.problem.graph, std::vector{presolved.difference()});
    ASSERT_NE(verdict, Verdict::Sat) << "seed " << seed;
    proved += verdict == Verdict::Unsat ? 1 : 0;
  }
  EXPECT_GT(proved, count / 2);
}

}  // namespace
}  // namespace ht::testing
