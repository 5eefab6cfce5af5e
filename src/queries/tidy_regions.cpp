#include "queries/tidy_regions.hpp"

#include <algorithm>

#include "formula/condition.hpp"
#include "linear/polyhedron.hpp"
#include "queries/oracle.hpp"

namespace ht {
namespace {

/// Answers questions about polyhedra on a graph and a native session of its own, so that they are exact with any
/// engine and leave nothing behind.
class Geometry {
 public:
  Geometry(const Graph& source, Budget& budget) : graph_(variablesOf(source)), oracle_(session_, budget) {}

  /// These two take rows or polyhedra.
  NodeId inside(const auto& item) { return conditionOf(graph_, item); }
  std::vector<NodeId> insideEach(const auto& items) {
    std::vector<NodeId> conditions;
    for (const auto& item : items) conditions.push_back(inside(item));
    return conditions;
  }
  NodeId insideAny(const std::vector<Polyhedron>& regions) { return anyOf(graph_, insideEach(regions)); }
  NodeId outside(NodeId condition) { return negate(graph_, condition); }
  void restrictTo(NodeId condition) { session_.add(condition); }
  bool isEmpty(const std::vector<NodeId>& conditions) {
    return oracle_.attempt({conditions, std::nullopt}).verdict == Verdict::Unsat;
  }

  /// Drops each of the first `count` items, last first, whose condition follows from those of the others.
  template <class Item>
  void dropImplied(std::vector<Item>& items, std::vector<NodeId> conditions, size_t count) {
    for (size_t index = count; index-- > 0;) {
      const NodeId condition = std::exchange(conditions[index], outside(conditions[index]));
      if (isEmpty(conditions)) {
        items.erase(items.begin() + static_cast<ptrdiff_t>(index));
        conditions.erase(conditions.begin() + static_cast<ptrdiff_t>(index));
      } else {
        conditions[index] = condition;
      }
    }
  }
  Polyhedron withoutImpliedRows(Polyhedron rows, size_t count) {
    dropImplied(rows, insideEach(rows), count);
    return rows;
  }

 private:
  static Graph variablesOf(const Graph& source) {
    Graph graph;
    graph.setTruthSteps(source.truthSteps());
    for (VariableId id = 0; id < source.variableCount(); ++id) {
      source.isHidden(id) ? graph.hiddenVariable() : graph.variable(source.variableName(id));
    }
    return graph;
  }

  Graph graph_;
  Session session_{graph_, Settings{}};
  Oracle oracle_;
};

/// The regions' rows that hold in all of them. With these a region can grow along the union's border, so a convex
/// union becomes one region.
Polyhedron rowsOfHull(const Graph& graph, const std::vector<Polyhedron>& regions, Budget& budget) {
  Geometry geometry(graph, budget);
  geometry.restrictTo(geometry.insideAny(regions));
  Polyhedron tried;
  Polyhedron hull;
  for (const Polyhedron& region : regions) {
    for (const LinearRow& row : asInequalities(region)) {
      if (std::ranges::find(tried, row) != tried.end()) continue;
      tried.push_back(row);
      if (geometry.isEmpty({geometry.outside(geometry.inside(row))})) hull.push_back(row);
    }
  }
  return hull;
}

void widenRegions(const Graph& graph, std::vector<Polyhedron>& regions, Budget& budget) {
  const Polyhedron hull = rowsOfHull(graph, regions, budget);
  Geometry beyond(graph, budget);
  beyond.restrictTo(beyond.outside(beyond.insideAny(regions)));
  Geometry uncovered(graph, budget);
  for (size_t index = 0; index < regions.size();) {
    if (uncovered.isEmpty({uncovered.inside(regions[index])})) {
      regions.erase(regions.begin() + static_cast<ptrdiff_t>(index));
      continue;
    }
    Polyhedron rows = asInequalities(regions[index]);
    const size_t ownRows = rows.size();
    rows.insert(rows.end(), hull.begin(), hull.end());
    regions[index] = withoutRedundantRows(graph, beyond.withoutImpliedRows(std::move(rows), ownRows), budget);
    uncovered.restrictTo(uncovered.outside(uncovered.inside(regions[index++])));
  }
}

/// Earlier regions go first.
void dropCoveredRegions(const Graph& graph, std::vector<Polyhedron>& regions, Budget& budget) {
  Geometry geometry(graph, budget);
  std::vector<Polyhedron> reversed(regions.rbegin(), regions.rend());
  std::vector<NodeId> conditions = geometry.insideEach(reversed);
  for (NodeId& condition : conditions) condition = geometry.outside(condition);
  geometry.dropImplied(reversed, std::move(conditions), reversed.size());
  regions.assign(reversed.rbegin(), reversed.rend());
}

}  // namespace

Polyhedron withoutRedundantRows(const Graph& graph, const Polyhedron& polyhedron, Budget& budget) {
  Polyhedron rows = mergeParallelRows(polyhedron);
  const auto isSimpleBound = [](const LinearRow& row) { return row.form.terms.size() == 1; };
  if (std::ranges::all_of(rows, isSimpleBound)) return rows;
  const size_t count = rows.size();
  return Geometry(graph, budget).withoutImpliedRows(std::move(rows), count);
}

void mergeRegions(const Graph& graph, std::vector<Polyhedron>& regions, Budget& budget) {
  if (regions.size() < 2) return;
  widenRegions(graph, regions, budget);
  dropCoveredRegions(graph, regions, budget);
}

}  // namespace ht
