#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formula/comparison.hpp"
#include "queries/repair.hpp"

namespace ht {

/// A comparison that has to give way, since it fails by `amount`.
struct Widening {
  /// The index of the soft constraint it is part of.
  size_t soft = 0;
  Comparison comparison;
  /// The two sides in the model. Where one side is a constant, the other's value is the new bound.
  Real lowerValue;
  Real upperValue;
  /// lowerValue - upperValue, in the units of the sides; 0 where a strict comparison only has to admit equality.
  Real amount;
};

struct Relaxation {
  /// Sat: `lowerBound` is the least total widening. Unsat: no widening helps. Unknown: the least total lies between
  /// `lowerBound` and `cost`.
  Verdict verdict = Verdict::Unknown;
  /// A solution of the widened soft constraints. Absent when none was found.
  std::optional<Valuation> model;
  /// By rising soft constraint, and the sum of their amounts times their soft constraints' weights.
  std::vector<Widening> widenings;
  Real cost;
  /// No widening costs less.
  Real lowerBound;
  /// For Sat: whether cost equals lowerBound. Otherwise totals come as close to it as one likes, but none reaches it.
  bool attained = false;
  /// False where the answer rests on floating point.
  bool exact = true;
  /// For Unknown.
  std::string reason;
};

/// The least weighted sum of amounts by which the soft constraints' comparisons must be widened, so that all hold
/// together with the session's conditions. Of a union or a set, the nearest part is widened.
Relaxation relax(Session& session, std::span<const SoftConstraint> softs, Budget& budget);

}  // namespace ht
