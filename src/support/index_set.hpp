#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include "support/gather.hpp"
#include "support/huge_pages.hpp"
#include "support/prefetch.hpp"

namespace ht {

/// An open-addressing hash set of indices into a table that the caller keeps. A slot holds its entry's hash, so
/// neither growing nor a miss touches that table. The low 32 bits of a hash must be well mixed.
class IndexSet {
 public:
  static constexpr uint32_t kAbsent = UINT32_MAX;

  /// The stored index with this hash for which matches(index) holds, or kAbsent.
  template <class Matches>
  [[nodiscard]] uint32_t find(uint64_t hash, const Matches& matches) const {
    if (slots_.empty()) return kAbsent;
    const auto tag = static_cast<uint32_t>(hash);
    for (size_t at = home(tag);; at = following(at)) {
      const Slot slot = slots_[at];
      if (slot.index == kAbsent || (slot.tag == tag && matches(slot.index))) return slot.index;
    }
  }

  /// As find(), but an absent entry gets the index that add() gives. That must leave this set alone.
  template <class Matches, class Add>
  [[gnu::always_inline]] uint32_t findOrInsert(uint64_t hash, const Matches& matches, const Add& add) {
    if (room_ == 0) reserve(1);
    const auto tag = static_cast<uint32_t>(hash);
    for (size_t at = home(tag);; at = following(at)) {
      Slot& slot = slots_[at];
      if (slot.index == kAbsent) {
        slot = {tag, add()};
        --room_;
        return slot.index;
      }
      if (slot.tag == tag && matches(slot.index)) return slot.index;
    }
  }

  /// The entry must not be present.
  void insert(uint64_t hash, uint32_t index) {
    if (room_ == 0) reserve(1);
    place({static_cast<uint32_t>(hash), index});
    --room_;
  }

  /// A hint that this hash will soon be used.
  void prefetch(uint64_t hash) const { prefetchAt(slots_, home(static_cast<uint32_t>(hash))); }

  /// Makes room for so many more entries.
  [[gnu::noinline]] void reserve(size_t entries) {
    if (entries <= room_) return;
    const size_t stored = slots_.size() / 2 - room_;
    const size_t size = std::max({size_t{64}, 2 * slots_.size(), 2 * (stored + entries)});
    LargeTable<Slot> old = std::exchange(slots_, filledTable<Slot>(size));
    room_ = size / 2 - stored;
    const auto isUsed = [](Slot slot) { return slot.index != kAbsent; };
    for (const Slot slot : gatherUsed<Slot>(old, isUsed)) place(slot);
  }

 private:
  struct Slot {
    uint32_t tag = 0;
    uint32_t index = kAbsent;
  };

  [[nodiscard]] size_t home(uint32_t tag) const { return (tag * uint64_t{slots_.size()}) >> 32U; }
  [[nodiscard]] size_t following(size_t at) const { return at + 1 == slots_.size() ? 0 : at + 1; }

  void place(Slot slot) {
    size_t at = home(slot.tag);
    while (slots_[at].index != kAbsent) at = following(at);
    slots_[at] = slot;
  }

  LargeTable<Slot> slots_;
  /// For so many more entries, which keeps half of the slots free.
  size_t room_ = 0;
};

}  // namespace ht
