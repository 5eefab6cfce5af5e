#include "simplify/ranges.hpp"

#include "support/random.hpp"

namespace ht::simplify {

bool Ranges::narrow(NodeId node, const Range& range) {
  const bool raises = range.low > low(node) && isWorkable(range.low);
  const bool lowers = range.high < high(node) && isWorkable(range.high);
  if (!raises && !lowers) return false;
  const uint32_t narrowed = intern(raises ? range.low : low(node), lowers ? range.high : high(node));
  if (node >= slots_.size()) slots_.resize(graph_.size() + graph_.size() / 2);
  slots_[node] = narrowed;
  return true;
}

uint32_t Ranges::intern(const Rational& low, const Rational& high) {
  const uint64_t hash = mixBits(3 * low.hash() + high.hash());
  uint32_t found =
      index_.find(hash, [&](uint32_t other) { return distinct_[other].low == low && distinct_[other].high == high; });
  if (found == IndexSet::kAbsent) {
    found = static_cast<uint32_t>(distinct_.size());
    distinct_.push_back({low, high});
    index_.insert(hash, found);
  }
  return found;
}

}  // namespace ht::simplify
