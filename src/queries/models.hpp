#pragma once

#include <span>
#include <string>
#include <vector>

#include "queries/session.hpp"

namespace ht {

/// The named variables of the graph, in the order they were made.
std::vector<NodeId> namedVariables(const Graph& graph);

struct ModelSet {
  /// Sat: as many as were asked for, or all there are. Unsat: there is none. Unknown: those found before the stop.
  Verdict verdict = Verdict::Unknown;
  std::vector<Valuation> models;
  /// Whether it was shown that the chosen variables take no other values.
  bool complete = false;
  /// Any two of the models differ by at least this much in some chosen variable.
  Rational separation;
  /// False where the answer rests on floating point.
  bool exact = true;
  /// For Unknown.
  std::string reason;
};

/// Up to `count` solutions that lie well apart in `variables`.
ModelSet findModels(Session& session, size_t count, std::span<const NodeId> variables, Budget& budget);

}  // namespace ht
