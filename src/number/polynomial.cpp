// Real roots of a polynomial in one variable: Sturm's theorem counts them, so that bisection can isolate the one with a
// given index, and quadratic interval refinement (Abbott) gives its digits.
#include "number/polynomial.hpp"

#include <algorithm>
#include <tuple>

#include "support/budget.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

[[noreturn]] void refusePolynomial() { throw Stopped("a polynomial is too large"); }

/// Counts machine words worked on, and gives up after about a second's worth.
class WorkLimit {
 public:
  void charge(const Rational& result) {
    spent_ += 8 + result.bitSize() / 64;
    if (spent_ > tuning::kRootWorkWords) refusePolynomial();
  }

 private:
  uint64_t spent_ = 0;
};

void dropLeadingZeros(Univariate& polynomial) {
  while (!polynomial.empty() && polynomial.back().isZero()) polynomial.pop_back();
}

/// Scales to coprime integers, by a factor of this sign.
void makePrimitive(Univariate& polynomial, int sign) {
  Rational content;
  for (const Rational& coefficient : polynomial) content = gcd(content, coefficient);
  for (Rational& coefficient : polynomial) coefficient = coefficient / content * sign;
}

Rational valueAt(const Univariate& polynomial, const Rational& x, WorkLimit& work) {
  Rational value;
  for (size_t power = polynomial.size(); power-- > 0;) {
    value = value * x + polynomial[power];
    work.charge(value);
  }
  return value;
}

/// Returns the quotient, and leaves the remainder in `dividend`.
Univariate dividePolynomial(Univariate& dividend, const Univariate& divisor, WorkLimit& work) {
  Univariate quotient(dividend.size() + 1 - divisor.size());
  while (dividend.size() >= divisor.size()) {
    const size_t shift = dividend.size() - divisor.size();
    quotient[shift] = dividend.back() / divisor.back();
    for (size_t power = 0; power < divisor.size(); ++power) {
      dividend[shift + power] -= quotient[shift] * divisor[power];
      work.charge(dividend[shift + power]);
    }
    dropLeadingZeros(dividend);
  }
  return quotient;
}

/// Sturm's sequence. Its last member is the greatest common divisor of the polynomial and its derivative.
std::vector<Univariate> sturmChain(const Univariate& polynomial, WorkLimit& work) {
  std::vector<Univariate> chain{polynomial};
  Univariate next;
  for (size_t power = 1; power < polynomial.size(); ++power) {
    next.push_back(polynomial[power] * static_cast<int64_t>(power));
  }
  while (!next.empty()) {
    chain.push_back(std::exchange(next, chain.back()));
    dividePolynomial(next, chain.back(), work);
    makePrimitive(next, -1);
  }
  return chain;
}

/// The count falls by one as x passes a root, so the roots in (a, b] number signChanges(a) - signChanges(b).
int64_t signChanges(const std::vector<Univariate>& chain, const Rational& x, WorkLimit& work) {
  int64_t changes = 0;
  int last = 0;
  for (const Univariate& member : chain) {
    const int sign = valueAt(member, x, work).sign();
    if (sign * last < 0) ++changes;
    if (sign != 0) last = sign;
  }
  return changes;
}

/// A power of two above the magnitude of every root, from Cauchy's bound.
Rational beyondAllRoots(const Univariate& polynomial) {
  Rational largest;
  for (const Rational& coefficient : polynomial) largest = std::max(largest, coefficient.abs());
  return Rational(2).pow((largest / polynomial.back()).ceil().bitSize());
}

/// Bisects until (low, high] holds only the wanted root and low is no root. False if there are too few roots.
bool separateRoot(PolynomialRoot& root, const std::vector<Univariate>& chain, WorkLimit& work) {
  root.high = beyondAllRoots(root.polynomial);
  root.low = -root.high;
  const int64_t changesBelowAll = signChanges(chain, root.low, work);
  const auto rootsUpTo = [&](const Rational& x) { return changesBelowAll - signChanges(chain, x, work); };
  const int64_t wanted = root.index;
  int64_t upToLow = 0;
  int64_t upToHigh = rootsUpTo(root.high);
  if (upToHigh < wanted) return false;
  while (upToLow + 1 < wanted || upToHigh > wanted || valueAt(root.polynomial, root.low, work).isZero()) {
    const Rational middle = (root.low + root.high) / 2;
    const int64_t upToMiddle = rootsUpTo(middle);
    (upToMiddle < wanted ? root.low : root.high) = middle;
    (upToMiddle < wanted ? upToLow : upToHigh) = upToMiddle;
  }
  if (valueAt(root.polynomial, root.high, work).isZero()) root.low = root.high;
  return true;
}

