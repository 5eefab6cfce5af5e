// Laying trees of like shape over one another.
#include <algorithm>
#include <tuple>

#include "engines/native/boxes/batches.hpp"
#include "engines/native/boxes/sums.hpp"

namespace ht::native {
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

/// A gate's operands; where their order is free, the one with more leaves first.
std::pair<uint32_t, uint32_t> orderedOperands(const Batches::Member& member, uint32_t slot) {
  const Gate& gate = member.gates[slot - member.leaves.size()];
  const bool ordered = gate.kind == Gate::Kind::Godel || gate.kind == Gate::Kind::NegGodel;
  if (ordered || leavesBelow(member, gate.a) >= leavesBelow(member, gate.b)) return {gate.a, gate.b};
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

void Batches::assign(std::span<const Member> members) {
  batches_.clear();
  leaves_.clear();
  leafViews_.clear();
  gates_.clear();
  operands_.clear();
  touchedViews_.clear();
  dirtyBatches_.clear();
  places_.assign(trail_.viewCount(), {});
  touched_.assign(trail_.viewCount(), 0);
  deductionOf_.assign(trail_.viewCount(), kNone);
  copied_.assign(trail_.uppers(), trail_.uppers() + trail_.viewCount());

  std::vector<std::pair<uint64_t, const Member*>> keyed;
  keyed.reserve(members.size());
  for (const Member& member : members) keyed.emplace_back(shapeKey(member), &member);
  std::sort(keyed.begin(), keyed.end());
  std::vector<const Member*> lanes;
  for (const auto& [key, member] : keyed) {
    lanes.push_back(member);
    if (lanes.size() < kWidth && member != keyed.back().second) continue;
    addBatch(lanes);
    lanes.clear();
  }
  dirty_.assign(batches_.size(), 1);
  dirtyCount_ = static_cast<uint32_t>(batches_.size());
  dirtyBatches_.push_back(0);
  ticks_ += 250 * leaves_.size();
}

void Batches::addBatch(std::span<const Member* const> members) {
  Batch batch{static_cast<uint32_t>(leaves_.size()), static_cast<uint32_t>(gates_.size()), 0, true, {}, {}};
  batch.need.at.fill(kAnyCell);
  Slots roots;
  roots.fill(kNone);
  for (uint32_t lane = 0; lane < members.size(); ++lane) {
    batch.trees[lane] = members[lane]->id;
    batch.need.at[lane] = members[lane]->need;
    roots[lane] = rootSlot(*members[lane]);
  }
  dirtyBatches_.push_back(static_cast<uint32_t>(batches_.size()));
  batches_.push_back(batch);
  merge(members, roots);
  const auto leafCount = static_cast<uint32_t>(leaves_.size() - batch.firstLeaf);
  batches_.back().leafCount = leafCount;
  for (Operands& operands : std::span(operands_).subspan(batch.firstGate)) {
    for (uint16_t* slot : {&operands.a, &operands.b}) {
      if (*slot >= kMergedGateBit) *slot = static_cast<uint16_t>(*slot - kMergedGateBit + leafCount);
    }
  }
}

uint32_t Batches::merge(std::span<const Member* const> members, const Slots& slots) {
  // A lane with no gate here passes its leaf on by adding zero to it.
  GateRows rows{};
  rows.kind.at.fill(static_cast<Cell>(Gate::Kind::Sum));
  rows.low.at.fill(-LogSums::kInfinite);
  rows.high.at.fill(LogSums::kInfinite);
  Slots first = slots;
  Slots second;
  second.fill(kNone);
  bool anyGate = false;
  for (uint32_t lane = 0; lane < members.size(); ++lane) {
    const Member& member = *members[lane];
    if (slots[lane] == kNone || isLeafSlot(member, slots[lane])) continue;
    const Gate& gate = member.gates[slots[lane] - member.leaves.size()];
    rows.low.at[lane] = gate.low;
    rows.high.at[lane] = gate.high;
    rows.offset.at[lane] = gate.offset;
    rows.kind.at[lane] = static_cast<Cell>(gate.kind);
    rows.threshold.at[lane] = static_cast<Cell>(gate.parameter);
    if (gate.kind != Gate::Kind::Sum) batches_.back().onlySums = false;
    std::tie(first[lane], second[lane]) = orderedOperands(member, slots[lane]);
    anyGate = true;
  }
  if (!anyGate) return mergeLeaves(members, slots);
  const uint32_t a = merge(members, first);
  const uint32_t b = merge(members, second);
  operands_.push_back({static_cast<uint16_t>(a), static_cast<uint16_t>(b)});
  gates_.push_back(rows);
  return static_cast<uint32_t>(gates_.size() - 1 - batches_.back().firstGate) | kMergedGateBit;
}

uint32_t Batches::mergeLeaves(std::span<const Member* const> members, const Slots& slots) {
  const auto index = static_cast<uint32_t>(leaves_.size());
  LeafRows& rows = leaves_.emplace_back();
  std::array<View, kWidth>& views = leafViews_.emplace_back();
  for (uint32_t lane = 0; lane < members.size(); ++lane) {
    if (slots[lane] == kNone) continue;
    const Leaf leaf = members[lane]->leaves[slots[lane]];
    views[lane] = leaf.view;
    rows.high.at[lane] = trail_.upper(leaf.view);
    rows.low.at[lane] = -trail_.upper(opposite(leaf.view));
    rows.offset.at[lane] = leaf.offset;
    places_[leaf.view].push_back({index, lane, static_cast<uint32_t>(batches_.size() - 1)});
  }
  return index - batches_.back().firstLeaf;
}

}  // namespace ht::native
