#pragma once

#include <span>
#include <string>
#include <vector>

#include "queries/session.hpp"

namespace ht {

struct Core {
  /// Of the session's conditions together with all the candidates.
  Verdict verdict = Verdict::Unknown;
  /// For Unsat: rising indices of candidates that clash. Empty when the session's own conditions do.
  std::vector<size_t> members;
  /// For Unsat: whether dropping any one member was shown to end the clash.
  bool minimal = false;
  /// For Sat.
  Valuation model;
  /// False where the answer rests on floating point.
  bool exact = true;
  /// For Unknown, and for a core not shown to be minimal.
  std::string reason;
};

/// A minimal set of the candidate conditions that cannot hold together with the session's. To blame a whole problem,
/// pass its statements as candidates to an empty session.
Core findCore(Session& session, std::span<const NodeId> candidates, Budget& budget);

}  // namespace ht
