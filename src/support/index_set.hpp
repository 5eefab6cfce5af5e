#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "support/huge_pages.hpp"

namespace ht {

/// An open-addressing hash set of indices into a table that the caller keeps. A slot holds its entry's hash, so
/// neither growing nor a miss touches that table.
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

  void prefetch(uint64_t hash) const {
    if (!slots_.empty()) __builtin_prefetch(&slots_[home(static_cast<uint32_t>(hash))]);
  }

  /// The entry must not be present.
  void insert(uint64_t hash, uint32_t index) {
    if (4 * (count_ + 1) > 3 * slots_.size()) grow();
    place({static_cast<uint32_t>(hash), index});
    ++count_;
  }

 private:
  struct Slot {
    uint32_t tag = 0;
    uint32_t index = kAbsent;
  };

  [[nodiscard]] size_t home(uint32_t tag) const { return tag & (slots_.size() - 1); }
  [[nodiscard]] size_t following(size_t at) const { return (at + 1) & (slots_.size() - 1); }

  void place(Slot slot) {
    size_t at = home(slot.tag);
    while (slots_[at].index != kAbsent) at = following(at);
    slots_[at] = slot;
  }

  void grow() {
    const size_t size = std::max<size_t>(64, 2 * slots_.size());
    std::vector<Slot> old;
    reserveForRandomReads(old, size);
    old.resize(size);
    old.swap(slots_);
    for (const Slot slot : old) {
      if (slot.index != kAbsent) place(slot);
    }
  }

  std::vector<Slot> slots_;
  size_t count_ = 0;
};

}  // namespace ht
