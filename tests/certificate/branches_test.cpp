// Refutations by branch and bound.
#include <utility>

#include "certificate/certified.hpp"
#include "certificate/format.hpp"
#include "kit/random_network.hpp"
#include "linear/lp_noise.hpp"
#include "queries/optimize.hpp"
#include "search/bnb/branch_and_bound.hpp"
#include "search/proof/writer.hpp"

namespace ht::testing {
namespace {

std::optional<search::BranchingProof> refuteByBranches(Certified& one, const std::vector<NodeId>& conditions) {
  bnb::BranchAndBound tree(bnb::Network::of(one.graph, conditions, std::nullopt, one.budget).value(), false, true);
  while (!tree.run(1'000'000, one.budget)) {
  }
  if (tree.best() != nullptr) return std::nullopt;
  return search::BranchingProof{tree.network().origins, tree.refutation(one.budget)};
}

Certificate claimOfUnsat(Certified& one, search::BranchingProof proof) {
  certify::Writer writer(one.graph, one.budget);
  writer.line("claim unsatisfiable");
  search::Derivation derivation;
  derivation.branching = std::move(proof);
  writer.refutation(derivation);
  return {writer.finish(), {}};
}

/// The proof that nothing passes an attained maximum must not also show that nothing reaches it.
TEST(Branches, ProveThatNothingIsBeyondAnExtremeAndNoMore) {
  uint64_t splits = 0;
  uint64_t misused = 0;
  for (uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Certified one;
    ExtremeProblem problem =
        seed % 50 == 49 ? denseNetwork(one.graph, 2, 6, 2, seed) : randomExtremeProblem(one.graph, seed);
    one.state(problem.conditions);
    const bool greatest = seed / 4 % 2 == 0;
    const Objective objective{problem.formula, greatest ? Direction::Maximize : Direction::Minimize};
    const Extreme end = one.inSession([&](Session& session) { return optimize(session, objective, {}, one.budget); });
    const auto beyond = [&](bool strictly) {
      return certificate::beyond(one.graph, problem.formula, end.value, greatest, strictly).value();
    };
    std::optional<LpNoise> noise;
    if (seed % 3 == 0) noise.emplace(seed, 1e-3);
    problem.conditions.push_back(end.verdict == Verdict::Sat ? beyond(end.attained) : Graph::kOne);
    one.state(problem.conditions);
    std::optional<search::BranchingProof> proof = refuteByBranches(one, problem.conditions);
    ASSERT_TRUE(proof.has_value());
    EXPECT_TRUE(one.verifies(claimOfUnsat(one, *proof)));
    splits += static_cast<uint64_t>(proof->steps.find("split") != std::string::npos);
    if (end.verdict != Verdict::Sat || !end.attained) continue;

    const NodeId strict = std::exchange(problem.conditions.back(), beyond(false));
    EXPECT_FALSE(refuteByBranches(one, problem.conditions).has_value());
    one.state(problem.conditions);
    for (search::BranchingProof::Origin& origin : proof->origins) {
      if (origin.node == strict && origin.demand) origin.node = problem.conditions.back();
    }
    EXPECT_FALSE(one.check(claimOfUnsat(one, *proof).text).verified);
    ++misused;
  }
  EXPECT_GT(splits, 10U);
  EXPECT_GT(misused, 100U);
}

TEST(Branches, CertifyABoundJustBeyondANetworksMaximum) {
  Certified one;
  const ExtremeProblem network = denseNetwork(one.graph, 3, 8, 2, 1);
  one.state(network.conditions);
  one.inSession([&](Session& session) {
    const Extreme end = optimize(session, {network.formula, Direction::Maximize}, {}, one.budget);
    const NodeId goal =
        one.graph.make(Op::AtMost, {network.formula, one.graph.constant(end.value.rational() + Rational(1, 1000))});
    const Certificate certificate = certifyValid(session, {goal, false}, one.budget);
    EXPECT_TRUE(certificate.text.starts_with("halftruth certificate 2\n"));
    EXPECT_NE(certificate.text.find("refutation branches"), std::string::npos);
    EXPECT_TRUE(one.verifies(certificate));
  });
}

TEST(Branches, EachStepIsChecked) {
  const std::string proof =
      "halftruth certificate 2\nclaim unsatisfiable\nrefutation branches\n"
      "node 1 variable x\nnode 2 N 1\nnode 3 TM 1 2\nnode 4 constant 1/2\nnode 5 LT 4 3\n"
      "unfold 1\nunfold 2\nunfold 3\ntrue 5\n"
      "split 1 <= 1/2\nbound 3 <= 1/2 by operands\nclose by 4 1\n"
      "bound 2 > 0 by 2 -1\nclose by 4 1 3 1 2 -1\nend\n";
  Certified one("x /\\ ~x > 1/2");
  EXPECT_TRUE(one.verifies({proof, {}}));
  const std::vector<std::array<std::string, 3>> faults{
      {"true 5", "false 5", "premises"},
      {"unfold 2\n", "", "not unfolded"},
      {"unfold 2\n", "unfold 1\n", "already"},
      {"split 1 <= 1/2", "split 1 <= 3/5", "does not follow"},
      {"split 1 <= 1/2", "split 1 < 1/2", "does not follow"},
      {"split 1 <= 1/2", "split 9 <= 1/2", "out of range"},
      {"bound 3 <= 1/2", "bound 3 < 1/2", "does not follow"},
      {"bound 3 <= 1/2", "bound 2 <= 1/2", "no maximum"},
      {"close by 4 1\n", "close by 4 -1\n", "no contradiction"},
      {"close by 4 1\n", "close by\n", "no contradiction"},
      {"close by 4 1\n", "close by 1 1\n", "no equation"},
      {"by 2 -1\nclose", "by 2 1\nclose", "does not follow"},
      {"close by 4 1 3 1 2 -1\n", "", "step"},
  };
  for (const auto& [from, to, reason] : faults) {
    std::string text = proof;
    const CheckReport report = one.check(text.replace(text.find(from), from.size(), to));
    EXPECT_FALSE(report.verified) << to;
    EXPECT_NE(report.reason.find(reason), std::string::npos) << to << ": " << report.reason;
  }
}

}  // namespace
}  // namespace ht::testing
