#include "number/multivariate.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include "support/random.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

constexpr uint32_t kLargestExponent = 4095;
/// Fractions take this many times as long as integers, for their greatest common divisors.
constexpr uint64_t kTicksOfFractions = 8;

/// Whether any exponent is too large. After a subtraction, one that fell below zero is too.
bool exponentOverflows(Multivariate::Exponents exponents) {
  constexpr uint64_t kSpareBits = 0xf000'f000'f000'f000;
  return ((static_cast<uint64_t>(exponents) | static_cast<uint64_t>(exponents >> 64U)) & kSpareBits) != 0;
}

[[noreturn]] void refuseHighDegree() { throw Stopped("a polynomial's degree is too high"); }

std::optional<Multivariate::Entry> wholeQuotient(const Multivariate::Entry& a, const Multivariate::Entry& b) {
  if (exponentOverflows(a.exponents - b.exponents)) return std::nullopt;
  Multivariate::Entry quotient{a.exponents - b.exponents, a.coefficient / b.coefficient};
  if (!quotient.coefficient.isInteger()) return std::nullopt;
  return quotient;
}

}  // namespace

uint64_t ticksToMultiply(uint64_t bits, uint64_t otherBits) {
  if (bits + otherBits < 64) return 50;
  const uint64_t longer = std::max(bits, otherBits) / 64 + 1;
  const uint64_t shorter = std::min(bits, otherBits) / 64 + 1;
  return 400 + 6 * longer * static_cast<uint64_t>(std::sqrt(shorter));
}

Multivariate::Multivariate(Rational constant) {
  if (!constant.isZero()) entries_.push_back({0, std::move(constant)});
}

Multivariate::Multivariate(std::vector<Entry> entries) {
  std::sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) { return a.exponents > b.exponents; });
  for (Entry& entry : entries) {
    if (!entries_.empty() && entries_.back().exponents == entry.exponents) {
      entries_.back().coefficient += entry.coefficient;
    } else {
      entries_.push_back(std::move(entry));
    }
    if (entries_.back().coefficient.isZero()) entries_.pop_back();
  }
}

Multivariate::Exponents Multivariate::exponentsOf(int variable, uint32_t power) {
  if (power > kLargestExponent) refuseHighDegree();
  return Exponents{power} << (16 * variable);
}

Multivariate Multivariate::variable(int variable, uint32_t power) {
  return Multivariate(std::vector<Entry>{{exponentsOf(variable, power), 1}});
}

Multivariate Multivariate::withRoot(int variable, const Rational& value) {
  return Multivariate({{exponentsOf(variable, 1), value.denominator()}, {0, -value.numerator()}});
}

int Multivariate::mainVariable() const {
  int variable = isConstant() ? -1 : kMaxVariables - 1;
  while (variable >= 0 && entries_[0].exponent(variable) == 0) --variable;
  return variable;
}

int Multivariate::firstVariable() const {
  Entry all{0, {}};
  for (const Entry& entry : entries_) all.exponents |= entry.exponents;
  int variable = 0;
  while (variable < kMaxVariables && all.exponent(variable) == 0) ++variable;
  return variable;
}

uint32_t Multivariate::degree(int variable) const {
  uint32_t highest = 0;
  for (const Entry& entry : entries_) highest = std::max(highest, entry.exponent(variable));
  return highest;
}

bool Multivariate::isWhole() const {
  return std::ranges::all_of(entries_, [](const Entry& entry) { return entry.coefficient.isInteger(); });
}

uint64_t Multivariate::height() const {
  uint64_t longest = 0;
  for (const Entry& entry : entries_) longest = std::max(longest, entry.coefficient.bitSize());
  return longest;
}

uint64_t Multivariate::ticksToScale(uint64_t bits) const {
  return 100 + entries_.size() * ticksToMultiply(height(), bits) * (isWhole() ? 1 : kTicksOfFractions);
}

Multivariate Multivariate::coefficient(int variable, uint32_t power) const {
  Multivariate part;
  for (const Entry& entry : entries_) {
    if (entry.exponent(variable) != power) continue;
    part.entries_.push_back({entry.exponents - exponentsOf(variable, power), entry.coefficient});
  }
  return part;
}

Multivariate Multivariate::derivative(int variable) const {
  Multivariate slope;
  for (const Entry& entry : entries_) {
    const int64_t power = entry.exponent(variable);
    if (power != 0) slope.entries_.push_back({entry.exponents - exponentsOf(variable, 1), entry.coefficient * power});
  }
  return slope;
}

// Sums in integers and divides once for each entry of the result, which saves a greatest common divisor for each term.
Multivariate Multivariate::substituted(int variable, const Rational& value, Effort& effort) const {
  const uint32_t highest = degree(variable);
  if (highest == 0 || value.isZero()) return coefficient(variable, 0);
  const uint64_t bits = highest * value.bitSize();
  effort.charge(2 * ticksToScale(bits) + highest * ticksToMultiply(bits, value.bitSize()));
  std::vector<Rational> powers{value.denominator().pow(highest)};
  while (powers.size() <= highest) powers.push_back(powers.back() * value);
  std::vector<Entry> terms;
  terms.reserve(entries_.size());
  for (const Entry& entry : entries_) {
    const uint32_t power = entry.exponent(variable);
    terms.push_back({entry.exponents - exponentsOf(variable, power), entry.coefficient * powers[power]});
  }
  return Multivariate(std::move(terms)) * powers[0].inverse();
}

