#pragma once

#include <span>

#include "formula/soft_constraint.hpp"
#include "halftruth/answer.hpp"
#include "queries/session.hpp"

/// Certificates for answers about a session's conditions, which must be the problem's hard statements.
/// None of these throws Stopped: a limit is one more reason why there is no certificate.
namespace ht {

using halftruth::Certificate;

inline Certificate noneForUnknown() { return {"", "the answer is unknown"}; }

struct CertifiedOutcome {
  Outcome outcome;
  Certificate certificate;
  /// Of the search that recorded, which is not the session's.
  Statistics statistics;
};

/// In place of Session::solve, so that a hard problem is searched only once.
CertifiedOutcome solveCertified(Session& session, Budget& budget);

/// After the conditions were found to have no solution.
Certificate certifyUnsat(Session& session, Budget& budget);

struct CertifiedGoal {
  NodeId condition;
  /// Whether it is allOf() the problem's own goals. The certificate is then rejected for a problem with others.
  bool stated;
};

/// After the goal was found to follow, or to fail in `counterModel`.
Certificate certifyValid(Session& session, CertifiedGoal goal, Budget& budget);
Certificate certifyInvalid(Session& session, CertifiedGoal goal, const Valuation& counterModel, Budget& budget);

/// An end of a formula's range that was found exactly.
struct CertifiedEnd {
  Objective objective;
  Real value;
  bool attained;
  /// A solution; where the end is attained, one with that value.
  Valuation witness;
};

/// Any number of ends, of any formulas, in one certificate.
Certificate certifyEnds(Session& session, std::span<const CertifiedEnd> ends, Budget& budget);

/// The least cost of a repair, which was found exactly.
struct CertifiedRepair {
  bool widening;
  Real cost;
  bool attained;
  /// As for an end.
  Valuation witness;
};

/// `softs` are the problem's soft statements, or where it has none its hard ones, which the session then lacks.
Certificate certifyRepair(Session& session, std::span<const SoftConstraint> softs, const CertifiedRepair& repair,
                          Budget& budget);

}  // namespace ht