/// A rational root is a multiple of one over the leading coefficient, so a narrow interval leaves one candidate.
void pinIfRational(PolynomialRoot& root, WorkLimit& work) {
  const Rational& leading = root.polynomial.back();
  root.refine(leading.bitSize());
  const Rational candidate = (root.low * leading).ceil() / leading;
  if (candidate <= root.high && valueAt(root.polynomial, candidate, work).isZero()) root.low = root.high = candidate;
}

}  // namespace

std::optional<PolynomialRoot> PolynomialRoot::isolate(Univariate polynomial, uint32_t index) {
  dropLeadingZeros(polynomial);
  if (polynomial.size() < 2 || index == 0) return std::nullopt;
  if (polynomial.size() > kMaxDegree + 1) refusePolynomial();
  WorkLimit work;
  makePrimitive(polynomial, polynomial.back().sign());
  std::vector<Univariate> chain = sturmChain(polynomial, work);
  if (chain.back().size() > 1) {
    polynomial = dividePolynomial(polynomial, chain.back(), work);
    makePrimitive(polynomial, polynomial.back().sign());
    chain = sturmChain(polynomial, work);
  }
  PolynomialRoot root{std::move(polynomial), index, 0, 0};
  if (!separateRoot(root, chain, work)) return std::nullopt;
  pinIfRational(root, work);
  return root;
}

// The secant guesses which of 2^gain equal cells holds the root. A right guess doubles the gain, a wrong one halves it.
void PolynomialRoot::refine(uint64_t bits) {
  WorkLimit work;
  const Rational scale = Rational(2).pow(bits);
  Rational atLow = valueAt(polynomial, low, work);
  Rational atHigh = valueAt(polynomial, high, work);
  const auto cutAt = [&](const Rational& point) {
    if (point <= low || point >= high) return;
    const Rational value = valueAt(polynomial, point, work);
    const int side = value.sign() * atLow.sign();
    if (side >= 0) std::tie(low, atLow) = std::pair(point, value);
    if (side <= 0) std::tie(high, atHigh) = std::pair(point, value);
  };
  for (uint64_t gain = 1; (high - low) * scale > 1;) {
    gain = std::min(gain, ((high - low) * scale).ceil().bitSize());
    const Rational cells = Rational(2).pow(gain);
    const Rational cell = (high - low) / cells;
    const Rational guess = low + cell * (cells * atLow / (atLow - atHigh) + Rational(1, 2)).floor();
    cutAt(guess);
    cutAt(guess == low ? guess + cell : guess - cell);
    gain = high - low <= cell ? 2 * gain : std::max<uint64_t>(1, gain / 2);
  }
}

std::string writeUnivariate(const Univariate& polynomial) {
  std::string text;
  for (size_t power = polynomial.size(); power-- > 0;) {
    const Rational size = polynomial[power].abs();
    if (size.isZero()) continue;
    if (polynomial[power].sign() < 0) {
      text += '-';
    } else if (!text.empty()) {
      text += '+';
    }
    if (power == 0 || !size.isOne()) text += size.toString() + (power == 0 ? "" : "*");
    if (power > 0) text += power == 1 ? "x" : "x^" + std::to_string(power);
  }
  return text;
}

std::optional<Univariate> readUnivariate(std::string_view text) {
  Univariate polynomial;
  while (!text.empty()) {
    std::string_view term = text.substr(0, text.find_first_of("+-", 1));
    text.remove_prefix(term.size());
    const int sign = term.starts_with('-') ? -1 : 1;
    if (term.starts_with('-') || term.starts_with('+')) term.remove_prefix(1);
    std::optional<Rational> power = 0;
    if (const size_t x = term.find('x'); x != std::string_view::npos) {
      const std::string_view after = term.substr(x + 1);
      if ((x > 0 && term[x - 1] != '*') || (!after.empty() && after[0] != '^')) return std::nullopt;
      power = Rational::fromString(after.empty() ? "1" : after.substr(1));
      term = x == 0 ? "1" : term.substr(0, x - 1);
    }
    const std::optional<Rational> coefficient = Rational::fromString(term);
    if (!coefficient || !power || !power->isInteger()) return std::nullopt;
    if (*power > static_cast<int64_t>(PolynomialRoot::kMaxDegree)) refusePolynomial();
    const auto place = static_cast<size_t>(power->smallNumerator());
    if (place >= polynomial.size()) polynomial.resize(place + 1);
    polynomial[place] += *coefficient * sign;
  }
  return polynomial;
}

}  // namespace ht
