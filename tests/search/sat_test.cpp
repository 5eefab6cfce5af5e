// The translation to SAT: against the simplex on random problems, and on the circuits that it is for.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <map>

#include "certificate/certified.hpp"
#include "formula/walk.hpp"
#include "kit/random_problem.hpp"
#include "kit/shrink.hpp"
#include "search/circuits.hpp"
#include "search/sat/drup.hpp"
#include "search/solving.hpp"

namespace ht::testing {
namespace {

Settings satAlone() {
  Settings settings = nativeAlone();
  settings.presolve = settings.localSearch = settings.icp = settings.lra = false;
  return settings;
}

Verdict verdictOfSimplex(Graph& graph, std::span<const NodeId> conditions) {
  Settings settings = satAlone();
  settings.lra = true;
  Session session(graph, settings);
  Budget budget;
  return session.solve({conditions, std::nullopt}, budget).verdict;
}

/// Comparisons of two values, either of which may be shifted, mirrored, or a minimum or a maximum.
std::vector<NodeId> randomOrderProblem(Graph& graph, uint64_t seed) {
  Random random(seed);
  const auto constant = [&] { return graph.constant({random.below(3), 2}); };
  const auto term = [&] {
    const NodeId variable = graph.variable("x" + std::to_string(random.below(4)));
    if (seed % 2 == 0 || random.chance(0.5)) return random.chance(0.9) ? variable : constant();
    const NodeId shift = constant();
    return random.chance(0.5) ? graph.make(Op::Complement, {variable}) : graph.make(Op::LukOr, {variable, shift});
  };
  const auto joined = [&](const auto& part) {
    const NodeId first = part();
    const Op op = std::array{Op::Min, Op::Max, Op::GodelImplies}.at(random.below(3));
    return random.chance(0.6) ? first : graph.make(op, {first, part()});
  };
  const auto comparison = [&] {
    const Op op = random.chance(0.6) ? Op::Below : Op::AtMost;
    return graph.make(op, {joined(term), joined(term)});
  };
  std::vector<NodeId> conditions(1 + random.below(6));
  for (NodeId& condition : conditions) condition = joined(comparison);
  return conditions;
}

std::vector<NodeId> randomSatProblem(Graph& graph, uint64_t seed) {
  if (seed % 3 == 0) return randomOrderProblem(graph, seed);
  const Family family = std::array{Family::Lukasiewicz, Family::Godel, Family::LukasiewiczGodel}.at(seed / 3 % 3);
  return RandomProblem(graph, family, seed, {.awkwardConstants = false}).conditions();
}

TEST(SatSearch, AgreesWithTheSimplexWhileConditionsAreAddedAndAssumed) {
  std::map<Verdict, int> counts;
  for (uint64_t seed = 0; seed < 600; ++seed) {
    Graph graph;
    const std::vector<NodeId> conditions = randomSatProblem(graph, seed);
    Session session(graph, satAlone());
    for (size_t added = 0; added < conditions.size(); added += 2) {
      Budget budget;
      const std::span<const NodeId> all = std::span(conditions).first(std::min(added + 3, conditions.size()));
      const Outcome outcome = session.solve({all.subspan(added), std::nullopt}, budget);
      ++counts[outcome.verdict];
      ASSERT_EQ(outcome.stopReason, StopReason::GaveUp) << outcome.message;
      // These problems of order have a small grid, and on it the clauses are exact.
      ASSERT_TRUE(outcome.verdict != Verdict::Unknown || seed % 3 != 0) << seed << '\n' << describe(graph, conditions);
      if (outcome.verdict == Verdict::Unsat) {
        std::vector<NodeId> core = outcome.failedAssumptions;
        core.insert(core.end(), all.begin(), all.begin() + static_cast<std::ptrdiff_t>(added));
        ASSERT_EQ(verdictOfSimplex(graph, core), Verdict::Unsat) << seed << '\n' << describe(graph, core);
      }
      for (const NodeId condition : all.subspan(added).first(std::min<size_t>(2, all.size() - added))) {
        session.add(condition);
      }
    }
  }
  EXPECT_GT(counts[Verdict::Sat], 200);
  EXPECT_GT(counts[Verdict::Unsat], 200);
}

TEST(SatSearch, CertificatesOfRandomProblemsVerify) {
  int refuted = 0;
  for (uint64_t seed = 0; seed < 600; ++seed) {
    Certified one;
    one.settings = satAlone();
    const std::vector<NodeId> conditions = randomSatProblem(one.graph, seed);
    one.state(conditions);
    const CertifiedOutcome found = one.solve();
    if (found.certificate.text.empty()) continue;
    ASSERT_TRUE(one.verifies(found.certificate)) << seed << '\n' << describe(one.graph, conditions);
    refuted += found.outcome.verdict == Verdict::Unsat ? 1 : 0;
  }
  EXPECT_GT(refuted, 100);
}

TEST(SatSearch, TheGridHasRoomForEveryStrictComparison) {
  for (const std::string text : {"0 < a < b < c < d < 1", "1/2 < a < b < c < 1\n!d > b\nd > !c", "a = !a",
                                 "logic godel\n((a -> b) \\/ (b -> c) \\/ (c -> d)) < 1",
                                 "((a & b) /\\ (b & c)) > 0\na < b\nc < a\n(a & c) <= 0"}) {
    EXPECT_EQ(SolvedText(text, satAlone()).outcome.verdict, Verdict::Sat) << text;
  }
}

TEST(SatSearch, SettlesCircuitsInFewConflictsAndCertifiesThem) {
  for (const bool faulty : {false, true}) {
    for (const std::string& text : {addersDiffer(12, faulty), sortersDiffer(9, faulty)}) {
      SolvedText solved(text);
      EXPECT_EQ(solved.outcome.verdict, faulty ? Verdict::Sat : Verdict::Unsat);
      EXPECT_LT(solved.statistics["conflicts"], 10'000U);
      Certified one(text);
      CertifiedOutcome found = one.solve();
      EXPECT_TRUE(one.verifies(found.certificate));
      EXPECT_LT(found.statistics["conflicts"], 10'000U);
    }
  }
}

// Said with connectives, "the outputs differ" once took a second threshold, or left the circuit to interval search.
TEST(SatSearch, TakesNoLongerHoweverOutputsAreSaidToDiffer) {
  const auto conflictsIn = [](const std::string& logic) {
    CircuitText circuit(logic);
    const CircuitText::Wires inputs = CircuitText::inputs("x", 11);
    const CircuitText::Wires left = circuit.sorted(inputs, 0, inputs.size());
    const CircuitText::Wires right = circuit.sorted(inputs, 1, inputs.size());
    std::string same = "1";
    for (size_t index = 0; index < left.size(); ++index) same += " /\\ (" + left[index] + " <-> " + right[index] + ")";
    SolvedText solved(circuit.text + same + " < 1");
    EXPECT_EQ(solved.outcome.verdict, Verdict::Unsat) << logic;
    return solved.statistics["conflicts"];
  };
  const uint64_t plain = SolvedText(sortersDiffer(11, false)).statistics["conflicts"];
  for (const std::string logic : {"godel", "lukasiewicz", "product"}) EXPECT_LT(conflictsIn(logic), 2 * plain) << logic;
}

// Pushing the bound at the top down through every gate once made adders three times as slow.
TEST(SatSearch, PresolveLeavesTheGatesOfAFiniteCircuit) {
  const auto comparisonsIn = [](const std::string& logic) {
    Graph graph;
    Budget budget;
    const std::string text = "logic " + logic + "\n!(a <-> !(b <-> c)) \\/ !(d <-> !(b <-> c))\n";
    const std::vector<NodeId> conditions = readBytes(graph, text, "test", {}, budget).problem.conditions(Role::Hard);
    const std::vector<NodeId> nodes = reachable(graph, Simplifier(graph).presolve(conditions, budget));
    return std::ranges::count_if(nodes, [&](NodeId node) { return graph.traits(node).isComparison(); });
  };
  EXPECT_EQ(comparisonsIn("lukasiewicz(2)"), 1);
  EXPECT_GT(comparisonsIn("lukasiewicz"), 1);
}

TEST(SatSearch, RefutesACircuitBesideConditionsThatItCannotTranslate) {
  EXPECT_EQ(SolvedText(sortersDiffer(6, false) + "SW(x0, x1, x2) >= 1/2", satAlone()).outcome.verdict, Verdict::Unsat);
}

TEST(SatSearch, GoesOnAfterAStopAtAnyPoll) {
  Certified one(addersDiffer(5, false));
  one.settings = satAlone();
  one.inSession([](Session& session) {
    Verdict verdict = Verdict::Unknown;
    int stops = -1;
    for (; verdict == Verdict::Unknown && stops < 1000; ++stops) {
      Budget budget;
      budget.stopAtPoll = stops + 2;
      verdict = session.solve({}, budget).verdict;
    }
    EXPECT_EQ(verdict, Verdict::Unsat);
    EXPECT_GT(stops, 5);
    return 0;
  });
}

TEST(SatProof, StepsThatDoNotFollowAreRefused) {
  using namespace std::string_view_literals;
  search::Derivation given;
  given.meanings.resize(4);
  for (int signs = 0; signs < 8; ++signs) {
    std::vector<search::Lit> clause;
    for (search::Var var = 1; var <= 3; ++var) {
      clause.push_back((signs >> (var - 1) & 1) != 0 ? search::atLeast(var, 1) : search::atMost(var, 0));
    }
    given.addLemma(search::Derivation::Lemma::Kind::Premise, clause);
  }
  Budget budget;
  // The clauses "1 2", "1", "2" and the empty one. The second needs the first.
  const std::string_view proof = "a\2\4\0a\2\0a\4\0a\0"sv;
  EXPECT_FALSE(search::addSatRefutation(given, proof.substr(4), budget));
  EXPECT_EQ(given.lemmas.size(), 8U);
  EXPECT_TRUE(search::addSatRefutation(given, proof, budget));
  EXPECT_EQ(given.lemmas.size(), 12U);
}

}  // namespace
}  // namespace ht::testing
