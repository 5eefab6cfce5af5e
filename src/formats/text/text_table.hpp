#pragma once

#include <cstdint>
#include <utility>

#include "formula/graph.hpp"
#include "support/gather.hpp"
#include "support/huge_pages.hpp"
#include "support/prefetch.hpp"

namespace ht {

/// A hash table from texts of one to eight bytes to their nodes. The key is the text itself, packed into a word, so a
/// look-up touches one cache line where the graph's own tables touch three.
class TextTable {
 public:
  struct Entry {
    /// 0 in a free entry.
    uint64_t key = 0;
    NodeId node = kNoNode;
    /// 1 minus the node, once that has been read.
    NodeId complement = kNoNode;
  };

  TextTable() { grow(); }

  [[nodiscard]] size_t size() const { return count_; }
  /// Made on first use, with no nodes. Valid until the next call.
  [[gnu::always_inline]] Entry& at(uint64_t key) {
    if (Entry& likely = entries_[likelyPlace(key)]; likely.key == key) return likely;
    return findOrInsert(key);
  }
  /// The key's own entry in most cases. It is only good for hints.
  [[nodiscard]] const Entry& likelyEntry(uint64_t key) const { return entries_[likelyPlace(key)]; }
  /// The second step of a probe may lie in the next cache line.
  void prefetch(uint64_t key) const {
    prefetchAddress(&entries_[home(key)]);
    prefetchAddress(&entries_[(home(key) + 1) & (entries_.size() - 1)]);
  }

 private:
  [[nodiscard]] size_t home(uint64_t key) const { return (key * 0x9e3779b97f4a7c15ULL) >> shift_; }

  /// The first two steps of a probe, with no branch.
  [[nodiscard]] size_t likelyPlace(uint64_t key) const {
    const size_t at = home(key);
    return (at + static_cast<size_t>(entries_[at].key != key)) & (entries_.size() - 1);
  }

  Entry& find(uint64_t key) {
    size_t at = home(key);
    while (entries_[at].key != key && entries_[at].key != 0) at = (at + 1) & (entries_.size() - 1);
    return entries_[at];
  }

  [[gnu::noinline]] Entry& findOrInsert(uint64_t key) {
    if (Entry& known = find(key); known.key == key) return known;
    // At a load of one half, many keys would lie beyond the two entries that are prefetched.
    if (3 * ++count_ > entries_.size()) grow();
    Entry& entry = find(key);
    entry.key = key;
    return entry;
  }

  void grow() {
    --shift_;
    LargeTable<Entry> old = std::exchange(entries_, filledTable<Entry>(size_t{1} << (64 - shift_)));
    const auto isUsed = [](const Entry& entry) { return entry.key != 0; };
    for (const Entry& entry : gatherUsed<Entry>(old, isUsed)) find(entry.key) = entry;
  }

  LargeTable<Entry> entries_;
  size_t count_ = 0;
  unsigned shift_ = 58;
};

}  // namespace ht
