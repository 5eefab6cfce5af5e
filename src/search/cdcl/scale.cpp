#include "search/cdcl/scale.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formula/walk.hpp"
#include "support/tuning.hpp"

namespace ht::search {
namespace {

/// Sums of some dozens of cells must fit 31 bits.
constexpr int32_t kMaxUnit = 1 << 21;
constexpr int32_t kLogUnit = 1 << 16;

int32_t unitFor(int32_t denominator) {
  int32_t unit = denominator;
  // Constants of later queries are often decimals or thirds.
  for (const int32_t factor : {5, 3, 25}) {
    const int32_t wider = std::lcm(unit, factor);
    if (wider <= kMaxUnit >> 10) unit = wider;
  }
  while (2 * unit <= kMaxUnit) unit *= 2;
  return unit;
}

}  // namespace

Scale::Scale(Space space, int32_t denominator)
    : space_(space),
      unit_(logarithmic() ? kLogUnit : unitFor(denominator)),
      coarseStep_(logarithmic() ? 2 * unit_ : 2 * unit_ / denominator) {}

Cell Scale::cellOfCoordinate(const LogNumber& coordinate) const {
  constexpr Cell kFarthest = -kLogOfZero - 1;
  const LogNumber scaled = coordinate * unit_;
  const double estimate = coordinate.toDouble() * unit_;
  constexpr double kSurelyOutside = kFarthest;
  if (std::abs(estimate) > kSurelyOutside) return estimate > 0 ? kFarthest : -kFarthest;
  auto whole = static_cast<int64_t>(std::floor(estimate));
  while (scaled < Rational(whole)) --whole;
  while (scaled >= Rational(whole + 1)) ++whole;
  const int64_t cell = 2 * whole + (scaled == Rational(whole) ? 0 : 1);
  return static_cast<Cell>(std::clamp<int64_t>(cell, -kFarthest, kFarthest));
}

Cell Scale::cellOfValue(const Rational& value) const {
  if (value.isZero()) return bottom();
  if (value.isOne()) return top();
  if (logarithmic()) return cellOfCoordinate(LogNumber::log2(value));
  if (!value.isSmall() || value.smallDenominator() > INT32_MAX) return cellOfCoordinate(value);
  const int64_t scaled = value.smallNumerator() * unit_;
  return static_cast<Cell>(2 * (scaled / value.smallDenominator()) + (scaled % value.smallDenominator() != 0 ? 1 : 0));
}

Cell Scale::cellNear(double value) const {
  if (value <= 0) return bottom();
  return 2 * static_cast<Cell>(std::lround((logarithmic() ? std::log2(value) : value) * unit_));
}

double Scale::valueNear(Cell cell) const {
  const double coordinate = cell / (2.0 * unit_);
  return logarithmic() ? std::exp2(coordinate) : coordinate;
}

Rational Scale::simpleValueAt(Cell cell) const {
  if (!logarithmic()) return point(cell);
  return simplestBetween(Rational::fromDouble(valueNear(cell - 2)),
                         Rational::fromDouble(valueNear(std::min(cell + 2, top()))));
}

int32_t commonDenominator(const Graph& graph, std::span<const NodeId> roots) {
  std::vector<int64_t> denominators;
  for (const NodeId node : reachable(graph, roots)) {
    if (!graph.isConstant(node) && !graph.traits(node).weighted) continue;
    const Rational& number = graph.isConstant(node) ? graph.value(node) : graph.bias(node);
    if (number.isSmall()) denominators.push_back(number.smallDenominator());
  }
  std::sort(denominators.begin(), denominators.end());
  const uint64_t steps = graph.truthSteps();
  int64_t common = steps != 0 && steps <= kMaxUnit ? static_cast<int64_t>(steps) : 1;
  for (const int64_t denominator : denominators) {
    if (denominator > tuning::kMostGridDenominator) break;
    if (std::lcm(common, denominator) <= tuning::kMostGridDenominator) common = std::lcm(common, denominator);
  }
  return static_cast<int32_t>(common);
}

}  // namespace ht::search
