#pragma once

#include <vector>

#include "search/cdcl/trail.hpp"
#include "search/icp/batches.hpp"
#include "search/icp/differences.hpp"
#include "search/icp/gate_arithmetic.hpp"

namespace ht::search {

/// Propagates bounds through trees. Only the leaves' bounds go on the trail, and a reason is worked out on demand.
class Propagator {
 public:
  Propagator(Trail& trail, const Scale& scale)
      : trail_(trail),
        multiplier_(scale),
        logarithmic_(scale.logarithmic()),
        widest_(2 * scale.unit()),
        batches_(trail, scale),
        differences_(trail) {}

  /// The tree holds whenever `guard` does. With `refutesGuard`, a tree that cannot hold makes its guard false;
  /// without, it costs next to nothing until its guard is true. Returns its number.
  uint32_t add(const Tree& tree, Lit guard, bool refutesGuard);
  /// Call it after the trail gains variables.
  void grow() { watchers_.resize(trail_.viewCount()); }
  /// Moves trees that always hold into batches, once enough are new to pay for that. Call it at level 0.
  void regroup();

  /// Works until some bound changes or nothing is left to do. Returns a tree that cannot hold, or kNone.
  uint32_t propagate();
  /// Call these two for each entry that is undone, and after the last.
  void release(View view) { batches_.touch(view); }
  void rewind();

  /// Adds to `facts` bounds from before the trail entry `before` that make the tree imply `lit`, as weak as it can.
  /// With kFalseLit they make it fail.
  void explain(uint32_t tree, Lit lit, uint32_t before, std::vector<Lit>& facts);

  /// Changes of fewer cells are skipped, since a cycle of constraints can tighten a bound by one cell for ever.
  void setLeastStep(Cell cells) { leastStep_ = cells; }
  /// Sets the resolution of the batches, from the next regroup() on.
  void setResolution(Resolution resolution) {
    if (std::exchange(resolution_, resolution) != resolution) regroupAt_ = 0;
  }
  [[nodiscard]] uint64_t ticks() const {
    return ticks_ + batches_.ticks() + differences_.ticks() + multiplier_.ticks();
  }

 private:
  struct Constraint {
    uint32_t firstLeaf;
    uint32_t firstGate;
    uint16_t leafCount;
    uint16_t gateCount;
    Cell need;
    Lit guard;
    bool refutesGuard;
  };

  /// A leaf while an explanation weakens it.
  struct Support {
    uint32_t slot;
    uint32_t entry;
    bool hasSlack = true;
  };

  void enqueue(uint32_t id);
  template <class Sums>
  uint32_t run();
  template <class Sums>
  bool revise(uint32_t id);
  template <class Sums>
  Cell evaluateGates(const Constraint& constraint);
  uint32_t sweepBatches();
  /// Assigns `view >= need` if that is worth it.
  void raiseLowerBound(View view, Cell need, uint32_t tree);

  template <class Sums>
  void weaken(const Constraint& constraint);
  template <class Sums>
  Cell greatestHarmless(const Constraint& constraint, uint32_t slot);
  template <class Sums>
  void raise(const Constraint& constraint, uint32_t slot, Cell value);

  Trail& trail_;
  Multiplier multiplier_;
  bool logarithmic_;
  /// Ranges count as at most this wide, which matters among logarithms.
  Cell widest_;
  Batches batches_;
  Differences differences_;
  Resolution resolution_;
  Cell leastStep_ = 1;

  std::vector<Constraint> constraints_;
  std::vector<Leaf> leaves_;
  std::vector<Gate> gates_;
  std::vector<std::vector<uint32_t>> watchers_;
  size_t regroupAt_ = 0;

  /// A ring whose size is a power of two above the number of trees.
  std::vector<uint32_t> queue_{0};
  uint32_t queueFront_ = 0;
  uint32_t queueBack_ = 0;
  std::vector<uint8_t> queued_;
  uint32_t head_ = 0;

  std::vector<Cell> values_;
  std::vector<Cell> needs_;
  std::vector<uint32_t> parents_;
  std::vector<Support> supports_;
  uint64_t ticks_ = 0;
};

template <class Sums>
inline Cell Propagator::evaluateGates(const Constraint& constraint) {
  const Gate* gates = gates_.data() + constraint.firstGate;
  Cell* values = values_.data();
  const uint32_t leafCount = constraint.leafCount;
  const uint32_t gateCount = constraint.gateCount;
  for (uint32_t index = 0; index < gateCount; ++index) {
    const Gate& gate = gates[index];
    values[leafCount + index] = applyGate<Sums>(gate, values[gate.a], values[gate.b], multiplier_);
  }
  return values[leafCount + gateCount - 1];
}

}  // namespace ht::search
