// Random problems, decided by Z3 and by the native engine with each of its parts turned off in turn.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <map>

#include "kit/random_problem.hpp"
#include "kit/shrink.hpp"
#include "kit/z3_oracle.hpp"
#include "queries/session.hpp"

namespace ht::testing {
namespace {

struct Variant {
  std::string_view name;
  void (*adjust)(Settings&);
  /// Whether the second half of the conditions is assumed rather than added.
  bool assumes = false;
};

const std::vector<Variant> kOneThread = {
    {"default", [](Settings& /*settings*/) {}},
    {"local search off", [](Settings& settings) { settings.localSearch = false; }},
    {"presolve off", [](Settings& settings) { settings.presolve = false; }},
    {"box search alone", [](Settings& only) { only.presolve = only.localSearch = only.lra = false; }},
    {"case search alone", [](Settings& only) { only.presolve = only.localSearch = only.icp = false; }},
    {"under assumptions", [](Settings& settings) { settings.localSearch = false; }, true}};

const std::vector<Variant> kTwoThreads = {
    {"two threads", [](Settings& settings) { settings.threads = 2; }},
    {"two threads, presolve off", [](Settings& settings) { settings.threads = 2, settings.presolve = false; }}};

uint64_t numberFromEnvironment(const char* name, uint64_t otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoull(text) : otherwise;
}

bool isNonlinear(const Graph& graph, std::span<const NodeId> conditions) {
  unsigned arithmetic = kOrderOnly;
  for (const NodeId condition : conditions) arithmetic |= graph.arithmetic(condition);
  return arithmetic == kSumsAndProducts;
}

/// The short time may run out, and the engine may say that its methods end here. Any other reason is a fault.
bool isExcusedWhenNonlinear(const Outcome& unknown) {
  return unknown.timedOut() ||
         (unknown.stopReason == StopReason::GaveUp && unknown.message.find("nonlinear") != std::string::npos);
}

TEST(NonlinearExcuses, AreOnlyTimeAndTheLimitsOfTheMethods) {
  EXPECT_TRUE(isExcusedWhenNonlinear(Outcome::unknown(Stopped(StopReason::TimeLimit))));
  EXPECT_FALSE(isExcusedWhenNonlinear(Outcome::unknown(Stopped::internalError("a nonlinear model failed its check"))));
  EXPECT_FALSE(isExcusedWhenNonlinear(Outcome::unknown(Stopped(StopReason::MemoryLimit))));
  EXPECT_FALSE(isExcusedWhenNonlinear(Outcome::unknown("too many clauses")));
  EXPECT_FALSE(isExcusedWhenNonlinear(Outcome()));
}

/// One seed of one variant.
struct Attempt {
  /// Works on a copy of the graph, so that attempts do not affect each other.
  [[nodiscard]] Outcome solve(Graph graph, std::span<const NodeId> conditions) const {
    Settings settings;
    settings.seed = seed;
    settings.externalFallback = false;
    variant.adjust(settings);
    Session session(graph, settings);
    const size_t added = variant.assumes ? conditions.size() / 2 : conditions.size();
    for (const NodeId condition : conditions.first(added)) session.add(condition);
    Budget budget;
    budget.limitSeconds(isNonlinear(graph, conditions) ? 0.03 : seconds);
    return session.solve({conditions.subspan(added), std::nullopt}, budget);
  }

  /// What is wrong with the engine's answer; empty if nothing is.
  std::string fault(const Graph& graph, std::span<const NodeId> conditions, Verdict expected, Verdict& got) const {
    try {
      const Outcome outcome = solve(graph, conditions);
      got = outcome.verdict;
      if (got == Verdict::Unknown) {
        return isNonlinear(graph, conditions) && isExcusedWhenNonlinear(outcome) ? "" : "UNKNOWN: " + outcome.message;
      }
      if (!outcome.exact) return "an inexact answer";
      if (got == Verdict::Unsat) return expected == Verdict::Sat ? "UNSAT, where Z3 says SAT" : "";
      Budget unlimited;
      Evaluator evaluator(graph, outcome.model, unlimited);
      const auto holds = [&](NodeId condition) { return evaluator.holds(condition); };
      if (!isAdmissible(graph, outcome.model) || !std::all_of(conditions.begin(), conditions.end(), holds)) {
        return "a model that is none";
      }
      return expected == Verdict::Unsat ? "a model, where Z3 says UNSAT" : "";
    } catch (const std::exception& error) {
      return std::string("an exception: ") + error.what();
    }
  }