Rational Multivariate::content() const {
  Rational common;
  for (const Entry& entry : entries_) {
    if (!common.isOne() || !entry.coefficient.isInteger()) common = gcd(common, entry.coefficient);
  }
  return common;
}

Multivariate Multivariate::primitive(Effort& effort) const {
  effort.charge(2 * ticksToScale(height() / 2));
  return isZero() ? *this : *this * content().inverse();
}

DoubleInterval Multivariate::enclosure(std::span<const DoubleInterval> box, Effort& effort) const {
  effort.charge(150 * entries_.size());
  const int last = mainVariable();
  DoubleInterval sum;
  for (const Entry& entry : entries_) {
    DoubleInterval term = DoubleInterval::around(entry.coefficient);
    for (int variable = 0; variable <= last; ++variable) {
      const uint32_t power = entry.exponent(variable);
      if (power != 0) term *= power == 1 ? box[variable] : box[variable].pow(power);
    }
    sum += term;
  }
  return sum;
}

Multivariate& Multivariate::operator+=(const Multivariate& other) {
  const auto sameExponents = [](const Entry& a, const Entry& b) { return a.exponents == b.exponents; };
  if (std::equal(entries_.begin(), entries_.end(), other.entries_.begin(), other.entries_.end(), sameExponents)) {
    for (size_t index = 0; index < entries_.size(); ++index) {
      entries_[index].coefficient += other.entries_[index].coefficient;
    }
  } else {
    std::vector<Entry> merged;
    merged.reserve(entries_.size() + other.entries_.size());
    auto theirs = other.entries_.begin();
    for (Entry& own : entries_) {
      while (theirs != other.entries_.end() && theirs->exponents > own.exponents) merged.push_back(*theirs++);
      if (theirs != other.entries_.end() && sameExponents(own, *theirs)) own.coefficient += (theirs++)->coefficient;
      merged.push_back(std::move(own));
    }
    merged.insert(merged.end(), theirs, other.entries_.end());
    entries_ = std::move(merged);
  }
  std::erase_if(entries_, [](const Entry& entry) { return entry.coefficient.isZero(); });
  return *this;
}

Multivariate operator*(Multivariate polynomial, const Rational& factor) {
  if (factor.isZero()) return {};
  if (factor.isOne()) return polynomial;
  for (Multivariate::Entry& entry : polynomial.entries_) entry.coefficient *= factor;
  return polynomial;
}

Multivariate Multivariate::times(const Multivariate& other, Effort& effort) const {
  const size_t count = entries_.size() * other.entries_.size();
  if (count > tuning::kMostTermProducts) throw Stopped("a polynomial is too large");
  if (isConstant() && !other.isConstant()) return other.times(*this, effort);
  effort.charge(ticksToScale(other.height()));
  if (other.isConstant()) return *this * other.leadingNumber();
  if (!isWhole() || !other.isWhole()) {
    return primitive(effort)
        .times(other.primitive(effort), effort)
        .times(Multivariate(content() * other.content()), effort);
  }
  const uint64_t rowTicks = 2 * other.ticksToScale(height());
  std::vector<Entry> terms;
  terms.reserve(count);
  for (const Entry& own : entries_) {
    effort.charge(rowTicks);
    for (const Entry& theirs : other.entries_) {
      if (exponentOverflows(own.exponents + theirs.exponents)) refuseHighDegree();
      terms.push_back({own.exponents + theirs.exponents, own.coefficient * theirs.coefficient});
    }
  }
  return Multivariate(std::move(terms));
}

Multivariate Multivariate::pow(uint32_t exponent, Effort& effort) const {
  if (exponent <= 1) return exponent == 0 ? Multivariate(1) : *this;
  const Multivariate half = pow(exponent / 2, effort);
  const Multivariate square = half.times(half, effort);
  return exponent % 2 == 0 ? square : square.times(*this, effort);
}

std::optional<Multivariate> Multivariate::dividedBy(const Multivariate& divisor, Effort& effort) const {
  if (isZero()) return *this;
  const uint64_t stepTicks = 3 * divisor.ticksToScale(height());
  // Most trial divisions fail on the first terms or the last.
  const bool endsDivide = divisor.entries_.size() == 1 || (wholeQuotient(entries_[0], divisor.entries_[0]) &&
                                                           wholeQuotient(entries_.back(), divisor.entries_.back()));
  if (!endsDivide) return std::nullopt;
  std::map<Exponents, Rational, std::greater<>> rest;
  for (const Entry& entry : entries_) rest.emplace_hint(rest.end(), entry.exponents, entry.coefficient);
  Multivariate quotient;
  for (auto first = rest.begin(); first != rest.end(); first = rest.erase(first)) {
    if (first->second.isZero()) continue;
    effort.charge(stepTicks);
    std::optional<Entry> term = wholeQuotient({first->first, std::move(first->second)}, divisor.entries_[0]);
    if (!term) return std::nullopt;
    for (const Entry& entry : std::span(divisor.entries_).subspan(1)) {
      rest[entry.exponents + term->exponents] -= entry.coefficient * term->coefficient;
    }
    quotient.entries_.push_back(*std::move(term));
  }
  return quotient;
}

uint64_t Multivariate::hash() const {
  uint64_t bits = 0;
  for (const Entry& entry : entries_) {
    bits = mixBits(bits + static_cast<uint64_t>(entry.exponents)) + static_cast<uint64_t>(entry.exponents >> 64U);
    bits = mixBits(bits + entry.coefficient.hash());
  }
  return bits;
}

}  // namespace ht
