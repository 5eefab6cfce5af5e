#include "queries/shared_bounds.hpp"

#include "queries/fixture.hpp"

namespace ht::testing {
namespace {

void expectWitnessed(const Graph& graph, const SharedBounds& found, size_t end, NodeId formula,
                     const std::vector<NodeId>& conditions) {
  const auto& [extreme, solution] = found.ends[end];
  ASSERT_TRUE(solution || extreme.verdict != Verdict::Sat);
  if (!solution) return;
  const Valuation& witness = found.solutions.at(*solution);
  EXPECT_TRUE(holdsAll(graph, witness, conditions));
  EXPECT_TRUE(valueOf(graph, witness, formula) == extreme.witnessValue);
  EXPECT_TRUE(extreme.verdict != Verdict::Sat || extreme.attained == (extreme.witnessValue == extreme.value));
}

void compareWithSingleSearches(RandomCase& random) {
  std::vector<NodeId> conditions = random.conditions(2);
  std::vector<NodeId> formulas = random.variables;
  formulas.insert(formulas.end(), {random.formula(), formulas[0], Graph::kOne});
  Session session(random.graph, {});
  session.add(conditions[0]);
  const std::span assumed = std::span(conditions).subspan(1);
  const SharedBounds found = findSharedBounds(session, formulas, assumed, random.budget);
  for (size_t end = 0; end < 2 * formulas.size(); ++end) {
    const Objective objective{formulas[end / 2], end % 2 == 0 ? Direction::Minimize : Direction::Maximize};
    const Extreme alone = optimize(session, objective, assumed, random.budget);
    const Extreme& shared = found.ends.at(end).extreme;
    ASSERT_EQ(shared.verdict, alone.verdict) << "end " << end;
    if (alone.verdict != Verdict::Sat) continue;
    EXPECT_TRUE(shared.value == alone.value) << "end " << end;
    EXPECT_EQ(shared.attained, alone.attained) << "end " << end;
    expectWitnessed(random.graph, found, end, objective.formula, conditions);
  }
}

TEST(SharedBounds, AgreeWithOneSearchForEachEnd) {
  forRandomCases(linearFamilies(), 25, compareWithSingleSearches);
  forFiniteValuedCases(15, compareWithSingleSearches);
}

TEST(SharedBounds, NeedAFewSolutionsForAChainOfRules) {
  constexpr int kRules = 60;
  for (const std::string logic : {"lukasiewicz", "godel", "product"}) {
    std::string text = "logic " + logic + "\nc0 >= 0.9\n";
    for (int rule = kRules; rule-- > 0;) {
      text += "c0 & c" + std::to_string(rule / 2) + " -> c" + std::to_string(rule + 1) + " >= 0.99\n";
    }
    Loaded loaded(text);
    std::vector<NodeId> variables;
    for (VariableId id = 0; id <= kRules; ++id) variables.push_back(loaded.graph.variableNode(id));
    const SharedBounds found = findSharedBounds(loaded.session, variables, {}, loaded.budget);
    EXPECT_EQ(found.solutions.size(), 2) << logic;
    for (const SharedBounds::End& end : found.ends) EXPECT_EQ(end.extreme.verdict, Verdict::Sat) << logic;
  }
}

TEST(SharedBounds, EncloseTheRangesWhereverTheyStop) {
  const std::vector<Rational> extremes{{1, 4}, {3, 4}, {1, 4}, {3, 4}, 0, {1, 2}};
  forEachStop([&](Budget& budget) {
    Loaded loaded("x | y = 1\nx & y = 0\nx -> y >= 0.5\ny -> x >= 0.5\nz < 0.5\n");
    const std::vector formulas{loaded.formula("x"), loaded.formula("y"), loaded.formula("z")};
    const SharedBounds found = findSharedBounds(loaded.session, formulas, {}, budget);
    bool finished = true;
    for (size_t end = 0; end < extremes.size(); ++end) {
      const Extreme& extreme = found.ends.at(end).extreme;
      const bool open = extreme.verdict != Verdict::Sat;
      finished = finished && !open;
      EXPECT_EQ(extreme.reason, open ? "interrupted" : "");
      EXPECT_TRUE(extreme.value == extremes[end] || (open && (extreme.value > extremes[end]) == (end % 2 == 1)));
      expectWitnessed(loaded.graph, found, end, formulas[end / 2], loaded.session.conditions());
    }
    return finished;
  });
}

}  // namespace
}  // namespace ht::testing
