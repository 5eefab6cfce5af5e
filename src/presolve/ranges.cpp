#include "presolve/ranges.hpp"

#include <algorithm>

#include "support/random.hpp"

namespace ht::presolve {

Ranges::Ranges(const Graph& graph) : graph_(graph) { intern(0, 1); }

ValueRange Ranges::fromOperands(NodeId node) const {
  const std::span<const NodeId> operands = graph_.operands(node);
  if (std::ranges::all_of(operands, [&](NodeId operand) { return isFull(operand); })) return {};
  std::vector<ValueRange> ranges;
  std::vector<const ValueRange*> places;
  ranges.reserve(operands.size());
  places.reserve(operands.size());
  for (const NodeId operand : operands) places.push_back(&ranges.emplace_back(of(operand)));
  return enclose(graph_, node, places, 1);
}

bool Ranges::narrow(NodeId node, const ValueRange& range) {
  const bool raises = range.low > low(node) && isWorkable(range.low);
  const bool lowers = range.high < high(node) && isWorkable(range.high);
  if (!raises && !lowers) return false;
  setSlot(node, intern(raises ? range.low : low(node), lowers ? range.high : high(node)));
  return true;
}

void Ranges::mirror(NodeId complement, NodeId node) {
  if (slot(node) == 0) return;
  Entry& entry = *distinct_[slot(node)];
  if (entry.mirrored == 0) entry.mirrored = intern(1 - entry.high, 1 - entry.low);
  setSlot(complement, entry.mirrored);
}

void Ranges::setSlot(NodeId node, uint32_t entry) {
  if (node >= slots_.size()) slots_.resize(graph_.size() + graph_.size() / 2);
  slots_[node] = entry;
}

uint32_t Ranges::intern(const Rational& low, const Rational& high) {
  const auto matches = [&](uint32_t other) { return distinct_[other]->low == low && distinct_[other]->high == high; };
  return index_.findOrInsert(mixBits(3 * low.hash() + high.hash()), matches, [&] {
    distinct_.push_back(std::make_unique<Entry>(Entry{{low, high}}));
    return static_cast<uint32_t>(distinct_.size() - 1);
  });
}

}  // namespace ht::presolve
