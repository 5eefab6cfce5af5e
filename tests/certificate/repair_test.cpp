// Certificates for the least cost of a repair.
#include "queries/repair.hpp"

#include "certificate/certified.hpp"
#include "kit/random_problem.hpp"
#include "queries/relax.hpp"

namespace ht::testing {
namespace {

std::vector<SoftConstraint> softsOf(const Problem& problem) {
  std::vector<SoftConstraint> softs;
  for (const Statement& statement : problem.statements) {
    if (statement.role == Role::Soft) softs.push_back({statement.condition, statement.weight});
  }
  return softs;
}

/// Empty where the hard statements clash.
Certificate repairCertificate(Certified& problem, bool widening) {
  const std::vector<SoftConstraint> softs = softsOf(problem.problem);
  return problem.inSession([&](Session& session) {
    if (widening) {
      const Relaxation found = relax(session, softs, problem.budget);
      if (!found.model) return Certificate();
      return certifyRepair(session, softs, {true, found.lowerBound, found.attained, *found.model}, problem.budget);
    }
    const Repair found = repair(session, softs, problem.budget);
    if (!found.model) return Certificate();
    return certifyRepair(session, softs, {false, found.cost, true, *found.model}, problem.budget);
  });
}

TEST(RepairCertificates, StateTheLeastCost) {
  Certified problem("y <= x\nsoft 3: x <= 0.2\nsoft 2: x >= 0.5\nsoft 2: y >= 0.4");
  using Claims = std::vector<std::string>;
  EXPECT_EQ(problem.check(repairCertificate(problem, false).text).claims,
            Claims{"the least cost of dropping statements is 3"});
  EXPECT_EQ(problem.check(repairCertificate(problem, true).text).claims,
            Claims{"the least cost of widening bounds is 4/5"});
}

TEST(RepairCertificates, AreRejectedForOtherWeightsAndWithoutAHardStatement) {
  const std::string softs = "soft 3: x <= 0.2\nsoft 2: x >= 0.5\n";
  Certified problem("y <= x\n" + softs + "soft 2: y >= 0.4");
  for (const bool widening : {false, true}) {
    const std::string text = repairCertificate(problem, widening).text;
    EXPECT_FALSE(Certified("y <= x\n" + softs + "soft 1/2: y >= 0.4").check(text).verified);
    EXPECT_FALSE(Certified(softs + "soft 2: y >= 0.4").check(text).verified);
  }
}

TEST(RepairCertificates, OfRandomProblemsVerify) {
  int costly = 0;
  for (uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    Certified problem;
    problem.state(RandomProblem(problem.graph, seed % 3 == 0 ? Family::Godel : Family::Lukasiewicz, seed).conditions());
    int64_t count = 0;
    for (Statement& statement : problem.problem.statements) {
      if (count % 4 != 1) statement.role = Role::Soft;
      statement.weight = 1 + count++ % 3;
    }
    const Certificate certificate = repairCertificate(problem, seed % 2 == 0);
    if (certificate.text.empty() && certificate.whyNone.empty()) continue;
    ASSERT_TRUE(problem.verifies(certificate));
    costly += static_cast<int>(certificate.text.find("ing 0 ") == std::string::npos);
  }
  EXPECT_GT(costly, 20);
}

}  // namespace
}  // namespace ht::testing
