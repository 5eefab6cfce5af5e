#pragma once

#include <array>
#include <cstring>
#include <span>
#include <vector>

#include "search/cdcl/trail.hpp"
#include "search/icp/resolution.hpp"
#include "search/icp/tree.hpp"
#include "support/registers.hpp"

namespace ht::search {

/// Propagates trees that do not multiply, 8 to 32 at a time in vector registers. That covers Łukasiewicz and Gödel
/// logic, and product logic on logarithms. Trees of like shape form a batch, whose shape is the union of theirs; each
/// batch has its own copy of its leaves' bounds, so a sweep reads nothing scattered.
class Batches {
 public:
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

  Batches(const Trail& trail, const Scale& scale, Registers registers = bestRegisters())
      : trail_(trail), logarithmic_(scale.logarithmic()), widest_(2 * scale.unit()), registers_(registers) {}

  static bool accepts(const Member& member);
  /// Replaces all batches.
  void assign(std::span<const Member> members, Resolution resolution);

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

  /// Evaluates some of the batches whose bounds tightened, the longest waiting first. Returns the tree that falls
  /// furthest short, or kNone; then deductions() has the strongest for each view.
  uint32_t sweep(Cell leastStep);
  [[nodiscard]] const std::vector<Deduction>& deductions() const { return deductions_; }
  [[nodiscard]] uint64_t ticks() const { return ticks_; }

 private:
  static constexpr uint32_t kRowBytes = 32;

  /// A coarse cell for each lane.
  struct alignas(kRowBytes) Row {
    std::array<uint8_t, kRowBytes> bytes;

    template <class Lane>
    void set(uint32_t lane, Cell cell) {
      const auto narrow = static_cast<Lane>(cell);
      std::memcpy(&bytes[lane * sizeof(Lane)], &narrow, sizeof(Lane));
    }
  };

  /// A leaf's view has the bounds [low, high].
  struct LeafRows {
    Row high;
    Row low;
    Row offset;
  };

  /// Lanes of bytes use the first three, with an OrderForm as the kind.
  struct GateRows {
    Row low;
    Row high;
    Row kind;
    Row offset;
    Row threshold;
    /// Nonzero where the tree has the operands the other way round.
    Row swapped;
  };

  /// What a sweep works out for a slot.
  struct Trial {
    Row value;
    Row need;
  };

  struct Batch {
    Row need;
    uint32_t firstLeaf;
    uint32_t firstGate;
    uint32_t firstTree;
    uint32_t leafCount;
    bool onlySums;
  };

  /// Where a view's bounds are copied to.
  struct Place {
    uint32_t leaf : 27;
    uint32_t lane : 5;
    uint32_t batch;
  };

  struct Operands {
    uint16_t a;
    uint16_t b;
  };

  /// For each lane a slot of its tree, or kNone where the tree has nothing there.
  using Slots = std::array<uint32_t, kRowBytes>;

  [[nodiscard]] bool inBytes() const { return resolution_.laneBytes() == 1; }

  // batches_build.cpp
  void set(Row& row, uint32_t lane, Cell cell) const;
  [[nodiscard]] Row filledWith(Cell cell) const;
  void addBatch(std::span<const Member* const> members);
  uint32_t merge(std::span<const Member* const> members, const Slots& slots);
  void setGate(GateRows& rows, uint32_t lane, const Gate& gate, bool swapped, Cell need) const;
  uint32_t mergeLeaves(std::span<const Member* const> members, const Slots& slots);

  // batches.cpp
  template <class Lane>
  void copyBounds(bool markDirty);
  void copyBounds(bool markDirty);
  [[nodiscard]] std::span<const uint32_t> dueBatches() const;
  /// Takes this many off the front of the dirty batches.
  void markClean(uint32_t count);
  template <uint32_t kBytes>
  void evaluateDirty();
  template <class Sums, class Cells>
  void evaluateDirtyAs();
  template <class Sums, class Cells, bool kOnlySums>
  void evaluate(const Batch& batch, uint32_t firstByte);
  void sweepBasic();
  HALFTRUTH_AVX2 void sweepAvx2();
  HALFTRUTH_AVX512 void sweepAvx512();
  void deduce(View view, Cell need, uint32_t tree);

  const Trail& trail_;
  bool logarithmic_;
  Cell widest_;
  Registers registers_;
  Resolution resolution_;
  /// Lanes in a row.
  uint32_t width_ = 0;

  std::vector<Batch> batches_;
  std::vector<uint32_t> trees_;
  std::vector<LeafRows> leaves_;
  /// By leaf and lane.
  std::vector<View> leafViews_;
  std::vector<GateRows> gates_;
  std::vector<Operands> operands_;
  std::vector<Trial> trials_;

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
  Cell coarseWidest_ = 0;
  uint32_t failed_ = kNone;
  Cell shortfall_ = 0;
  std::vector<Deduction> deductions_;
  uint64_t ticks_ = 0;
};

}  // namespace ht::search
