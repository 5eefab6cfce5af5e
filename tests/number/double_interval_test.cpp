#include "number/double_interval.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "support/random.hpp"

namespace ht {
namespace {

bool enclosesExactly(DoubleInterval range, const Rational& value) {
  return (range.low == -DoubleInterval::kInfinity || Rational::fromDouble(range.low) <= value) &&
         (range.high == DoubleInterval::kInfinity || value <= Rational::fromDouble(range.high));
}

DoubleInterval randomDoubleInterval(Random& random) {
  constexpr std::array kExponents = {0, 0, 0, -1, -30, -530, -1060, 510, 1015};
  const auto draw = [&] {
    const double fraction = (static_cast<double>(random.below(41)) - 20) / 7;
    return std::ldexp(fraction, kExponents.at(random.below(kExponents.size())));
  };
  const double first = draw();
  return hullOf(DoubleInterval::point(first), DoubleInterval::point(random.chance(0.3) ? first : draw()));
}

TEST(DoubleInterval, EnclosesEveryResultAlsoPastOverflowAndUnderflow) {
  Random random(1);
  for (int round = 0; round < 3000; ++round) {
    const DoubleInterval a = randomDoubleInterval(random);
    const DoubleInterval b = randomDoubleInterval(random);
    for (const Rational& x : {Rational::fromDouble(a.low), Rational::fromDouble(a.high)}) {
      for (const uint64_t exponent : {0, 2, 3}) ASSERT_TRUE(enclosesExactly(a.pow(exponent), x.pow(exponent))) << round;
      for (const Rational& y : {Rational::fromDouble(b.low), Rational::fromDouble(b.high)}) {
        ASSERT_TRUE(enclosesExactly(a + b, x + y) && enclosesExactly(a - b, x - y)) << round;
        ASSERT_TRUE(enclosesExactly(a * b, x * y)) << round;
        if (y.isZero()) continue;
        ASSERT_TRUE(enclosesExactly(a / b, x / y) && enclosesExactly(DoubleInterval::around(x / y), x / y)) << round;
      }
    }
  }
}

TEST(DoubleInterval, WidensOnlyWhatItMust) {
  const DoubleInterval unit{0, 1};
  const DoubleInterval exact = DoubleInterval::point(1) - unit * unit.pow(1000) * DoubleInterval::around({3, 4});
  EXPECT_EQ(exact.low, 0.25);
  EXPECT_EQ(exact.high, 1);
  const DoubleInterval third = DoubleInterval::around({1, 3});
  EXPECT_EQ(std::nextafter(third.low, 1), third.high);
  EXPECT_TRUE((DoubleInterval::whole() * DoubleInterval()).isZero());
  EXPECT_EQ((unit / unit).low, 0);
  EXPECT_EQ((unit / unit).high, DoubleInterval::kInfinity);
}

TEST(DoubleInterval, EnclosesCurvedFunctions) {
  const DoubleInterval e = DoubleInterval::point(1).exp();
  EXPECT_TRUE(enclosesExactly(e, Rational::ofDecimal(271828182845904523, 17)));
  EXPECT_EQ(std::nextafter(e.low, 3), e.high);
  EXPECT_TRUE(e.log().contains(1));
  EXPECT_TRUE(DoubleInterval::point(2).sqrt().pow(2).contains(2));
  EXPECT_EQ(DoubleInterval::point(-1e6).exp().low, 0);
  EXPECT_GT(DoubleInterval::point(-1e6).exp().high, 0);
}

}  // namespace
}  // namespace ht
