#include "queries/models.hpp"

#include <algorithm>
#include <set>

#include "external/external.hpp"
#include "queries/fixture.hpp"

namespace ht::testing {
namespace {

void checkApart(const Session& session, const ModelSet& found, const std::vector<NodeId>& variables) {
  const Graph& graph = session.graph();
  for (size_t index = 0; index < found.models.size(); ++index) {
    EXPECT_TRUE(holdsAll(graph, found.models[index], session.conditions()));
    EXPECT_GT(found.separation, 0);
    for (size_t other = 0; other < index; ++other) {
      EXPECT_TRUE(std::ranges::any_of(variables, [&](NodeId variable) {
        const Real a = valueOf(graph, found.models[index], variable);
        const Real b = valueOf(graph, found.models[other], variable);
        return std::max(a, b) - std::min(a, b) >= found.separation;
      }));
    }
  }
}

ModelSet modelsOf(const std::string& text, size_t count) {
  Loaded loaded(text);
  ModelSet found = findModels(loaded.session, count, namedVariables(loaded.graph), loaded.budget);
  checkApart(loaded.session, found, namedVariables(loaded.graph));
  return found;
}

TEST(Models, SpreadOverAllTheRoomThereIs) {
  const ModelSet found = modelsOf("x | y >= 0", 16);
  EXPECT_EQ(found.models.size(), 16U);
  EXPECT_GE(found.separation, Rational(1, 8));
}

TEST(Models, DifferInManyVariablesWhereTheyCan) {
  std::string text;
  for (int index = 0; index < 40; ++index) text += "x" + std::to_string(index) + " | y >= 1/4\n";
  const ModelSet found = modelsOf(text, 5);
  ASSERT_EQ(found.models.size(), 5U);
  for (size_t index = 1; index < found.models.size(); ++index) {
    double distance = 0;
    for (size_t id = 0; id <= 40; ++id) {
      distance += std::abs(found.models[index][id].toDouble() - found.models[index - 1][id].toDouble());
    }
    EXPECT_GT(distance, 6);
  }
}

TEST(Models, AreFoundInATinySet) { EXPECT_EQ(modelsOf("0 < x < 1e-300", 4).models.size(), 4U); }

TEST(Models, SayWhenThereAreNoMore) {
  for (const auto& [text, count] : {std::pair("x in {0, 1/3, 0.3334}\ny = ~x", 3U),
                                    {"logic product\nx & x in {1/2, 1/3}", 2U},
                                    {"x = 1/2", 1U},
                                    {"1/2 <= 1", 1U},
                                    {"x < 0", 0U}}) {
    const ModelSet found = modelsOf(text, 10);
    EXPECT_EQ(found.verdict, count == 0 ? Verdict::Unsat : Verdict::Sat) << text;
    EXPECT_EQ(found.models.size(), count) << text;
    EXPECT_TRUE(found.complete) << text;
  }
}

TEST(Models, AreFoundOnAnEngineThatGivesUpOnCloseBounds) {
  const auto isScip = [](const EngineInfo& engine) {
    return engine.engine == halftruth::Engine::Scip && engine.usable;
  };
  if (std::ranges::none_of(listEngines(), isScip)) GTEST_SKIP() << "SCIP is not installed";
  Settings settings;
  settings.engine = EngineKind::Scip;
  Loaded loaded("x < y\nx | y < 2/3", settings);
  const ModelSet found = findModels(loaded.session, 5, namedVariables(loaded.graph), loaded.budget);
  EXPECT_EQ(found.models.size(), 5U) << found.reason;
}

TEST(Models, AreSolutionsThatLieApart) {
  forRandomCases(linearFamilies(), 30, [](RandomCase& test) {
    const std::vector<NodeId> conditions = test.conditions(2);
    Session session(test.graph, {});
    addAll(session, conditions);
    const ModelSet found = findModels(session, 6, test.variables, test.budget);
    EXPECT_EQ(session.conditions(), conditions);
    EXPECT_EQ(found.verdict, test.satisfiable(conditions) ? Verdict::Sat : Verdict::Unsat) << found.reason;
    EXPECT_EQ(found.complete, found.models.size() < 6);
    checkApart(session, found, test.variables);
  });
}

TEST(Models, OfAFiniteLogicAreAllFound) {
  forFiniteValuedCases(30, [](RandomCase& test) {
    Session session(test.graph, {});
    addAll(session, test.conditions(2));
    std::set<std::pair<Real, Real>> expected;
    test.forEachGridPoint([&](const Valuation& point) {
      if (holdsAll(test.graph, point, session.conditions())) expected.emplace(point[0], point[1]);
    });
    const std::vector<NodeId> chosen{test.variables[0], test.variables[1]};
    const ModelSet found = findModels(session, 200, chosen, test.budget);
    EXPECT_TRUE(found.complete);
    EXPECT_EQ(found.models.size(), expected.size());
    checkApart(session, found, chosen);
  });
}

TEST(Models, AStopLeavesThoseFoundAndTheSessionAsItWas) {
  forEachStop([](Budget& budget) {
    Loaded loaded("x < y");
    const ModelSet found = findModels(loaded.session, 5, namedVariables(loaded.graph), budget);
    EXPECT_EQ(loaded.session.depth(), 0U);
    EXPECT_EQ(loaded.session.conditions().size(), 1U);
    EXPECT_EQ(found.reason, found.verdict == Verdict::Sat ? "" : "interrupted");
    checkApart(loaded.session, found, namedVariables(loaded.graph));
    return found.verdict == Verdict::Sat;
  });
}

}  // namespace
}  // namespace ht::testing
