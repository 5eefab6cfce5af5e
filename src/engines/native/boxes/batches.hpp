#pragma once

#include <array>
#include <span>
#include <vector>

#include "engines/native/boxes/tree.hpp"
#include "engines/native/core/trail.hpp"

namespace ht::native {

/// Propagates trees that do not multiply, eight at a time in vector registers. That covers Łukasiewicz and Gödel
/// logic, and product logic on logarithms. Trees of like shape form a batch, whose shape is the union of theirs; each
/// batch has its own copy of its leaves' bounds, so a sweep reads nothing scattered.
class Batches {
 public:
  static constexpr uint32_t kWidth = 8;
  static constexpr uint32_t kMostLeaves = 32;

  /// A tree that always holds.
  struct Member {
    uint32_t id;
    std::span<const Leaf> leaves;
    std::span<const Gate> gates;
    Cell need;
  };

  struct Deduction {
    Lit lit;
    uint32_t tree;
  };

  struct alignas(32) Row {
    std::array<Cell, kWidth> at;
  };

  /// A leaf's view has the bounds [low, high].
  struct LeafRows {
    Row high;
    Row low;
    Row offset;
  };

  struct GateRows {
    Row low;
    Row high;
    Row offset;
    Row kind;
    Row threshold;
  };

  Batches(const Trail& trail, bool logarithmic, Cell widest, bool widestRegisters = true);

  static bool accepts(const Member& member);
  /// Replaces all batches.
  void assign(std::span<const Member> members);

  /// Call it whenever the view's bound may have changed, in either direction.
  void touch(View view) {
    if (view < places_.size() && touched_[view] == 0) {
      touched_[view] = 1;
      touchedViews_.push_back(view);
    }
  }
  [[nodiscard]] bool hasWork() const { return !touchedViews_.empty() || dirtyCount_ != 0; }
  /// Copies the bounds as they are after backtracking, where nothing is left to deduce.
  void settle();

  /// Evaluates the batches whose bounds tightened. Returns the tree that falls furthest short, or kNone; then
  /// deductions() has the strongest for each view.
  uint32_t sweep(Cell leastStep);
  [[nodiscard]] const std::vector<Deduction>& deductions() const { return deductions_; }
  [[nodiscard]] uint64_t ticks() const { return ticks_; }

 private:
  struct Batch {
    uint32_t firstLeaf;
    uint32_t firstGate;
    uint32_t leafCount;
    bool onlySums;
    std::array<uint32_t, kWidth> trees;
    Row need;
  };

  /// Where a view's bounds are copied to.
  struct Place {
    uint32_t leaf : 29;
    uint32_t lane : 3;
    uint32_t batch;
  };

  struct Operands {
    uint16_t a;
    uint16_t b;
  };

  /// For each lane a slot of its tree, or kNone where the tree has nothing there.
  using Slots = std::array<uint32_t, kWidth>;

  void addBatch(std::span<const Member* const> members);
  uint32_t merge(std::span<const Member* const> members, const Slots& slots);
  uint32_t mergeLeaves(std::span<const Member* const> members, const Slots& slots);
  void copyBounds(bool markDirty);
  [[nodiscard]] std::span<const uint32_t> dirtyBatches() const { return {dirtyBatches_.data(), dirtyCount_}; }

  template <class Sums, class Cells>
  void evaluateDirty();
  template <class Sums, class Cells, bool kOnlySums>
  void evaluate(const Batch& batch, uint32_t firstLane);
  template <class Sums>
  static void sweepNarrow(Batches& batches);
#if defined(__x86_64__)
  template <class Sums>
  [[gnu::target("avx2")]] static void sweepWide(Batches& batches);
#endif
  void deduce(uint32_t leaf, uint32_t lane, Cell need, uint32_t tree);

  const Trail& trail_;
  Cell widest_;
  void (*sweep_)(Batches&);

  std::vector<Batch> batches_;
  std::vector<LeafRows> leaves_;
  std::vector<std::array<View, kWidth>> leafViews_;
  std::vector<GateRows> gates_;
  std::vector<Operands> operands_;

  /// By view.
  std::vector<std::vector<Place>> places_;
  std::vector<Cell> copied_;
  std::vector<uint8_t> touched_;
  std::vector<uint32_t> deductionOf_;
  std::vector<View> touchedViews_;
  std::vector<uint8_t> dirty_;
  /// One longer than there are batches, so that it can be appended to without a branch.
  std::vector<uint32_t> dirtyBatches_;
  uint32_t dirtyCount_ = 0;

  Cell leastStep_ = 1;
  uint32_t failed_ = kNone;
  Cell shortfall_ = 0;
  std::vector<Deduction> deductions_;
  uint64_t ticks_ = 0;
};

}  // namespace ht::native
