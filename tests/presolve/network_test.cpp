#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "formats/read.hpp"
#include "formula/condition.hpp"
#include "formula/walk.hpp"
#include "kit/paths.hpp"
#include "presolve/simplifier.hpp"
#include "support/random.hpp"

namespace ht::testing {
namespace {

/// The corpus's trained network: a function of x1 to x4, encoded with over a thousand more variables.
class NetworkPresolve : public ::testing::Test {
 protected:
  void SetUp() override {
    SKIP_WITHOUT_CORPUS();
    const Problem problem = readFile(graph, (corpusFolder() / "neural" / "FFN.out").string(), {}, budget).problem;
    conditions = problem.conditions(Role::Hard);
    output = readFormula(graph, problem, "phi", "output");
  }

  /// Adds the conditions again over variables with a prefix, and returns that copy's output.
  NodeId addCopy(const std::string& prefix) {
    std::vector<NodeId> roots = conditions;
    roots.push_back(output);
    std::vector<NodeId> copies(graph.size());
    for (const NodeId node : reachable(graph, roots)) {
      std::vector<NodeId> operands;
      for (const NodeId operand : graph.operands(node)) operands.push_back(copies[operand]);
      copies[node] = graph.isVariable(node) ? graph.variable(prefix + graph.variableName(graph.variableId(node)))
                                            : graph.withOperands(node, operands);
    }
    roots.pop_back();
    for (const NodeId condition : roots) conditions.push_back(copies[condition]);
    return copies[output];
  }

  [[nodiscard]] std::string variablesIn(std::span<const NodeId> roots) const {
    std::vector<std::string> names;
    for (const NodeId node : reachable(graph, roots)) {
      if (graph.isVariable(node)) names.push_back(graph.variableName(graph.variableId(node)));
    }
    std::sort(names.begin(), names.end());
    std::string text;
    for (const std::string& name : names) text += name + " ";
    return text;
  }

  Graph graph;
  Budget budget;
  std::vector<NodeId> conditions;
  NodeId output = kNoNode;
};

TEST_F(NetworkPresolve, LeavesAFewLinearPiecesOfTheInputs) {
  Simplifier simplifier(graph);
  EXPECT_TRUE(simplifier.presolve(conditions, budget).empty());
  const std::vector roots{simplifier.rewrite(output, budget)};
  EXPECT_EQ(variablesIn(roots), "x1 x2 x3 x4 ");
  EXPECT_LT(reachable(graph, roots).size(), 100);

  Random random(1);
  for (int sample = 0; sample < 10; ++sample) {
    Valuation valuation(graph.variableCount());
    for (Real& value : valuation) value = Rational(random.below(9), 8);
    simplifier.complete(valuation, budget);
    Evaluator evaluator(graph, valuation, budget);
    EXPECT_TRUE(evaluator.holds(allOf(graph, conditions)));
    EXPECT_TRUE(evaluator.value(output) == evaluator.value(roots[0]));
  }
}

TEST_F(NetworkPresolve, SeesThroughTwoLinkedCopies) {
  const NodeId otherOutput = addCopy("other_");
  const NodeId closeness = graph.constant(Rational(31, 32));
  for (const std::string input : {"x1", "x2", "x3", "x4"}) {
    const NodeId alike =
        equivalence(graph, Logic::Lukasiewicz, graph.variable(input), graph.variable("other_" + input));
    conditions.push_back(compare(graph, alike, Relation::GreaterEqual, closeness));
  }
  conditions.push_back(compare(graph, output, Relation::GreaterEqual, graph.constant(Rational(52, 100))));
  conditions.push_back(compare(graph, otherOutput, Relation::Less, graph.constant(Rational(1, 2))));
  const std::vector<NodeId> reduced = Simplifier(graph).presolve(conditions, budget);
  EXPECT_EQ(variablesIn(reduced), "other_x1 other_x2 other_x3 other_x4 x1 x2 x3 x4 ");
  EXPECT_LT(reachable(graph, reduced).size(), 200);
}

}  // namespace
}  // namespace ht::testing
