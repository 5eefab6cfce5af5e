#include "number/log_number.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "kit/print.hpp"
#include "support/random.hpp"

namespace ht {
namespace {

LogNumber logOf(const Rational& value) { return LogNumber::log2(value); }

/// Built from few factors, so that large bases often share some.
Rational drawSmoothRational(Random& random) {
  constexpr std::array<int64_t, 8> kFactors = {2, 3, 10, 251, 257, 65537, 1'000'003, 2305843009213693951};
  Rational value = 1;
  for (uint32_t count = random.below(6); count > 0; --count) {
    const Rational factor = kFactors[random.below(kFactors.size())];
    value *= random.chance(0.6) ? factor : factor.inverse();
  }
  return value;
}

TEST(LogNumber, OrdersAsTheNumbersThemselves) {
  Random random(1);
  for (int round = 0; round < 2000; ++round) {
    const Rational a = drawSmoothRational(random);
    const Rational b = drawSmoothRational(random);
    const Rational nudge = 1 + Rational(1, 10).pow(random.below(60)) * (random.chance(0.5) ? 0 : 1);
    const Rational c = random.chance(0.5) ? a * a * b * nudge : a * a * b / nudge;
    const LogNumber left = logOf(a) * 2 + logOf(b);
    ASSERT_TRUE((left <=> logOf(c)) == (a * a * b <=> c)) << left.toString() << " and " << c.toString();
    ASSERT_EQ((left - logOf(c)).sign(), (a * a * b - c).sign());
    ASSERT_EQ(left.reduced(), left);
    ASSERT_EQ(LogNumber::fromString(left.toString())->hash(), left.hash());
    ASSERT_NEAR(left.toDouble(), std::log2((a * a * b).toDouble()), 1e-9);
  }
}

TEST(LogNumber, SplitsOffSmallPrimes) {
  EXPECT_EQ(logOf(Rational(3, 8)).toString(), "-3+1*L3");
  EXPECT_EQ((logOf(Rational(9, 20)) * Rational(1, 2)).toString(), "-1+1*L3-1/2*L5");
  EXPECT_TRUE((logOf(15) - logOf(3) - logOf(5)).terms().empty());
  EXPECT_THROW(logOf(0), std::domain_error);
}

TEST(LogNumber, ReducesToCoprimeBasesThatAreNoPowers) {
  EXPECT_EQ(logOf(Rational(257).pow(90)).reduced().toString(), "0+90*L257");
  EXPECT_EQ((logOf(257 * 263) - logOf(263 * 263 * 269)).reduced().toString(), "0+1*L257-1*L263-1*L269");
}

TEST(LogNumber, AddsItself) {
  LogNumber number = logOf(6);
  number.addScaled(number, 2);
  EXPECT_EQ(number, logOf(216));
}

TEST(LogNumber, SignSurvivesCoefficientsBeyondDoubles) {
  for (const Rational& scale : {Rational(10).pow(400), Rational(1, 10).pow(400), Rational(1, 2).pow(1073)}) {
    EXPECT_EQ(((logOf(9) - logOf(7)) * scale).sign(), 1);
    EXPECT_LT(logOf(3) * scale, LogNumber(scale * Rational(159, 100)));
  }
}

TEST(LogNumber, EnclosesTightly) {
  const LogNumber number = logOf(Rational(5, 7)) * 1'000'000'007;
  for (const uint32_t bits : {0, 10, 127, 1000}) {
    const auto [low, high] = number.enclose(bits);
    EXPECT_TRUE(LogNumber(low) < number && number < LogNumber(high));
    EXPECT_LE(high - low, Rational(1, 2).pow(bits));
  }
  EXPECT_NEAR(logOf(1 - Rational(1, 10).pow(40)).toDouble() * 1e40, -1 / std::log(2), 1e-12);
}

TEST(LogNumber, RefusesBadText) {
  for (const char* text : {"", "L3", "0+L3", "0+1*L", "0+1*L0", "0+1*L1/3", "0+1*L3+", "0+-1*L3", "0+1*L3x"}) {
    EXPECT_FALSE(LogNumber::fromString(text)) << text;
  }
}

}  // namespace
}  // namespace ht
