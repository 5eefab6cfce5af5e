#pragma once

#include <optional>

#include "controller/constraint.hpp"
#include "controller/grid.hpp"
#include "search/settings.hpp"
#include "support/random.hpp"

namespace ht::control {

/// Finds inputs at which a pattern of firing and silent rules occurs. The grid settles most blocks. The others are
/// sampled, and then given to the engine.
class Locator {
 public:
  /// Only points that satisfy `premise` count. `box` is fitted to the inputs' values.
  Locator(const Embedding& embedding, NodeId premise, const Box& box, const Settings& settings, Budget& budget);

  Grid& grid() { return grid_; }
  std::optional<Witness> find(const Pattern& pattern) { return find(pattern, grid_.whole()); }
  std::optional<Witness> find(const Pattern& pattern, const Block& start);
  /// Also true where that is not known.
  bool canOccur(const Pattern& pattern) {
    const bool found = find(pattern).has_value();
    return takeDoubt() || found;
  }
  /// In one block of a search.
  std::optional<Witness> findIn(const Pattern& pattern, Box box, bool sure);
  /// Whether the pattern also holds at random points beside this one, so that it is no mere line or point.
  bool holdsAround(const Pattern& pattern, const Point& point, const Box& box);

  /// Whether a block was left open since the last call, so that finding nothing has shown nothing.
  bool takeDoubt() { return std::exchange(doubt_, false); }

 private:
  bool mayHold(const Pattern& pattern, const Box& box);
  bool holdsAt(const Pattern& pattern, const Point& point);
  Point randomPoint(const Box& box);
  std::optional<Witness> askEngine(const Pattern& pattern, const Box& box, bool sure);

  const Embedding& embedding_;
  const Settings& settings_;
  Budget& budget_;
  Grid grid_;
  Constraint premise_;
  Translator translator_;
  Inference<DoubleInterval> inference_;
  PointInference atPoint_;
  Random random_{1};
  bool doubt_ = false;
};

}  // namespace ht::control
