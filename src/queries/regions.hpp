#pragma once

#include <span>
#include <string>
#include <vector>

#include "linear/polyhedron.hpp"
#include "queries/session.hpp"

namespace ht {

struct RegionCover {
  /// Sat: the regions' union is exactly the solution set. Unsat: there is no solution. Unknown: every point of these
  /// regions is a solution, but there may be others.
  Verdict verdict = Verdict::Unknown;
  /// They may overlap. In a finite-valued logic only their points on the truth values count.
  std::vector<Polyhedron> regions;
  /// False where the answer rests on floating point.
  bool exact = true;
  /// For Unknown.
  std::string reason;
};

/// Covers the values that `variables` take in the session's solutions, with at most `limit` regions.
/// Throws Unsupported where the conditions have products.
RegionCover coverByRegions(Session& session, std::span<const NodeId> variables, size_t limit, Budget& budget);

}  // namespace ht
