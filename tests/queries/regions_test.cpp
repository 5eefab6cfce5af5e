#include "queries/regions.hpp"

#include <algorithm>

#include "linear/polyhedron.hpp"
#include "queries/fixture.hpp"
#include "queries/models.hpp"

namespace ht::testing {
namespace {

using Texts = std::vector<std::string>;

/// Sorted, each region on one line.
Texts regionsOf(const std::string& text, const Texts& chosen = {}) {
  Loaded loaded(text);
  std::vector<NodeId> variables = chosen.empty() ? namedVariables(loaded.graph) : std::vector<NodeId>();
  for (const std::string& name : chosen) variables.push_back(loaded.formula(name));
  const RegionCover cover = coverByRegions(loaded.session, variables, 100, loaded.budget);
  EXPECT_EQ(cover.verdict, cover.regions.empty() ? Verdict::Unsat : Verdict::Sat) << cover.reason;
  Texts regions;
  for (const Polyhedron& region : cover.regions) {
    std::string& line = regions.emplace_back();
    for (const std::string& row : describePolyhedron(loaded.graph, region)) line += (line.empty() ? "" : ", ") + row;
  }
  std::ranges::sort(regions);
  return regions;
}

TEST(Regions, AreFewAndHaveNoNeedlessRow) {
  EXPECT_EQ(regionsOf("x | y >= 1/2"), Texts{"x + y >= 1/2"});
  EXPECT_EQ(regionsOf("x & y >= 1/2\nx > 1/4"), Texts{"x + y >= 3/2"});
  EXPECT_EQ(regionsOf("logic godel\nx -> y >= 1/2"), (Texts{"x <= y", "y >= 1/2"}));
  EXPECT_EQ(regionsOf("x in [0.1, 0.3) or [0.2, 0.5) or [0.5, 0.6) or (0.6, 1]"),
            (Texts{"1/10 <= x < 3/5", "x > 3/5"}));
  EXPECT_EQ(regionsOf("x = ~y"), Texts{"x + y = 1"});
  EXPECT_EQ(regionsOf("(x -> y) \\/ (y -> x)"), Texts{""});
  EXPECT_EQ(regionsOf("x < 0"), Texts{});
}

TEST(Regions, ProjectOnChosenVariables) {
  EXPECT_EQ(regionsOf("x < z\nz <= y\nz <= 3/4", {"x", "y"}), Texts{"x < 3/4, x < y"});
  EXPECT_EQ(regionsOf("y = 2*x\nx < 1/4", {"y"}), Texts{"y < 1/2"});
  EXPECT_EQ(regionsOf("logic lukasiewicz(5)\ny = 2*x", {"y"}), (Texts{"y = 0", "y = 1", "y = 1/2"}));
}

TEST(Regions, AreRefusedForProducts) { EXPECT_THROW(regionsOf("logic product\nx & y >= 1/2"), Unsupported); }

TEST(Regions, StopAtTheLimit) {
  Loaded loaded("x in {0, 1/4, 1/2, 1}");
  const RegionCover cut = coverByRegions(loaded.session, namedVariables(loaded.graph), 3, loaded.budget);
  EXPECT_EQ(cut.verdict, Verdict::Unknown);
  EXPECT_EQ(cut.regions.size(), 3U);
  EXPECT_EQ(cut.reason, "the limit of 3 regions was reached");
  EXPECT_EQ(coverByRegions(loaded.session, namedVariables(loaded.graph), 4, loaded.budget).verdict, Verdict::Sat);
}

NodeId insideAnyRegion(Graph& graph, const RegionCover& cover) {
  std::vector<NodeId> conditions;
  for (const Polyhedron& region : cover.regions) conditions.push_back(conditionOf(graph, region));
  return anyOf(graph, conditions);
}

bool anyRegionHolds(const RegionCover& cover, const Valuation& valuation) {
  std::vector<Rational> point;
  for (const Real& value : valuation) point.push_back(value.rational());
  return std::ranges::any_of(cover.regions, [&](const Polyhedron& region) {
    return std::ranges::all_of(region, [&](const LinearRow& row) { return row.holdsAt(point); });
  });
}

TEST(Regions, CoverExactlyTheSolutions) {
  forRandomCases(polyhedralFamilies(), 40, [](RandomCase& test) {
    const std::vector<NodeId> conditions = test.conditions(1 + test.random.below(3));
    Settings settings;
    settings.presolve = test.random.chance(0.5);
    Session session(test.graph, settings);
    addAll(session, conditions);
    const RegionCover cover = coverByRegions(session, test.variables, 1000, test.budget);
    ASSERT_NE(cover.verdict, Verdict::Unknown) << cover.reason;
    EXPECT_EQ(session.conditions(), conditions);
    test.forEachGridPoint([&](const Valuation& point) {
      EXPECT_EQ(anyRegionHolds(cover, point), holdsAll(test.graph, point, conditions));
    });
    const NodeId inside = insideAnyRegion(test.graph, cover);
    EXPECT_FALSE(test.satisfiable({compare(test.graph, inside, Relation::NotEqual, allOf(test.graph, conditions))}));
  });
}

TEST(Regions, ProjectedCoverExactlyWhatExtendsToASolution) {
  forRandomCases(polyhedralFamilies(), 25, [](RandomCase& test) {
    Graph& graph = test.graph;
    const std::vector<NodeId> conditions = test.conditions(3);
    Session session(graph, {});
    addAll(session, conditions);
    const std::span<const NodeId> chosen = std::span(test.variables).first(1 + test.random.below(2));
    const RegionCover cover = coverByRegions(session, chosen, 1000, test.budget);
    ASSERT_NE(cover.verdict, Verdict::Unknown) << cover.reason;
    EXPECT_FALSE(test.satisfiable({allOf(graph, conditions), negate(graph, insideAnyRegion(graph, cover))}));
    test.forEachGridPoint([&](const Valuation& point) {
      if (point[2] != 0 || (chosen.size() == 1 && point[1] != 0)) return;
      std::vector<NodeId> pins;
      for (size_t id = 0; id < chosen.size(); ++id) {
        pins.push_back(compare(graph, chosen[id], Relation::Equal, graph.constant(point[id].rational())));
      }
      EXPECT_EQ(anyRegionHolds(cover, point), session.solve({pins, std::nullopt}, test.budget).verdict == Verdict::Sat);
    });
  });
}

TEST(Regions, AStopLeavesOnlySolutionsAndTheSessionAsItWas) {
  forEachStop([](Budget& budget) {
    Loaded loaded("(x & y) \\/ (~x & ~y) > 1/4");
    const RegionCover cover = coverByRegions(loaded.session, namedVariables(loaded.graph), 100, budget);
    EXPECT_EQ(loaded.session.depth(), 0U);
    Session fresh(loaded.graph, {});
    addAll(fresh, {insideAnyRegion(loaded.graph, cover), negate(loaded.graph, loaded.session.conditions()[0])});
    EXPECT_EQ(fresh.solve({}, loaded.budget).verdict, Verdict::Unsat);
    EXPECT_EQ(cover.reason, cover.verdict == Verdict::Sat ? "" : "interrupted");
    return cover.verdict == Verdict::Sat;
  });
}

/// So many rows that the variable goes by a bound chosen at the point, not by pairing all of them.
TEST(Projection, OfManyRowsHoldsThePointAndOnlyShadows) {
  forRandomCases({Family::Lukasiewicz}, 30, [](RandomCase& test) {
    test.graph.setTruthSteps(0);
    const std::vector<Rational> point{Rational(1, 2), Rational(1, 2), Rational(1, 2)};
    const auto coefficient = [&] {
      return Rational((1 + test.random.below(9)) * (test.random.chance(0.5) ? 1L : -1L));
    };
    Polyhedron rows(24);
    for (LinearRow& row : rows) {
      row.form.terms = {{0, coefficient()}, {1, coefficient()}, {2, coefficient()}};
      row.form.constant = -row.form.at(point) - (1 + test.random.below(4));
      row.kind = test.random.chance(0.5) ? LinearRow::Kind::Below : LinearRow::Kind::AtMost;
    }
    RegionCover shadow;
    shadow.regions = {project(rows, {true, true, false}, point, test.budget)};
    EXPECT_TRUE(anyRegionHolds(shadow, {point[0], point[1]}));
    test.forEachGridPoint([&](const Valuation& other) {
      if (other[2] != 0 || !anyRegionHolds(shadow, other)) return;
      Polyhedron pinned = rows;
      for (VariableId id = 0; id < 2; ++id)
        pinned.push_back({{{{id, 1}}, -other[id].rational()}, LinearRow::Kind::Equal});
      EXPECT_TRUE(test.satisfiable({conditionOf(test.graph, pinned)}));
    });
  });
}

}  // namespace
}  // namespace ht::testing
