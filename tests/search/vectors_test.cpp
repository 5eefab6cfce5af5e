// Every processor runs only one kind of vector code, so those that this one has are compared here: with one another,
// and with the plain evaluation that they stand in for.
#include <gtest/gtest.h>

#include "kit/random_problem.hpp"
#include "search/icp/batches.hpp"
#include "search/icp/gate_arithmetic.hpp"
#include "search/icp/tree_builder.hpp"
#include "search/local/kernel.hpp"

namespace ht::testing {
namespace {

using namespace search;

std::vector<Registers> usableRegisters() {
  std::vector<Registers> kinds{Registers::Basic, Registers::Avx2, Registers::Avx512};
  std::erase_if(kinds, [](Registers kind) { return kind > bestRegisters(); });
  return kinds;
}

TEST(Vectors, KernelScoresAPathAsTheWholeCheckInAllRegisters) {
  size_t longPaths = 0;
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
    for (float& candidate : candidates.at) candidate = static_cast<float>(20 * random.below(13));
    for (uint32_t index = 0; index < program.checks.size(); ++index) {
      const Program::Check& check = program.checks[index];
      Kernel plain(Registers::Basic);
      plain.fit(check);
      plain.refresh(program, index);
      // Each input is tried and then moved, so later paths rest on what follow() recorded.
      for (uint32_t input = check.firstInput; input < check.firstInput + check.inputCount; ++input) {
        const uint32_t moved = program.inputs[input];
        const Program::Reader reader = program.readers[input];
        const Program::Reader whole{index % Program::Reader::kMostChecks, 0, Program::kManyPaths};
        const Lanes expected = plain.costs(program, {&whole, 1}, moved, candidates);
        for (const Registers registers : usableRegisters()) {
          Kernel kernel(registers);
          kernel.fit(check);
          ASSERT_EQ(kernel.costs(program, {&reader, 1}, moved, candidates).at, expected.at) << seed;
          ASSERT_EQ(kernel.costs(program, {&whole, 1}, moved, candidates).at, expected.at) << seed;
        }
        const uint32_t lane = random.below(kLanes);
        program.values[moved] = candidates.at[lane];
        ASSERT_EQ(plain.follow(program, reader, candidates.at[lane]), expected.at[lane] > 0) << seed;
        longPaths += reader.edge != Program::kManyPaths && reader.length > 1 ? 1 : 0;
      }
    }
  }
  EXPECT_GT(longPaths, 200U);
}

/// Random trees in a random box.
class SweptTrees {
 public:
  static constexpr int32_t kDenominator = 12;

  SweptTrees(Family family, uint64_t seed, bool onGrid)
      : scale(family == Family::Product ? Space::Logarithms : Space::Values, kDenominator) {
    RandomProblem problem(graph_, family, seed);
    const std::vector<NodeId> conditions = problem.conditions();
    TreeBuilder builder(graph_, scale, variables_);
    for (const NodeId condition : conditions) {
      trees.push_back(*builder.ofCondition(condition));
      if (!Batches::accepts(memberOf(trees.size() - 1))) trees.pop_back();
    }
    Random random(seed);
    for (View view = plus(1); view < trail.viewCount(); ++view) {
      const double value = onGrid ? random.below(kDenominator + 1) / double{kDenominator} : random.fraction();
      const Lit lit{view, (isPlus(view) ? 1 : -1) * scale.cellNear(value) - static_cast<Cell>(random.below(2))};
      if (random.chance(0.3) && trail.isOpen(lit)) trail.assign(lit, {});
    }
  }

  /// The tree that fails, or else each deduction's view, bound and tree.
  [[nodiscard]] std::vector<int64_t> sweep(Resolution resolution, Registers registers) const {
    std::vector<Batches::Member> members;
    for (size_t id = 0; id < trees.size(); ++id) members.push_back(memberOf(id));
    Batches batches(trail, scale, registers);
    batches.assign(members, resolution);
    if (const uint32_t failed = batches.sweep(1); failed != kNone) return {failed};
    std::vector<int64_t> found;
    for (const auto& [lit, tree] : batches.deductions()) found.insert(found.end(), {lit.view, lit.bound, tree});
    return found;
  }

  /// By the gates' scalar code, among the scale's own cells.
  [[nodiscard]] bool fallsShort(int64_t id, Lit assumed = kTrueLit) const {
    const Tree& tree = trees.at(id);
    const Multiplier multiplier(scale);
    std::vector<Cell> values;
    for (const Leaf leaf : tree.leaves) {
      const Cell bound = trail.upper(leaf.view);
      values.push_back((leaf.view == assumed.view ? std::min(bound, assumed.bound) : bound) + leaf.offset);
    }
    const auto apply = scale.logarithmic() ? applyGate<LogSums> : applyGate<ValueSums>;
    for (const Gate& gate : tree.gates) values.push_back(apply(gate, values[gate.a], values[gate.b], multiplier));
    return values.back() < tree.need;
  }

  [[nodiscard]] bool hasOnlyGridConstants() const {
    for (NodeId node = 0; node < graph_.size(); ++node) {
      if (graph_.isConstant(node) && !(graph_.value(node) * kDenominator).isInteger()) return false;
    }
    return true;
  }

  const Scale scale;
  Trail trail;
  std::vector<Tree> trees;

 private:
  [[nodiscard]] Batches::Member memberOf(size_t id) const {
    return {static_cast<uint32_t>(id), trees[id].leaves, trees[id].gates, trees[id].need};
  }

  Graph graph_;
  Variables variables_{trail, scale};
};

TEST(Vectors, BatchesDeduceWhatTheirTreesExplainAtEveryResolutionInAllRegisters) {
  constexpr std::array kSwept{Family::Godel, Family::LukasiewiczGodel, Family::Product};
  std::array<size_t, 5> deductionsByLaneBytes{};
  size_t exactSweeps = 0;
  for (uint64_t seed = 0; seed < 1200; ++seed) {
    const Family family = kSwept.at(seed % kSwept.size());
    const bool onGrid = seed % 2 == 0;
    const SweptTrees swept(family, seed, onGrid);
    for (const Resolution resolution :
         {Resolution(), Resolution::fitting(swept.scale, SweptTrees::kDenominator, family != Family::Godel)}) {
      const std::vector<int64_t> found = swept.sweep(resolution, Registers::Basic);
      for (const Registers registers : usableRegisters()) ASSERT_EQ(swept.sweep(resolution, registers), found) << seed;
      if (found.size() == 1) {
        ASSERT_TRUE(swept.fallsShort(found[0])) << seed;
        continue;
      }
      // On its own grid a resolution loses nothing.
      const bool exact = resolution == Resolution() || (onGrid && swept.hasOnlyGridConstants());
      exactSweeps += exact && resolution != Resolution() ? 1 : 0;
      for (size_t id = 0; exact && id < swept.trees.size(); ++id) ASSERT_FALSE(swept.fallsShort(id)) << seed;
      for (size_t at = 0; at < found.size(); at += 3) {
        const Lit lit{static_cast<View>(found[at]), static_cast<Cell>(found[at + 1])};
        ASSERT_TRUE(swept.trail.isOpen(lit)) << seed;
        ASSERT_TRUE(swept.fallsShort(found[at + 2], ~lit)) << seed;
        ++deductionsByLaneBytes.at(resolution.laneBytes());
      }
    }
  }
  for (const size_t bytes : {1, 2, 4}) EXPECT_GT(deductionsByLaneBytes.at(bytes), 50U) << bytes;
  EXPECT_GT(exactSweeps, 20U);
}

}  // namespace
}  // namespace ht::testing
