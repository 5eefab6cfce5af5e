#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "formula/graph.hpp"
#include "support/huge_pages.hpp"

namespace ht {

/// The nodes of names or numbers of at most eight bytes. A text is its own key, so finding it touches one cache line
/// where the graph's tables touch three, and that line can be fetched ahead.
class ShortTexts {
 public:
  struct Entry {
    uint64_t key = 0;
    NodeId node = kNoNode;
    /// 1 - node, once that has been read.
    NodeId complement = kNoNode;
  };

  /// 0 for a text that has no key.
  static uint64_t keyOf(std::string_view text) {
    if (text.size() > sizeof(uint64_t) || text.empty() || text[0] == '\0') return 0;
    uint64_t key = 0;
    for (const char c : text) key = (key << 8U) | static_cast<unsigned char>(c);
    return key;
  }

  /// Made on first use, with no node. Valid until the next call.
  Entry& at(uint64_t key) {
    if (2 * count_ >= entries_.size()) grow();
    Entry& entry = find(key);
    count_ += entry.key == 0 ? 1 : 0;
    entry.key = key;
    return entry;
  }

  [[nodiscard]] bool outgrewCache() const { return count_ > kFewEntries; }
  void prefetch(uint64_t key) const { __builtin_prefetch(&entries_[home(key)]); }

  /// Most often the key's entry, if it has one.
  [[nodiscard]] const Entry& likelyEntry(uint64_t key) const { return entries_[home(key)]; }

 private:
  static constexpr size_t kFewEntries = 8192;

  [[nodiscard]] size_t home(uint64_t key) const { return ((key ^ (key >> 29U)) * 0x9e3779b97f4a7c15ULL) >> shift_; }

  Entry& find(uint64_t key) {
    size_t at = home(key);
    while (entries_[at].key != key && entries_[at].key != 0) at = (at + 1) & (entries_.size() - 1);
    return entries_[at];
  }

  void grow() {
    --shift_;
    const size_t size = size_t{1} << (64 - shift_);
    std::vector<Entry> old;
    reserveForRandomReads(old, size);
    old.resize(size);
    old.swap(entries_);
    for (const Entry& entry : old) {
      if (entry.key != 0) find(entry.key) = entry;
    }
  }

  std::vector<Entry> entries_;
  size_t count_ = 0;
  unsigned shift_ = 59;
};

}  // namespace ht
