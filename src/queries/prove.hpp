#pragma once

#include <span>
#include <string>

#include "queries/session.hpp"

namespace ht {

enum class Validity : uint8_t { Valid, Invalid, Unknown };

struct Entailment {
  Validity validity = Validity::Unknown;
  /// For Invalid: a solution in which the goal fails.
  Valuation counterModel;
  /// For Valid: the premises were shown to contradict each other, so that any goal would follow.
  bool vacuous = false;
  /// False where the answer rests on floating point.
  bool exact = true;
  /// For Unknown.
  std::string reason;
};

/// Whether the condition `goal` holds in every solution of the session's conditions and the assumptions.
Entailment prove(Session& session, NodeId goal, std::span<const NodeId> assumptions, Budget& budget);

}  // namespace ht
