#include "generate/generate.hpp"

#include <benchmark/benchmark.h>

namespace {

void generatePlanted(benchmark::State& state, const char* family) {
  constexpr uint32_t kClauses = 10'000;
  ht::Recipe recipe;
  recipe.family = family;
  recipe.variables = kClauses / 2;
  recipe.clauses = kClauses;
  recipe.planted = true;
  ht::Budget budget;
  for ([[maybe_unused]] auto round : state) benchmark::DoNotOptimize(ht::generateProblem(recipe, budget));
  state.SetItemsProcessed(state.iterations() * kClauses);
}

BENCHMARK_CAPTURE(generatePlanted, lukasiewicz, "lukasiewicz")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(generatePlanted, godel, "godel")->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(generatePlanted, product, "product")->Unit(benchmark::kMillisecond);

}  // namespace
