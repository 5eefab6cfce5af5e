#pragma once

#include <string>
#include <string_view>

#include "queries/session.hpp"

namespace ht {

struct Plot {
  /// Sat: there are solutions, and the picture is finished. Unsat: there is none. Unknown: it is unfinished.
  Verdict verdict = Verdict::Unknown;
  /// A whole picture for every verdict; its caption says what it shows.
  std::string svg;
  /// False where the answer rests on floating point.
  bool exact = true;
  /// For Unknown.
  std::string reason;
};

/// Draws the values that two different variables take in the session's solutions: as exact regions where those are
/// polygons, and otherwise as the cells of a grid that hold a solution. `title` may be empty.
Plot plotSolutions(Session& session, NodeId across, NodeId up, std::string_view title, Budget& budget);

}  // namespace ht
