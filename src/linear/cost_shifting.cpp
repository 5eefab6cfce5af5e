// Cost shifting (Koberstein, 2005), and the primal simplex method with Devex pricing (Harris, 1973) to undo it.
//
// After a small change a few reduced costs have the wrong sign. Sending their variables to the other bound would throw
// a good basis far out of bounds, so their costs are shifted until the dual simplex has made the basis feasible. Primal
// pivots then take it to the true optimum. The same shifts, drawn at random, break ties on which the dual one stalls.
#include "linear/dual_simplex.hpp"
#include "support/random.hpp"
#include "support/tuning.hpp"

namespace ht {

/// How fast the objective falls as the variable leaves its bound.
template <>
double DualSimplex<double>::gainOf(Variable variable) const {
  if (isFixed(variable)) return 0;
  return status_[variable] == BasisStatus::AtHigh ? reducedCosts_[variable] : -reducedCosts_[variable];
}

template <>
void DualSimplex<double>::shiftCosts(bool all) {
  Random random(pivots_);
  for (Variable variable = 0; variable < status_.size(); ++variable) {
    const double gain = gainOf(variable);
    if (status_[variable] == BasisStatus::Basic || (!all && gain <= kLpTolerance)) continue;
    const double size =
        std::max(gain, 0.0) + tuning::kLpCostShift * (1 + random.fraction()) * (0.1 + std::abs(costs_[variable]));
    const double shift = status_[variable] == BasisStatus::AtLow ? size : -size;
    shifts_.resize(costs_.size());
    shifts_[variable] += shift;
    reducedCosts_[variable] += shift;
  }
}

template <>
bool DualSimplex<double>::finishByPrimal(Budget& budget) {
  shifts_.clear();
  computeReducedCosts();
  objective_ = 0;
  for (Variable variable = 0; variable < status_.size(); ++variable) objective_ += values_[variable] * costs_[variable];
  work_ += entryCount_;
  std::vector<double> references(status_.size(), 1);
  for (uint32_t step = 0; step < tuning::kLpMostPrimalPivots; ++step) {
    if (step % 16 == 15) budget.poll();
    if (!factored_) {
      if (!lu_.factor(columns_, basic_, budget).empty()) return false;
      factored_ = true;
    }
    Variable entering = kNone;
    double bestScore = 0;
    for (Variable variable = 0; variable < status_.size(); ++variable) {
      const double gain = gainOf(variable);
      if (gain <= kLpTolerance || gain * gain <= bestScore * references[variable]) continue;
      entering = variable;
      bestScore = gain * gain / references[variable];
    }
    work_ += 2 * status_.size();
    if (entering == kNone) return true;

    // Harris's ratio test: of the variables that reach a bound within the tolerance of the first, the steadiest leaves.
    computePivotColumn(entering);
    const double direction = status_[entering] == BasisStatus::AtLow ? -1 : 1;
    const auto roomAt = [&](uint32_t position) {
      const Variable variable = basic_[position];
      return direction * pivotColumn_[position] > 0 ? highs_[variable] - values_[variable]
                                                    : values_[variable] - lows_[variable];
    };
    const double range = highs_[entering] - lows_[entering];
    double longest = range;
    for (const uint32_t position : pivotColumn_.indices()) {
      const double rate = std::abs(pivotColumn_[position]);
      if (rate > kLpTolerance) longest = std::min(longest, (roomAt(position) + kLpTolerance) / rate);
    }
    if (longest == range) {
      flip({&entering, 1});
      continue;
    }
    uint32_t leaving = kNone;
    double steadiest = kLpTolerance;
    for (const uint32_t position : pivotColumn_.indices()) {
      const double rate = std::abs(pivotColumn_[position]);
      if (rate <= steadiest || roomAt(position) > longest * rate) continue;
      leaving = position;
      steadiest = rate;
    }
    if (leaving == kNone) return false;
    computePivotRow(leaving);
    const double reference = references[entering] / (steadiest * steadiest);
    for (const Variable variable : pivotRow_.indices())
      references[variable] = std::max(references[variable], pivotRow_[variable] * pivotRow_[variable] * reference);
    references[basic_[leaving]] = std::max(reference, 1.0);
    if (!pivot(leaving, direction * pivotColumn_[leaving] > 0, entering, {})) return false;
  }
  return false;
}

}  // namespace ht
