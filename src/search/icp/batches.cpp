// HC4-revise (see propagator.cpp) on many trees at once, one in each lane of a vector register.
//
// A changed bound wakes dozens of small trees, most of which deduce nothing. Running them together without a branch
// costs less than finding out which ones matter.
#include "search/icp/batches.hpp"

#include <bit>
#include <tuple>

#include "search/icp/order_gates.hpp"
#include "search/icp/plain_gates.hpp"
#include "support/tuning.hpp"

namespace ht::search {
namespace {

template <class Lane, uint32_t kBytes>
struct VectorOf {
  using Type [[gnu::vector_size(kBytes), gnu::may_alias]] = Lane;
};

template <class Cells>
[[gnu::always_inline]] inline bool anyLane(const Cells& mask) {
  std::array<uint64_t, sizeof(Cells) / sizeof(uint64_t)> words;
  std::memcpy(words.data(), &mask, sizeof(Cells));
  uint64_t any = 0;
  for (const uint64_t word : words) any |= word;
  return any != 0;
}

/// Calls visit(lane) for each lane of the mask that is set.
template <class Cells, class Visit>
[[gnu::always_inline]] inline void forLanesOf(const Cells& mask, const Visit& visit) {
  static_assert(std::endian::native == std::endian::little);
  constexpr uint32_t kLaneBits = 8 * sizeof(LaneOf<Cells>);
  constexpr uint64_t kLowestBits = UINT64_MAX / ((uint64_t{1} << kLaneBits) - 1);
  std::array<uint64_t, sizeof(Cells) / sizeof(uint64_t)> words;
  std::memcpy(words.data(), &mask, sizeof(Cells));
  // The words' bits are interleaved, as a loop for each word would be hard to predict.
  uint64_t bits = 0;
  for (uint32_t word = 0; word < words.size(); ++word) bits |= (words[word] & kLowestBits) << word;
  for (; bits != 0; bits &= bits - 1) {
    const auto bit = static_cast<uint32_t>(std::countr_zero(bits));
    visit(bit % kLaneBits * (64 / kLaneBits) + bit / kLaneBits);
  }
}

}  // namespace

/// Ties go to the lowest tree, so that the width of the registers makes no difference.
inline void Batches::deduce(View view, Cell need, uint32_t tree) {
  const Lit lit{opposite(view), -resolution_.leastIn(need)};
  uint32_t& index = deductionOf_[lit.view];
  if (index == kNone) {
    index = static_cast<uint32_t>(deductions_.size());
    deductions_.push_back({lit, tree});
  } else if (std::pair(lit.bound, tree) < std::pair(deductions_[index].lit.bound, deductions_[index].tree)) {
    deductions_[index] = {lit, tree};
  }
}

template <class Sums, class Cells, bool kOnlySums>
[[gnu::always_inline]] inline void Batches::evaluate(const Batch& batch, uint32_t firstByte) {
#define ROW(row) (*reinterpret_cast<const Cells*>(&(row).bytes[firstByte]))
#define VALUE(slot) (*reinterpret_cast<Cells*>(&trials[slot].value))
#define NEED(slot) (*reinterpret_cast<Cells*>(&trials[slot].need))
#define GATE(rows) \
  (PlainGate<Sums, Cells, kOnlySums>{ROW((rows).kind), ROW((rows).low), ROW((rows).high), ROW((rows).threshold)})
#define ORDER(rows) (OrderGates<Cells>(ROW((rows).kind), ROW((rows).low), ROW((rows).high)))
#define IN_TURN(rows, a, b) (kOnlySums ? (a) : ROW((rows).swapped) != 0 ? (b) : (a))
  using Lane = LaneOf<Cells>;
  const uint32_t firstLane = firstByte / sizeof(Lane);
  const uint32_t leafCount = batch.leafCount;
  const uint32_t root = 2 * leafCount - 2;
  const LeafRows* leaves = leaves_.data() + batch.firstLeaf;
  const GateRows* gates = gates_.data() + batch.firstGate;
  const Operands* operands = operands_.data() + batch.firstGate;
  const uint32_t* trees = trees_.data() + batch.firstTree + firstLane;
  Trial* trials = trials_.data();

  for (uint32_t slot = 0; slot < leafCount; ++slot) VALUE(slot) = ROW(leaves[slot].high) + ROW(leaves[slot].offset);
  for (uint32_t index = 0; index + 1 < leafCount; ++index) {
    const GateRows& gate = gates[index];
    const Cells a = VALUE(operands[index].a);
    const Cells b = VALUE(operands[index].b);
    if constexpr (sizeof(Lane) == 1) {
      VALUE(leafCount + index) = ORDER(gate).apply(a, b);
    } else {
      VALUE(leafCount + index) = GATE(gate).apply(IN_TURN(gate, a, b), IN_TURN(gate, b, a)) + ROW(gate.offset);
    }
  }
  NEED(root) = ROW(batch.need);
  const Cells shortfall = ROW(batch.need) - VALUE(root);
  if (const Cells failing = shortfall >= static_cast<Lane>(shortfall_); anyLane(failing)) {
    forLanesOf(failing, [&](uint32_t lane) {
      if (shortfall[lane] > shortfall_ || (shortfall[lane] == shortfall_ && trees[lane] < failed_)) {
        std::tie(failed_, shortfall_) = std::pair(trees[lane], shortfall[lane]);
      }
    });
  }
  if (failed_ != kNone) return;

  for (uint32_t index = leafCount - 1; index-- > 0;) {
    const GateRows& gate = gates[index];
    const Operands slots = operands[index];
    const Cells a = VALUE(slots.a);
    const Cells b = VALUE(slots.b);
    if constexpr (sizeof(Lane) == 1) {
      const OrderGates<Cells> order = ORDER(gate);
      const Cells need = NEED(leafCount + index);
      NEED(slots.a) = order.leastOperand(true, need, b);
      NEED(slots.b) = order.leastOperand(false, need, a);
    } else {
      const Cells need = NEED(leafCount + index) - ROW(gate.offset);
      const Cells ofFirst = GATE(gate).leastOperand(true, need, IN_TURN(gate, b, a));
      const Cells ofSecond = GATE(gate).leastOperand(false, need, IN_TURN(gate, a, b));
      NEED(slots.a) = IN_TURN(gate, ofFirst, ofSecond);
      NEED(slots.b) = IN_TURN(gate, ofSecond, ofFirst);
    }
  }
  const auto leastStep = static_cast<Lane>(leastStep_);
  const auto widest = static_cast<Lane>(coarseWidest_);
  Cells anyWorthy{};
  for (uint32_t slot = 0; slot < leafCount; ++slot) {
    NEED(slot) -= ROW(leaves[slot].offset);
    // A byte has so few cells that every step is worth taking.
    VALUE(slot) = sizeof(Lane) == 1 ? NEED(slot) > ROW(leaves[slot].low)
                                    : isWorthRaising(ROW(leaves[slot].low), ROW(leaves[slot].high), NEED(slot),
                                                     leastStep, widest, tuning::kLeastCutShift);
    anyWorthy |= VALUE(slot);
  }
  if (!anyLane(anyWorthy)) return;
  for (uint32_t slot = 0; slot < leafCount; ++slot) {
    const View* views = &leafViews_[(batch.firstLeaf + slot) * (kRowBytes / sizeof(Lane)) + firstLane];
    forLanesOf(VALUE(slot), [&](uint32_t lane) { deduce(views[lane], NEED(slot)[lane], trees[lane]); });
  }
#undef IN_TURN
#undef ORDER
#undef GATE
#undef NEED
#undef VALUE
#undef ROW
}

template <class Sums, class Cells>
[[gnu::always_inline]] inline void Batches::evaluateDirtyAs() {
  for (const uint32_t index : dueBatches()) {
    const Batch& batch = batches_[index];
    for (uint32_t firstByte = 0; firstByte < kRowBytes; firstByte += sizeof(Cells)) {
      if (sizeof(LaneOf<Cells>) > 1 && batch.onlySums) {
        evaluate<Sums, Cells, (sizeof(LaneOf<Cells>) > 1)>(batch, firstByte);
      } else {
        evaluate<Sums, Cells, false>(batch, firstByte);
      }
    }
  }
}

template <uint32_t kBytes>
[[gnu::always_inline]] inline void Batches::evaluateDirty() {
  if (logarithmic_) return evaluateDirtyAs<LogSums, typename VectorOf<Cell, kBytes>::Type>();
  if (inBytes()) return evaluateDirtyAs<ValueSums, typename VectorOf<int8_t, kBytes>::Type>();
  if (resolution_.laneBytes() == 2) return evaluateDirtyAs<ValueSums, typename VectorOf<int16_t, kBytes>::Type>();
  evaluateDirtyAs<ValueSums, typename VectorOf<Cell, kBytes>::Type>();
}

void Batches::sweepBasic() { evaluateDirty<kRowBytes / 2>(); }
HALFTRUTH_AVX2 void Batches::sweepAvx2() { evaluateDirty<kRowBytes>(); }
HALFTRUTH_AVX512 void Batches::sweepAvx512() { evaluateDirty<kRowBytes>(); }

template <class Lane>
void Batches::copyBounds(bool markDirty) {
  uint32_t dirtyCount = dirtyCount_;
  LeafRows* leaves = leaves_.data();
  uint32_t* dirtyBatches = dirtyBatches_.data();
  uint8_t* dirty = dirty_.data();
  for (const View view : touchedViews_) {
    touched_[view] = 0;
    const Cell bound = resolution_.coarse(trail_.upper(view));
    if (std::exchange(copied_[view], bound) == bound) continue;
    for (const Place place : places_[opposite(view)]) leaves[place.leaf].low.set<Lane>(place.lane, -bound);
    for (const Place place : places_[view]) {
      leaves[place.leaf].high.set<Lane>(place.lane, bound);
      if (!markDirty) continue;
      dirtyBatches[dirtyCount] = place.batch;
      dirtyCount += 1U - dirty[place.batch];
      dirty[place.batch] = 1;
    }
    ticks_ += 20 + 3 * places_[view].size();
  }
  touchedViews_.clear();
  dirtyCount_ = dirtyCount;
}

void Batches::copyBounds(bool markDirty) {
  if (inBytes()) return copyBounds<int8_t>(markDirty);
  return resolution_.laneBytes() == 2 ? copyBounds<int16_t>(markDirty) : copyBounds<Cell>(markDirty);
}

void Batches::settle() {
  copyBounds(false);
  markClean(dirtyCount_);
}

void Batches::markClean(uint32_t count) {
  for (uint32_t place = 0; place < count; ++place) dirty_[dirtyBatches_[place]] = 0;
  if (count != 0) std::copy(dirtyBatches_.begin() + count, dirtyBatches_.begin() + dirtyCount_, dirtyBatches_.begin());
  dirtyCount_ -= count;
}

/// What the first batches deduce is worth more to the others than a sweep of their own on the old bounds.
std::span<const uint32_t> Batches::dueBatches() const {
  const size_t most = std::max<size_t>(tuning::kFewestSweptBatches, batches_.size() / tuning::kSweepsPerRound);
  return {dirtyBatches_.data(), std::min<size_t>(dirtyCount_, most)};
}

uint32_t Batches::sweep(Cell leastStep) {
  copyBounds(true);
  leastStep_ = std::max(1, leastStep / resolution_.stride());
  failed_ = kNone;
  shortfall_ = 1;
  deductions_.clear();
  switch (registers_) {
    case Registers::Basic: sweepBasic(); break;
    case Registers::Avx2: sweepAvx2(); break;
    case Registers::Avx512: sweepAvx512(); break;
  }
  for (const uint32_t index : dueBatches()) {
    ticks_ += uint64_t{batches_[index].onlySums || inBytes() ? 6U : 12U} * batches_[index].leafCount;
  }
  markClean(static_cast<uint32_t>(dueBatches().size()));
  // After a failure their number depends on the width of the registers, and ticks must not.
  if (failed_ == kNone) ticks_ += 30 * deductions_.size();
  for (const Deduction& deduction : deductions_) deductionOf_[deduction.lit.view] = kNone;
  std::ranges::sort(deductions_, {}, [](const Deduction& deduction) { return deduction.lit.view; });
  return failed_;
}

}  // namespace ht::search
