#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formula/soft_constraint.hpp"
#include "queries/oracle.hpp"

namespace ht {

struct Repair {
  /// Sat: this repair is a cheapest one. Unsat: the session's own conditions clash. Unknown: it is the best found.
  Verdict verdict = Verdict::Unknown;
  /// A solution in which all soft constraints hold but the dropped ones. Absent when none was found.
  std::optional<Valuation> model;
  /// Rising indices of soft constraints, and the sum of their weights.
  std::vector<size_t> dropped;
  Rational cost;
  /// No repair costs less.
  Rational lowerBound;
  /// False where the answer rests on floating point.
  bool exact = true;
  /// For Unknown.
  std::string reason;
};

/// A solution in which all soft constraints hold, if a short search with presolve finds one.
std::optional<Valuation> solveWithAll(Oracle& oracle, std::span<const SoftConstraint> softs);

/// Weighted MaxSAT: the cheapest soft constraints to drop so that the rest hold together with the session's conditions.
Repair repair(Session& session, std::span<const SoftConstraint> softs, Budget& budget);

}  // namespace ht
