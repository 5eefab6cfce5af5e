#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <utility>

#include "formats/text/characters.hpp"
#include "formula/graph.hpp"
#include "support/gather.hpp"
#include "support/huge_pages.hpp"
#include "support/prefetch.hpp"
#include "support/random.hpp"

namespace ht {

/// Of a text of at most eight bytes: its bytes, the first lowest. 0 for a text that has no such key.
constexpr uint64_t shortKeyOf(std::string_view text) {
  if (text.size() > sizeof(uint64_t) || text.empty() || text.back() == '\0') return 0;
  uint64_t key = 0;
  for (size_t index = text.size(); index-- > 0;) key = (key << 8U) | static_cast<unsigned char>(text[index]);
  return key;
}

/// Of a text of 9 to 24 bytes: its bytes, and zeros.
struct LongKey {
  static constexpr size_t kBytes = 24;

  static bool fits(std::string_view text) {
    return text.size() > sizeof(uint64_t) && text.size() <= kBytes && text.back() != '\0';
  }
  static LongKey of(std::string_view text) {
    const auto wordEndingAt = [&](size_t end) {
      const size_t stop = std::min(end, text.size());
      const size_t missing = std::min(end - stop, sizeof(uint64_t));
      // In two steps, as all of it may go.
      return eightBytesAt(text.data() + stop - sizeof(uint64_t)) >> (4 * missing) >> (4 * missing);
    };
    return {{wordEndingAt(8), wordEndingAt(16), wordEndingAt(kBytes)}};
  }

  bool operator==(const LongKey& other) const {
    return ((words[0] ^ other.words[0]) | (words[1] ^ other.words[1]) | (words[2] ^ other.words[2])) == 0;
  }
  /// For hashing.
  explicit operator uint64_t() const { return mixBits(words[0] + 3 * words[2]) ^ words[1]; }

  std::array<uint64_t, kBytes / sizeof(uint64_t)> words{};
};

/// The node of a name or a number, and 1 minus it once that has been read.
using TextNodes = std::array<NodeId, 2>;

/// A text is its own key, so finding its nodes touches one cache line where the graph's tables touch three, and that
/// line can be fetched ahead. Key{} marks a free entry.
template <class Key>
class TextTable {
  struct Entry {
    Key key{};
    TextNodes nodes{kNoNode, kNoNode};
  };

 public:
  TextTable() { grow(); }

  [[nodiscard]] size_t size() const { return count_; }

  /// Made on first use, with no node. Valid until the next call.
  TextNodes& at(Key key) {
    Entry& entry = find(key);
    return (entry.key == key ? entry : insert(key)).nodes;
  }

  /// For loops, as it fits into registers. Valid until the next call of at().
  class View {
   public:
    View(const Entry* entries, unsigned shift) : entries_(entries), shift_(shift) {}

    /// Takes no branch, and gives kNoNode where the key has no such node, and for the few that lie beyond their home.
    [[nodiscard]] NodeId peek(Key key, bool complemented) const {
      const Entry* entry = entries_ + home(key, shift_);
      entry += static_cast<size_t>(entry->key != key);
      return entry->nodes[static_cast<size_t>(complemented)] | -static_cast<NodeId>(entry->key != key);
    }
    void prefetch(Key key) const { prefetchAddress(entries_ + home(key, shift_)); }
    void prefetchBeyond(Key key) const { prefetchAddress(entries_ + home(key, shift_) + 2); }

   private:
    const Entry* entries_;
    unsigned shift_;
  };
  [[nodiscard]] View view() const { return {entries_.data(), shift_}; }

 private:
  /// The first of a pair of entries.
  static size_t home(Key key, unsigned shift) {
    return 2 * ((static_cast<uint64_t>(key) * 0x9e3779b97f4a7c15ULL) >> shift);
  }

  Entry& find(Key key) {
    size_t at = home(key, shift_);
    while (entries_[at].key != key && entries_[at].key != Key{}) at = (at + 1) & (entries_.size() - 1);
    return entries_[at];
  }

  [[gnu::noinline]] Entry& insert(Key key) {
    if (2 * ++count_ > entries_.size()) grow();
    Entry& entry = find(key);
    entry.key = key;
    return entry;
  }

  void grow() {
    --shift_;
    LargeTable<Entry> old = std::exchange(entries_, filledTable<Entry>(size_t{2} << (64 - shift_)));
    const auto isUsed = [](const Entry& entry) { return entry.key != Key{}; };
    for (const Entry& entry : gatherUsed<Entry>(old, isUsed)) find(entry.key) = entry;
  }

  LargeTable<Entry> entries_;
  size_t count_ = 0;
  unsigned shift_ = 60;
};

using ShortTexts = TextTable<uint64_t>;
using LongTexts = TextTable<LongKey>;

}  // namespace ht
