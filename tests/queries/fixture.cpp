#include "queries/fixture.hpp"

#include <algorithm>
#include <cstdlib>

#include "formats/read.hpp"

namespace ht::testing {
namespace {

constexpr int64_t kGridSteps = 6;

Problem readProblem(Graph& graph, const std::string& text) {
  Budget budget;
  ReadOptions options;
  options.format = Format::Fz;
  return readBytes(graph, text, "test.fz", options, budget).problem;
}

void forCasesOf(Family family, bool onlyFinite, uint64_t count, const std::function<void(RandomCase&)>& check) {
#ifdef HALFTRUTH_SANITIZED
  // Each case takes ten times as long there, and the optimised build runs them all.
  count = (count + 3) / 4;
#endif
  if (const char* asked = std::getenv("HALFTRUTH_QUERY_SEEDS")) count = std::stoull(asked);
  for (uint64_t seed = 0; count > 0 && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(std::string(nameOf(family)) + ", seed " + std::to_string(seed));
    RandomCase randomCase(family, seed);
    if (onlyFinite && randomCase.graph.truthSteps() == 0) continue;
    check(randomCase);
    --count;
  }
}

}  // namespace

Loaded::Loaded(const std::string& text, const Settings& settings)
    : problem(readProblem(graph, text)), session(graph, settings) {
  addAll(session, problem.conditions(Role::Hard));
}

NodeId Loaded::formula(const std::string& text) { return readFormula(graph, problem, text, "formula"); }

NodeId Loaded::condition(const std::string& text) { return readStatement(graph, problem, text, "statement").condition; }

std::vector<SoftConstraint> Loaded::softConstraints() const {
  std::vector<SoftConstraint> softs;
  for (const Statement& statement : problem.statements) {
    if (statement.role == Role::Soft) softs.push_back({statement.condition, statement.weight});
  }
  return softs;
}

RandomCase::RandomCase(Family family, uint64_t seed)
    : source(graph, family, seed, {.maxVariables = 3, .maxDepth = 2}),
      random(seed),
      variables{graph.variable("x0"), graph.variable("x1"), graph.variable("x2")} {}

std::vector<NodeId> RandomCase::conditions(size_t count) {
  std::vector<NodeId> all(count);
  std::ranges::generate(all, [&] { return condition(); });
  return all;
}

void RandomCase::forEachGridPoint(const std::function<void(const Valuation&)>& visit) const {
  const int64_t steps = graph.truthSteps() == 0 ? kGridSteps : static_cast<int64_t>(graph.truthSteps());
  for (int64_t x = 0; x <= steps; ++x) {
    for (int64_t y = 0; y <= steps; ++y) {
      for (int64_t z = 0; z <= steps; ++z) visit({Rational(x, steps), Rational(y, steps), Rational(z, steps)});
    }
  }
}

bool RandomCase::satisfiable(const std::vector<NodeId>& conditions) {
  Settings settings;
  settings.presolve = false;
  Session session(graph, settings);
  addAll(session, conditions);
  const Outcome outcome = session.solve({}, budget);
  EXPECT_NE(outcome.verdict, Verdict::Unknown) << outcome.message;
  return outcome.verdict == Verdict::Sat;
}

void forRandomCases(const std::vector<Family>& families, uint64_t count,
                    const std::function<void(RandomCase&)>& check) {
  for (const Family family : families) forCasesOf(family, false, count, check);
}

void forFiniteValuedCases(uint64_t count, const std::function<void(RandomCase&)>& check) {
  forCasesOf(Family::LukasiewiczGodel, true, count, check);
}

std::vector<Family> polyhedralFamilies() { return {Family::Lukasiewicz, Family::Godel, Family::LukasiewiczGodel}; }

std::vector<Family> linearFamilies() {
  return {Family::Lukasiewicz, Family::Godel, Family::LukasiewiczGodel, Family::Product};
}

void forEachStop(const std::function<bool(Budget&)>& query) {
  for (uint64_t poll = 1; !::testing::Test::HasFailure(); poll += 1 + poll / 8) {
    SCOPED_TRACE("stopped at poll " + std::to_string(poll));
    Budget budget;
    budget.stopAtPoll = poll;
    if (query(budget)) {
      EXPECT_GT(poll, 1U) << "the query was never stopped";
      return;
    }
  }
}

void addAll(Session& session, const std::vector<NodeId>& conditions) {
  for (const NodeId condition : conditions) session.add(condition);
}

bool holdsAll(const Graph& graph, const Valuation& valuation, const std::vector<NodeId>& conditions) {
  Budget budget;
  Evaluator evaluator(graph, valuation, budget);
  return isAdmissible(graph, valuation) &&
         std::ranges::all_of(conditions, [&](NodeId condition) { return evaluator.holds(condition); });
}

Real valueOf(const Graph& graph, const Valuation& valuation, NodeId formula) {
  Budget budget;
  return Evaluator(graph, valuation, budget).value(formula);
}

}  // namespace ht::testing
