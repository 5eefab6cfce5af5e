#pragma once

#include <optional>
#include <string>

#include "controller/constraint.hpp"
#include "search/engine.hpp"
#include "search/settings.hpp"

namespace ht::control {

/// One end of an output's range, over the inputs at which it has a value.
struct Reach {
  /// Sat: `bound` is the end. Unknown: it is a proved outer bound. Unsat: there are no such inputs.
  Verdict verdict = Verdict::Unknown;
  Rational bound = 0;
  bool attained = false;
  /// False where it rests on an external engine's floating point.
  bool exact = true;
  /// Where the furthest value was found.
  std::optional<Witness> witness;
  /// For Unknown.
  std::string reason;
  bool wasStopped = false;
};

enum class Effort : uint8_t {
  /// A few hundred boxes, for an audit.
  Survey,
  /// To the exact end where the controller is piecewise linear, and to a narrow enclosure otherwise.
  Full,
};

/// The output can be bounded. A limit gives Unknown.
Reach findReach(const Embedding& embedding, uint32_t output, Direction direction, NodeId premise, Effort effort,
                const Settings& settings, Budget& budget);

}  // namespace ht::control
