// Limits that bite at any point, and constants that no machine word holds.
#include "certificate/certified.hpp"
#include "kit/random_problem.hpp"
#include "presolve/simplifier.hpp"
#include "queries/optimize.hpp"

namespace ht::testing {
namespace {

Budget stoppingAt(uint64_t poll) {
  Budget budget;
  budget.stopAtPoll = poll;
  return budget;
}

/// Clauses of three literals over truth values near 0 or 1: enough search for many polls.
std::string searchProblem(const std::string& logic, uint64_t seed) {
  constexpr uint32_t kVariables = 14;
  Random random(seed);
  std::string text = "logic " + logic + '\n';
  const auto variable = [&] { return "x" + std::to_string(random.below(kVariables)); };
  const auto literal = [&] { return random.chance(0.5) ? variable() : "(" + variable() + " -> 1/4)"; };
  for (uint32_t index = 0; index < 4 * kVariables; ++index) {
    text += "(" + literal() + " \\/ " + literal() + ") \\/ (" + literal() + " & " + literal() + ") >= 3/4\n";
    if (index % 2 == 0) text += variable() + " & " + variable() + " <= " + variable() + " \\/ 1/2\n";
  }
  return text;
}

TEST(Faults, StoppingAtAnyPollLeavesASessionThatAnswersRightly) {
  uint64_t stops = 0;
  for (uint64_t seed = 0; seed < 9; ++seed) {
    Certified one(searchProblem(std::array{"lukasiewicz", "godel", "product"}[seed % 3], seed));
    one.settings.presolve = seed % 2 == 0;
    const CertifiedOutcome expected = one.solve();
    ASSERT_TRUE(one.verifies(expected.certificate));
    bool stopped = true;
    for (uint64_t poll = 1; stopped; ++poll, ++stops) {
      one.inSession([&](Session& session) {
        Budget brief = stoppingAt(poll);
        const Outcome first = session.solve({}, brief);
        stopped = first.verdict == Verdict::Unknown;
        EXPECT_TRUE(stopped ? first.message == "interrupted" : first.verdict == expected.outcome.verdict);
        EXPECT_EQ(session.solve({}, one.budget).verdict, expected.outcome.verdict)
            << "seed " << seed << ", poll " << poll;
      });
    }
  }
  EXPECT_GT(stops, 27U);
}

TEST(Faults, StoppingAtAnyPollOfABoundLeavesAnEnclosureAndThenTheSameBound) {
  uint64_t stops = 0;
  for (uint64_t seed = 0; seed < 40; ++seed) {
    Certified one;
    RandomProblem random(one.graph, kFamilies[seed % 4], seed);
    one.state(std::array{random.condition(), random.condition()});
    const Objective objective{random.formula(), Direction::Maximize};
    const Extreme expected =
        one.inSession([&](Session& session) { return optimize(session, objective, {}, one.budget); });
    bool stopped = true;
    for (uint64_t poll = 1; stopped; ++poll, ++stops) {
      one.inSession([&](Session& session) {
        Budget brief = stoppingAt(poll);
        const Extreme first = optimize(session, objective, {}, brief);
        stopped = first.verdict == Verdict::Unknown;
        const Extreme second = optimize(session, objective, {}, one.budget);
        ASSERT_EQ(second.verdict, expected.verdict) << "seed " << seed << ", poll " << poll;
        EXPECT_TRUE(
            expected.verdict == Verdict::Unsat ||
            (first.value >= expected.value && second.value == expected.value && second.attained == expected.attained));
      });
    }
  }
  EXPECT_GT(stops, 100U);
}

TEST(Faults, StoppingAtAnyPollGivesAWholeCertificateOrNone) {
  Certified one(searchProblem("lukasiewicz", 3));
  CertifiedOutcome found;
  uint64_t poll = 0;
  while (found.certificate.text.empty()) {
    one.budget = stoppingAt(++poll);
    found = one.solve();
    ASSERT_NE(found.certificate.text.empty(), found.certificate.whyNone.empty());
  }
  EXPECT_GT(poll, 2U);
  one.budget = {};
  EXPECT_TRUE(one.verifies(found.certificate));
}

void expectCertified(const std::string& text, Verdict verdict) {
  for (const bool presolve : {false, true}) {
    Certified one(text);
    one.settings.presolve = presolve;
    EXPECT_EQ(one.inSession([&](Session& session) { return session.solve({}, one.budget); }).verdict, verdict)
        << text.substr(0, 80);
    if (presolve) continue;
    const CertifiedOutcome found = one.solve();
    EXPECT_EQ(found.outcome.verdict, verdict) << text.substr(0, 80);
    EXPECT_TRUE(one.verifies(found.certificate));
  }
}

TEST(Faults, TheThousandthDigitOfAConstantDecides) {
  Random random(1);
  std::string digits = "7";
  while (digits.size() < 1000) digits += static_cast<char>('1' + random.below(9));
  const Rational step = Rational(1, 10).pow(1000);
  const Rational low = Rational::fromString(digits).value() * step;
  for (const auto& [logic, both] : {std::pair("lukasiewicz", 2 * low - 1), {"godel", low}, {"product", low * low}}) {
    const std::string text = std::string("logic ") + logic + "\nx >= 0." + digits + "\ny >= x\nx & y <= ";
    expectCertified(text + both.toString(), Verdict::Sat);
    expectCertified(text + (both - step).toString(), Verdict::Unsat);
  }
}

TEST(Faults, TwoHundredPrimeDenominatorsDecideExactly) {
  std::vector<int64_t> primes;
  for (int64_t number = 211; primes.size() < 200; ++number) {
    int64_t divisor = 2;
    while (number % divisor != 0) ++divisor;
    if (divisor == number) primes.push_back(number);
  }
  for (const std::string logic : {"lukasiewicz", "godel", "product"}) {
    std::string text = "logic " + logic + "\nx0 = 1\n";
    Rational reached = 1;
    for (size_t index = 0; index < primes.size(); ++index) {
      const Rational degree(primes[index] - 1, primes[index]);
      text += "x" + std::to_string(index) + " -> x" + std::to_string(index + 1) + " >= " + degree.toString() + '\n';
      reached = logic == "product" ? reached * degree
                : logic == "godel" ? std::min(reached, degree)
                                   : reached + degree - 1;
    }
    expectCertified(text + "x200 <= " + reached.toString(), Verdict::Sat);
    expectCertified(text + "x200 < " + reached.toString(), Verdict::Unsat);
  }
}

TEST(Faults, ALimitThatHasPassedStopsReadingPresolveAndChecking) {
  std::string text;
  for (int index = 0; index < 3000; ++index) text += "0.5;1;SW(a" + std::to_string(index) + ",b)\n";
  Certified one(text);
  const std::string certificate = one.solve().certificate.text;
  one.budget.limitSeconds(0);
  Graph other;
  EXPECT_THROW(readBytes(other, text, "problem", {}, one.budget), Stopped);
  EXPECT_THROW(Simplifier(one.graph).presolve(one.problem.conditions(Role::Hard), one.budget), Stopped);
  EXPECT_THROW(one.check(certificate), Stopped);
  EXPECT_EQ(one.solve().outcome.message, "time limit");
}

}  // namespace
}  // namespace ht::testing
