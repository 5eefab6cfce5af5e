#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <vector>

#include "formula/condition.hpp"
#include "formula/problem.hpp"
#include "kit/random_problem.hpp"
#include "queries/repair.hpp"
#include "queries/session.hpp"
#include "support/random.hpp"

namespace ht::testing {

/// A problem in the halftruth language, with its hard statements in a session.
struct Loaded {
  explicit Loaded(const std::string& text, const Settings& settings = {});

  NodeId formula(const std::string& text);
  NodeId condition(const std::string& text);
  [[nodiscard]] std::vector<SoftConstraint> softConstraints() const;

  Graph graph;
  Budget budget;
  Problem problem;
  Session session;
};

/// A small seeded problem over three variables.
struct RandomCase {
  RandomCase(Family family, uint64_t seed);

  NodeId formula() { return source.formula(); }
  NodeId condition() { return source.condition(); }
  std::vector<NodeId> conditions(size_t count);
  /// Calls `visit` with each valuation on a coarse grid, or on the truth values.
  void forEachGridPoint(const std::function<void(const Valuation&)>& visit) const;
  /// As a new session without presolve finds it.
  bool satisfiable(const std::vector<NodeId>& conditions);

  Graph graph;
  RandomProblem source;
  Random random;
  Budget budget;
  std::vector<NodeId> variables;
};

/// Runs `check` on so many cases of each kind, or on $HALFTRUTH_QUERY_SEEDS, up to the first failure.
void forRandomCases(const std::vector<Family>& families, uint64_t count, const std::function<void(RandomCase&)>& check);
void forFiniteValuedCases(uint64_t count, const std::function<void(RandomCase&)>& check);

/// Those whose solutions are polyhedra, and those that the native engine always decides.
std::vector<Family> polyhedralFamilies();
std::vector<Family> linearFamilies();

/// Runs `query` under budgets that stop it ever later, until it says that it finished.
void forEachStop(const std::function<bool(Budget&)>& query);

void addAll(Session& session, const std::vector<NodeId>& conditions);
bool holdsAll(const Graph& graph, const Valuation& valuation, const std::vector<NodeId>& conditions);
Real valueOf(const Graph& graph, const Valuation& valuation, NodeId formula);

}  // namespace ht::testing
