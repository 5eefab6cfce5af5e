// Subresultants (Collins; Brown and Traub) and the heuristic greatest common divisor (Char, Geddes and Gonnet).
//
// Both lean on Kronecker substitution. When a variable is replaced by an integer above twice every coefficient of the
// result, those coefficients are the digits of the result in that base. So the work passes to GMP's integers.
#include "number/elimination.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "number/gmp.hpp"

namespace ht {
namespace {

Multivariate exactQuotient(const Multivariate& dividend, const Multivariate& divisor, Effort& effort) {
  if (divisor.isConstant() && divisor.leadingNumber().isOne()) return dividend;
  std::optional<Multivariate> quotient = dividend.dividedBy(divisor, effort);
  if (!quotient) throw Stopped::internalError("a division of polynomials left a remainder");
  return *std::move(quotient);
}

/// Reads each coefficient as digits in the base 2^bits, from minus half the base to half of it.
Multivariate fromDigits(const Multivariate& packed, int variable, uint64_t bits, Effort& effort) {
  std::vector<Multivariate::Entry> entries;
  Mpz rest;
  Mpz digit;
  for (const Multivariate::Entry& entry : packed.entries()) {
    mpz_set(rest.get(), MpqView(entry.coefficient).numerator());
    for (uint32_t power = 0; mpz_size(rest.get()) != 0; ++power) {
      effort.charge(200 + mpz_size(rest.get()));
      const bool negative = mpz_tstbit(rest.get(), bits - 1) != 0;
      (negative ? mpz_cdiv_r_2exp : mpz_fdiv_r_2exp)(digit.get(), rest.get(), bits);
      (negative ? mpz_cdiv_q_2exp : mpz_fdiv_q_2exp)(rest.get(), rest.get(), bits);
      entries.push_back({entry.exponents + Multivariate::exponentsOf(variable, power), digit.toRational()});
    }
  }
  return Multivariate(std::move(entries));
}

/// The sum of the coefficients' magnitudes is below 2 to this power.
uint64_t lengthBits(const Multivariate& polynomial) {
  return polynomial.height() + std::bit_width(polynomial.entries().size());
}

}  // namespace

Multivariate pseudoRemainder(Multivariate dividend, const Multivariate& divisor, int variable, Effort& effort,
                             Multivariate* quotient) {
  const uint32_t degree = divisor.degree(variable);
  const Multivariate leading = divisor.coefficient(variable, degree);
  for (uint32_t power = dividend.degree(variable) + 1; power-- > degree;) {
    const Multivariate term =
        dividend.coefficient(variable, power).times(Multivariate::variable(variable, power - degree), effort);
    dividend = dividend.times(leading, effort) + divisor.times(term * -1, effort);
    if (quotient != nullptr) *quotient = quotient->times(leading, effort) + term;
  }
  return dividend;
}

std::vector<Multivariate> subresultants(Multivariate a, Multivariate b, int variable, Effort& effort) {
  if (a.degree(variable) < b.degree(variable)) std::swap(a, b);
  std::vector<Multivariate> chain;
  // The leading coefficients of `a` and of the subresultant that is similar to it.
  Multivariate leading(1);
  Multivariate principal(1);
  while (!b.isZero()) {
    const uint32_t drop = a.degree(variable) - b.degree(variable);
    Multivariate ownLeading = b.leadingCoefficient(variable);
    chain.push_back(drop <= 1 ? b
                              : exactQuotient(b.times(ownLeading.pow(drop - 1, effort), effort),
                                              principal.pow(drop - 1, effort), effort));
    if (b.degree(variable) == 0) break;
    const Multivariate excess = leading.times(principal.pow(drop, effort), effort);
    Multivariate next = exactQuotient(pseudoRemainder(std::move(a), b, variable, effort), excess, effort);
    a = std::exchange(b, std::move(next));
    leading = std::move(ownLeading);
    if (drop != 0) principal = chain.back().leadingCoefficient(variable);
  }
  return chain;
}

Multivariate resultant(const Multivariate& a, const Multivariate& b, int variable, Effort& effort) {
  const uint32_t degreeOfA = a.degree(variable);
  const uint32_t degreeOfB = b.degree(variable);
  const int other = std::min(a.firstVariable(), b.firstVariable());
  // Against a linear polynomial the chain has one step, which is cheaper on sparse terms.
  if (other < variable && std::min(degreeOfA, degreeOfB) > 1) {
    const uint64_t bits = degreeOfB * lengthBits(a) + degreeOfA * lengthBits(b) + 1;
    const Rational base = Rational(2).pow(bits);
    const Multivariate packed =
        resultant(a.substituted(other, base, effort), b.substituted(other, base, effort), variable, effort);
    return fromDigits(packed, other, bits, effort);
  }
  std::vector<Multivariate> chain = subresultants(a, b, variable, effort);
  return chain.back().degree(variable) == 0 ? std::move(chain.back()) : Multivariate();
}

Multivariate greatestCommonDivisor(const Multivariate& a, const Multivariate& b, Effort& effort) {
  if (a.isZero() || b.isZero()) return a + b;
  effort.charge(10 * ticksToMultiply(a.height(), b.height()));
  const Rational number = gcd(a.content(), b.content());
  if (a.isConstant() || b.isConstant()) return Multivariate(number);
  const Multivariate left = a.primitive(effort);
  const Multivariate right = b.primitive(effort);
  const int variable = std::min(a.firstVariable(), b.firstVariable());
  // With a base this large, a candidate that divides both is the greatest. A few more bits make a miss rare.
  for (uint64_t bits = std::min(left.height(), right.height()) + 8;; bits += bits / 2 + 1) {
    const Rational base = Rational(2).pow(bits);
    const Multivariate packed = greatestCommonDivisor(left.substituted(variable, base, effort),
                                                      right.substituted(variable, base, effort), effort);
    const Multivariate candidate = fromDigits(packed, variable, bits, effort).primitive(effort);
    if (candidate.isConstant() || (left.dividedBy(candidate, effort) && right.dividedBy(candidate, effort))) {
      return candidate * number;
    }
  }
}

// The common divisor with a derivative holds the repeated factors, and those that lack the variable.
std::vector<Multivariate> squareFreeFactors(const Multivariate& polynomial, Effort& effort) {
  std::vector<Multivariate> factors;
  std::vector<Multivariate> waiting{polynomial.primitive(effort)};
  while (!waiting.empty()) {
    const int sign = waiting.back().leadingNumber().sign();
    Multivariate part = std::move(waiting.back()) * sign;
    waiting.pop_back();
    for (const Multivariate& factor : factors) {
      while (std::optional<Multivariate> rest = part.dividedBy(factor, effort)) part = *std::move(rest);
    }
    if (part.isConstant()) continue;
    Multivariate common;
    for (int variable = part.mainVariable(); variable >= 0 && common.isConstant(); --variable) {
      if (part.degree(variable) != 0) common = greatestCommonDivisor(part, part.derivative(variable), effort);
    }
    if (common.isConstant()) {
      factors.push_back(std::move(part));
    } else {
      waiting.push_back(exactQuotient(part, common, effort));
      waiting.push_back(std::move(common));
    }
  }
  return factors;
}

}  // namespace ht
