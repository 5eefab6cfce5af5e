// 1,000 queries on one loaded problem, against the same queries on a fresh solver each.
#include <benchmark/benchmark.h>

#include <string>
#include <vector>

#include "halftruth/halftruth.hpp"

namespace {

constexpr int kIncrementalQueries = 1000;

std::string plantedProblem(const char* family) {
  halftruth::Recipe recipe;
  recipe.family = family;
  recipe.variables = 100;
  recipe.clauses = 200;
  recipe.planted = true;
  return halftruth::generate(recipe);
}

/// Can one variable be this high while another is that low?
bool askWhatIf(halftruth::Solver& solver, const std::vector<halftruth::Formula>& variables, int query) {
  const auto pick = [&](int stride) { return variables[static_cast<size_t>(query * stride + 1) % variables.size()]; };
  const halftruth::Number level(query % 11, 10);
  return solver.solve({pick(7) >= level, pick(13) <= 1 - level}).status == halftruth::Status::Sat;
}

void queriesOnOneSolver(benchmark::State& state, const char* family) {
  const std::string problem = plantedProblem(family);
  while (state.KeepRunning()) {
    halftruth::Solver solver;
    solver.loadText(problem);
    const std::vector<halftruth::Formula> variables = solver.variables();
    int satisfiable = 0;
    for (int query = 0; query < kIncrementalQueries; ++query)
      satisfiable += askWhatIf(solver, variables, query) ? 1 : 0;
    state.counters["sat"] = satisfiable;
  }
}

void queriesOnFreshSolvers(benchmark::State& state, const char* family) {
  const std::string problem = plantedProblem(family);
  while (state.KeepRunning()) {
    int satisfiable = 0;
    for (int query = 0; query < kIncrementalQueries; ++query) {
      halftruth::Solver solver;
      solver.loadText(problem);
      satisfiable += askWhatIf(solver, solver.variables(), query) ? 1 : 0;
    }
    state.counters["sat"] = satisfiable;
  }
}

BENCHMARK_CAPTURE(queriesOnOneSolver, lukasiewicz, "lukasiewicz")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(queriesOnFreshSolvers, lukasiewicz, "lukasiewicz")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(queriesOnOneSolver, godel, "godel")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(queriesOnFreshSolvers, godel, "godel")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(queriesOnOneSolver, product, "product")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(queriesOnFreshSolvers, product, "product")->Unit(benchmark::kMillisecond);

}  // namespace
