#include "search/nonlinear/region_algebra.hpp"

#include <algorithm>

#include "number/multivariate.hpp"
#include "search/nonlinear/covering.hpp"
#include "support/tuning.hpp"

namespace ht::nonlinear {
namespace {

/// The ends of a domain become coefficients of polynomials, so short ones are worth a margin.
RationalInterval domainOfSide(const Axis& axis, DoubleInterval side, bool widened) {
  const RationalInterval& all = axis.domain();
  Rational low = axis.valueAt(side.low);
  Rational high = axis.valueAt(side.high);
  if (low == high) return {low, high};
  const Rational margin = widened ? std::max((high - low) / 4, Rational(1, tuning::kAlgebraMarginDivisor)) : 0;
  low = low - margin <= all.low ? all.low : simplestBetween(low - margin, low);
  high = high + margin >= all.high ? all.high : simplestBetween(high, high + margin);
  return {low, high, all.lowOpen && low == all.low, all.highOpen && high == all.high};
}

/// Roughly the degree of the problem in one variable.
double degreeIn(const Tape& tape, uint32_t variable) {
  std::vector<double> degrees;
  double total = 0;
  for (const Step& step : tape.steps) {
    const bool multiplies = step.kind == Step::Kind::Product || step.kind == Step::Kind::Residuum;
    double degree = step.kind == Step::Kind::Variable && step.number == variable ? 1 : 0;
    for (const LinearTerm& term : step.form.terms) {
      degree = multiplies ? degree + degrees[term.variable] : std::max(degree, degrees[term.variable]);
    }
    if (step.kind == Step::Kind::Power) degree *= step.number;
    if (step.isTest()) total += degree * degree;
    degrees.push_back(step.isTest() ? 0 : degree);
  }
  return tape.score ? total + degrees[*tape.score] * degrees[*tape.score] : total;
}

/// The last variable is eliminated first, so it should have the lowest degree (Brown's heuristic).
std::vector<uint32_t> orderOfVariables(const Tape& tape, const std::vector<RationalInterval>& domains,
                                       Random* shuffle) {
  std::vector<std::pair<double, uint32_t>> ranked;
  for (uint32_t variable = 0; variable < domains.size(); ++variable) {
    if (domains[variable].isPoint()) continue;
    ranked.emplace_back(shuffle != nullptr ? shuffle->fraction() : -degreeIn(tape, variable), variable);
  }
  std::ranges::sort(ranked);
  std::vector<uint32_t> order;
  for (const auto& [rank, variable] : ranked) order.push_back(variable);
  return order;
}

}  // namespace

bool isLimit(const std::vector<Axis>& axes, const Sides& sides) {
  for (size_t variable = 0; variable < axes.size(); ++variable) {
    if (sides[variable].width() == 0 && !axes[variable].admits(sides[variable].low)) return true;
  }
  return false;
}

std::optional<uint32_t> dimensionForAlgebra(const std::vector<Axis>& axes, const Sides& sides) {
  uint32_t dimension = 0;
  for (size_t variable = 0; variable < axes.size(); ++variable) {
    if (sides[variable].width() == 0) continue;
    // One variable is kept for the threshold of the score.
    if (axes[variable].isFinite() || ++dimension == Multivariate::kMaxVariables) return std::nullopt;
  }
  return dimension != 0 ? std::optional(dimension) : std::nullopt;
}

std::optional<RegionBest> solveRegion(const Tape& tape, const std::vector<Axis>& axes, const Sides& sides,
                                      const RationalInterval& scores, Direction direction, Random* shuffle,
                                      Effort& effort) {
  effort.charge(5000 + 1000 * tape.steps.size());
  const bool limit = isLimit(axes, sides);
  std::vector<RationalInterval> domains;
  for (size_t variable = 0; variable < axes.size(); ++variable) {
    domains.push_back(domainOfSide(axes[variable], sides[variable], !limit));
  }
  const std::vector<uint32_t> order = orderOfVariables(tape, domains, shuffle);

  // The threshold is a value of the objective and not a score, so that a root is written as one.
  const int sign = direction == Direction::Maximize ? 1 : -1;
  TapeBuilder builder;
  const RationalInterval values =
      sign > 0 ? scores : RationalInterval{-scores.high, -scores.low, scores.highOpen, scores.lowOpen};
  const StepId threshold = tape.score ? builder.variable(values) : 0;
  std::vector<StepId> variables;
  for (const RationalInterval& domain : domains) variables.push_back(builder.constant(domain.low));
  for (const uint32_t variable : order) variables[variable] = builder.variable(domains[variable]);
  if (const std::optional<StepId> score = builder.include(tape, variables, effort.budget())) {
    builder.require(builder.apply(Step::Kind::NonNegative, {builder.sum({{{*score, 1}, {threshold, -sign}}, 0})}));
  }
  const Tape small = std::move(builder).finish(std::nullopt);

  RegionBest best;
  std::vector<Real> found;
  if (!tape.score) {
    std::optional<std::vector<Real>> point = findPoint(small, effort);
    if (!point) return std::nullopt;
    found = *std::move(point);
  } else {
    std::optional<Threshold> extreme = findThreshold(small, direction, effort);
    if (!extreme) return std::nullopt;
    best = {extreme->value * sign, extreme->attained && !limit, {}};
    found.assign(extreme->point.begin() + 1, extreme->point.end());
  }
  if (limit) return best;
  for (const RationalInterval& domain : domains) best.point.emplace_back(domain.low);
  for (size_t place = 0; place < order.size(); ++place) best.point[order[place]] = std::move(found[place]);
  return best;
}

}  // namespace ht::nonlinear
