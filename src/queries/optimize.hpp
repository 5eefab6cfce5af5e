#pragma once

#include <optional>
#include <span>
#include <string>

#include "queries/session.hpp"

namespace ht {

/// One end of a formula's range over all solutions.
struct Extreme {
  /// Unsat: there are no solutions. Unknown: `value` is only a proved outer bound. Sat: it is the extreme.
  Verdict verdict = Verdict::Unknown;
  Real value;
  /// For Sat: whether a solution has that value.
  bool attained = false;
  /// The best solution found, if any was, and the formula's value in it.
  std::optional<Valuation> witness;
  Real witnessValue;
  /// False where the answer rests on floating point.
  bool exact = true;
  /// For Unknown.
  std::string reason;
};

/// The least or greatest value of a formula over the solutions of the session's conditions and the assumptions.
Extreme optimize(Session& session, Objective objective, std::span<const NodeId> assumptions, Budget& budget);

struct FormulaRange {
  Extreme least;
  Extreme greatest;
};

/// Both ends. They are worked on in turns, so a time limit leaves neither of them untouched.
FormulaRange findRange(Session& session, NodeId formula, std::span<const NodeId> assumptions, Budget& budget);

}  // namespace ht
