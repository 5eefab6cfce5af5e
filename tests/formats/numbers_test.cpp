#include "formats/reading.hpp"
#include "formats/text/number_text.hpp"
#include "support/random.hpp"

namespace ht::testing {
namespace {

TEST(NumberText, EveryFormIsExact) {
  for (const char* quarter : {"0.25", ".25", "1/4", "1 / 4", "2.5e-1", "25E-2", "0.025e+1", "25%", "+0.25", "0.5/2",
                              "0.250000000000000000000000", "000000000000000000001/4"}) {
    EXPECT_EQ(parseNumber(quarter), Rational(1, 4)) << quarter;
  }
  EXPECT_EQ(parseNumber("-12."), -12);
  EXPECT_EQ(parseNumber("1e-40").toString(), "1/1" + std::string(40, '0'));
  EXPECT_EQ(parseNumber("9999999999999999999").toString(), "9999999999999999999");
  for (const char* bad : {"", ".", "-", "e5", "1e", "1/", "1/0", "0,5", "1/2%", "nan", "0x1", "1 2"}) {
    EXPECT_THROW(parseNumber(bad), InputError) << bad;
  }
}

TEST(NumberText, LimitsAreRefusedByName) {
  EXPECT_TRUE(isRefused("0;1e-999999999;x", "1:5", "limit of ±10000"));
  EXPECT_TRUE(isRefused("x > 0e" + std::string(100, '9'), "1:7", "limit of ±10000"));
  EXPECT_TRUE(isRefused("x > ." + std::string(10'001, '3'), "1:5", "the limit is 10000"));
  EXPECT_TRUE(isRefused("x^1000001", "1:3", "limit of 1000000"));
  EXPECT_TRUE(isRefused("4294967297*x", "1:1", "limit of 1000000"));
  EXPECT_EQ(errorsOf("1e-10000 < x^1000000 < ." + std::string(10'000, '3')), "accepted");
}

TEST(NumberText, WritingPrefersShortDecimals) {
  for (const char* text :
       {"0", "1", "0.25", "1/3", "-1.5", "12.75", "1e-40", "0.19999999999999996", "1/1024", "0.001"}) {
    EXPECT_EQ(numberText(parseNumber(text)), text);
  }
  Random random(1);
  for (int round = 0; round < 2000; ++round) {
    const Rational denominator = Rational(2).pow(random.below(70)) * Rational(5).pow(random.below(70));
    const Rational value = Rational(int64_t{random.below(2000)} - 1000, 1 + random.below(3)) / denominator;
    EXPECT_EQ(parseNumber(numberText(value)), value) << numberText(value);
  }
}

TEST(NumberText, NumbersAtTheLimitsAreWrittenWithinThem) {
  for (const std::string& text : {std::string("1e-10000"), "." + std::string(10'000, '3'), std::string("0.001e-10000"),
                                  std::string("1e-10000/3"), std::string("1e10000")}) {
    const Rational value = parseNumber(text);
    EXPECT_EQ(parseNumber(numberText(value)), value);
  }
}

TEST(FloatNoise, IsReadExactlyAndNoted) {
  const Text text("0;1;y\n0.19999999999999996;1;x");
  EXPECT_TRUE(contains(text.conditions(), "LE(4999999999999999/25000000000000000,x)"));
  const Diagnostic noise = text.reading.floatNoise.value_or(Diagnostic{});
  EXPECT_EQ(noise.line, 2U);
  EXPECT_TRUE(contains(noise.message, "--round-constants 9 reads it as 0.2"));
  for (const std::string noisy : {"0.30000000000000004", "5.551115123125783e-17", "0.9999999999999999"}) {
    EXPECT_TRUE(Text("x > " + noisy).reading.floatNoise) << noisy;
  }
  for (const std::string meant : {"0.999999999999", "1e-40", "0.70710678118654753", "0.2000000000000000000"}) {
    EXPECT_FALSE(Text("x > " + meant).reading.floatNoise) << meant;
  }
}

TEST(FloatNoise, RoundingComesBeforeTheRangeCheck) {
  const ReadOptions rounded{.format = {}, .logic = {}, .roundPlaces = 9, .resolution = {}};
  const std::string noisy = "-1e-17;1.0000000000000002;TW(0.19999999999999996,0.0000000005)";
  const Text text(noisy, rounded);
  EXPECT_EQ(text.conditions(), Text("0;1;TW(0.2,1e-9)").conditions());
  EXPECT_FALSE(text.reading.floatNoise);
  EXPECT_TRUE(isRefused(noisy, "1:1", "--round-constants"));
}

}  // namespace
}  // namespace ht::testing
