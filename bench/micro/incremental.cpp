// 1,000 queries on one loaded problem, against the same queries on a fresh solver each.
#include <benchmark/benchmark.h>

#include <string>
#include <vector>

#include "halftruth/halftruth.hpp"
#include "support/random.hpp"

namespace {

constexpr int kIncrementalQueries = 1000;

/// 1,000 graded rules over 200 variables, each concluding a later variable from two earlier ones.
std::string ruleBase(const char* logic) {
  ht::Random random(1);
  const auto name = [](uint32_t index) { return "v" + std::to_string(index); };
  std::string text = std::string("logic ") + logic + "\n";
  for (int rule = 0; rule < 1000; ++rule) {
    const uint32_t conclusion = 5 + random.below(195);
    text += name(random.below(conclusion));
    text += " & " + name(random.below(conclusion));
    text += " -> " + name(conclusion) + " >= 0." + std::to_string(7 + random.below(3)) + "\n";
  }
  return text;
}

/// Can one variable be this high while another is that low?
bool askWhatIf(halftruth::Solver& solver, const std::vector<halftruth::Formula>& variables, int query) {
  const auto pick = [&](int stride) { return variables[static_cast<size_t>(query * stride + 1) % variables.size()]; };
  const halftruth::Number level(query % 11, 10);
  return solver.solve({pick(7) >= level, pick(13) <= 1 - level}).status == halftruth::Status::Sat;
}

void queriesOnOneSolver(benchmark::State& state, const char* logic) {
  const std::string problem = ruleBase(logic);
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

void queriesOnFreshSolvers(benchmark::State& state, const char* logic) {
  const std::string problem = ruleBase(logic);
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