  [[nodiscard]] std::string shrunk(Graph graph, const std::vector<NodeId>& conditions, const std::string& found) const {
    const Attempt hasty{variant, seed, 0.2};
    const auto failsAlike = [&](std::span<const NodeId> smaller) {
      Verdict got = Verdict::Unknown;
      return hasty.fault(graph, smaller, Z3Oracle::shared().decide(graph, smaller), got) == found;
    };
    return describe(graph, shrink(graph, conditions, failsAlike));
  }

  const Variant& variant;
  uint64_t seed;
  double seconds = 10;
};

ProblemShape shapeFor(Family family, uint64_t seed) {
  if (family == Family::Product || family == Family::Mixed || seed % 8 != 0) return {};
  return {.maxVariables = 10, .maxConditions = 14, .maxDepth = 4};
}

void compareWithZ3(Family family, const std::vector<Variant>& variants, uint64_t count) {
  constexpr int kMostFailuresShown = 3;
  const uint64_t firstSeed = numberFromEnvironment("HALFTRUTH_SEED", 0);
  std::map<Verdict, uint64_t> byZ3;
  uint64_t leftOpen = 0;
  int failures = 0;
  for (uint64_t seed = firstSeed; seed < firstSeed + count; ++seed) {
    Graph graph;
    const std::vector<NodeId> conditions = RandomProblem(graph, family, seed, shapeFor(family, seed)).conditions();
    const Verdict expected = Z3Oracle::shared().decide(graph, conditions);
    ++byZ3[expected];
    for (const Variant& variant : variants) {
      const Attempt attempt{variant, seed};
      Verdict got = Verdict::Unknown;
      const std::string fault = attempt.fault(graph, conditions, expected, got);
      if (got == Verdict::Unknown && &variant == variants.data()) ++leftOpen;
      if (fault.empty()) continue;
      ADD_FAILURE() << nameOf(family) << ", seed " << seed << ", " << variant.name << ": " << fault << "\n"
                    << attempt.shrunk(graph, conditions, fault);
      if (++failures == kMostFailuresShown) return;
      break;
    }
  }
  std::cout << nameOf(family) << ": Z3 says SAT to " << byZ3[Verdict::Sat] << ", UNSAT to " << byZ3[Verdict::Unsat]
            << " and nothing to " << byZ3[Verdict::Unknown] << "; halftruth leaves " << leftOpen << " open\n";
  if (count < 100) return;
  EXPECT_GT(std::min(byZ3[Verdict::Sat], byZ3[Verdict::Unsat]), count / 8) << "the problems are lopsided";
  EXPECT_LT(leftOpen, count / 2);
}

class RandomProblems : public ::testing::TestWithParam<Family> {
 protected:
  const uint64_t count = numberFromEnvironment("HALFTRUTH_PROBLEMS", 600);
};

TEST_P(RandomProblems, EachPartAgreesWithZ3) {
  SKIP_WITHOUT_Z3();
  compareWithZ3(GetParam(), kOneThread, count);
}

TEST_P(RandomProblems, TwoThreadsAgreeWithZ3) {
  SKIP_WITHOUT_Z3();
  compareWithZ3(GetParam(), kTwoThreads, (count + 2) / 3);
}

INSTANTIATE_TEST_SUITE_P(Families, RandomProblems, ::testing::ValuesIn(kFamilies),
                         [](const auto& each) { return std::string(nameOf(each.param)); });

}  // namespace
}  // namespace ht::testing
