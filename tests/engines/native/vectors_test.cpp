// The narrow vector code runs only on old processors, so it is compared with the wide here.
#include <gtest/gtest.h>

#include "engines/native/boxes/batches.hpp"
#include "engines/native/boxes/tree_builder.hpp"
#include "engines/native/local/kernel.hpp"
#include "kit/random_problem.hpp"

namespace ht::testing {
namespace {

using namespace native;

TEST(Vectors, KernelScoresAlikeAtEveryWidth) {
  for (uint64_t seed = 0; seed < 200; ++seed) {
    Graph graph;
    RandomProblem problem(graph, kFamilies[seed % kFamilies.size()], seed);
    const std::vector<NodeId> conditions = problem.conditions();
    Program program;
    program.top = 240;
    ProgramBuilder builder(graph, program);
    for (const NodeId condition : conditions) builder.add(condition);
    Random random(seed);
    Lanes candidates{};
    for (float& candidate : candidates.at) candidate = static_cast<float>(random.below(241));
    Kernel wide(true);
    Kernel narrow(false);
    for (uint32_t index = 0; index < program.checks.size(); ++index) {
      wide.fit(program.checks[index]);
      narrow.fit(program.checks[index]);
      const uint32_t moved = program.inputs[program.checks[index].firstInput];
      std::array<uint16_t, 2> failures{};
      ASSERT_EQ(wide.score(program, {&index, 1}, moved, candidates, failures.data()).at,
                narrow.score(program, {&index, 1}, moved, candidates, &failures[1]).at);
      ASSERT_EQ(failures[0], failures[1]);
    }
  }
}

TEST(Vectors, BatchesDeduceAlikeAtEveryWidth) {
  size_t deductions = 0;
  for (uint64_t seed = 0; seed < 200; ++seed) {
    const Family family = seed % 2 == 0 ? Family::LukasiewiczGodel : Family::Product;
    Graph graph;
    RandomProblem problem(graph, family, seed);
    const Scale scale(family == Family::Product ? Space::Logarithms : Space::Values, 12);
    Trail trail;
    Variables variables(trail, scale);
    TreeBuilder builder(graph, scale, variables);
    std::vector<Tree> trees;
    for (const NodeId condition : problem.conditions()) trees.push_back(*builder.ofCondition(condition));
    std::vector<Batches::Member> members;
    for (const Tree& tree : trees) {
      const Batches::Member member{static_cast<uint32_t>(members.size()), tree.leaves, tree.gates, tree.need};
      if (Batches::accepts(member)) members.push_back(member);
    }
    const auto sweep = [&](bool widestRegisters) {
      Batches batches(trail, scale.logarithmic(), 2 * scale.unit(), widestRegisters);
      batches.assign(members);
      std::vector<int64_t> found{batches.sweep(1)};
      if (found[0] != kNone) return found;
      for (const auto& [lit, tree] : batches.deductions()) found.insert(found.end(), {lit.view, lit.bound, tree});
      return found;
    };
    ASSERT_EQ(sweep(true), sweep(false)) << seed;
    deductions += sweep(true).size() / 3;
  }
  EXPECT_GT(deductions, 20U);
}

}  // namespace
}  // namespace ht::testing
