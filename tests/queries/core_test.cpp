#include "queries/core.hpp"

#include <algorithm>

#include "queries/fixture.hpp"

namespace ht::testing {
namespace {

std::vector<NodeId> withMembers(std::vector<NodeId> fixed, const std::vector<NodeId>& candidates, const Core& core) {
  for (const size_t member : core.members) fixed.push_back(candidates[member]);
  return fixed;
}

TEST(Core, NamesOnlyWhatClashesAndTheFirstOfTwoEqualStatements) {
  Loaded loaded("a >= 0.9\nc <= 1/2\na -> b >= 0.9\nd < c\nb <= 0.7\na >= 0.9");
  Session empty(loaded.graph, {});
  const Core core = findCore(empty, loaded.session.conditions(), loaded.budget);
  EXPECT_EQ(core.verdict, Verdict::Unsat);
  EXPECT_TRUE(core.minimal);
  EXPECT_EQ(core.members, (std::vector<size_t>{0, 2, 4}));
}

TEST(Core, IsEmptyWhenTheSessionClashesAlone) {
  Loaded loaded("x < y\ny < x");
  const Core core = findCore(loaded.session, std::vector{loaded.condition("x < 0")}, loaded.budget);
  EXPECT_EQ(core.verdict, Verdict::Unsat);
  EXPECT_TRUE(core.members.empty());
}

TEST(Core, FirstTriesTheProblemAsItStands) {
  Loaded loaded("logic product\nx^1000000 = y\nx = 0.999\n~y >= z");
  Session empty(loaded.graph, {});
  loaded.budget.stopAtPoll = 2000;
  const Core core = findCore(empty, loaded.session.conditions(), loaded.budget);
  EXPECT_EQ(core.verdict, Verdict::Sat) << core.reason;
}

TEST(Core, ClashesWhileEveryProperSubsetHolds) {
  size_t largest = 0;
  forRandomCases(linearFamilies(), 320, [&](RandomCase& test) {
    const std::vector<NodeId> fixed = test.conditions(test.random.below(2));
    const std::vector<NodeId> candidates = test.conditions(7);
    Session session(test.graph, {});
    addAll(session, fixed);
    const Core core = findCore(session, candidates, test.budget);
    EXPECT_EQ(session.conditions(), fixed);
    if (core.verdict == Verdict::Sat) {
      EXPECT_TRUE(holdsAll(test.graph, core.model, fixed) && holdsAll(test.graph, core.model, candidates));
      return;
    }
    ASSERT_TRUE(core.verdict == Verdict::Unsat && core.minimal) << core.reason;
    EXPECT_TRUE(std::ranges::is_sorted(core.members));
    const std::vector<NodeId> clash = withMembers(fixed, candidates, core);
    EXPECT_FALSE(test.satisfiable(clash));
    for (size_t index = fixed.size(); index < clash.size(); ++index) {
      std::vector<NodeId> subset = clash;
      subset.erase(subset.begin() + static_cast<ptrdiff_t>(index));
      EXPECT_TRUE(test.satisfiable(subset));
    }
    largest = std::max(largest, core.members.size());
  });
  EXPECT_GE(largest, 4U);
}

TEST(Core, AStopLeavesASetThatClashes) {
  forEachStop([](Budget& budget) {
    Loaded loaded("a < b\nb < c\nc < d\na < c\nb < d\nd < a\ne < a");
    Session empty(loaded.graph, {});
    const Core core = findCore(empty, loaded.session.conditions(), budget);
    EXPECT_NE(core.verdict, Verdict::Sat);
    EXPECT_EQ(core.reason, core.minimal ? "" : "interrupted");
    if (core.verdict == Verdict::Unsat) {
      const std::vector<NodeId> clash = withMembers({}, loaded.session.conditions(), core);
      EXPECT_EQ(empty.solve({clash, std::nullopt}, loaded.budget).verdict, Verdict::Unsat);
    }
    return core.minimal;
  });
}

}  // namespace
}  // namespace ht::testing
