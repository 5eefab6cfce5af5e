#include "engines/native/boxes/batches.hpp"

#include <cstring>
#include <tuple>

#include "engines/native/boxes/plain_gates.hpp"

namespace ht::native {
namespace {

using Cells4 = Cell __attribute__((vector_size(16), may_alias));
using Cells8 = Cell __attribute__((vector_size(32), may_alias));

template <class Cells>
[[gnu::always_inline]] inline bool anyLane(const Cells& mask) {
  std::array<uint64_t, sizeof(Cells) / sizeof(uint64_t)> words;
  std::memcpy(words.data(), &mask, sizeof(Cells));
  uint64_t any = 0;
  for (const uint64_t word : words) any |= word;
  return any != 0;
}

}  // namespace

template <class Sums, class Cells, bool kOnlySums>
[[gnu::always_inline]] inline void Batches::evaluate(const Batch& batch, uint32_t firstLane) {
#define ROW(row) (*reinterpret_cast<const Cells*>(&(row).at[firstLane]))
#define GATE(rows) \
  (PlainGate<Sums, Cells, kOnlySums>{ROW((rows).kind), ROW((rows).low), ROW((rows).high), ROW((rows).threshold)})
  constexpr uint32_t kLanes = sizeof(Cells) / sizeof(Cell);
  // The union of eight shapes has at most all their leaves.
  Cells values[2 * kWidth * kMostLeaves];
  Cells needs[2 * kWidth * kMostLeaves];
  const uint32_t leafCount = batch.leafCount;
  const uint32_t root = 2 * leafCount - 2;
  const LeafRows* leaves = leaves_.data() + batch.firstLeaf;
  const GateRows* gates = gates_.data() + batch.firstGate;
  const Operands* operands = operands_.data() + batch.firstGate;

  for (uint32_t slot = 0; slot < leafCount; ++slot) values[slot] = ROW(leaves[slot].high) + ROW(leaves[slot].offset);
  for (uint32_t index = 0; index + 1 < leafCount; ++index) {
    const auto [a, b] = operands[index];
    values[leafCount + index] = GATE(gates[index]).apply(values[a], values[b]) + ROW(gates[index].offset);
  }
  needs[root] = ROW(batch.need);
  const Cells shortfall = needs[root] - values[root];
  if (anyLane(shortfall > shortfall_)) {
    for (uint32_t lane = 0; lane < kLanes; ++lane) {
      if (shortfall[lane] > shortfall_)
        std::tie(failed_, shortfall_) = std::pair(batch.trees[firstLane + lane], shortfall[lane]);
    }
  }
  if (failed_ != kNone) return;

  for (uint32_t index = leafCount - 1; index-- > 0;) {
    const auto [a, b] = operands[index];
    const Cells need = needs[leafCount + index] - ROW(gates[index].offset);
    needs[a] = GATE(gates[index]).leastOperand(true, need, values[b]);
    needs[b] = GATE(gates[index]).leastOperand(false, need, values[a]);
  }
  const Cell leastStep = leastStep_;
  const Cell widest = widest_;
  Cells anyWorthy{};
  for (uint32_t slot = 0; slot < leafCount; ++slot) {
    needs[slot] -= ROW(leaves[slot].offset);
    values[slot] = isWorthRaising(ROW(leaves[slot].low), ROW(leaves[slot].high), needs[slot], leastStep, widest);
    anyWorthy |= values[slot];
  }
  if (!anyLane(anyWorthy)) return;
  for (uint32_t slot = 0; slot < leafCount; ++slot) {
    if (!anyLane(values[slot])) continue;
    uint32_t lanes = 0;
    for (uint32_t lane = 0; lane < kLanes; ++lane) lanes |= static_cast<uint32_t>(values[slot][lane]) & (1U << lane);
    for (; lanes != 0; lanes &= lanes - 1) {
      const auto lane = static_cast<uint32_t>(__builtin_ctz(lanes));
      deduce(batch.firstLeaf + slot, firstLane + lane, needs[slot][lane], batch.trees[firstLane + lane]);
    }
  }
#undef GATE
#undef ROW
}

template <class Sums, class Cells>
[[gnu::always_inline]] inline void Batches::evaluateDirty() {
  for (const uint32_t index : dirtyBatches()) {
    const Batch& batch = batches_[index];
    for (uint32_t lane = 0; lane < kWidth; lane += sizeof(Cells) / sizeof(Cell)) {
      if (batch.onlySums) {
        evaluate<Sums, Cells, true>(batch, lane);
      } else {
        evaluate<Sums, Cells, false>(batch, lane);
      }
    }
  }
}

template <class Sums>
void Batches::sweepNarrow(Batches& batches) {
  batches.evaluateDirty<Sums, Cells4>();
}

#if defined(__x86_64__)
template <class Sums>
[[gnu::target("avx2")]] void Batches::sweepWide(Batches& batches) {
  batches.evaluateDirty<Sums, Cells8>();
}
#endif

Batches::Batches(const Trail& trail, bool logarithmic, Cell widest, [[maybe_unused]] bool widestRegisters)
    : trail_(trail), widest_(widest), sweep_(logarithmic ? sweepNarrow<LogSums> : sweepNarrow<ValueSums>) {
#if defined(__x86_64__)
  if (widestRegisters && __builtin_cpu_supports("avx2"))
    sweep_ = logarithmic ? sweepWide<LogSums> : sweepWide<ValueSums>;
#endif
}

/// Ties go to the lowest tree, so that the width of the registers makes no difference.
inline void Batches::deduce(uint32_t leaf, uint32_t lane, Cell need, uint32_t tree) {
  const Lit lit{opposite(leafViews_[leaf][lane]), -need};
  uint32_t& index = deductionOf_[lit.view];
  ticks_ += 15;
  if (index == kNone) {
    index = static_cast<uint32_t>(deductions_.size());
    deductions_.push_back({lit, tree});
  } else if (std::pair(lit.bound, tree) < std::pair(deductions_[index].lit.bound, deductions_[index].tree)) {
    deductions_[index] = {lit, tree};
  }
}

void Batches::copyBounds(bool markDirty) {
  uint32_t dirtyCount = dirtyCount_;
  LeafRows* leaves = leaves_.data();
  uint32_t* dirtyBatches = dirtyBatches_.data();
  uint8_t* dirty = dirty_.data();
  for (const View view : touchedViews_) {
    touched_[view] = 0;
    const Cell bound = trail_.upper(view);
    if (std::exchange(copied_[view], bound) == bound) continue;
    for (const Place place : places_[opposite(view)]) leaves[place.leaf].low.at[place.lane] = -bound;
    for (const Place place : places_[view]) {
      leaves[place.leaf].high.at[place.lane] = bound;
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

void Batches::settle() { copyBounds(false); }

uint32_t Batches::sweep(Cell leastStep) {
  copyBounds(true);
  leastStep_ = leastStep;
  failed_ = kNone;
  shortfall_ = 0;
  deductions_.clear();
  sweep_(*this);
  for (const uint32_t index : dirtyBatches()) {
    dirty_[index] = 0;
    ticks_ += uint64_t{batches_[index].onlySums ? 6U : 12U} * batches_[index].leafCount;
  }
  dirtyCount_ = 0;
  for (const Deduction& deduction : deductions_) deductionOf_[deduction.lit.view] = kNone;
  std::ranges::sort(deductions_, {}, [](const Deduction& deduction) { return deduction.lit.view; });
  return failed_;
}

}  // namespace ht::native
