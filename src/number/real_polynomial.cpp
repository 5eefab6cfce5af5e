// An expression is a rational function of the roots that it is built from. Resultants eliminate those one by one from
// the equation that the number equals that function.
#include "number/real_polynomial.hpp"

#include <algorithm>

#include "number/elimination.hpp"
#include "number/irrational.hpp"

namespace ht {
namespace {

[[noreturn]] void refuseExpression() { throw Stopped("a number's polynomial is too large"); }

/// Turns expressions into quotients of polynomials, with a variable from 1 upwards for each distinct root.
class ExpressionExpander {
 public:
  struct Quotient {
    Multivariate above;
    Multivariate below{1};
  };

  explicit ExpressionExpander(Effort& effort) : effort_(effort) {}

  Quotient expand(const Real& value, uint32_t depth = 0) {
    constexpr uint32_t kDeepest = 200;
    if (value.isRational()) return {Multivariate(value.rational())};
    const Real::Irrational& node = *value.irrational();
    if (node.kind == RealKind::Powers || node.kind == RealKind::Root)
      return {Multivariate::variable(variableOf(value))};
    if (depth == kDeepest || node.times > PolynomialRoot::kMaxDegree) refuseExpression();
    effort_.charge(1000);
    const Quotient a = expand(node.operands[0], depth + 1);
    const Quotient b = expand(node.operands[1], depth + 1);
    const auto times = static_cast<uint32_t>(node.times);
    switch (node.kind) {
      case RealKind::Powers:
      case RealKind::Root:
      case RealKind::Affine: break;
      case RealKind::Sum:
        return {a.above.times(b.below, effort_) + b.above.times(a.below, effort_), a.below.times(b.below, effort_)};
      case RealKind::Product: return {a.above.times(b.above, effort_), a.below.times(b.below, effort_)};
      case RealKind::Inverse: return {a.below, a.above};
      case RealKind::Power: return {a.above.pow(times, effort_), a.below.pow(times, effort_)};
    }
    return {a.above * node.scale + a.below * node.offset, a.below};
  }

  /// Entry i has the value of variable i + 1 as a root.
  [[nodiscard]] const std::vector<Multivariate>& definitions() const { return definitions_; }

 private:
  int variableOf(const Real& root) {
    const auto variable = static_cast<int>(std::ranges::find(roots_, root) - roots_.begin()) + 1;
    if (variable <= static_cast<int>(roots_.size())) return variable;
    if (variable == Multivariate::kMaxVariables) refuseExpression();
    roots_.push_back(root);
    if (const PolynomialRoot* given = root.irrational()->root.get()) {
      definitions_.push_back(asMultivariate(given->polynomial, variable));
    } else if (const auto radical = root.asRadical(PolynomialRoot::kMaxDegree)) {
      const Multivariate raised = Multivariate::variable(variable, radical->second);
      definitions_.push_back((raised - Multivariate(radical->first)).primitive(effort_));
    } else {
      refuseExpression();
    }
    return variable;
  }

  Effort& effort_;
  std::vector<Real> roots_;
  std::vector<Multivariate> definitions_;
};

}  // namespace

Coordinate asRootOfPolynomial(const Real& value, Effort& effort) {
  ExpressionExpander expander(effort);
  const auto [above, below] = expander.expand(value);
  Multivariate polynomial = (below.times(Multivariate::variable(0), effort) - above).primitive(effort);
  for (auto variable = static_cast<int>(expander.definitions().size()); variable > 0; --variable) {
    if (polynomial.degree(variable) == 0) continue;
    polynomial = resultant(polynomial, expander.definitions()[variable - 1], variable, effort);
  }
  // The denominator may vanish at other roots of the definitions.
  if (polynomial.isZero()) refuseExpression();
  AlgebraicPoint line(effort);
  for (uint32_t bits = 2;; bits *= 2) {
    const auto [low, high] = value.enclose(bits);
    std::vector<Coordinate> roots = line.roots(polynomial, low, high).value();
    if (roots.size() == 1) return std::move(roots[0]);
  }
}

}  // namespace ht
