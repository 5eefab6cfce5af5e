#include "number/real.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "kit/print.hpp"
#include "support/random.hpp"

namespace ht {
namespace {

Real readReal(std::string_view text) { return Real::fromString(text).value(); }

const Rational kTiny = Rational(1, 10).pow(200);

TEST(Real, ProductsOfPowersAreClosedAndComeOutRational) {
  const Real root = Real::exp2(Rational(-1, 2));
  EXPECT_EQ(root.toString(), "2^(-1/2)");
  EXPECT_EQ(root.toDouble(), std::sqrt(0.5));
  for (const Real& half : {root * root, root.pow(2), root / (root * 2), (1 - (1 - root)) * root}) {
    ASSERT_TRUE(half.isRational());
    EXPECT_EQ(half.rational(), Rational(1, 2));
  }
  EXPECT_EQ(Real::exp2(LogNumber::log2(Rational(3, 4)) * Rational(1, 2)).toString(), "2^(-1)*3^(1/2)");
  EXPECT_TRUE(Real::exp2(LogNumber::log2(Rational(1, 65537).pow(2)) * Rational(1, 2)).isRational());
  EXPECT_LT(root, Real(Rational(70710678118654753, 100000000000000000)));
  EXPECT_GT(root, Real(Rational(70710678118654752, 100000000000000000)));
}

TEST(Real, HugePowersStaySymbolicAndExact) {
  const Real third = Rational(1, 3);
  const Real huge = third.pow(1'000'000).pow(1'000'000);
  EXPECT_EQ(huge.toString(), "3^(-1000000000000)");
  EXPECT_EQ(huge.sign(), 1);
  EXPECT_EQ(huge.toDouble(), 0);
  EXPECT_EQ(huge.enclose(10).first, 0);
  EXPECT_LT(1 - huge, Real(1));
  EXPECT_LT(1 - huge, 1 - huge * third);
  EXPECT_EQ(huge, (third * third).pow(500'000).pow(1'000'000));
  EXPECT_TRUE((huge * third / huge).isRational());
  EXPECT_GT(huge + Real(Rational(1, 5)).pow(1'000'000).pow(1'000'000), Real(0));
  EXPECT_THROW((void)(readReal("root(x^2+x-1,2)").pow(1'000'000'000'000) < huge), Stopped);
}

TEST(Real, FindsEachDistinctRootInOrder) {
  // (x + 2)·x·(3x - 1)²·(x² - 2), halved.
  const std::vector<Rational> polynomial = {0, -2, 11, -11, Rational(-29, 2), 6, Rational(9, 2)};
  const Real rootOfTwo = readReal("2^(1/2)");
  const std::vector<Real> roots = {-2, -rootOfTwo, 0, Rational(1, 3), rootOfTwo};
  for (uint32_t index = 1; index <= roots.size(); ++index) {
    const Real found = Real::root(polynomial, index).value();
    EXPECT_EQ(found, roots[index - 1]);
    EXPECT_EQ(found.isRational(), roots[index - 1].isRational());
  }
  EXPECT_FALSE(Real::root(polynomial, 0) || Real::root(polynomial, 6));
  EXPECT_FALSE(Real::root({1, 1, 1}, 1) || Real::root({1, 0, 1}, 1) || Real::root({3}, 1) || Real::root({}, 1));
  EXPECT_EQ(Real::root({-1, 0, 2}, 1)->toString(), "-2^(-1/2)");
  EXPECT_EQ(Real::root({8, 0, 0, 1, 0}, 1)->toString(), "-2");
  EXPECT_EQ(Real::root({-1, 1, 1}, 2)->toString(), "root(x^2+x-1,2)");
}

TEST(Real, RootsOfRandomPolynomialsAreRoots) {
  Random random(2);
  int found = 0;
  for (int round = 0; round < 100; ++round) {
    std::vector<Rational> polynomial(2 + random.below(6));
    for (Rational& coefficient : polynomial) coefficient = static_cast<int64_t>(random.below(9)) - 4;
    for (uint32_t index = 1; const std::optional<Real> root = Real::root(polynomial, index); ++index, ++found) {
      Real value;
      for (size_t power = polynomial.size(); power-- > 0;) value = value * *root + polynomial[power];
      ASSERT_EQ(value.sign(), 0);
      ASSERT_EQ((value - kTiny).sign(), -1);
      ASSERT_TRUE(index == 1 || *Real::root(polynomial, index - 1) < *root);
      ASSERT_EQ(readReal(root->toString()), *root);
    }
  }
  EXPECT_GT(found, 100);
}

TEST(Real, RootsOfHighDegreeSatisfyTheirEquations) {
  for (const uint64_t degree : {40, 100}) {
    const Real root = readReal("root(x^" + std::to_string(degree) + "+x-1,2)");
    EXPECT_EQ(root.pow(degree), 1 - root);
    EXPECT_LT(root.pow(degree), 1 - root + kTiny);
  }
}

TEST(Real, ARootOfAReduciblePolynomialDiffersFromItsBestApproximations) {
  // (x^2 + x - 1)(x^30 + 1), and quotients of Fibonacci numbers, which lie on its two sides in turn.
  const Real golden = readReal("root(x^32+x^31-x^30+x^2+x-1,2)");
  Rational quotient = 1;
  for (int step = 1; step <= 400; ++step) {
    quotient = 1 / (1 + quotient);
    if (step % 57 != 0) continue;
    EXPECT_EQ((golden - quotient).sign(), step % 2 == 1 ? 1 : -1);
  }
  EXPECT_EQ(golden * golden + golden, Real(1));
  EXPECT_GT(golden.pow(1000) + golden * golden + golden, Real(1));
}

TEST(Real, TellsIdentitiesFromNearMisses) {
  const Real golden = readReal("root(x^2+x-1,2)");
  const Real sum = readReal("2^(1/2)+3^(1/2)");
  EXPECT_EQ(golden, readReal("(5^(1/2)-1)/2"));
  EXPECT_EQ(sum, readReal("root(x^4-10*x^2+1,4)"));
  EXPECT_LT(sum, readReal("root(x^4-10*x^2+1,4)") + kTiny);
  EXPECT_EQ((1 / golden - golden).toString(), "1");
  // golden^1000 + golden^-1000 is an integer, and the first is below 10^-208.
  const Real large = 1 / golden.pow(1000);
  EXPECT_LT(large, Real(large.enclose(4).first.ceil()));
  EXPECT_EQ(large + golden.pow(1000), Real(large.enclose(4).first.ceil()));
  EXPECT_THROW(1 / (golden * golden + golden - 1), std::domain_error);
}

Real drawExpression(Random& random, int depth) {
  const std::vector<const char*> leaves = {"2^(-1/2)", "2*3^(-1/2)", "root(x^2+x-1,2)", "-2/3", "1", "5/7"};
  if (depth == 0) return readReal(leaves[random.below(leaves.size())]);
  const Real a = drawExpression(random, depth - 1);
  const Real b = drawExpression(random, static_cast<int>(random.below(depth)));
  const std::vector<Real> results = {a + b, a - b, a * b, b.sign() == 0 ? a : a / b, a.pow(2)};
  return results[random.below(results.size())];
}

TEST(Real, ExpressionsObeyTheFieldLaws) {
  Random random(3);
  for (int round = 0; round < 100; ++round) {
    const Real a = drawExpression(random, 2);
    const Real b = drawExpression(random, 2);
    ASSERT_EQ((a + b) * (a - b), a.pow(2) - b * b);
    ASSERT_LT((a + b) * a, a * a + a * b + kTiny);
    ASSERT_NEAR((a * b - a).toDouble(), a.toDouble() * b.toDouble() - a.toDouble(), 1e-9);
    ASSERT_EQ(readReal(a.toString()), a);
    const auto [low, high] = a.enclose(300);
    ASSERT_TRUE(Real(low) <= a && a <= Real(high) && high - low <= Rational(1, 2).pow(300));
  }
}

TEST(Real, LongProductsKeepTheirLogarithm) {
  Real product = 1;
  LogNumber logarithm;
  for (int step = 0; step < 300; ++step) {
    const Rational factor = Rational(1000 + step, 2001).pow(40);
    product = step % 3 == 0 ? product / factor : product * factor;
    logarithm.addScaled(LogNumber::log2(factor), step % 3 == 0 ? -1 : 1);
  }
  EXPECT_FALSE(product.isRational());
  EXPECT_EQ(product.pow(3).log2().value(), logarithm * 3);
  EXPECT_EQ(product, Real::exp2(logarithm));
  EXPECT_LT(product * (1 - kTiny), product);
  EXPECT_FALSE((1 - product).log2());
}

TEST(Real, DeepExpressionsNeedNoDeepStackAndCanBeStopped) {
  const Real golden = readReal("root(x^2+x-1,2)");
  Real deep = golden;
  for (int step = 0; step < 100'000; ++step) deep = deep * golden;
  EXPECT_GT(deep, Real(0));
  Budget budget;
  budget.stopAtPoll = 2;
  EXPECT_THROW(Real::compare(deep, golden.pow(100'001), budget), Stopped);
}

TEST(Real, GivesTheNearestDouble) {
  const Rational tie = 1 + Rational(1, 2).pow(53);
  EXPECT_EQ(Real(tie).toDouble(), 1);
  EXPECT_EQ(Real(tie + kTiny).toDouble(), std::nextafter(1.0, 2.0));
  EXPECT_EQ(Real(Rational(1, 10).pow(320)).toDouble(), 1e-320);
  EXPECT_EQ(readReal("root(x^2+x-1,2)*2+1-5^(1/2)").toDouble(), 0);
}

TEST(Real, RefusesBadText) {
  for (const char* text : {"", "2^", "2^(1/2", "(1", "1)", "1+", "1/0", "1/(1-1)", "root(x^2+1,1)", "root(x^2-2)",
                           "root(y,1)", "root(x^-1,1)", "root(x+,1)", "(-2)^(1/2)", "0^(-1)", "1 + 1", "()"}) {
    EXPECT_FALSE(Real::fromString(text)) << text;
  }
}

}  // namespace
}  // namespace ht
