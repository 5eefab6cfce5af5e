// Passes over a real number's expression graph: its digits, its logarithm, and a separation bound, which says how many
// digits of zeros prove that it is zero.
#include <algorithm>
#include <map>
#include <set>

#include "number/irrational.hpp"
#include "support/tuning.hpp"

namespace ht {
namespace {

double heightOfRational(const Rational& value) { return static_cast<double>(value.bitSize()); }

double heightOfPowers(const LogNumber& exponent) {
  double height = exponent.rationalPart().abs().toDouble();
  for (const auto& [base, coefficient] : exponent.terms()) {
    height += coefficient.abs().toDouble() * heightOfRational(base);
  }
  return height;
}

/// A root's height is the logarithm of its minimal polynomial's Mahler measure, divided by its degree. That measure is
/// at most the sum of the sizes of the given polynomial's coefficients. Dividing by the given degree may understate the
/// height, but degreeBound() then overstates the degree by the same factor, and only their product is used.
double heightOfRoot(const PolynomialRoot& root) {
  Rational length;
  for (const Rational& coefficient : root.polynomial) length += coefficient.abs();
  return heightOfRational(length) / static_cast<double>(root.polynomial.size() - 1);
}

/// Adds in a balanced order, as adding one by one would copy the growing sum each time.
LogNumber sumOfAll(std::vector<LogNumber> parts, Budget& budget) {
  for (size_t stride = 1; stride < parts.size(); stride *= 2) {
    for (size_t index = 0; index + stride < parts.size(); index += 2 * stride) {
      budget.pollSometimes();
      parts[index] += std::exchange(parts[index + stride], {});
    }
  }
  return parts.empty() ? LogNumber() : parts[0];
}

}  // namespace

RealExpression::RealExpression(const Real& value, Budget& budget) : budget_(budget) {
  std::vector<const Real::Irrational*> stack{value.irrational()};
  while (!stack.empty()) {
    budget_.pollSometimes();
    const Real::Irrational* node = stack.back();
    for (const Real& operand : node->operands) {
      if (!operand.isRational() && !places_.contains(operand.irrational())) stack.push_back(operand.irrational());
    }
    if (stack.back() != node) continue;
    stack.pop_back();
    if (places_.emplace(node, nodes_.size()).second) nodes_.push_back(node);
  }
}

MpfrInterval RealExpression::interval(uint32_t precision) const {
  if (nodes_.size() * precision > tuning::kMostComparisonBits)
    throw Stopped("an exact comparison needs too many digits");
  std::vector<MpfrInterval> values;
  values.reserve(nodes_.size());
  const auto ofOperand = [&](const Real& operand) -> const MpfrInterval& { return values[placeOf(operand)]; };
  for (const Real::Irrational* node : nodes_) {
    budget_.poll();
    values.push_back(intervalOf(*node, precision, ofOperand));
  }
  return std::move(values.back());
}

// Hands each node's exponent in the whole down to its operands, so that a shared node is visited once.
LogNumber RealExpression::log2() const {
  std::vector<Rational> exponents(nodes_.size());
  exponents.back() = 1;
  std::unordered_map<Rational, Rational, RationalHash> ofRationals;
  const auto handDown = [&](const Real& operand, const Rational& exponent) {
    (operand.isRational() ? ofRationals[operand.rational()] : exponents[placeOf(operand)]) += exponent;
  };
  std::vector<LogNumber> parts;
  for (size_t place = nodes_.size(); place-- > 0;) {
    budget_.pollSometimes();
    const Real::Irrational& node = *nodes_[place];
    const Rational exponent = std::move(exponents[place]);
    if (node.kind == RealKind::Powers) parts.push_back(*node.exponent * exponent);
    if (node.kind == RealKind::Inverse) handDown(node.operands[0], -exponent);
    if (node.kind == RealKind::Power) handDown(node.operands[0], exponent * static_cast<int64_t>(node.times));
    if (node.kind != RealKind::Product) continue;
    for (const Real& operand : node.operands) handDown(operand, exponent);
  }
  for (const auto& [factor, exponent] : ofRationals) {
    budget_.pollSometimes();
    parts.push_back(LogNumber::log2(factor) * exponent);
  }
  return sumOfAll(std::move(parts), budget_);
}

// Liouville's inequality: an algebraic number other than zero, of degree d and absolute logarithmic height h, has a
// magnitude of at least 2^(-d·h). The factor makes up for the rounding of both bounds.
double RealExpression::zeroGap() const { return 1.001 * degreeBound() * (heightBound() + 1); }

// In bits: h(a·b) <= h(a) + h(b), h(a + b) <= h(a) + h(b) + 1, and h(a^q) = |q|·h(a) for a rational q.
double RealExpression::heightBound() const {
  std::vector<double> heights;
  const auto heightOf = [&](const Real& operand) {
    return operand.isRational() ? heightOfRational(operand.rational()) : heights[placeOf(operand)];
  };
  for (const Real::Irrational* node : nodes_) {
    budget_.pollSometimes();
    double height = heightOf(node->operands[0]);
    switch (node->kind) {
      case RealKind::Powers: height = heightOfPowers(*node->exponent); break;
      case RealKind::Root: height = heightOfRoot(*node->root); break;
      case RealKind::Affine: height += heightOfRational(node->offset) + heightOfRational(node->scale) + 1; break;
      case RealKind::Sum: height += heightOf(node->operands[1]) + 1; break;
      case RealKind::Product: height += heightOf(node->operands[1]); break;
      case RealKind::Inverse: break;
      case RealKind::Power: height *= static_cast<double>(node->times); break;
    }
    heights.push_back(height);
  }
  return heights.back();
}

// The number lies in the field that its distinct roots and products of powers generate. The products of powers lie in
// the field that they generate one by one, and in the one that a root of each base generates. The smaller degree
// counts.
double RealExpression::degreeBound() const {
  std::set<std::pair<Univariate, uint32_t>> roots;
  std::map<Rational, Rational> rootOfBase;
  double byRoots = 1;
  double byNumbers = 1;
  for (const Real::Irrational* node : nodes_) {
    if (node->kind == RealKind::Root && roots.emplace(node->root->polynomial, node->root->index).second) {
      byRoots *= static_cast<double>(node->root->polynomial.size() - 1);
    }
    if (node->kind != RealKind::Powers) continue;
    const auto note = [&](const Rational& base, const Rational& exponent) {
      Rational& ofBase = rootOfBase.emplace(base, 1).first->second;
      ofBase = lcm(ofBase, exponent.denominator());
    };
    note(2, node->exponent->rationalPart());
    for (const auto& [base, coefficient] : node->exponent->terms()) note(base, coefficient);
    byNumbers *= node->exponent->denominator().toDouble();
  }
  double byBases = 1;
  for (const auto& [base, degree] : rootOfBase) byBases *= degree.toDouble();
  return byRoots * std::min(byNumbers, byBases);
}

}  // namespace ht
