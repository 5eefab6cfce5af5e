// Laying trees of like shape over one another.
#include <algorithm>
#include <cassert>
#include <tuple>

#include "search/icp/batches.hpp"
#include "search/icp/order_gates.hpp"

namespace ht::search {
namespace {

/// While a batch is built, marks the slots of gates, whose numbers depend on the number of leaves.
constexpr uint32_t kMergedGateBit = 1U << 15U;

bool isLeafSlot(const Batches::Member& member, uint32_t slot) { return slot < member.leaves.size(); }

uint32_t rootSlot(const Batches::Member& member) {
  return static_cast<uint32_t>(member.leaves.size() + member.gates.size() - 1);
}

uint32_t leavesBelow(const Batches::Member& member, uint32_t slot) {
  if (isLeafSlot(member, slot)) return 1;
  const Gate& gate = member.gates[slot - member.leaves.size()];
  return leavesBelow(member, gate.a) + leavesBelow(member, gate.b);
}

/// A gate's operands, the one with more leaves first.
std::pair<uint32_t, uint32_t> orderedOperands(const Batches::Member& member, uint32_t slot) {
  const Gate& gate = member.gates[slot - member.leaves.size()];
  if (leavesBelow(member, gate.a) >= leavesBelow(member, gate.b)) return {gate.a, gate.b};
  return {gate.b, gate.a};
}

/// Trees that differ only far from the root have keys close together.
uint64_t shapeKey(const Batches::Member& member) {
  constexpr uint32_t kBitsPerGate = 5;
  std::array<uint32_t, size_t{2} * Batches::kMostLeaves> queue{rootSlot(member)};
  const bool onlySums =
      std::ranges::all_of(member.gates, [](const Gate& gate) { return gate.kind == Gate::Kind::Sum; });
  uint64_t key = member.leaves.size() + (onlySums ? 0 : 64);
  uint32_t back = 1;
  uint32_t front = 0;
  for (uint32_t digit = 0; digit < 64 / kBitsPerGate - 1; ++digit) {
    while (front < back && isLeafSlot(member, queue[front])) ++front;
    key <<= kBitsPerGate;
    if (front == back) continue;
    const auto [heavy, light] = orderedOperands(member, queue[front++]);
    key += leavesBelow(member, light);
    queue[back++] = heavy;
    queue[back++] = light;
  }
  return key;
}

}  // namespace

bool Batches::accepts(const Member& member) {
  return member.leaves.size() <= kMostLeaves && std::ranges::none_of(member.gates, &Gate::multiplies);
}

void Batches::assign(std::span<const Member> members, Resolution resolution) {
  resolution_ = resolution;
  width_ = kRowBytes / resolution.laneBytes();
  coarseWidest_ = resolution.coarse(widest_);
  batches_.clear();
  trees_.clear();
  leaves_.clear();
  leafViews_.clear();
  gates_.clear();
  operands_.clear();
  touchedViews_.clear();
  dirtyBatches_.clear();
  places_.assign(trail_.viewCount(), {});
  touched_.assign(trail_.viewCount(), 0);
  deductionOf_.assign(trail_.viewCount(), kNone);
  copied_.clear();
  for (View view = 0; view < trail_.viewCount(); ++view) copied_.push_back(resolution.coarse(trail_.upper(view)));

  std::vector<std::pair<uint64_t, const Member*>> keyed;
  keyed.reserve(members.size());
  for (const Member& member : members) keyed.emplace_back(shapeKey(member), &member);
  std::sort(keyed.begin(), keyed.end());
  std::vector<const Member*> lanes;
  for (const auto& [key, member] : keyed) {
    lanes.push_back(member);
    if (lanes.size() < width_ && member != keyed.back().second) continue;
    addBatch(lanes);
    lanes.clear();
  }
  dirty_.assign(batches_.size(), 1);
  dirtyCount_ = static_cast<uint32_t>(batches_.size());
  dirtyBatches_.push_back(0);
  ticks_ += 30 * leafViews_.size();
}

void Batches::set(Row& row, uint32_t lane, Cell cell) const {
  if (inBytes()) return row.set<int8_t>(lane, cell);
  return resolution_.laneBytes() == 2 ? row.set<int16_t>(lane, cell) : row.set<Cell>(lane, cell);
}

Batches::Row Batches::filledWith(Cell cell) const {
  Row row{};
  set(row, 0, cell);
  for (uint32_t filled = resolution_.laneBytes(); filled < kRowBytes; filled *= 2) {
    std::memcpy(&row.bytes[filled], row.bytes.data(), filled);
  }
  return row;
}

void Batches::addBatch(std::span<const Member* const> members) {
  Batch batch{filledWith(resolution_.coarse(kAnyCell)),
              static_cast<uint32_t>(leaves_.size()),
              static_cast<uint32_t>(gates_.size()),
              static_cast<uint32_t>(trees_.size()),
              0,
              true};
  Slots roots;
  roots.fill(kNone);
  for (uint32_t lane = 0; lane < members.size(); ++lane) {
    trees_.push_back(members[lane]->id);
    set(batch.need, lane, resolution_.coarse(members[lane]->need));
    roots[lane] = rootSlot(*members[lane]);
  }
  dirtyBatches_.push_back(static_cast<uint32_t>(batches_.size()));
  batches_.push_back(batch);
  merge(members, roots);
  const auto leafCount = static_cast<uint32_t>(leaves_.size() - batch.firstLeaf);
  batches_.back().leafCount = leafCount;
  trials_.resize(std::max<size_t>(trials_.size(), size_t{2} * leafCount));
  for (Operands& operands : std::span(operands_).subspan(batch.firstGate)) {
    for (uint16_t* slot : {&operands.a, &operands.b}) {
      if (*slot >= kMergedGateBit) *slot = static_cast<uint16_t>(*slot - kMergedGateBit + leafCount);
    }
  }
}

uint32_t Batches::merge(std::span<const Member* const> members, const Slots& slots) {
  const auto hasGate = [&](uint32_t lane) { return slots[lane] != kNone && !isLeafSlot(*members[lane], slots[lane]); };
  uint32_t lane = 0;
  while (lane < members.size() && !hasGate(lane)) ++lane;
  if (lane == members.size()) return mergeLeaves(members, slots);
  // A lane with no gate here passes its leaf on: it adds zero to it, or takes the greater of it and the least cell.
  GateRows rows{};
  rows.kind = filledWith(inBytes() ? OrderForm::of(Gate::Kind::Max, false, 0) : static_cast<Cell>(Gate::Kind::Sum));
  rows.low = filledWith(resolution_.coarse(-LogSums::kInfinite));
  rows.high = filledWith(resolution_.coarse(LogSums::kInfinite));
  Slots first = slots;
  Slots second;
  second.fill(kNone);
  for (; lane < members.size(); ++lane) {
    if (!hasGate(lane)) continue;
    const Member& member = *members[lane];
    const Gate& gate = member.gates[slots[lane] - member.leaves.size()];
    std::tie(first[lane], second[lane]) = orderedOperands(member, slots[lane]);
    setGate(rows, lane, gate, first[lane] != gate.a, member.need);
    if (gate.kind != Gate::Kind::Sum) batches_.back().onlySums = false;
  }
  const uint32_t a = merge(members, first);
  const uint32_t b = merge(members, second);
  operands_.push_back({static_cast<uint16_t>(a), static_cast<uint16_t>(b)});
  gates_.push_back(rows);
  return static_cast<uint32_t>(gates_.size() - 1 - batches_.back().firstGate) | kMergedGateBit;
}

void Batches::setGate(GateRows& rows, uint32_t lane, const Gate& gate, bool swapped, Cell need) const {
  const auto threshold = static_cast<Cell>(gate.parameter);
  // Where only order matters, a sum is the root of a tree and compares its two operands.
  const bool compares = inBytes() && gate.kind == Gate::Kind::Sum;
  assert(!compares || need == 0 || need == 1);
  set(rows.low, lane, compares ? -1 : resolution_.coarse(gate.low));
  set(rows.high, lane, compares ? 1 : resolution_.coarse(gate.high));
  if (inBytes()) return set(rows.kind, lane, OrderForm::of(gate.kind, swapped, compares ? need : threshold));
  set(rows.kind, lane, static_cast<Cell>(gate.kind));
  set(rows.offset, lane, resolution_.coarse(gate.offset));
  set(rows.threshold, lane, threshold);
  set(rows.swapped, lane, swapped ? -1 : 0);
}

uint32_t Batches::mergeLeaves(std::span<const Member* const> members, const Slots& slots) {
  const auto index = static_cast<uint32_t>(leaves_.size());
  LeafRows& rows = leaves_.emplace_back();
  if (inBytes()) rows = {filledWith(resolution_.coarse(kAnyCell)), filledWith(resolution_.coarse(kNoCell)), {}};
  leafViews_.resize(leaves_.size() * width_);
  for (uint32_t lane = 0; lane < members.size(); ++lane) {
    if (slots[lane] == kNone) continue;
    const Leaf leaf = members[lane]->leaves[slots[lane]];
    leafViews_[size_t{index} * width_ + lane] = leaf.view;
    set(rows.high, lane, copied_[leaf.view]);
    set(rows.low, lane, -copied_[opposite(leaf.view)]);
    set(rows.offset, lane, resolution_.coarse(leaf.offset));
    places_[leaf.view].push_back({index, lane, static_cast<uint32_t>(batches_.size() - 1)});
  }
  return index - batches_.back().firstLeaf;
}

}  // namespace ht::search
