#include "search/nonlinear/multipliers.hpp"

#include <algorithm>
#include <cmath>

#include "linear/lp_solver.hpp"

namespace ht::nonlinear {

Multipliers findMultipliers(const Tangent& score, std::span<const Tangent> conditions, size_t variableCount,
                            uint64_t& ticks, Budget& budget) {
  constexpr uint32_t kNoColumn = UINT32_MAX;
  LinearProgram program;
  std::vector<uint32_t> columns(variableCount, kNoColumn);
  // The solver takes rationals, so each tangent is negated, scaled and rounded to short integers.
  std::vector<double> scales;
  const auto negatedForm = [&](const Tangent& tangent) {
    constexpr double kLargestCoefficient = 0x1p30;
    double largest = std::max(std::abs(tangent.constant) / kLargestCoefficient, 0x1p-200);
    for (const auto& [variable, slope] : tangent.slopes) largest = std::max(largest, std::abs(slope));
    const double scale = scales.emplace_back(kLargestCoefficient / largest);
    const auto whole = [&](double value) { return Rational(static_cast<int64_t>(std::llround(-scale * value))); };
    LinearForm form{{}, whole(tangent.constant)};
    for (const auto& [variable, slope] : tangent.slopes) {
      if (columns[variable] == kNoColumn) columns[variable] = program.addVariable();
      form.terms.push_back({columns[variable], whole(slope)});
    }
    form.normalize();
    ticks += 2000 + 300 * form.terms.size();
    return form;
  };
  for (const Tangent& condition : conditions) program.rows.push_back({negatedForm(condition)});
  program.objective = negatedForm({0, score.slopes});

  LpSolver solver(std::move(program));
  const LpEstimate estimate = solver.estimate(budget);
  ticks += 10'000 + solver.ticks();
  Multipliers found{estimate.feasible, std::vector<double>(conditions.size()), std::vector<double>(variableCount, -1)};
  for (size_t row = 0; row < estimate.multipliers.size(); ++row) {
    const double weight = estimate.multipliers[row] * scales[row] / (estimate.feasible ? scales.back() : 1);
    found.weights[row] = std::isfinite(weight) ? std::max(weight, 0.0) : 0;
  }
  for (size_t variable = 0; variable < variableCount && estimate.feasible; ++variable) {
    if (columns[variable] != kNoColumn)
      found.shares[variable] = std::clamp(estimate.point[columns[variable]], 0.0, 1.0);
  }
  return found;
}

}  // namespace ht::nonlinear
