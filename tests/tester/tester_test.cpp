// $HALFTRUTH_TESTER_SECONDS runs the tester for that long, and $HALFTRUTH_TESTER_SEED says where it starts.
#include <gtest/gtest.h>

#include <chrono>
#include <cstdlib>
#include <iostream>

#include "kit/z3_oracle.hpp"
#include "tester/script.hpp"

namespace ht::testing {
namespace {

uint64_t numberFromEnvironment(const char* name) {
  const char* text = std::getenv(name);
  return text == nullptr ? 0 : std::strtoull(text, nullptr, 10);
}

std::string shrunkFailure(Script& script) {
  Tally ignored;
  script.shrink([&] { return !play(script, ignored).empty(); });
  return play(script, ignored) + '\n' + script.describe();
}

TEST(Tester, RandomCallsAgreeWithZ3AndTheChecker) {
  SKIP_WITHOUT_Z3();
  constexpr uint64_t kUsualScripts = 100;
  const std::chrono::seconds duration(numberFromEnvironment("HALFTRUTH_TESTER_SECONDS"));
  const uint64_t first = numberFromEnvironment("HALFTRUTH_TESTER_SEED");
  const auto end = std::chrono::steady_clock::now() + duration;
  Tally tally;
  uint64_t seed = first;
  for (; duration.count() > 0 ? std::chrono::steady_clock::now() < end : seed < first + kUsualScripts; ++seed) {
    if (seed % 1000 == 0) std::cout << "at seed " << seed << '\n' << std::flush;
    Script script(kFamilies[seed % kFamilies.size()], seed);
    const std::string failure = play(script, tally);
    EXPECT_TRUE(failure.empty()) << "seed " << seed << ": " << failure.substr(0, failure.find('\n'))
                                 << "\nshrunk: " << shrunkFailure(script);
  }
  std::cout << seed - first << " scripts, " << tally.queries << " queries (" << tally.unknown << " stopped or open), "
            << tally.refutationsConfirmed << " refutations confirmed by Z3, " << tally.certificates
            << " certificates verified\n";
  EXPECT_GT(tally.refutationsConfirmed, 0U);
  EXPECT_GT(tally.certificates, 0U);
}

TEST(Tester, ShrinksAFailureToTheCallsBehindIt) {
  const auto has = [](const Script& script, Call::Kind kind) {
    return std::ranges::find(script.calls, kind, &Call::kind) != script.calls.end();
  };
  Script script(Family::Lukasiewicz, 1);
  script.calls.push_back({Call::Kind::Push, Graph::kOne, Graph::kOne, {}, 0, 0});
  script.calls.push_back({Call::Kind::Core, Graph::kOne, Graph::kOne, {}, 0, 3});
  script.shrink([&] { return has(script, Call::Kind::Push) && has(script, Call::Kind::Core); });
  ASSERT_EQ(script.calls.size(), 2U);
  EXPECT_EQ(script.calls[0].stopAtPoll + script.calls[1].stopAtPoll, 0U);
}

}  // namespace
}  // namespace ht::testing
