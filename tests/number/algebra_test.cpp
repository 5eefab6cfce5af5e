#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "number/algebraic_point.hpp"
#include "number/elimination.hpp"
#include "number/real_polynomial.hpp"
#include "support/random.hpp"

namespace ht {
namespace {

class Algebra : public ::testing::Test {
 protected:
  Multivariate draw(int variables, uint32_t degree) {
    Multivariate sum(1 + int64_t{random.below(5)});
    for (int term = 0; term < 3; ++term) {
      Multivariate product(int64_t{random.below(19)} - 9);
      for (int variable = 0; variable < variables; ++variable) {
        product = times(product, Multivariate::variable(variable, random.below(degree + 1)));
      }
      sum += product;
    }
    return sum;
  }
  Multivariate times(const Multivariate& a, const Multivariate& b) { return a.times(b, effort); }
  static bool equalUpToSign(const Multivariate& a, const Multivariate& b) { return a == b || a == b * -1; }
  /// The only root of the polynomial in [0, 1] becomes the next coordinate.
  void pushRoot(const Multivariate& polynomial) {
    std::vector<Coordinate> roots = point.roots(polynomial, 0, 1).value();
    ASSERT_EQ(roots.size(), 1U);
    point.push(roots[0]);
  }

  Budget budget;
  Effort effort{budget, UINT64_MAX};
  Random random{1};
  AlgebraicPoint point{effort};
  const Multivariate one{1};
  const Multivariate x = Multivariate::variable(0);
  const Multivariate y = Multivariate::variable(1);
  const Multivariate z = Multivariate::variable(2);
};

TEST_F(Algebra, AResultantIsTheProductOfTheDifferencesOfTheRoots) {
  for (uint32_t round = 0; round < 36; ++round) {
    std::array<std::vector<Multivariate>, 2> roots;
    std::array polynomials{one, one};
    for (const size_t side : {0, 1}) {
      while (roots.at(side).size() <= (side == 0 ? round % 3 : round / 3 % 3)) {
        polynomials.at(side) = times(polynomials.at(side), z - roots.at(side).emplace_back(draw(2, 1)));
      }
    }
    Multivariate expected = one;
    for (const Multivariate& a : roots[0]) {
      for (const Multivariate& b : roots[1]) expected = times(expected, a - b);
    }
    ASSERT_TRUE(equalUpToSign(resultant(polynomials[0], polynomials[1], 2, effort), expected)) << round;
  }
}

TEST_F(Algebra, AResultantIsRightWhereDegreesDropByMoreThanOne) {
  // At the roots of 2y^4 = x, the polynomial 3y^8 + y^4 + 1 is 3x^2/4 + x/2 + 1.
  const Multivariate fourth = y.pow(4, effort);
  const Multivariate result = resultant(fourth * 2 - x, times(fourth, fourth) * 3 + fourth + one, 1, effort);
  EXPECT_TRUE(equalUpToSign(result, (times(x, x) * 3 + x * 2 + one * 4).pow(4, effort)));
}

TEST_F(Algebra, CommonAndRepeatedFactorsAreFound) {
  for (int round = 0; round < 60; ++round) {
    const Multivariate common = draw(3, 1);
    const Multivariate other = draw(2, 2);
    // Neighbours have no common factor.
    const Multivariate divisor = greatestCommonDivisor(times(common, other), times(common, other + one), effort);
    ASSERT_TRUE(equalUpToSign(divisor, common)) << round;

    Multivariate rest = times(times(common, common), other).primitive(effort);
    for (const Multivariate& factor : squareFreeFactors(rest, effort)) {
      const int variable = factor.mainVariable();
      ASSERT_TRUE(greatestCommonDivisor(factor, factor.derivative(variable), effort).isConstant()) << round;
      while (const std::optional<Multivariate> quotient = rest.dividedBy(factor, effort)) rest = *quotient;
    }
    ASSERT_TRUE(rest.isConstant()) << round;
  }
}

TEST_F(Algebra, SignsAreExactAtRootsOfRoots) {
  // x = 2^(-1/2), from a reducible polynomial, and y = 2^(-1/4), which is a double root.
  pushRoot(times(times(x, x) * 2 - one, times(x, x) - one * 3));
  pushRoot((times(y, y) - x).pow(2, effort));
  const Multivariate zero = y.pow(4, effort) * 2 - one;
  const Rational tiny = Rational(1, 10).pow(60);
  EXPECT_EQ(point.sign(zero), 0);
  EXPECT_EQ(point.sign(zero + x * tiny), 1);
  EXPECT_EQ(point.sign(zero - y * tiny), -1);
  EXPECT_FALSE(point.roots(times(zero, z), 0, 1));

  Coordinate a = point.roots(z - times(x, y), 0, 1).value().at(0);
  Coordinate b = point.roots(z.pow(4, effort) * 8 - one, 0, 1).value().at(0);
  Coordinate c = point.roots(z.pow(4, effort) * 8 - one - x * tiny, 0, 1).value().at(0);
  EXPECT_EQ(point.compare(a, b), 0);
  EXPECT_EQ(point.compare(c, a), 1);
  Coordinate between = Coordinate::rational(point.between(a, c));
  EXPECT_TRUE(point.compare(b, between) < 0 && point.compare(between, c) < 0);
  EXPECT_EQ(point.toReals().at(1).toString(), "2^(-1/4)");
}

TEST_F(Algebra, FindsRootsAtTheEndsAndAtMidpointsOnce) {
  Multivariate polynomial = times(x, x) * 3 - one;
  for (const Rational& root : {Rational(0), Rational(1, 2), Rational(1, 2), Rational(3, 4), Rational(1), Rational(2)}) {
    polynomial = times(polynomial, Multivariate::withRoot(0, root));
  }
  std::vector<std::string> values;
  const std::vector<Coordinate> roots = point.roots(polynomial, 0, 1).value();
  for (const Coordinate& root : roots) {
    point.push(root);
    values.push_back(point.toReals()[0].toString());
    point.pop();
  }
  std::ranges::sort(values);
  EXPECT_EQ(values, (std::vector<std::string>{"0", "1", "1/2", "3/4", "3^(-1/2)"}));
}

TEST_F(Algebra, AnExpressionIsARootOfItsPolynomial) {
  const Real golden = Real::root({-1, 1, 1}, 2).value();
  const Real half = Real::exp2(Rational(-1, 2));
  for (const Real& value :
       {golden, half, 1 - golden * half, (golden.pow(3) + half) / (2 + golden), golden * golden + golden}) {
    point.push(asRootOfPolynomial(value, effort));
    EXPECT_TRUE(point.toReals()[0] == value) << value.toString();
    point.pop();
  }
}

TEST_F(Algebra, GivesUpAtTheLimitOfEffortOrDegree) {
  Effort little(budget, 10'000);
  EXPECT_THROW(static_cast<void>((x + y + z + one).pow(30, little)), Stopped);
  EXPECT_THROW(static_cast<void>(x.pow(5000, effort)), Stopped);
}

}  // namespace
}  // namespace ht
