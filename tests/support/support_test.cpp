#include <gtest/gtest.h>

#include <array>
#include <thread>

#include "support/budget.hpp"
#include "support/huge_pages.hpp"
#include "support/index_set.hpp"
#include "support/random.hpp"

namespace ht {
namespace {

/// Polls over several periods of the slow checks. Empty if nothing stops it.
std::string reasonToStop(Budget& budget) {
  try {
    for (int round = 0; round < 4; ++round) {
      budget.poll();
      std::this_thread::sleep_for(std::chrono::milliseconds(30));
    }
  } catch (const Stopped& stopped) {
    return stopped.what();
  }
  return "";
}

TEST(Budget, NamesTheLimitThatWasReached) {
  std::array<Budget, 5> budgets;
  const std::atomic<bool> raised = true;
  budgets[0].limitSeconds(0);
  budgets[1].interrupt = &raised;
  budgets[2].heartbeat = [] { return true; };
  budgets[3].memoryBytes = 1;
  budgets[4].limitSeconds(1e300);
  budgets[4].memoryBytes = UINT64_MAX;
  budgets[4].heartbeat = [] { return false; };
  const std::array<std::string, 5> reasons = {"time limit", "interrupted", "interrupted", "memory limit", ""};
  for (size_t index = 0; index < budgets.size(); ++index) EXPECT_EQ(reasonToStop(budgets[index]), reasons[index]);
}

TEST(Budget, OnlyBringsTheDeadlineForward) {
  Budget budget;
  EXPECT_FALSE(budget.secondsLeft());
  budget.limitSeconds(100);
  budget.limitSeconds(1000);
  EXPECT_LE(budget.secondsLeft().value(), 100);
}

TEST(Budget, GetsItsDeadlineBackAfterATimeSlice) {
  Budget budget;
  try {
    const TimeSlice slice(budget, 0);
    budget.poll();
    ADD_FAILURE() << "the slice did not end";
  } catch (const Stopped& stop) {
    EXPECT_EQ(stop.reason(), StopReason::TimeLimit);
  }
  EXPECT_FALSE(budget.deadline);
}

TEST(Stopped, IsNoLimitForItsTextAlone) {
  EXPECT_FALSE(isLimit(Stopped("time limit").reason()));
  EXPECT_FALSE(isLimit(Stopped::internalError("a fault").reason()));
  EXPECT_TRUE(isLimit(Stopped(StopReason::MemoryLimit).reason()));
}

TEST(Budget, StopsOnceAtTheChosenPoll) {
  Budget budget;
  budget.stopAtPoll = 2;
  budget.poll();
  EXPECT_THROW(budget.poll(), Stopped);
  EXPECT_NO_THROW(budget.poll());
}

TEST(IndexSet, FindsEntriesAcrossGrowthAndCollisions) {
  IndexSet set;
  const auto find = [&](uint32_t wanted) {
    return set.find(mixBits(wanted % 700), [&](uint32_t index) { return index == wanted; });
  };
  for (uint32_t index = 0; index < 5000; ++index) {
    ASSERT_EQ(find(index), IndexSet::kAbsent);
    set.insert(mixBits(index % 700), index);
  }
  for (uint32_t index = 0; index < 5000; ++index) ASSERT_EQ(find(index), index);
}

TEST(IndexSet, KeepsEntriesThatWrapAroundItsEndWhenRoomIsReserved) {
  IndexSet set;
  constexpr uint64_t kLastHome = UINT32_MAX;
  const auto intern = [&](uint32_t wanted, uint32_t ifNew) {
    return set.findOrInsert(
        kLastHome - wanted % 3, [&](uint32_t index) { return index == wanted; }, [&] { return ifNew; });
  };
  for (uint32_t index = 0; index < 300; ++index) {
    if (index % 100 == 50) set.reserve(size_t{3} * index * index);
    ASSERT_EQ(intern(index, index), index);
  }
  for (uint32_t index = 0; index < 300; ++index) ASSERT_EQ(intern(index, 1000), index);
}

TEST(LargeTable, StartsAtAHugePageOnceItIsLargeAndKeepsItsItems) {
  LargeTable<uint32_t> table{7};
  table.resize(kHugePage);
  EXPECT_EQ(reinterpret_cast<uintptr_t>(table.data()) % kHugePage, 0U);
  table.resize(1);
  table.shrink_to_fit();
  EXPECT_EQ(table, LargeTable<uint32_t>{7});
}

TEST(Random, FollowsSplitMix64) {
  Random random(0);
  EXPECT_EQ(random.next(), 0xe220a8397b1dcdafULL);
  EXPECT_EQ(random.next(), 0x6e789e6aa1b965f4ULL);
}

TEST(Random, SpreadsEvenlyOverItsRange) {
  Random random(7);
  std::array<int, 5> counts{};
  int heads = 0;
  for (int round = 0; round < 10'000; ++round) {
    ++counts.at(random.below(counts.size()));
    if (random.chance(0.3)) ++heads;
  }
  for (const int count : counts) EXPECT_NEAR(count, 2000, 200);
  EXPECT_NEAR(heads, 3000, 200);
}

}  // namespace
}  // namespace ht
