#pragma once

#include <vector>

#include "engines/native/boxes/gate_arithmetic.hpp"
#include "engines/native/core/trail.hpp"

namespace ht::native {

/// Interval propagation over trees. One pass up finds the best each node can reach, and one pass down what each
/// leaf must give. Only the leaves' bounds go on the trail, and a reason is worked out when it is asked for.
class Propagator {
 public:
  Propagator(Trail& trail, const Scale& scale)
      : trail_(trail), multiplier_(scale), logarithmic_(scale.logarithmic()), unit_(scale.unit()) {}

  /// The tree holds whenever `guard` does. With `refutesGuard`, a tree that cannot hold makes its guard false;
  /// without, it costs next to nothing until its guard is true. Returns its number.
  uint32_t add(const Tree& tree, Lit guard, bool refutesGuard);
  /// Call it after the trail gains variables.
  void grow() { watchers_.resize(trail_.viewCount()); }

  /// Works until some bound changes or nothing is left to do. Returns a tree that cannot hold, or kNone.
  uint32_t propagate();
  void rewind();

  /// Adds to `facts` bounds from before the trail entry `before` that make the tree imply `lit`, as weak as it can.
  /// With kFalseLit they make it fail.
  void explain(uint32_t tree, Lit lit, uint32_t before, std::vector<Lit>& facts);

  /// Changes of fewer cells are skipped, which ends propagation that only creeps.
  void setLeastStep(Cell cells) { leastStep_ = cells; }
  [[nodiscard]] uint64_t ticks() const { return ticks_; }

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
  };

  void enqueue(uint32_t id);
  template <class Sums>
  uint32_t run();
  template <class Sums>
  bool revise(uint32_t id);
  template <class Sums>
  Cell evaluateGates(const Constraint& constraint);
  [[nodiscard]] bool worthAssigning(Lit lit) const;

  template <class Sums>
  void weaken(const Constraint& constraint);
  template <class Sums>
  Cell greatestHarmless(const Constraint& constraint, uint32_t slot);
  template <class Sums>
  void raise(const Constraint& constraint, uint32_t slot, Cell value);

  Trail& trail_;
  Multiplier multiplier_;
  bool logarithmic_;
  Cell unit_;
  Cell leastStep_ = 1;

  std::vector<Constraint> constraints_;
  std::vector<Leaf> leaves_;
  std::vector<Gate> gates_;
  std::vector<std::vector<uint32_t>> watchers_;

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

}  // namespace ht::native
