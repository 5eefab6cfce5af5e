#pragma once

#include <array>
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
    /// The node, and 1 minus it once that has been read.
    std::array<NodeId, 2> nodes{kNoNode, kNoNode};
  };

  /// The first byte is the lowest. 0 for a text that has no key.
  static constexpr uint64_t keyOf(std::string_view text) {
    if (text.size() > sizeof(uint64_t) || text.empty() || text.back() == '\0') return 0;
    uint64_t key = 0;
    for (size_t index = text.size(); index-- > 0;) key = (key << 8U) | static_cast<unsigned char>(text[index]);
    return key;
  }

  ShortTexts() { grow(); }

  /// Made on first use, with no node. Valid until the next call.
  Entry& at(uint64_t key) {
    Entry& entry = find(key);
    return entry.key == key ? entry : insert(key);
  }

  [[nodiscard]] bool outgrewCache() const { return count_ > kFewEntries; }
  void prefetch(uint64_t key) const { __builtin_prefetch(&entries_[home(key)]); }

  /// One with no node if the key has none.
  [[nodiscard]] const Entry& peek(uint64_t key) const { return entries_[placeOf(key)]; }

 private:
  static constexpr size_t kFewEntries = 8192;

  [[nodiscard]] size_t home(uint64_t key) const { return (key * 0x9e3779b97f4a7c15ULL) >> shift_; }

  [[nodiscard]] size_t placeOf(uint64_t key) const {
    size_t at = home(key);
    while (entries_[at].key != key && entries_[at].key != 0) at = (at + 1) & (entries_.size() - 1);
    return at;
  }

  Entry& find(uint64_t key) { return entries_[placeOf(key)]; }

  [[gnu::noinline]] Entry& insert(uint64_t key) {
    if (2 * ++count_ > entries_.size()) grow();
    Entry& entry = find(key);
    entry.key = key;
    return entry;
  }

  void grow() {
    --shift_;
    const size_t size = size_t{1} << (64 - shift_);
    std::vector<Entry> old;
    reserveInHugePages(old, size);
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
