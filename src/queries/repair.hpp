#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engines/session.hpp"

namespace ht {

/// A condition that may be given up at a price. The session must not hold it already.
struct Wish {
  NodeId condition = Graph::kOne;
  /// Not negative.
  Rational weight = 1;
};

struct Repair {
  /// Sat: this repair is a cheapest one. Unsat: the session's own conditions clash. Unknown: it is the best found.
  Verdict verdict = Verdict::Unknown;
  /// A solution in which all wishes hold but the dropped ones. Absent when none was found.
  std::optional<Valuation> model;
  /// Rising indices of wishes, and the sum of their weights.
  std::vector<size_t> dropped;
  Rational cost;
  /// No repair costs less.
  Rational lowerBound;
  /// False where the answer rests on floating point.
  bool exact = true;
  /// For Unknown.
  std::string reason;
};

/// Weighted MaxSAT: the cheapest wishes to drop so that the rest hold together with the session's conditions.
Repair repair(Session& session, std::span<const Wish> wishes, Budget& budget);

}  // namespace ht
