#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace ht {

/// A set of small numbers that is emptied in order, at a cost that depends on its members and hardly on its range.
/// It is a bit set, with a second one that marks the words in use.
class OrderedSet {
 public:
  /// Never shrinks.
  void reserve(size_t range) {
    if (range / 64 < words_.size()) return;
    words_.resize(range / 64 + 1);
    used_.resize(range / 4096 + 1);
  }

  void insert(uint32_t member) {
    words_[member / 64] |= uint64_t{1} << (member % 64);
    used_[member / 4096] |= uint64_t{1} << (member / 64 % 64);
  }

  /// Takes out each member, the least or the greatest first, and visits it. A visit may insert members that come later.
  template <bool kRising, class Visit>
  void drain(const Visit& visit) {
    const auto firstBit = [](uint64_t bits) { return kRising ? std::countr_zero(bits) : 63 - std::countl_zero(bits); };
    for (size_t count = 0; count < used_.size(); ++count) {
      const size_t group = kRising ? count : used_.size() - 1 - count;
      while (used_[group] != 0) {
        const size_t word = 64 * group + firstBit(used_[group]);
        while (words_[word] != 0) {
          const int bit = firstBit(words_[word]);
          words_[word] ^= uint64_t{1} << bit;
          visit(static_cast<uint32_t>(64 * word + bit));
        }
        used_[group] &= ~(uint64_t{1} << (word % 64));
      }
    }
  }

 private:
  std::vector<uint64_t> words_;
  std::vector<uint64_t> used_;
};

}  // namespace ht
