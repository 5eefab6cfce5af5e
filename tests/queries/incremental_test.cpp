#include <algorithm>

#include "queries/core.hpp"
#include "queries/fixture.hpp"
#include "queries/models.hpp"
#include "queries/optimize.hpp"

namespace ht::testing {
namespace {

/// Keeps its own record of what a session should hold.
class Script {
 public:
  Script(RandomCase& test, const Settings& settings) : test_(test), session_(test.graph, settings) {}

  void step() {
    const uint32_t choice = test_.random.below(12);
    if (choice < 3) {
      add();
    } else if (choice < 5) {
      session_.push();
      scopeStarts_.push_back(held_.size());
    } else if (choice < 7 && !scopeStarts_.empty()) {
      session_.pop();
      held_.resize(scopeStarts_.back());
      scopeStarts_.pop_back();
    } else if (choice == 7) {
      disturb();
    } else {
      solve();
    }
    EXPECT_EQ(session_.conditions(), held_);
    EXPECT_EQ(session_.depth(), scopeStarts_.size());
  }

 private:
  /// Few are added for good, since a clash among those would settle all later answers.
  void add() {
    if (scopeStarts_.empty() && held_.size() >= 3) return;
    held_.push_back(test_.condition());
    session_.add(held_.back());
  }

  /// A query, perhaps stopped midway, must leave no trace in later answers.
  void disturb() {
    Budget budget;
    budget.stopAtPoll = test_.random.below(20);
    switch (test_.random.below(3)) {
      case 0: findRange(session_, test_.formula(), {}, budget); break;
      case 1: findCore(session_, test_.conditions(4), budget); break;
      default: findModels(session_, 3, test_.variables, budget);
    }
  }

  void solve() {
    const std::vector<NodeId> assumptions = test_.conditions(test_.random.below(4));
    const Outcome outcome = session_.solve({assumptions, std::nullopt}, test_.budget);
    std::vector<NodeId> all = held_;
    all.insert(all.end(), assumptions.begin(), assumptions.end());
    ASSERT_EQ(outcome.verdict, test_.satisfiable(all) ? Verdict::Sat : Verdict::Unsat) << outcome.message;
    if (outcome.verdict == Verdict::Sat) {
      EXPECT_TRUE(holdsAll(test_.graph, outcome.model, all));
      return;
    }
    all = held_;
    for (const NodeId failed : outcome.failedAssumptions) {
      EXPECT_NE(std::ranges::find(assumptions, failed), assumptions.end());
      all.push_back(failed);
    }
    EXPECT_FALSE(test_.satisfiable(all)) << "the failed assumptions do not clash";
  }

  RandomCase& test_;
  Session session_;
  std::vector<NodeId> held_;
  std::vector<size_t> scopeStarts_;
};

TEST(Incremental, AnySequenceAnswersAsAFreshSolverDoes) {
  forRandomCases(linearFamilies(), 50, [](RandomCase& test) {
    Settings settings;
    settings.presolve = test.random.chance(0.75);
    settings.localSearch = test.random.chance(0.5);
    Script script(test, settings);
    for (int step = 0; step < 40 && !::testing::Test::HasFailure(); ++step) script.step();
  });
}

}  // namespace
}  // namespace ht::testing
